"""The teacher's routes for a live class. Each needs the session's key."""

from typing import Annotated

from anyio import to_thread
from fastapi import Depends, Request, Response

from app.api.changes import Changing
from app.api.class_schemas import ClassState, TaughtClass
from app.api.guards import address_of
from app.api.schemas import State
from app.api.web import Permitted, json_answer, new_router, settings_of
from app.classroom.activities.base import Opening
from app.classroom.invitation import invitation
from app.classroom.roll import roll_of
from app.classroom.room import TEACHER, Room
from app.classroom.service import Classes
from app.sessions.state import Json

router = new_router("/api/sessions/{id}/class", "Teaching a class")


def classes_of(request: Request) -> Classes:
    return request.app.state.classes


def _taught(request: Request, id: str, permit: Permitted) -> Room:
    return classes_of(request).taught(id, permit.key)


Taught = Annotated[Room, Depends(_taught)]


def _state(request: Request, class_id: str) -> Json:
    classes = classes_of(request)
    room = classes.with_id(class_id)
    return roll_of(classes, room, classes.sessions.open(room.session_id)).seen_by(teacher=True)


async def _with_invitation(request: Request, room: Room, status: int = 200) -> Response:
    def describe() -> Json:
        own = {"code": room.code, "token": room.token(TEACHER)}
        return _state(request, room.id) | own | invitation(settings_of(request), room.code)

    # The hall often shares its address with the teacher.
    request.app.state.door.expect(address_of(request), room.code)
    return json_answer(await to_thread.run_sync(describe), status)


@router.post(
    "",
    status_code=201,
    response_model=TaughtClass,
    responses={200: {"model": TaughtClass, "description": "The session was live already."}},
)
async def go_live(request: Request, id: str, permit: Permitted) -> Response:
    """Start the session's class, or give the one that it has."""
    room, new = await to_thread.run_sync(classes_of(request).go_live, id, permit.key)
    return await _with_invitation(request, room, 201 if new else 200)


@router.get("", response_model=TaughtClass)
async def read_class(request: Request, room: Taught) -> Response:
    """The session's class, or 404 if it is not live."""
    return await _with_invitation(request, room)


@router.delete("", status_code=204)
def end_class(request: Request, room: Taught) -> Response:
    """End the class, and forget its code and answers. The session keeps the points it was given."""
    classes_of(request).end(room)
    return Response(status_code=204)


@router.post("/activity", response_model=ClassState)
def open_activity(request: Request, room: Taught, opening: Opening) -> Response:
    """Open an activity, in place of any other."""
    classes_of(request).open_activity(room, opening)
    return json_answer(_state(request, room.id))


@router.post("/activity/close", response_model=ClassState)
def close_activity(request: Request, room: Taught) -> Response:
    """Take no more answers, and reveal the results. The session stays on its frame."""
    classes_of(request).close_activity(room)
    return json_answer(_state(request, room.id))


@router.delete("/activity", response_model=ClassState)
def clear_activity(request: Request, room: Taught) -> Response:
    """Take the activity and its results off every screen."""
    classes_of(request).clear_activity(room)
    return json_answer(_state(request, room.id))


@router.delete("/points", response_model=State)
async def erase_class_points(request: Request, changing: Changing) -> Response:
    """Erase every point that the class added, as one undo step. Other points stay."""
    return await changing.apply(classes_of(request).erase_points)
