"""Cut text into cells at a known delimiter."""

import csv
import re
from collections.abc import Iterator

from app.data.reading.grid import Block, Row
from app.data.reading.numerals import JOINT
from app.data.reading.options import Context
from app.data.reading.packs import Pack, packs_of_numbers
from app.errors import BadValue

SPACES = " "
"""Any run of spaces and tabs."""
WIDE_SPACES = "  "
"""A tab, or two spaces or more: names such as New York stay whole."""
ONE_COLUMN = JOINT
"""A delimiter that no text holds."""

_STRETCH = 1 << 17
"""The characters cut at a time: small enough to stay in the processor's cache."""
_FIRST_STRETCH = 1 << 14
"""Shorter, because the layout is judged from its rows one by one."""
_LAST_STRETCH = 1 << 12
_LONGEST_STRETCH = 1 << 21
_LONG_LINE = 100_000
_QUOTED = r'"((?:[^"]|"")*)"(?![^ \t])'
_TOKENS = {
    SPACES: re.compile(rf"{_QUOTED}|([^ \t]+)"),
    WIDE_SPACES: re.compile(rf"{_QUOTED}|([^ \t]+(?: [^ \t]+)*)"),
}


def split_text(
    text: str, delimiter: str, context: Context, start: int = 0
) -> Iterator[Row | Block]:
    """The rows from `start` on. Regular stretches come as blocks, but never the last lines."""
    cursor = _Cursor(text, start, delimiter, context)
    last_stretch, size = max(len(text) - _LAST_STRETCH, 0), _FIRST_STRETCH
    while cursor.position < len(text):
        end = text.find("\n", min(cursor.position + size, last_stretch)) + 1
        if end <= cursor.position:
            end = len(text)
        block = None
        if end < len(text) and end - cursor.position < 2 * _LONGEST_STRETCH:
            block = _block(text[cursor.position : end], cursor.line + 1, delimiter)
        if block:
            cursor.position, cursor.line = end, block.lines[-1]
            yield block
        else:
            yield from cursor.rows(end)
        # Long lines get longer stretches, or each pack would hold only a few cells.
        size = min(max(_STRETCH, 500 * cursor.position // cursor.line), _LONGEST_STRETCH)


def split_lines(text: str, delimiter: str, context: Context) -> Iterator[Row]:
    """The same rows as `split_text`, one by one."""
    return _Cursor(text, 0, delimiter, context).rows(len(text))


class _Cursor:
    def __init__(self, text: str, start: int, delimiter: str, context: Context) -> None:
        self._text = text
        self._delimiter = delimiter
        self._context = context
        self._blank_lines = re.compile(rf"[ \t\n{re.escape(delimiter)}]*\n")
        self.position = start
        self.line = text.count("\n", 0, start)

    def rows(self, end: int) -> Iterator[Row]:
        """The rows that begin before `end`, blank ones aside."""
        delimiter = self._delimiter
        while self.position < end:
            start, first = self.position, self.line + 1
            line = self._next_line()
            if delimiter in _TOKENS:
                tokens = _TOKENS[delimiter].findall(line)
                cells = [bare or inner.replace('""', '"') for inner, bare in tokens]
            elif '"' in line and not line.startswith("# "):
                cells = self._quoted_cells(line, start)
            else:
                cells = line.split(delimiter)
            cells = list(map(str.strip, cells))
            if any(cells):
                yield Row(first, cells)
            elif blank := self._blank_lines.match(self._text, self.position):
                # A spreadsheet may write a million of these.
                self.line += self._text.count("\n", self.position, blank.end())
                self.position = blank.end()

    def _next_line(self) -> str:
        end = self._text.index("\n", self.position)
        line = self._text[self.position : end]
        self.position, self.line = end + 1, self.line + 1
        if len(line) > _LONG_LINE and self._context.limits.max_columns < len(line) // 100:
            # Checked before the cells are made, and only on lines too long to be ordinary.
            spaced = self._delimiter in _TOKENS
            parts = line.split(None, _LONG_LINE) if spaced else ()
            count = len(parts) or line.count(self._delimiter) + 1
            self._context.limits.check("max_columns", count, "columns")
        return line

    def _quoted_cells(self, line: str, start: int) -> list[str]:
        first = self.line

        def lines() -> Iterator[str]:
            yield line + "\n"
            while self.position < len(self._text):
                yield self._next_line() + "\n"
            raise csv.Error

        try:
            cells = next(csv.reader(lines(), delimiter=self._delimiter, skipinitialspace=True))
            if self.line > first:
                # A stray mark would swallow whole rows, so a cell of several lines is held to
                # the letter of the format.
                record = re.sub('" +', '"', self._text[start : self.position])
                strict = csv.reader(
                    [record], delimiter=self._delimiter, skipinitialspace=True, strict=True
                )
                next(strict)
        except csv.Error:
            raise BadValue(
                f"{self._context.name} has a quotation mark on line {first} that is not closed "
                "at the end of its cell. Close it or remove it."
            ) from None
        return cells


def _block(stretch: str, first_line: int, delimiter: str) -> Block | None:
    """Whole lines cut all at once, if they are regular."""
    if "#" in stretch and re.search(r'\n[ \t"]*+#', "\n" + stretch):
        return None
    if delimiter not in _TOKENS and '"' in stretch:
        unquoted = _without_quotes(stretch, delimiter)
        if unquoted is None:
            return _quoted_block(stretch, first_line, delimiter)
        stretch = unquoted
    if delimiter in ",;\t|\0" and (numbers := packs_of_numbers(stretch, delimiter)):
        return Block(range(first_line, first_line + numbers[1]), numbers[0])
    count = stretch.count("\n")
    if delimiter in _TOKENS:
        if delimiter == WIDE_SPACES or re.search(r"[^\t\n -!#-~]", stretch):
            return None
        cells = stretch.replace("\n", f" {JOINT} ").split()
        line_end = JOINT
    else:
        cells = stretch.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
        cells.pop()
        line_end = "\n"
    step = cells.index(line_end) + 1
    if step == 1 or len(cells) != count * step or cells[step - 1 :: step].count(line_end) != count:
        return None
    packs = [Pack(JOINT.join(cells[column::step])) for column in range(step - 1)]
    return _unless_blank(Block(range(first_line, first_line + count), packs))


def _without_quotes(stretch: str, delimiter: str) -> str | None:
    """If the quotation marks protect nothing, as where R quotes every name."""
    parts = stretch.split('"')
    inside = "".join(parts[1::2])
    opening = stretch.count(f'{delimiter}"') + stretch.count('\n"') + stretch.startswith('"')
    if delimiter in inside or "\n" in inside or 2 * opening != len(parts) - 1:
        return None
    return "".join(parts)


def _quoted_block(stretch: str, first_line: int, delimiter: str) -> Block | None:
    lines = range(first_line, first_line + stretch.count("\n"))
    try:
        reader = csv.reader(
            stretch[:-1].split("\n"), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        rows = list(reader)
        packs = [Pack(JOINT.join(cells)) for cells in zip(*rows, strict=True)]
    except (csv.Error, ValueError):
        return None
    return _unless_blank(Block(lines, packs)) if packs and len(rows) == len(lines) else None


def _unless_blank(block: Block) -> Block | None:
    blank = set(range(len(block.lines)))
    for pack in block.packs:
        if not re.search(r"\0\s*+\0", f"\0{pack.text}\0"):
            return block
        blank &= {row for row, cell in enumerate(pack.cells()) if not cell}
        if not blank:
            return block
    return None
