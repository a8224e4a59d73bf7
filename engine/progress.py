"""How long work reports its progress, and is stopped."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Called often with (done, total). To cancel the work, it raises an exception."""


def unwatched(done: int, total: int) -> None:
    """The `Progress` of work that nobody follows."""
