"""A pack is a few thousand cells of one column.

A million rows of separate strings would take ten times the memory of the file, so the cells are
kept joined. Working a pack at a time also lets other threads run.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from app.data.reading.numerals import JOINT, read_bare_numbers, read_plain_cells
from app.data.reading.options import Decimal
from engine.arrays import Floats


class Pack:
    def __init__(self, text: str) -> None:
        self._text = text

    @property
    def text(self) -> str:
        """The cells, with any padding, joined by NUL."""
        return self._text

    def cells(self) -> list[str]:
        return list(map(str.strip, self.text.split(JOINT)))

    def first(self, count: int) -> list[str]:
        return [cell.strip() for cell in self.text.split(JOINT, count)[:count]]

    def marked(self, count: int) -> Iterator[str]:
        """The first few cells with a point, and the first few with a comma."""
        for mark in ".,":
            yield from islice(self._cells_with(mark), count)

    def numbers(self, decimal: Decimal) -> Floats | None:
        """The values, unless some cell needs a closer look."""
        return read_plain_cells(self.text, decimal)

    def _cells_with(self, mark: str) -> Iterator[str]:
        text, end = self.text, 0
        while (position := text.find(mark, end)) >= 0:
            end = text.find(JOINT, position)
            end = len(text) if end < 0 else end
            yield text[text.rfind(JOINT, 0, position) + 1 : end].strip()


def packs_of_numbers(stretch: str, delimiter: str) -> tuple[list[Pack], int] | None:
    """The columns and the count of lines that hold nothing but bare numbers, equally many each.

    This is the way of a clean file. No string is made for a cell unless it is asked for.
    """
    first_line = stretch[: stretch.index("\n")]
    separator = delimiter.encode()
    if not stretch.isascii() or first_line.strip(f"0123456789.,eE+- {delimiter}"):
        return None
    decimal: Decimal = "comma" if delimiter != "," and "," in stretch else "point"
    mark = b"," if decimal == "comma" else b"."
    content, width = stretch.encode(), first_line.count(delimiter) + 1
    skeleton = content.translate(None, b"0123456789eE+- " + mark)
    rows = len(skeleton) // width
    if skeleton != (separator * (width - 1) + b"\n") * rows:
        return None
    for old, new in (mark, b"."), (separator, b","), (b"\n", b","):
        if old != new:
            content = content.replace(old, new)
    values = read_bare_numbers(content[:-1])
    if values is None:
        return None
    lines = _Lines(stretch, delimiter, width)
    return [_NumberPack(lines, i, values[i::width], decimal) for i in range(width)], rows


class _Lines:
    """The text that several packs of numbers share."""

    def __init__(self, stretch: str, delimiter: str, width: int) -> None:
        self._stretch = stretch
        self._delimiter = delimiter
        self._width = width
        self._rows: dict[int, list[str]] = {}

    @cached_property
    def columns(self) -> list[str]:
        cells = self._stretch[:-1].replace("\n", self._delimiter).split(self._delimiter)
        return [JOINT.join(cells[i :: self._width]) for i in range(self._width)]

    def cell(self, row: int, column: int) -> str:
        if row not in self._rows:
            self._rows[row] = self._stretch.split("\n", row + 1)[row].split(self._delimiter)
        return self._rows[row][column].strip()


class _NumberPack(Pack):
    _FEW = 3

    def __init__(self, lines: _Lines, column: int, values: Floats, decimal: Decimal) -> None:
        self._lines = lines
        self._column = column
        self._values = values
        self._decimal = decimal

    @property
    def text(self) -> str:
        return self._lines.columns[self._column]

    def first(self, count: int) -> list[str]:
        if count > self._FEW:
            return super().first(count)
        return [self._lines.cell(row, self._column) for row in range(len(self._values))[:count]]

    def marked(self, count: int) -> Iterator[str]:
        if count > self._FEW:
            return super().marked(count)
        fractions = np.flatnonzero(self._values != np.floor(self._values))[:count].tolist()
        cells = (self._lines.cell(row, self._column) for row in fractions or [0])
        return (cell for cell in cells if "." in cell or "," in cell)

    def numbers(self, decimal: Decimal) -> Floats | None:
        return self._values if decimal == self._decimal else super().numbers(decimal)
