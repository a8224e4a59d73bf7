"""Short ways to read a file and to look at the result."""

import math
from pathlib import Path

from app.data.reading import ReadOptions, read_table
from app.limits import Limits

CASES = Path(__file__).parents[2] / "cases"


def read(content, limits=None, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_table(content, "file", limits or Limits(), ReadOptions(**options))


def cells(reading):
    """Each column by name, with None for a gap among numbers."""
    return {
        column.name: list(column.values)
        if column.kind == "text"
        else [None if math.isnan(value) else value for value in column.values.tolist()]
        for column in reading.table.columns
    }


def notes(reading):
    return " ".join(reading.table.notes)


def asked(reading):
    return {question.option: question.chosen for question in reading.questions}
