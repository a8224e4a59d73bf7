"""Cells as text, between a file's format and the columns' types."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from app.data.reading.numerals import JOINT
from app.data.reading.packs import Pack
from app.limits import Limits

_PACK_ROWS = 4096


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Without padding."""


class Block(NamedTuple):
    """Rows of one width on consecutive lines, none blank or a comment, as one pack a column."""

    lines: range
    packs: list[Pack]

    def rows(self) -> Iterator[Row]:
        columns = [pack.cells() for pack in self.packs]
        for line, *cells in zip(self.lines, *columns, strict=True):
            yield Row(line, cells)


@dataclass
class Grid:
    names: list[str]
    """Empty where the file gives none. They may repeat."""
    columns: list[list[Pack]]
    lines: Sequence[int]
    """Where each row stands in the file."""
    delimiter: str | None = None
    """None for a workbook, JSON and ARFF."""
    units: list[str] = field(default_factory=list)
    """From a row of units below the header."""
    typed: bool = False
    """The format has numbers of its own, so a point is certainly a decimal point."""
    text_columns: set[int] = field(default_factory=set)
    """The columns that the file declares to be text."""
    classes: str | None = None
    """The column that the file declares to hold the classes."""


class GridBuilder:
    """Collects rows of the right width, and stops at the limits."""

    def __init__(self, names: list[str], limits: Limits) -> None:
        limits.check("max_columns", len(names), "columns")
        self._names = names
        self._limits = limits
        self._columns: list[list[Pack]] = [[] for _ in names]
        self._lines = array("q")
        self._waiting: list[list[str]] = []

    def add_row(self, line: int, cells: list[str]) -> None:
        self._lines.append(line)
        self._waiting.append(cells)
        if len(self._waiting) == _PACK_ROWS or len(self._waiting) * len(cells) > 200_000:
            self._pack_waiting()

    def add_block(self, block: Block) -> None:
        self._pack_waiting()
        lines = np.arange(block.lines.start, block.lines.stop, dtype=np.int64)
        self._lines.frombytes(lines.tobytes())
        self._add_packs(block.packs)

    def grid(self) -> Grid:
        self._pack_waiting()
        return Grid(self._names, self._columns, self._lines)

    def _pack_waiting(self) -> None:
        if self._waiting:
            self._add_packs(Pack(JOINT.join(cells)) for cells in zip(*self._waiting, strict=True))
            self._waiting = []

    def _add_packs(self, packs: Iterable[Pack]) -> None:
        self._limits.check_shape(len(self._lines), len(self._names))
        for column, pack in zip(self._columns, packs, strict=True):
            column.append(pack)
