"""All of a server's classes: finding them, and what their teachers do to them."""

from collections.abc import Callable
from contextlib import suppress

import sqlalchemy as sa

from app.classroom import codes
from app.classroom.activities import ACTIVITIES
from app.classroom.activities.base import Opening
from app.classroom.activities.points import erase_added
from app.classroom.room import Room
from app.errors import BadValue, NotNow, Unknown
from app.sessions import keys
from app.sessions.change import Change
from app.sessions.service import Sessions
from app.sessions.session import Session
from app.store import classes as stored
from app.store.notices import Notices

ENDED = "This class has ended."


class Classes:
    def __init__(self, sessions: Sessions, notices: Notices) -> None:
        self.sessions, self.database, self.notices = sessions, sessions.database, notices

    def with_id(self, class_id: str) -> Room:
        if room := keys.is_token(class_id) and self._find("id", class_id):
            return room
        raise Unknown(ENDED)

    def with_code(self, code: str) -> Room:
        if room := codes.is_code(code) and self._find("code", code):
            return room
        raise Unknown("No class has that code. Check it against the screen.")

    def taught(self, session_id: str, key: str | None) -> Room:
        """The session's class, for the holder of the session's key."""
        keys.check_key(key, self.sessions.open(session_id).key_hash)
        return self._of_session(session_id)

    def go_live(self, session_id: str, key: str | None) -> tuple[Room, bool]:
        """The session's class, and whether it is new."""
        new = False
        while True:
            keys.check_key(key, self.sessions.open(session_id).key_hash)
            if room := self._find("session_id", session_id):
                return room, new
            identity = {"id": keys.new_token(), "secret": keys.new_token()}
            # The code may be taken, or another call may have started the class first.
            with suppress(sa.exc.IntegrityError), self.database.writing() as connection:
                row = {**identity, "session_id": session_id, "code": codes.new_code()}
                stored.insert(connection, row)
                new = True

    def end(self, room: Room) -> None:
        self.write(room, lambda connection: stored.delete(connection, room.id))

    def open_activity(self, room: Room, opening: Opening) -> None:
        """Ask something of the room, in place of whatever was asked before."""
        activity = ACTIVITIES[opening.kind]
        for name in opening.model_dump(exclude={"kind", *activity.options}, exclude_none=True):
            raise BadValue(f"{name}: the {opening.kind} activity does not take this field.")
        asked = self.sessions.read(room.session_id, lambda now: activity.ask(now, opening))
        question = {"kind": opening.kind, **asked}
        self.write(room, lambda connection: stored.ask(connection, room.id, question))

    def close_activity(self, room: Room) -> None:
        """Take no more answers, and reveal the results."""
        if room.question is None:
            raise NotNow("There is no activity to close.")
        self.write(room, lambda connection: stored.update(connection, room.id, open=False))

    def clear_activity(self, room: Room) -> None:
        self.write(room, lambda connection: stored.ask(connection, room.id, None))

    def erase_points(self, session: Session) -> Change | None:
        """The action that erases every point that the session's class added."""
        room = self._of_session(session.id)
        with self.database.reading() as connection:
            runs = stored.read_edits(connection, room.id)
        return erase_added(session, runs)

    def write(self, room: Room, statements: Callable[[sa.Connection], object]) -> None:
        """Change a class in one transaction, and tell its followers."""
        with self.database.writing() as connection:
            statements(connection)
            self.notices.announce(connection, room.session_id)

    def _of_session(self, session_id: str) -> Room:
        if room := self._find("session_id", session_id):
            return room
        raise Unknown("This session has no live class.")

    def _find(self, column: str, value: str) -> Room | None:
        with self.database.reading() as connection:
            row = stored.read(connection, column, value)
        return None if row is None else Room.of(row)
