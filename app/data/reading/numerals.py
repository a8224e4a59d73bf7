"""Numbers as people write them, and the marks for a gap."""

import re
from typing import NamedTuple

import numpy as np
import orjson

from app.data.reading.grid import JOINT
from app.data.reading.options import Decimal
from engine.arrays import Floats

_GAP_WORDS = ("NA", "N/A", "NaN", "null", "None", "#N/A", "<NA>", "n.a.", "\\N")
GAPS = frozenset(
    {"", "?", "-", "--", "–", "—", "−", ".", "..", "...", "…"}
    | {form for word in _GAP_WORDS for form in (word, word.lower(), word.upper(), word.title())}
)

_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪₫₴₦₱฿¢]|USD|EUR|GBP|CHF|JPY|INR|kr\.?|zł|Kč)"
_DRESSED = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<before>{_CURRENCY}) ?)?(?P<late_sign>[-+]?)"
    rf"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<power>[eE][-+]?[0-9]+)?"
    rf" ?(?P<after>[%‰]|{_CURRENCY})?"
)
_LOOKALIKES = str.maketrans(
    "−–‐‑\u00a0\u202f\u2009’０１２３４５６７８９．，－％",
    "----   '0123456789.,-%",
    "\u200b\u200e\u200f\ufeff",
)
_INFINITY = re.compile(r"[-+]?(?:inf|infinity|∞)", re.I)
_LONGEST = 400


def _digits(mark: str, thousands: str) -> re.Pattern[str]:
    # The second form of grouping is the Indian one: 12,34,567.
    grouped = (
        rf"[1-9][0-9]{{0,2}}(?P<by>[{thousands}' ])[0-9]{{3}}(?:(?P=by)[0-9]{{3}})*"
        r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}"
    )
    if mark == ",":
        grouped = grouped.partition("|")[0]
    return re.compile(rf"(?:(?P<grouped>{grouped})|[0-9]+|(?=[{mark}][0-9]))(?:[{mark}][0-9]*)?")


_DIGITS = {"point": _digits(".", ","), "comma": _digits(",", ".")}
_TO_PLAIN = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
_PLAIN = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")


class Numeral(NamedTuple):
    value: float
    unit: str = ""
    """A currency or percent sign."""
    reworded: bool = False
    """It had thousands separators, or brackets for a minus."""


def read_numeral(cell: str, decimal: Decimal) -> Numeral | None:
    if len(cell) > _LONGEST:
        return None
    if _PLAIN.fullmatch(cell) and (decimal == "point" or "." not in cell):
        return Numeral(float(cell))
    if not cell.isascii():
        cell = cell.translate(_LOOKALIKES)
    bracketed = cell.startswith("(") and cell.endswith(")")
    # A leading apostrophe is how a spreadsheet keeps a number as text.
    parts = _DRESSED.fullmatch(cell[1:-1] if bracketed else cell.removeprefix("'"))
    if parts is None:
        return Numeral(np.inf) if _INFINITY.fullmatch(cell) else None
    digits = _DIGITS[decimal].fullmatch(parts["digits"])
    sign = "-" * bracketed + parts["sign"] + parts["late_sign"]
    if digits is None or len(sign) > 1:
        return None
    value = float(sign + parts["digits"].translate(_TO_PLAIN[decimal]) + (parts["power"] or ""))
    unit = parts["before"] or parts["after"] or ""
    return Numeral(value, unit, bracketed or digits["grouped"] is not None)


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return bool(read_numeral(cell, "point") or read_numeral(cell, "comma"))


def is_word(cell: str) -> bool:
    return cell not in GAPS and not is_number(cell)


def _json_bytes(mark: str) -> bytes:
    """Maps a pack to the inside of a JSON array, and any other byte to one that JSON refuses."""
    kept = {ord(c): ord(c) for c in "0123456789eE+- "} | {0: ord(","), ord(mark): ord(".")}
    return bytes(kept.get(byte, ord("!")) for byte in range(256))


_TO_JSON = {"point": _json_bytes("."), "comma": _json_bytes(",")}
_GAP_STAND_IN = dict.fromkeys(GAPS, "0")


def read_plain_pack(pack: str, decimal: Decimal) -> Floats | None:
    """A pack of nothing but bare numbers and gaps, or None.

    orjson rounds as `float` does, several times faster, and accepts less than `read_numeral`.
    """
    values = _read_bare(pack, decimal)
    if values is None:
        cells = pack.split(JOINT)
        values = _read_bare(JOINT.join(map(_GAP_STAND_IN.get, cells, cells)), decimal)
        if values is not None:
            values[np.fromiter(map(GAPS.__contains__, cells), bool, len(cells))] = np.nan
    return values


def _read_bare(pack: str, decimal: Decimal) -> Floats | None:
    try:
        numbers = orjson.loads(b"[%b]" % pack.encode().translate(_TO_JSON[decimal]))
    except orjson.JSONDecodeError:
        return None
    return np.fromiter(numbers, np.float64, len(numbers)) if numbers else None
