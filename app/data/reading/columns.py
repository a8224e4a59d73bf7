"""Give each column of a grid a name and a type."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from app.data.reading.decimal_marks import decimal_marks
from app.data.reading.grid import Grid
from app.data.reading.numerals import (
    GAPS,
    JOINT,
    Numeral,
    is_number,
    read_dressed_cells,
    read_numeral,
)
from app.data.reading.options import Context, Decimal, listed, quoted
from app.data.reading.packs import Pack
from app.data.table import Column, NumberColumn, TextColumn
from app.errors import BadValue
from engine.arrays import Floats

ROW_NAMES = "row"
"""The name of a first column that the header leaves unnamed."""

_EXACT = 2**53
_PADDED = re.compile(r"\0\s*0[0-9]+\s*\0")
_NOT_WHOLE = re.compile(r"[.,]\d|\d[eE]")


@dataclass
class _Numbers:
    values: Floats
    strays: dict[int, str] = field(default_factory=dict)
    outsized: dict[int, str] = field(default_factory=dict)
    units: set[str] = field(default_factory=set)
    reworded: tuple[str, float] | None = None
    """An example of a cell that lost a sign or a separator, and its value."""
    is_code: bool = False
    """Digits that would not survive as numbers: 007, or more of them than a float holds."""

    def enter(self, cell: str, numeral: Numeral) -> None:
        self.units.add(numeral.unit)
        self.reworded = self.reworded or (cell, numeral.value)

    @property
    def count(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))


def typed_columns(grid: Grid, context: Context) -> tuple[Column, ...]:
    if not grid.lines:
        raise BadValue(f"{context.name} has no data rows.")
    _note_blank_rows(grid.lines, context)
    names = _distinct_names(grid, context)
    tried = [i for i in names if i not in grid.text_columns and _may_be_numeric(grid.columns[i])]
    marks = decimal_marks(grid, tried, context)
    read = {i: _read_numbers(grid.columns[i], marks[i], context.limits.max_value) for i in tried}
    numeric = {i: n for i, n in read.items() if n.count >= max(len(n.strays), 1)}
    if not numeric:
        raise BadValue(_why_no_numbers(names, read, grid, context))
    if codes := [i for i, n in numeric.items() if n.is_code]:
        which = listed([quoted(names[i]) for i in codes])
        if len(codes) < len(numeric):
            numeric = {i: n for i, n in numeric.items() if not n.is_code}
            context.notes.append(
                f"Kept as text, so that no digit or leading zero is lost: {which}."
            )
        else:
            context.notes.append(
                f"Read as numbers, to 15 digits and without leading zeros: {which}."
            )

    columns: list[Column] = []
    for index, name in names.items():
        if index in read and not read[index].is_code:
            _note_words(name, read[index], index in numeric, grid.lines, context)
        if index in numeric:
            numbers = numeric[index]
            strays = dict(sorted((numbers.strays | numbers.outsized).items()))
            unit = grid.units[index].strip("()[]") if index < len(grid.units) else ""
            label = f"{name} ({unit})" if unit.strip("-=:") else None
            columns.append(NumberColumn(name, numbers.values, label, strays))
        else:
            columns.append(TextColumn(name, _texts(grid.columns[index])))
    _note_signs({names[i]: n for i, n in numeric.items()}, context)
    if any(marks[i] == "comma" and _has_commas(grid.columns[i]) for i in numeric):
        context.notes.append("Numbers were read with decimal commas.")
    return tuple(columns)


def _distinct_names(grid: Grid, context: Context) -> dict[int, str]:
    """By index, for every column but those with neither a name nor a value."""
    given = [" ".join(name.replace("\ufeff", "").split()) for name in grid.names]
    kept = [
        index
        for index, name in enumerate(given)
        if name or any(pack.text.replace(JOINT, "").strip() for pack in grid.columns[index])
    ]
    if empty := len(given) - len(kept):
        context.notes.append(f"Left out {empty:,} empty column{'s' * (empty > 1)} with no name.")
    names: dict[int, str] = {}
    taken, reserved, renamed = set[str](), set(given), []
    for position, index in enumerate(kept, 1):
        unnamed = ROW_NAMES if position == 1 and any(given) else f"column {position}"
        name = stem = given[index] or unnamed
        copy = 1
        while name in taken or (name != given[index] and name in reserved):
            copy += 1
            name = f"{stem} ({copy})"
        if given[index] and name != stem:
            renamed.append(quoted(name))
        names[index] = name
        taken.add(name)
    if renamed:
        context.notes.append(f"Repeated column names were numbered: {listed(renamed)}.")
    return names


def _may_be_numeric(packs: list[Pack]) -> bool:
    """A glance down the column, which spares reading a million names as numbers."""
    each = 3 if len(packs) > 20 else 200 // len(packs)
    cells = [cell for pack in packs for cell in pack.first(each)]
    present = [cell for cell in cells if cell not in GAPS]
    return len(present) < 50 or sum(map(is_number, present)) >= len(present) / 10


def _read_numbers(packs: list[Pack], decimal: Decimal, largest: float) -> _Numbers:
    numbers = _Numbers(np.empty(0))
    parts, offset = [], 0
    for pack in packs:
        values = pack.numbers(decimal)
        if values is None:
            values = _read_cells(pack, decimal, offset, numbers)
        sizes = np.abs(values)
        if (sizes >= min(_EXACT, largest)).any():
            cells = pack.cells()
            for row in np.flatnonzero(sizes > largest).tolist():
                numbers.outsized[offset + row] = cells[row]
                values[row] = np.nan
            digits = (cells[row].lstrip("+-") for row in np.flatnonzero(np.abs(values) >= _EXACT))
            numbers.is_code |= any(d.isdecimal() and int(d) != int(float(d)) for d in digits)
        parts.append(values)
        offset += len(values)
    numbers.values = np.concatenate(parts)
    numbers.is_code = numbers.is_code and not any(_NOT_WHOLE.search(p.text) for p in packs)
    return numbers


def _read_cells(pack: Pack, decimal: Decimal, offset: int, numbers: _Numbers) -> Floats:
    """Enters in `numbers` whatever is not a bare number."""
    numbers.is_code |= bool(_PADDED.search(f"\0{pack.text}\0"))
    for cell in pack.first(5):
        numeral = read_numeral(cell, decimal)
        if numeral and (numeral.unit or numeral.reworded):
            dressed = read_dressed_cells(pack.text, decimal, numeral.unit)
            if dressed is None:
                break
            numbers.enter(cell, numeral)
            return dressed
    values = []
    for row, cell in enumerate(pack.cells(), offset):
        numeral = None if cell in GAPS else read_numeral(cell, decimal)
        values.append(numeral.value if numeral else np.nan)
        if numeral is None:
            if cell not in GAPS:
                numbers.strays[row] = cell
        elif numeral.unit or numeral.reworded:
            numbers.enter(cell, numeral)
    return np.array(values)


def _has_commas(packs: list[Pack]) -> bool:
    return any("," in cell for pack in packs for cell in pack.marked(1))


def _texts(packs: list[Pack]) -> list[str]:
    """Marks such as NA stay as they are: in a column of text, that may be Namibia."""
    texts: list[str] = []
    for pack in packs:
        cells = pack.cells()
        shared: dict[str, str] = {}
        texts.extend(map(shared.setdefault, cells, cells))
    return texts


def _examples(cells: dict[int, str], lines: Sequence[int], context: Context) -> str:
    first = [row for row, _ in zip(cells, range(5), strict=False)]
    return listed(
        [f"{quoted(cells[r])} on {context.places([lines[r]])}" for r in first], len(cells)
    )


def _note_words(
    name: str, numbers: _Numbers, is_numeric: bool, lines: Sequence[int], context: Context
) -> None:
    if numbers.strays and numbers.count:
        examples = _examples(numbers.strays, lines, context)
        outcome = "were read as gaps" if is_numeric else "outnumber its numbers, so it is text"
        context.notes.append(
            f"In {quoted(name)}, cells that are not numbers {outcome}: {examples}."
        )
    if numbers.outsized and is_numeric:
        context.notes.append(
            f"In {quoted(name)}, values that are infinite or past {context.limits.max_value:g} "
            f"were read as gaps: {_examples(numbers.outsized, lines, context)}."
        )


def _note_signs(columns: dict[str, _Numbers], context: Context) -> None:
    reworded = {name: n.reworded for name, n in columns.items() if n.reworded}
    if reworded:
        cell, value = next(iter(reworded.values()))
        context.notes.append(
            f"Signs and separators were taken off the numbers in {listed([*map(quoted, reworded)])}"
            f": {quoted(cell)} was read as {value:.15g}."
        )
    for name, numbers in columns.items():
        if len(units := sorted(numbers.units - {""})) > 1:
            context.notes.append(f"{quoted(name)} mixes {listed(units)}. Nothing was converted.")


def _note_blank_rows(lines: Sequence[int], context: Context) -> None:
    if skipped := lines[-1] - lines[0] + 1 - len(lines):
        after = lines[int(np.argmax(np.diff(lines) > 1))]
        # A quoted cell may run over several lines, and those are not rows either.
        what = "blank or part of a long cell" if context.unit == "line" else "blank"
        many = f"{skipped:,} {context.unit}s inside the table are" if skipped > 1 else ""
        first = context.places([after + 1])
        context.notes.append(
            f"{many} {what}; the first is {first}." if many else f"{first.capitalize()} is {what}."
        )


def _why_no_numbers(
    names: dict[int, str], read: dict[int, _Numbers], grid: Grid, context: Context
) -> str:
    start = f"{context.name} has no numeric column"
    for index, numbers in read.items():
        if numbers.outsized:
            examples = _examples(numbers.outsized, grid.lines, context)
            largest = context.limits.max_value
            return f"{start}: {quoted(names[index])} is infinite or past {largest:g} ({examples})."
    firsts = [
        f"{quoted(name)} begins with {quoted(cell)}"
        for index, name in names.items()
        if (cell := grid.columns[index][0].first(1)[0])
    ]
    return f"{start}: {listed(firsts)}." if firsts else f"{start}."
