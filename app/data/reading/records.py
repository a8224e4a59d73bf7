"""JSON: records, one record a line, rows, or columns."""

import json
import re
from collections.abc import Iterator
from typing import Any

from app.data.reading.body import grid_of_rows
from app.data.reading.decoding import storable
from app.data.reading.grid import Grid, GridBuilder, Row
from app.data.reading.options import Context, listed, quoted
from app.errors import BadValue

_START = re.compile(r'\s*(?:\{\s*["}]|\[\s*(?:[\[\]{]|(?:[-\d"][^\]]*|null[^\]]*)\]\s*\Z))')
_FIRST_KEY = re.compile(r'\[\s*\{\s*("[^"\\]{1,200}"\s*:)|^\{\s*("[^"\\]{1,200}"\s*:)')
_COMMENTS = re.compile(r"(?:\s*+(?://|#)[^\n]*+)*+\s*+")
_SPACE = re.compile(r"\s*")


def is_json(text: str) -> bool:
    return bool(_START.match(text, _start(text)))


def _start(text: str) -> int:
    """Where the comments at the top end."""
    comments = _COMMENTS.match(text)
    return comments.end() if comments else 0


def read_json(text: str, context: Context) -> Grid:
    _check_size(text, context)
    context.unit = "record"
    try:
        documents = list(_documents(text))
        grid = _grid(documents[0] if len(documents) == 1 else documents, context)
    except json.JSONDecodeError as error:
        raise BadValue(
            f"{context.name} is not valid JSON. Line {error.lineno}, character {error.colno}: "
            f"{error.msg.removesuffix(' at')}."
        ) from None
    except RecursionError:
        raise BadValue(f"{context.name} is JSON that is nested too deeply.") from None
    grid.typed = True
    return grid


def _check_size(text: str, context: Context) -> None:
    """Counting marks is far quicker than parsing, and takes no memory."""
    limits = context.limits
    if key := _FIRST_KEY.search(text[:10_000]):
        limits.check("max_points", min(text.count(key[1] or key[2]), text.count("{")), "points")
    elif re.match(r"\s*\[\s*\[", text):
        # One bracket is the outer one, and one may be a header's.
        limits.check("max_points", text.count("[") - 2, "points")
    containers = text.count("[") + text.count("{")
    values = text.count(",") + containers
    # Some list is at least as long as the average.
    limits.check("max_points", (values - containers) // containers, "points")
    if values > 2 * limits.max_cells + 1000:
        limits.check("max_cells", values, "values")


def _documents(text: str) -> Iterator[Any]:
    # Numbers stay as written, so that long ids lose no digits.
    decoder = json.JSONDecoder(
        parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object
    )
    position = _start(text)
    while position < len(text):
        document, position = decoder.raw_decode(text, position)
        yield document
        position = space.end() if (space := _SPACE.match(text, position)) else position


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A repeated key is kept by padding it, and is numbered later with the other repeats."""
    record = dict(pairs)
    if len(record) < len(pairs):
        if len(pairs) - len(record) > 100:
            raise BadValue("A JSON record repeats its keys more than 100 times.")
        record = {}
        for key, value in pairs:
            while key in record:
                key += " "
            record[key] = value
    return record


def _grid(document: Any, context: Context) -> Grid:
    if isinstance(document, dict):
        return _grid_of_object(document, context)
    context.limits.check("max_points", len(document) - 1, "points")
    if document and all(isinstance(item, dict) for item in document):
        return _grid_of_records(document, context)
    for number, item in enumerate(document, 1):
        if isinstance(item, dict):
            other = next(n for n, i in enumerate(document, 1) if not isinstance(i, dict))
            raise BadValue(f"In {context.name}, item {number} is a record, but {other} is not.")
    rows = (
        Row(number, [_cell(value) for value in (item if isinstance(item, list) else [item])])
        for number, item in enumerate(document, 1)
    )
    return grid_of_rows(rows, context)


def _grid_of_object(document: dict[str, Any], context: Context) -> Grid:
    values = list(document.values())
    lists = {key: value for key, value in document.items() if isinstance(value, list) and value}
    tables = [key for key, value in lists.items() if isinstance(value[0], dict | list)]
    if tables:
        key = max(tables, key=lambda key: len(lists[key]))
        used, table = {key}, lists[key]
        names = lists.get("columns")
        if names and all(isinstance(row, list) and len(row) == len(names) for row in table):
            used.add("columns")
            builder = GridBuilder([_cell(name) for name in names], context.limits)
            for number, row in enumerate(table, 1):
                builder.add_row(number, [_cell(value) for value in row])
            grid = builder.grid()
        else:
            grid = _grid(table, context)
    elif lists:
        longest = max(map(len, lists.values()))
        columns = {key: value for key, value in lists.items() if len(value) == longest}
        context.limits.check_shape(longest, len(columns))
        used = set(columns)
        rows = zip(*columns.values(), strict=True)
        grid = _grid_of_records([dict(zip(columns, row, strict=True)) for row in rows], context)
    elif values and all(isinstance(value, dict) for value in values):
        return _grid_of_records(_keyed_records(document, context), context)
    else:
        return _grid_of_records([document], context)
    if unused := [quoted(storable(key)) for key in document if key not in used]:
        context.notes.append(f"Left out, as no part of the table: {listed(unused)}.")
    return grid


def _keyed_records(document: dict[str, Any], context: Context) -> list[dict[str, Any]]:
    """pandas writes {column: {row number: value}}; others write {row name: {column: value}}."""
    inner = dict.fromkeys(key for value in document.values() for key in value)
    by_column = not all(map(str.isdigit, document)) and (
        all(map(str.isdigit, inner)) or len(inner) > len(document)
    )
    context.notes.append(f"The outer keys were read as {'columns' if by_column else 'rows'}.")
    if not by_column:
        return [{"": name, **record} for name, record in document.items()]
    context.limits.check_shape(len(inner), len(document))
    return [{"": row, **{k: v.get(row) for k, v in document.items()}} for row in inner]


def _grid_of_records(records: list[dict[str, Any]], context: Context) -> Grid:
    flat = [_flat(record) for record in records]
    keys = list(dict.fromkeys(key for record in flat for key in record))
    if not keys:
        raise BadValue(f"{context.name} has no data rows.")
    context.limits.check_shape(len(flat), len(keys))
    builder = GridBuilder([storable(key) for key in keys], context.limits)
    for number, record in enumerate(flat, 1):
        builder.add_row(number, [_cell(record.get(key)) for key in keys])
    return builder.grid()


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """{"size": {"width": 2}} becomes {"size.width": 2}."""
    if dict not in map(type, record.values()):
        return record
    pairs = []
    for key, value in record.items():
        if isinstance(value, dict):
            pairs += [(f"{key}.{inner}", item) for inner, item in _flat(value).items()]
        else:
            pairs.append((key, value))
    return _object(pairs)


def _cell(value: Any) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return storable(text).strip()
