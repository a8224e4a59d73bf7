"""Taking participants' answers, many in one transaction, and giving each their own back."""

from collections.abc import Sequence
from dataclasses import dataclass

import orjson
import sqlalchemy as sa

from app.classroom.activities import ACTIVITIES
from app.classroom.activities.base import Places
from app.classroom.room import Room
from app.classroom.service import Classes
from app.errors import NotNow, Refusal
from app.sessions.editing import PointEdits, edit_points
from app.sessions.session import Session
from app.sessions.state import Json
from app.store import classes as stored
from engine.arrays import InputError

MOST_ANSWERS = 2_000

_CLOSED = "That activity is closed."


@dataclass
class Submission:
    participant: str
    activity: int
    places: Places
    result: Json | Exception | None = None
    """The participant's answer as they may see it, or why it was not taken."""


def take_answers(classes: Classes, room: Room, submissions: Sequence[Submission]) -> None:
    """Store those that can be taken, and set the `result` of each.

    The points of all of them enter the session as one change, in the same transaction.
    """
    try:
        results = classes.sessions.read(
            room.session_id, lambda session: _attempt(classes, room.id, session, submissions)
        )
    except Exception as error:  # Each caller raises it for their own request.
        results = [error] * len(submissions)
    for submission, result in zip(submissions, results, strict=True):
        submission.result = result


def own_answer(classes: Classes, room: Room, participant: str) -> Json | None:
    """The participant's answer to the present activity, if they gave one."""
    with classes.database.reading() as connection:
        found = stored.read_answers(connection, room.id, room.activity, [participant])
    return _feedback(room, found[participant]) if found else None


def _attempt(
    classes: Classes, class_id: str, session: Session, submissions: Sequence[Submission]
) -> list[Json | Exception]:
    room = classes.with_id(class_id)
    question = room.question
    if question is None or not room.open:
        raise NotNow(_CLOSED)
    activity = ACTIVITIES[question["kind"]]
    if hindrance := activity.hindrance(question, session):
        raise NotNow(f"The activity is paused. {hindrance}")
    with classes.database.reading() as connection:
        everyone = {submission.participant for submission in submissions}
        before = stored.read_answers(connection, room.id, room.activity, everyone)
        others = stored.count_answers(connection, room.id, room.activity) - len(before)

    after = dict(before)
    results: list[Json | Exception] = []
    for submission in submissions:
        who = submission.participant
        try:
            if submission.activity != room.activity:
                raise NotNow(_CLOSED)
            if who not in after and others + len(after) >= MOST_ANSWERS:
                raise NotNow(f"An activity takes answers from {MOST_ANSWERS:,} people at most.")
            after[who] = activity.take(question, session, submission.places, after.get(who))
            results.append(_feedback(room, after[who]))
        except (Refusal, InputError) as refusal:
            results.append(refusal)

    if new := {who: answer for who, answer in after.items() if answer != before.get(who)}:
        added = []
        if question["kind"] == "points":
            for who, answer in new.items():
                added += answer["places"][len(before[who]["places"]) if who in before else 0 :]
        _store(classes, room, session, new, added)
    return results


def _store(
    classes: Classes, room: Room, session: Session, answers: dict[str, Json], added: Places
) -> None:
    contents = {who: orjson.dumps(answer) for who, answer in answers.items()}
    classes.sessions.quota.take(sum(map(len, contents.values())))
    change = edit_points(session, PointEdits(add=added, clear=False))

    def put(connection: sa.Connection) -> None:
        if not stored.put_answers(connection, room.id, room.activity, contents):
            raise NotNow(_CLOSED)
        if change is not None:
            stored.add_edit(connection, room.id, change.version.run)

    if change is None:
        classes.write(room, put)
    else:
        classes.sessions.commit(session, change, put)


def _feedback(room: Room, answer: Json) -> Json:
    assert room.question is not None
    shown = ACTIVITIES[room.question["kind"]].feedback(answer, closed=not room.open)
    return {"activity": room.activity, **shown}
