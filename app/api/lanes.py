"""Running short calls on threads, a few at a time.

Threads that run together pass the interpreter's lock to and fro at every query, which doubles the
cost of each. A crowd that has once fallen behind would then never be caught up with.
"""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from anyio import to_thread

_Result = TypeVar("_Result")

_SHORT_SECONDS = 0.02


class Lanes:
    """Lets `count` calls run, in order of arrival. One that proves long gives up its lane."""

    def __init__(self, count: int) -> None:
        self._free = asyncio.Semaphore(count)

    async def run(self, call: Callable[[], _Result]) -> _Result:
        await self._free.acquire()
        held = True

        def leave() -> None:
            nonlocal held
            if held:
                held = False
                self._free.release()

        timer = asyncio.get_running_loop().call_later(_SHORT_SECONDS, leave)
        try:
            return await to_thread.run_sync(call)
        finally:
            timer.cancel()
            leave()
