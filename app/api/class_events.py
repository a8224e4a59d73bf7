"""The stream of a live class, for the teacher and for each participant."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Query, Request, Response

from app.api.class_schemas import ClassEvents
from app.api.events import feed_stream, streams
from app.api.jobs import event
from app.api.web import new_router
from app.classroom.roll import Roll, roll_of
from app.classroom.room import TEACHER
from app.classroom.scene import Held, Scene, scene_of
from app.classroom.service import ENDED, Classes
from app.errors import Unknown
from app.sessions.session import Session

router = new_router("/api/classes/{id}", "Taking part in a class")

_PING = event("ping", None)
"""A page cannot see a comment, and needs some sign that its connection has not died silently."""


@dataclass(frozen=True, eq=False)
class _Snapshot:
    roll: Roll
    scene: Scene
    held: Held
    class_events: dict[bool, bytes]
    """For the teacher, and for the others."""
    state_events: dict[Held, bytes] = field(default_factory=dict)
    """By what a follower has so far. Nearly all have the same, and so share one."""

    @property
    def cue(self) -> Hashable:
        """Changes with what the teacher does, and not with what the room does."""
        room = self.roll.room
        return room.session_revision - room.edits, room.activity, room.open

    def state_event(self, held: Held) -> bytes:
        if held.revision == self.held.revision:
            return b""
        if held not in self.state_events:
            self.state_events[held] = event("state", self.scene.news(held))
        return self.state_events[held]


def _build(classes: Classes, class_id: str, last: _Snapshot | None) -> _Snapshot:
    room = classes.with_id(class_id)
    if last is not None and last.roll.room == room:
        return last

    def look(session: Session) -> _Snapshot:
        scene = scene_of(session, last.scene if last else None)
        roll = roll_of(classes, room, session, last.roll if last else None)
        told = {teacher: event("class", roll.seen_by(teacher)) for teacher in (True, False)}
        shared = last.state_events if last and last.scene is scene else {}
        return _Snapshot(roll, scene, scene.held, told, shared)

    try:
        return classes.sessions.read(room.session_id, look)
    except Unknown:
        raise Unknown(ENDED) from None


@router.get("/events", **streams("Named events; see the schema `ClassEvents`.", ClassEvents))
def follow_class(
    request: Request,
    id: str,
    token: Annotated[str | None, Query(description="A participant's, or the teacher's.")] = None,
) -> Response:
    """The session and the class, whole at first and then as they change.

    What the teacher does is sent at once. What the room does reaches participants once a second.
    """
    classes: Classes = request.app.state.classes
    room = classes.with_id(id)
    name = room.holder_of(token)
    held, told = Held(), b""

    def news(snapshot: _Snapshot) -> bytes:
        nonlocal held, told
        seen = snapshot.roll.room
        if seen.revision < room.revision or seen.session_revision < room.session_revision:
            return b""
        roll = snapshot.class_events[name == TEACHER]
        message = snapshot.state_event(held) + (b"" if roll == told else roll)
        held, told = snapshot.held, roll
        return message

    return feed_stream(
        request.app.state.feeds.following(
            room.session_id, room.id, lambda last: _build(classes, id, last)
        ),
        news,
        keep_alive=_PING,
        paced=name != TEACHER,
        meanwhile=request.app.state.presence.attending(room, name),
    )
