"""The participants' routes for a live class: joining it, and answering."""

from dataclasses import dataclass
from typing import Annotated

from anyio import CapacityLimiter, to_thread
from fastapi import Depends, Request, Response
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import Field

from app.api.changes import queue_of
from app.api.class_schemas import Joined, OwnAnswer
from app.api.classes import classes_of
from app.api.guards import RateLimit, address_of
from app.api.web import json_answer, new_router
from app.classroom import codes
from app.classroom.answers import Submission, own_answer, take_answers
from app.classroom.room import TEACHER, Room
from app.classroom.service import Classes
from app.errors import Forbidden
from app.sessions.fields import Rows, Strict
from app.sessions.state import Json

router = new_router("/api/classes", "Taking part in a class")

ANSWERS_PER_MINUTE = 40

_bearer = HTTPBearer(
    auto_error=False, scheme_name="Participant", description="The token given on joining a class."
)


class Joining(Strict):
    code: str = Field(max_length=40, description="In either case; spaces and hyphens are ignored.")


class Reply(Strict):
    activity: int = Field(description="The `number` of the activity that is being answered.")
    places: Rows = Field(
        min_length=1,
        description="In original units: points to add, one guess, or K centroids.",
    )


class Hall:
    """Where participants' calls wait, so that a rush of them never crowds out the teacher's."""

    def __init__(self, classes: Classes) -> None:
        self.threads = CapacityLimiter(4)
        self._classes = classes
        self._waiting: dict[tuple[str, bool], list[Submission]] = {}
        self._rate = RateLimit(
            ANSWERS_PER_MINUTE, "You have answered too often in one minute. Wait a moment."
        )

    async def submit(self, room: Room, submission: Submission) -> Json:
        """Whoever's turn comes first takes along the answers that have arrived meanwhile."""
        self._rate.count(submission.participant)
        # Only points change the session. The teacher need not wait behind other answers.
        adds = room.question is not None and room.question["kind"] == "points"
        self._waiting.setdefault((room.id, adds), []).append(submission)
        async with queue_of(room.session_id if adds else room.id):
            if submission.result is None:
                batch = self._waiting.pop((room.id, adds))
                await to_thread.run_sync(take_answers, self._classes, room, batch)
        if isinstance(submission.result, Exception):
            raise submission.result
        assert submission.result is not None
        return submission.result


@dataclass(frozen=True)
class Participant:
    room: Room
    name: str


async def _participant(
    request: Request,
    id: str,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)],
) -> Participant:
    threads = request.app.state.hall.threads
    room = await to_thread.run_sync(classes_of(request).with_id, id, limiter=threads)
    name = room.holder_of(bearer.credentials if bearer else None)
    if name == TEACHER:
        raise Forbidden("The teacher's token only follows the class. Join with the code to answer.")
    return Participant(room, name)


TakingPart = Annotated[Participant, Depends(_participant)]


@router.post("/join", response_model=Joined)
async def join_class(request: Request, joining: Joining) -> Response:
    """A new anonymous participant. After many wrong codes from one address, answers slow down."""
    state, code = request.app.state, codes.tidy(joining.code)

    async def look_up() -> Room:
        return await to_thread.run_sync(state.classes.with_code, code, limiter=state.hall.threads)

    room = await state.door.enter(address_of(request), code, look_up)
    return json_answer({"id": room.id, "session": room.session_id, "token": room.new_token()})


@router.post("/{id}/answer", response_model=OwnAnswer)
async def answer_activity(request: Request, who: TakingPart, reply: Reply) -> Response:
    """Answer the open activity. Points add up; a guess or a start replaces the one before.

    Sending the same answer again changes nothing, so a retry is safe.
    """
    submission = Submission(who.name, reply.activity, reply.places)
    return json_answer(await request.app.state.hall.submit(who.room, submission))


@router.get("/{id}/answer", response_model=OwnAnswer | None)
async def read_own_answer(request: Request, who: TakingPart) -> Response:
    """This participant's answer to the present activity, or null."""
    classes, threads = classes_of(request), request.app.state.hall.threads
    found = await to_thread.run_sync(own_answer, classes, who.room, who.name, limiter=threads)
    return json_answer(found)
