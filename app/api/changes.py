"""How a route changes a session and answers with its new state."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated
from weakref import WeakValueDictionary

from anyio import to_thread
from fastapi import Depends, Query, Request, Response

from app.api.jobs import long_call
from app.api.web import Permitted, json_answer, sessions_of
from app.sessions.change import Action, Change
from app.sessions.service import Permit
from app.sessions.session import Overtaken, Session
from app.sessions.state import Json, history_of, state_of
from engine.progress import Progress

Have = Annotated[
    str | None,
    Query(
        pattern=r"^[0-9a-f]*\.[0-9]{1,9}$",
        description="`RUN_ID.COUNT`: the frames that the caller has. "
        "The state then has a `history` of those it lacks.",
    ),
]

_queues: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()


def queue_of(session_id: str) -> asyncio.Lock:
    """Changes to one session wait here, in order, without holding a thread each."""
    return _queues.setdefault(session_id, asyncio.Lock())


def state_with_history(session: Session, have: str | None) -> Json:
    state = state_of(session)
    if have is not None:
        run, count = have.split(".")
        state["history"] = history_of(session, int(count) if run == session.version.run else 0)
    return state


def state_answer(state: Json, status: int = 200) -> Response:
    return json_answer(state, status, {"ETag": f'"{state["revision"]}"'})


@dataclass(frozen=True)
class Changer:
    """A request to change one session."""

    request: Request
    session_id: str
    permit: Permit
    have: str | None

    async def apply(self, action: Action) -> Response:
        return state_answer(await self._state_after(action))

    async def apply_long(self, action: Callable[[Session, Progress], Change | None]) -> Response:
        """For an action that reports its progress. If it is cancelled, nothing is stored."""

        async def work(progress: Progress) -> Json:
            return await self._state_after(lambda session: action(session, progress))

        return await long_call(self.request, work, state_answer)

    async def _state_after(self, action: Action) -> Json:
        sessions = sessions_of(self.request)

        def change() -> Json:
            session = sessions.change(self.session_id, self.permit, action)
            try:
                return state_with_history(session, self.have)
            except Overtaken:
                return sessions.read(session.id, lambda now: state_with_history(now, self.have))

        async with queue_of(self.session_id):
            return await to_thread.run_sync(change)


async def _changer(request: Request, id: str, permit: Permitted, have: Have = None) -> Changer:
    return Changer(request, id, permit, have)


Changing = Annotated[Changer, Depends(_changer)]
