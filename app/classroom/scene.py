"""All that a follower needs to draw a session, and the part of it that a follower lacks.

Without it, each of the teacher's steps would have every phone in the hall ask for the history.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.sessions import looking
from app.sessions.edits import PointSet
from app.sessions.session import Session
from app.sessions.state import Json, history_of, state_of

MOST_CELLS = 20_000
"""Larger data are left to the session's own routes, which can send them as binary."""


class Held(NamedTuple):
    """How much a follower has been sent."""

    revision: int = -1
    run: str = ""
    frames: int = 0
    points_id: str = ""
    lineage: int = -1
    points: int = 0


@dataclass(frozen=True, eq=False)
class Scene:
    state: Json
    history: list[Json]
    space: Json
    points: PointSet | None
    names: list[str]
    lineage: int
    """The revision since which points have only been added."""

    @property
    def held(self) -> Held:
        """What a follower has once it has been told this scene."""
        state = self.state
        run, points_id = state["run_id"], state["points_id"]
        return Held(
            state["revision"], run, len(self.history), points_id, self.lineage, len(self.names)
        )

    def news(self, held: Held) -> Json:
        """The state, with whatever else is new to a follower who has `held`."""
        now = self.held
        news = {**self.state, "history": self.history[held.frames if held.run == now.run else 0 :]}
        if (held.points_id, held.lineage) != (now.points_id, now.lineage):
            first = held.points if held.lineage == now.lineage else 0
            news["space"] = self.space
            news["points"] = self.points and {
                "first": first,
                "points": np.ascontiguousarray(self.points.values[first:]),
                "names": self.names[first:],
            }
        return news


def scene_of(session: Session, last: Scene | None) -> Scene:
    """The session's scene, with as much as still holds taken over from the `last`."""
    if last is not None and last.state["revision"] == session.revision:
        return last
    state = state_of(session)

    def same(*fields: str) -> bool:
        return last is not None and all(last.state[name] == state[name] for name in fields)

    history = last.history if last and same("run_id") else []
    history = history + history_of(session, len(history))
    if last and same("points_id", "names"):
        return Scene(state, history, last.space, last.points, last.names, last.lineage)

    space, points = looking.space_of(session), session.data.points
    if points.values.size > MOST_CELLS:
        return Scene(state, history, space, None, [], session.revision)
    lineage = session.revision
    if last and last.points and same("space_id", "names") and _extends(points, last.points):
        lineage = last.lineage
    return Scene(state, history, space, points, looking.names_of(session, points.ids), lineage)


def _extends(points: PointSet, earlier: PointSet) -> bool:
    count = len(earlier.ids)
    return np.array_equal(points.ids[:count], earlier.ids) and np.array_equal(
        points.values[:count], earlier.values
    )
