"""Turn a file, as people really save it, into a table. See docs/files.md."""

from app.data.reading.options import Question, ReadOptions
from app.data.reading.reader import Reading, read_table

__all__ = ["Question", "ReadOptions", "Reading", "read_table"]
