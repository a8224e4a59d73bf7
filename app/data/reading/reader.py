"""The way from bytes to a table: format, cells, columns, defaults."""

from dataclasses import dataclass

from app.data.reading import arff, formats, records
from app.data.reading.body import grid_of_rows
from app.data.reading.columns import typed_columns
from app.data.reading.decoding import decode, storable
from app.data.reading.defaults import choose_defaults
from app.data.reading.delimited import read_delimited
from app.data.reading.grid import Grid
from app.data.reading.options import Context, Question, ReadOptions
from app.data.reading.workbooks import sheet_rows
from app.data.table import Table
from app.errors import BadValue
from app.limits import Limits

_UNDECIDED = ReadOptions()


@dataclass(frozen=True)
class Reading:
    table: Table
    questions: tuple[Question, ...]


def read_table(
    content: bytes, name: str, limits: Limits, options: ReadOptions = _UNDECIDED
) -> Reading:
    """Read a file of any known format, or raise BadValue or TooLarge with the cause."""
    limits.check("max_body_bytes", len(content), "bytes")
    if options.decimal not in (None, "point", "comma"):
        raise BadValue(f"The decimal mark is 'point' or 'comma', not {options.decimal!r}.")
    context = Context(storable(name) or "The file", limits, options)
    grid = _grid(content, context)
    columns = typed_columns(grid, context)
    defaults = choose_defaults(columns, context, grid.classes)
    table = Table(context.name, columns, defaults, notes=tuple(context.notes))
    return Reading(table, tuple(context.questions.values()))


def _grid(content: bytes, context: Context) -> Grid:
    if formats.is_workbook(content):
        return grid_of_rows(sheet_rows(content, context), context)
    formats.refuse_binary(content, context.name)
    text = formats.unfenced(decode(content, context))
    formats.refuse_markup(text, context.name)
    if records.is_json(text):
        return records.read_json(text, context)
    if arff.is_arff(text):
        return arff.read_arff(text, context)
    return read_delimited(text, context)
