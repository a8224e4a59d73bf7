"""How long a CSV takes to read, beside pandas.read_csv, and how soon too much is refused.

Each file is made here from a fixed seed and read from memory. A time is the best of three, in
wall-clock seconds. Peak memory is the resident size of a new process that loads one file and reads
it, interpreter and NumPy included (Linux only). The longest pause is the longest that a second
thread, asking to run every millisecond, had to wait.
"""

import io
import re
import subprocess
import sys
import threading
import time
import zipfile
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from app.data.reading import read_table
from app.errors import TooLarge
from app.limits import Limits

ROWS = 1_000_000

_PEAK = """
import re, sys
from app.data.reading import read_table
from app.limits import Limits
read_table(sys.stdin.buffer.read(), "file", Limits())
print(re.search(r"VmHWM:\\s+(\\d+)", open("/proc/self/status").read())[1])
"""


def _csv(line: str, rows: int = ROWS) -> bytes:
    points = np.random.default_rng(0).normal(50, 20, (rows, 4)).tolist()
    lines = (line.format(*point, row=row) for row, point in enumerate(points))
    return "\n".join(["a,b,c,d", *lines, ""]).encode()


def _seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _read(content: bytes) -> None:
    read_table(content, "file", Limits())


def _read_with_pandas(content: bytes) -> None:
    pd.read_csv(io.BytesIO(content))


def _refuse(content: bytes) -> None:
    try:
        _read(content)
    except TooLarge:
        return
    raise AssertionError("The file was not refused.")


def _peak_megabytes(content: bytes) -> float:
    command = [sys.executable, "-c", _PEAK]
    kilobytes = subprocess.run(command, input=content, capture_output=True, check=True).stdout
    return int(kilobytes) * 1024 / 1e6


def _longest_pause(content: bytes) -> float:
    reader = threading.Thread(target=_read, args=(content,))
    ticks = [time.perf_counter()]
    reader.start()
    while reader.is_alive():
        time.sleep(0.001)
        ticks.append(time.perf_counter())
    return float(np.diff(ticks).max())


def _packed_workbook() -> bytes:
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet1.xml", "w") as sheet,
    ):
        for _ in range(501):
            sheet.write(b" " * 1_000_000)
    return packed.getvalue()


def main() -> None:
    short = "{:.4f},{:.4f},{:.4f},{:.4f}"
    clean = _csv(short)
    files: dict[str, Callable[[], bytes]] = {
        "clean, 4 decimals": lambda: clean,
        "clean, 17 digits": lambda: _csv("{},{},{},{}"),
        "a few gaps": lambda: re.sub(rb",[\d.]+00,", b",NA,", clean),
        "a column of names": lambda: _csv("town {row},{:.4f},{:.4f},{:.4f}"),
        "quoted names": lambda: _csv('"town {row}",{:.4f},{:.4f},{:.4f}'),
        "a column of prices": lambda: _csv("${:.2f},{:.4f},{:.4f},{:.4f}"),
    }
    print(f"{ROWS:,} rows × 4 columns. Target for a clean file: 3× pandas, 600 MB.")
    for name, make in files.items():
        content = make()
        ours = _seconds(partial(_read, content))
        theirs = _seconds(partial(_read_with_pandas, content))
        print(
            f"  {name:20} {ours:5.2f} s, pandas {theirs:5.2f} s, {ours / theirs:4.1f}×, "
            f"{_peak_megabytes(content):4.0f} MB, longest pause {_longest_pause(content):.3f} s"
        )
    growth = _seconds(partial(_read, clean)) / _seconds(partial(_read, _csv(short, ROWS // 10)))
    print(f"Ten times the rows take {growth:.1f} times as long. Target: 12.")

    print("Refusals. Target: 1 s.")
    for name, content in {
        "2 million rows": clean + clean,
        "45 million short rows": b"1\n" * 45_000_000,
        "one line of 90 MB": b"1," * 45_000_000,
        "2 million records": b"[" + b'{"x":1,"y":2},' * 2_000_000 + b"{}]",
        "a workbook of 501 MB": _packed_workbook(),
    }.items():
        print(f"  {name:22} {_seconds(partial(_refuse, content)):5.2f} s")


if __name__ == "__main__":
    main()
