"""xlsx, xls and ods.

calamine lays a sheet out in full, and ends the process when that memory is refused: two cells at
opposite corners are enough. So it runs in a process of its own, `sheet_process.py`.
"""

import io
import json
import os
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path

from app.data.reading import formats
from app.data.reading.decoding import storable
from app.data.reading.grid import Row
from app.data.reading.layout import HEAD_ROWS
from app.data.reading.options import Context, listed, quoted
from app.errors import BadValue
from app.limits import MEGABYTE

_SECONDS = 120
_CELL_BYTES = 32
"""What calamine takes for a cell, empty or not."""


def sheet_rows(content: bytes, context: Context) -> Iterator[Row]:
    """The rows of the chosen sheet, or of the first that has numbers."""
    context.unit = "row"
    limits = context.limits
    unpacked = _unpacked_size(content, context)
    limits.check("max_workbook_bytes", unpacked, "bytes in the unpacked workbook")
    request = {
        "sheet": context.options.sheet,
        "rows": limits.max_points + HEAD_ROWS,
        "columns": limits.max_columns,
        "cells": limits.max_cells + HEAD_ROWS * limits.max_columns,
        "memory": 200 * MEGABYTE + _CELL_BYTES * limits.max_cells + 8 * unpacked,
    }
    output = io.BytesIO(_run(content, json.dumps(request), context))
    answer = json.loads(output.readline())
    sheets = [storable(name) for name in answer.get("sheets", [])]
    match answer["outcome"]:
        case "too large":
            limits.check_shape(answer["rows"], answer["columns"])
        case "locked":
            raise BadValue(f"{context.name} has a password. Save a copy without one.")
        case "no such sheet" if sheets:
            raise BadValue(
                f"{context.name} has no sheet {quoted(storable(context.options.sheet or ''))}. "
                f"It has {listed([quoted(name) for name in sheets])}."
            )
        case "read":
            if len(sheets) > 1:
                chosen = storable(answer["sheet"])
                context.notes.append(f"Of {len(sheets)} sheets, {quoted(chosen)} was read.")
                context.ask("sheet", "Sheet", chosen, {name: name for name in sheets})
            return (Row(*row) for batch in output for row in json.loads(batch))
    raise _damaged(context)


def _damaged(context: Context) -> BadValue:
    return BadValue(f"{context.name} is damaged or cut short: it cannot be opened as a workbook.")


def _unpacked_size(content: bytes, context: Context) -> int:
    """Also turns away the other documents that come in the same containers."""
    if content.startswith(formats.COMPOUND_FILE):

        def has(stream: str) -> bool:
            return f"{stream}\0".encode("utf-16-le") in content

        if has("EncryptedPackage"):
            raise BadValue(f"{context.name} has a password. Save a copy without one.")
        if has("WordDocument"):
            formats.refuse(context.name, "a Word document")
        if has("PowerPoint Document"):
            formats.refuse(context.name, "a PowerPoint presentation")
        return len(content)
    if content.count(b"PK\1\2") > 20_000:
        formats.refuse(context.name, "a zip archive")
    try:
        parts = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise _damaged(context) from None
    tops = {part.filename.replace("\\", "/").partition("/")[0].lower() for part in parts}
    if "word" in tops:
        formats.refuse(context.name, "a Word document")
    if "ppt" in tops:
        formats.refuse(context.name, "a PowerPoint presentation")
    if re.search(rb"opendocument\.(?:text|presentation|graphics)", content[:200]):
        formats.refuse(context.name, "an OpenDocument text, drawing or presentation")
    if not tops & {"xl", "content.xml"}:
        formats.refuse(context.name, "an Apple iWork file" if "index" in tops else "a zip archive")
    return sum(part.file_size for part in parts)


def _run(content: bytes, request: str, context: Context) -> bytes:
    # -P keeps this folder off the path, where its modules could hide the standard library's.
    command = [sys.executable, "-P", str(Path(__file__).with_name("sheet_process.py"))]
    try:
        process = subprocess.run(
            command,
            input=b"%b\n%b" % (request.encode(), content),
            capture_output=True,
            timeout=_SECONDS,
            env=os.environ | {"RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        raise BadValue(
            f"{context.name} was not read in {_SECONDS} seconds. Save the sheet as CSV."
        ) from None
    if process.returncode == 0:
        return process.stdout
    if asked := re.search(rb"(\d+) cells requested", process.stderr):
        context.limits.check("max_cells", int(asked[1]), "cells in the sheet")
    if refused := re.search(rb"memory allocation of (\d+) bytes", process.stderr):
        context.limits.check("max_cells", int(refused[1]) // _CELL_BYTES, "cells in the sheet")
    if refused or b"MemoryError" in process.stderr:
        memory = json.loads(request)["memory"]
        context.limits.check("max_workbook_bytes", memory, "bytes needed to open the workbook")
    raise _damaged(context)
