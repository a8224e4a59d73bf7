"""The shapes of a live class's answers and events, for the OpenAPI document."""

from typing import Annotated, Literal

from pydantic import Field

from app.api.schemas import Answer, Frame, Place, Points, Space, State


class _Activity(Answer):
    number: int = Field(description="An answer names it. Each opening has a new one.")
    status: Literal["open", "paused", "closed"]
    reason: str | None = Field(description="Why it is paused, as a sentence.")
    fits: bool = Field(description="Whether its places can be drawn on what the session shows.")
    places: int = Field(description="How many each participant gives: at most, for `points`.")
    answered: int = Field(description="How many participants have.")


class PointsActivity(_Activity):
    kind: Literal["points"]
    added: int = Field(description="The points received, whether or not they were undone since.")


class Reveal(Answer):
    truth: Place = Field(description="Where the centroid's next update takes it.")
    guesses: list[Place] = Field(description="The closest first.")
    distances: list[float] = Field(description="Of each from the truth, in scaled units.")
    closest: float | None = Field(description="The first of those, if anyone guessed.")


class PredictActivity(_Activity):
    kind: Literal["predict"]
    cluster: int
    origin: Place = Field(description="Where the centroid was when the question was asked.")
    reveal: Reveal | None = Field(description="Null for everyone until the activity is closed.")


class Replay(Answer):
    """The body of a `PATCH` to the session. `/run` then ends in this minimum."""

    centroids: list[Place]
    seed: int


class ClassMinimum(Answer):
    minimum: str = Field(description="The same for runs that group the points alike.")
    cost: float = Field(description="The algorithm's own cost; for Lloyd's, J.")
    distortion: float = Field(description="J, in scaled units.")
    count: int
    centroids: list[Place | None] | None = Field(None, description="Only for the teacher.")
    labels: list[int] | None = Field(None, description="Likewise: those of the activity's `rows`.")
    replay: Replay | None = Field(None, description="Likewise.")


class RestartsActivity(_Activity):
    kind: Literal["restarts"]
    failed: int = Field(description="Runs that ended with an empty cluster, and so in no minimum.")
    minima: list[ClassMinimum] | None = Field(
        description="The best first. Null for participants until the activity is closed."
    )
    rows: list[int] | None = Field(None, description="For the teacher: the rows of a thumbnail.")


class ClassState(Answer):
    """The data of a `class` event."""

    id: str
    session: str = Field(description="The id of the teacher's session, to read or to fork.")
    present: int = Field(description="Participants with a stream open.")
    activity: (
        Annotated[PointsActivity | PredictActivity | RestartsActivity, Field(discriminator="kind")]
        | None
    )


class TaughtClass(ClassState):
    code: str
    token: str = Field(description="Opens the teacher's stream, and does nothing else.")
    join_url: str | None = Field(description="Null if no address is known that phones can reach.")
    qr_svg: str | None = Field(description="An SVG document of `join_url`, with no fixed size.")
    loopback: bool = Field(description="Whether only this computer can reach the server.")
    advice: str | None = Field(description="Without a `join_url`: why, and what to do about it.")


class Joined(Answer):
    id: str = Field(description="The class's.")
    session: str = Field(description="The id of the teacher's session, to read or to fork.")
    token: str = Field(description="Stands for this participant. Keep it across reloads.")


class RestartOutcome(Answer):
    status: Literal["converged", "limit", "failed"]
    iterations: int
    minimum: str | None = Field(description="As in the activity's `minima`. Null if it failed.")
    cost: float | None
    distortion: float | None
    centroids: list[Place | None] = Field(description="Where the run ended.")


class OwnAnswer(Answer):
    activity: int
    places: list[Place] = Field(description="For `points`, all that were added so far.")
    distance: float | None = Field(None, description="For `predict`, once it is closed.")
    outcome: RestartOutcome | None = Field(None, description="For `restarts`.")


class NewPoints(Points):
    first: int = Field(description="Keep this many of the points you have, and add these.")


class FollowedState(State):
    """The data of a `state` event."""

    history: list[Frame] = Field(description="The frames not yet sent of the run `run_id`.")
    space: Space | None = Field(None, description="Only when the points have changed.")
    points: NewPoints | None = Field(
        None, description="Likewise. Null above 20,000 values: ask the session's `/points`."
    )


class ClassEvents(Answer):
    """Each field is the name of an event, with the shape of its data."""

    state: FollowedState
    class_: ClassState = Field(alias="class")
    ping: None = Field(description="After 15 seconds with nothing else to send.")
    end: dict[Literal["detail"], str] = Field(description="The class has ended. Do not reconnect.")
