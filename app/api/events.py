"""A session's state as server-sent events, and the stream that any feed is sent in."""

import asyncio
import time
from collections.abc import AsyncGenerator, Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any

from fastapi import Request, Response
from pydantic import BaseModel
from starlette.background import BackgroundTask

from app.api import schemas
from app.api.jobs import EVENT_STREAM, event, event_stream
from app.api.web import new_router, sessions_of
from app.classroom import feeds
from app.classroom.feeds import Feed
from app.sessions.session import Session
from app.sessions.state import state_of

router = new_router("/api/sessions/{id}", "Views of a session")

_RECONNECT_AFTER = b"retry: 1000\n"
_COMMENT = b": keep-alive\n\n"


class _EventStream(Response):
    media_type = EVENT_STREAM


def streams(description: str, model: type[BaseModel]) -> dict[str, Any]:
    """The options of a route that answers with `feed_stream`, and the shape of what it sends."""
    answer = {"description": description, "model": model}
    return {"response_class": _EventStream, "responses": {200: answer}}


def feed_stream(
    following: AbstractContextManager[Feed],
    news: Callable[[Any], bytes],
    keep_alive: bytes = _COMMENT,
    paced: bool = False,
    meanwhile: AbstractContextManager[None] | None = None,
) -> Response:
    """Send the `news` of each snapshot, which is empty if the follower has heard it all."""

    async def messages() -> AsyncGenerator[bytes]:
        with following as feed, meanwhile or nullcontext():
            opening, due = _RECONNECT_AFTER, time.monotonic() + feeds.KEEP_ALIVE_SECONDS
            while not feed.over:
                changed = feed.next_change(paced)
                message = b"" if feed.latest is None else news(feed.latest)
                if message or time.monotonic() >= due:
                    yield opening + (message or keep_alive)
                    opening, due = b"", time.monotonic() + feeds.KEEP_ALIVE_SECONDS
                with suppress(TimeoutError):
                    async with asyncio.timeout(due - time.monotonic()):
                        await changed.wait()
            if feed.farewell:
                yield event("end", {"detail": feed.farewell})

    async def leave() -> None:
        # A stream cut off while it waits to send is otherwise left to the garbage collector.
        await stream.aclose()

    stream = messages()
    response = event_stream(stream)
    response.background = BackgroundTask(leave)
    return response


@dataclass(frozen=True)
class _State:
    cue: int
    """The session's revision."""
    message: bytes


@router.get("/events", **streams("Unnamed events, each a state; `end` on deletion.", schemas.State))
def follow_session(request: Request, id: str) -> Response:
    """The state, now and after each change. A follower that falls behind skips to the latest."""
    sessions = sessions_of(request)
    wanted = sessions.open(id).revision

    def build(last: _State | None) -> _State:
        def encode(session: Session) -> _State:
            if last is not None and last.cue == session.revision:
                return last
            return _State(session.revision, event(None, state_of(session)))

        return sessions.read(id, encode)

    def news(state: _State) -> bytes:
        nonlocal wanted
        if state.cue < wanted:
            return b""
        wanted = state.cue + 1
        return state.message

    return feed_stream(request.app.state.feeds.following(id, "state", build), news)
