"""Gather the rows below the header, and set aside those that are not data."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from app.data.reading.grid import Block, Grid, GridBuilder, Row
from app.data.reading.layout import HEAD_ROWS, Layout, filled, find_layout
from app.data.reading.numerals import GAPS, is_number, is_word
from app.data.reading.options import Context, quoted
from app.data.reading.splitting import SPACES, WIDE_SPACES
from app.errors import BadValue

_FOOT_ROWS = 50
_WIDEST_SHEET = 16_384
_SUMMARY = re.compile(r"(?:grand )?(?:totals?|sum|summe|gesamt|mean|average):?", re.I)
_PROSE = re.compile(r"^[*†©(\[]|:|^(?:source|note)s?\b", re.I)


def grid_of_rows(
    rows: Iterable[Row | Block],
    context: Context,
    delimiter: str | None = None,
    count_rows: Callable[[int], int] | None = None,
) -> Grid:
    """`count_rows` gives their rough number, so that too many are refused before the work."""
    rest = iter(rows)
    head, unread = _head(rest, context)
    if not head:
        raise BadValue(f"{context.name} is empty: it has no data rows.")
    layout = find_layout(head, context, delimiter in (SPACES, WIDE_SPACES))
    if count_rows:
        limits, width = context.limits, len(layout.names)
        most = min(limits.max_points, limits.max_cells // width) + HEAD_ROWS + _FOOT_ROWS
        if (expected := count_rows(most)) > most:
            limits.check_shape(expected - layout.start, width)
    body = _Body(layout, context, delimiter)
    for part in chain(head[layout.start :], unread, rest):
        body.add(part)
    return body.grid()


def _head(parts: Iterator[Row | Block], context: Context) -> tuple[list[Row], list[Row]]:
    """The first rows that are not blank, and what is left of the block they came from."""
    rows: list[Row] = []
    most = context.limits.max_columns
    for part in parts:
        if isinstance(part, Block) and len(part.packs) > _WIDEST_SHEET:
            context.limits.check("max_columns", len(part.packs), "columns")
        for line, cells in part.rows() if isinstance(part, Block) else [part]:
            if any(cells):
                # Spreadsheets pad with thousands of empty cells where whole rows were coloured.
                if len(cells) > most:
                    used = max(index for index, cell in enumerate(cells) if cell) + 1
                    cells = cells[: max(used, most)]
                rows.append(Row(line, cells))
        if len(rows) >= HEAD_ROWS:
            break
    if rows:
        context.limits.check("max_columns", len(rows[len(rows) // 2].cells), "columns")
    return rows[:HEAD_ROWS], rows[HEAD_ROWS:]


class _Body:
    """The last rows are held back until the end of the file shows whether they are notes."""

    def __init__(self, layout: Layout, context: Context, delimiter: str | None) -> None:
        self._layout = layout
        self._context = context
        self._delimiter = delimiter
        self._width = len(layout.names)
        self._builder = GridBuilder(layout.names, context.limits)
        self._held: list[Row] = []
        self._remarks: dict[str, list[int]] = defaultdict(list)

    def add(self, part: Row | Block) -> None:
        if isinstance(part, Row):
            if not any(part.cells):
                return
            if self._layout.is_comment(part.cells):
                self._remarks["Left out as comments: {}."].append(part.line)
                return
            self._held.append(part)
            if len(self._held) > 20 * _FOOT_ROWS:
                self._release(keep=_FOOT_ROWS)
        elif len(part.packs) == self._width:
            self._release()
            self._builder.add_block(part)
        else:
            for row in part.rows():
                self.add(row)

    def grid(self) -> Grid:
        foot = self._foot()
        del self._held[len(self._held) - len(foot) :]
        self._release()
        for remark, lines in self._remarks.items():
            self._context.notes.append(remark.format(self._context.places(lines)))
        if foot:
            where = self._context.places([row.line for row in foot])
            what = quoted(" ".join(foot[0].cells))
            self._context.notes.append(f"Left out below the table: {where}, beginning {what}.")
        grid = self._builder.grid()
        grid.units = self._layout.units
        return grid

    def _release(self, keep: int = 0) -> None:
        count = len(self._held) - keep
        for row in self._held[:count]:
            cells = row.cells if len(row.cells) == self._width else self._fitted(row)
            self._builder.add_row(row.line, cells)
        del self._held[:count]

    def _fitted(self, row: Row) -> list[str]:
        line, cells = row
        width = self._width
        if len(cells) < width:
            self._remarks["Too few cells on {}: the last columns were left empty."].append(line)
            return cells + [""] * (width - len(cells))
        if not any(cells[width:]):
            return cells[:width]
        if self._delimiter == "\t" and filled(cells) == width:
            self._remarks["Tabs in a run were read as one on {}."].append(line)
            return [cell for cell in cells if cell]
        name = cells[: len(cells) - width + 1]
        if self._delimiter == SPACES and 0 not in self._layout.numeric and all(map(is_word, name)):
            self._remarks["The first words were read as one name on {}."].append(line)
            return [" ".join(name), *cells[len(name) :]]
        raise BadValue(
            f"{self._context.name} has {width} columns, but {self._context.places([line])} has "
            f"{len(cells)} cells. Remove the extra ones, or put quotation marks around a cell "
            "that holds the separator."
        )

    def _foot(self) -> list[Row]:
        """The notes and totals at the end."""
        rows = self._held
        if not self._layout.numeric:
            return []
        start = len(rows)
        for index in range(len(rows) - 1, max(len(rows) - _FOOT_ROWS, 0), -1):
            cells = rows[index].cells
            apart = rows[index].line > rows[index - 1].line + 1
            if self._is_summary(cells, rows[:index]):
                start = index
            elif self._is_data(cells):
                break
            elif apart or self._is_prose(cells):
                start = index
        return rows[start:]

    def _is_prose(self, cells: list[str]) -> bool:
        text = " ".join(cells).strip()
        if len(cells) > self._width or _PROSE.search(text):
            return True
        may_be_a_name = len(cells) == self._width and 0 not in self._layout.numeric
        return text.count(" ") >= 3 and not may_be_a_name

    def _is_summary(self, cells: list[str], above: list[Row]) -> bool:
        label = next(cell for cell in cells if cell)
        if not _SUMMARY.fullmatch(label):
            return False
        return not any(label in row.cells for row in above)

    def _is_data(self, cells: list[str]) -> bool:
        layout = self._layout
        if len(cells) != self._width or self._delimiter == SPACES:
            words = sum(map(is_word, cells))
            expected = self._width - len(layout.numeric)
            if words > expected and layout.numbers(cells) < len(layout.numeric):
                return 2 * sum(map(is_number, cells)) >= len(cells) == self._width
        marked = any(cells[i] and cells[i] in GAPS for i in layout.numeric if i < len(cells))
        if layout.numbers(cells) and filled(cells) == 2 < self._width:
            return not cells[0].endswith(":")
        return marked or layout.numbers(cells) > 0
