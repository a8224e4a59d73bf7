"""A class's state as JSON: who is there, what is asked, and what has been answered."""

from dataclasses import dataclass

from app.classroom.activities import ACTIVITIES
from app.classroom.room import Room
from app.classroom.service import Classes
from app.sessions.session import Session
from app.sessions.state import Json
from app.store import classes as stored


@dataclass(frozen=True)
class Roll:
    room: Room
    session: Session
    present: int
    answers: list[Json]

    def seen_by(self, teacher: bool) -> Json:
        return {
            "id": self.room.id,
            "session": self.room.session_id,
            "present": self.present,
            "activity": self._activity(teacher),
        }

    def _activity(self, teacher: bool) -> Json | None:
        room, question = self.room, self.room.question
        if question is None:
            return None
        activity = ACTIVITIES[question["kind"]]
        hindrance = activity.hindrance(question, self.session) if room.open else None
        return {
            "kind": question["kind"],
            "number": room.activity,
            "status": "closed" if not room.open else "paused" if hindrance else "open",
            "reason": hindrance,
            "fits": activity.fits(question, self.session),
            "places": question["places"],
            "answered": len(self.answers),
            **activity.summary(question, self.answers, not room.open, teacher),
        }


def roll_of(classes: Classes, room: Room, session: Session, last: Roll | None = None) -> Roll:
    """The class's roll. A change of the session alone does not have the answers read again."""
    if last is not None and last.room.revision == room.revision:
        return Roll(room, session, last.present, last.answers)
    with classes.database.reading() as connection:
        present = stored.count_present(connection, room.id)
        answers = stored.read_answers(connection, room.id, room.activity)
    return Roll(room, session, present, list(answers.values()))
