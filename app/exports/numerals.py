"""Many numbers as text, a block at a time so that other requests go in between."""

from collections.abc import Iterator

import numpy as np
import orjson

from engine.arrays import Floats

_VALUES_AT_ONCE = 20_000


def blocks(rows: int, width: int = 1) -> Iterator[slice]:
    """The rows in stretches that take some milliseconds to write."""
    step = max(1, _VALUES_AT_ONCE // width)
    return (slice(first, min(rows, first + step)) for first in range(0, rows, step))


def numerals(values: Floats, gap: str = "") -> list[str]:
    """The shortest text that reads back as each value, with `gap` for NaN."""
    if not len(values):
        return []
    listed = orjson.dumps(np.ascontiguousarray(values), option=orjson.OPT_SERIALIZE_NUMPY)
    text = listed[1:-1].decode() + ","
    return text.replace(".0,", ",").replace("null", gap)[:-1].split(",")
