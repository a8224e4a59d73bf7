"""Decide, for each column, whether the decimal mark is a point or a comma."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from app.data.reading.grid import JOINT, Grid
from app.data.reading.numerals import read_numeral
from app.data.reading.options import Context, Decimal, quoted


@dataclass
class _Evidence:
    proven: Decimal | None = None
    """The mark shown by cells that can be read in only one way, such as 1,5 or 1,234.5."""
    doubtful: str = ""
    """A cell that can be read in two ways, such as 1,234."""


def decimal_marks(grid: Grid, numeric: list[int], context: Context) -> dict[int, Decimal]:
    """A column's own cells come first, then the user's word, then the other columns."""
    found = {index: _evidence(grid.columns[index], grid.typed) for index in numeric}
    proven = {evidence.proven for evidence in found.values() if evidence.proven}
    doubts = [e.doubtful for e in found.values() if e.doubtful and not e.proven]
    fallback: Decimal = "point"
    if doubts:
        commas = [cell for cell in doubts if "," in cell]
        if len(proven) == 1:
            fallback = proven.pop()
            # Numbers that a workbook stores say nothing of how its text was typed.
            is_open = grid.typed or (fallback == "comma" and len(commas) < len(doubts))
        else:
            fallback = "comma" if commas and grid.delimiter == ";" else "point"
            is_open = bool(commas) or grid.delimiter in (";", "\t")
        fallback = context.options.decimal or fallback
        if is_open or context.options.decimal:
            example = (commas or doubts)[0]
            role = "the decimal mark" if ("," in example) == (fallback == "comma") else "thousands"
            mark = "comma" if "," in example else "point"
            verb = "separating" if role == "thousands" else "being"
            context.notes.append(
                f"{quoted(example)} can be read in two ways. Its {mark} was taken as {verb} {role}."
            )
            context.ask_decimal(fallback)
    return {index: evidence.proven or fallback for index, evidence in found.items()}


def _evidence(packs: list[str], typed: bool) -> _Evidence:
    evidence = _Evidence()
    votes: Counter[Decimal] = Counter()
    for cell in _marked_cells(packs):
        point, comma = read_numeral(cell, "point"), read_numeral(cell, "comma")
        if point and typed and "," not in cell:
            return _Evidence("point")
        if point and comma:
            if point.value != comma.value:
                evidence.doubtful = evidence.doubtful or cell
        elif point or comma:
            votes["point" if point else "comma"] += 1
    if votes:
        evidence.proven = "comma" if votes["comma"] > votes["point"] else "point"
    return evidence


def _marked_cells(packs: list[str]) -> Iterator[str]:
    """Cells with a point or a comma: many from the top, then a few from each later pack."""
    budget = 300
    for pack in packs:
        for mark in ".,":
            position, taken = pack.find(mark), 0
            while position >= 0 and taken < max(budget, 3):
                end = pack.find(JOINT, position)
                end = len(pack) if end < 0 else end
                yield pack[pack.rfind(JOINT, 0, position) + 1 : end].strip()
                position, taken = pack.find(mark, end), taken + 1
        budget -= pack.count(JOINT) + 1 if budget > 0 else 0
