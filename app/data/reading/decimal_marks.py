"""Decide, for each column, whether the decimal mark is a point or a comma."""

from collections import Counter
from dataclasses import dataclass

from app.data.reading.grid import Grid
from app.data.reading.numerals import read_numeral
from app.data.reading.options import Context, Decimal, quoted
from app.data.reading.packs import Pack

_FROM_THE_TOP = 300
_FROM_EACH_PACK = 3
_CLEAR_LEAD = 20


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
            is_open = grid.delimiter is None or (fallback == "comma" and len(commas) < len(doubts))
        else:
            fallback = "comma" if commas and grid.delimiter == ";" else "point"
            is_open = bool(commas) or grid.delimiter in (";", "\t", None)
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


def _evidence(packs: list[Pack], typed: bool) -> _Evidence:
    evidence = _Evidence()
    votes: Counter[Decimal] = Counter()
    for index, pack in enumerate(packs):
        for cell in pack.marked(_FROM_THE_TOP if index == 0 else _FROM_EACH_PACK):
            point, comma = read_numeral(cell, "point"), read_numeral(cell, "comma")
            if point and typed and "," not in cell:
                return _Evidence("point")
            if point and comma and point.value != comma.value:
                evidence.doubtful = evidence.doubtful or cell
            elif bool(point) != bool(comma):
                votes["point" if point else "comma"] += 1
            if abs(votes["point"] - votes["comma"]) == _CLEAR_LEAD:
                return _Evidence(votes.most_common()[0][0])
    if votes:
        evidence.proven = "comma" if votes["comma"] > votes["point"] else "point"
    return evidence
