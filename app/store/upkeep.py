"""Keeping the store within bounds: the quota, and deleting what has expired."""

import time

from app.errors import TooLarge
from app.store import blobs
from app.store.database import Database
from app.store.schema import receipts, sessions

HOUR = 3600
DAY = 24 * HOUR


def sweep(database: Database, max_age_days: float | None) -> None:
    """Delete old receipts and abandoned tables; with an age, also old sessions and uploads."""
    now = time.time()
    with database.writing() as connection:
        connection.execute(receipts.delete().where(receipts.c.created < now - DAY))
        if max_age_days is not None:
            oldest = now - max_age_days * DAY
            connection.execute(sessions.delete().where(sessions.c.updated < oldest))
            blobs.sweep(connection, "upload", oldest)
        blobs.sweep(connection, "own", now - HOUR)


class Quota:
    """Refuses what would take the store past its size. It measures at most once a second."""

    def __init__(self, database: Database, allowed: int | None) -> None:
        self._database, self._allowed = database, allowed
        self._used, self._measured = 0, -float("inf")

    def take(self, size: int) -> None:
        """Count `size` more bytes, or raise `TooLarge`."""
        if self._allowed is None:
            return
        if time.monotonic() - self._measured > 1 or self._used + size > self._allowed:
            self._used, self._measured = self._database.size(), time.monotonic()
        if self._used + size > self._allowed:
            raise TooLarge(
                f"This server's storage quota of {self._allowed:,} bytes has no room for that "
                f"(LLOYDLAB_STORAGE_QUOTA_BYTES={self._allowed}). Delete some sessions first."
            )
        self._used += size
