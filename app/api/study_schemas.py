"""The shapes of the studies' answers, for the OpenAPI document."""

from typing import Literal

from pydantic import Field

from app.api.schemas import Answer, Place


class Studied(Answer):
    revision: int = Field(description="The revision of the session that was studied.")
    seed: int = Field(description="The job's seed, from which each run's own is drawn.")


class Run(Answer):
    seed: int = Field(description="`PATCH {init, seed}` and then `/run` repeats this run.")
    distortion: float | None = Field(description="J at the end. Null if the run failed.")
    objective: float | None = Field(description="The algorithm's own cost, which ranks the runs.")
    iterations: int
    status: Literal["converged", "limit", "failed"]
    minimum: int | None = Field(description="Its place in `minima`.")
    curve: list[tuple[int, float]] = Field(
        description="Pairs of an assign, from 1, and its objective. At most 60, with both ends."
    )


class Minimum(Answer):
    distortion: float
    objective: float
    count: int = Field(description="How many runs ended in this partition.")
    seed: int = Field(description="The seed of the lowest of them.")
    centroids: list[Place | None] | None = Field(
        description="In original units. Only for the best 100, or fewer if they are very large."
    )
    labels: list[int] | None = Field(description="Those of `rows`, wherever there are centroids.")


class Restarts(Studied):
    init: str
    algorithm: str
    runs: list[Run]
    best: int | None = Field(description="The lowest run's place in `runs`. Null if all failed.")
    minima: list[Minimum] = Field(description="The distinct partitions, best first.")
    rows: list[int] = Field(description="A sample of at most 400 rows, for thumbnails.")


class StartRecord(Answer):
    init: str
    objectives: list[float] = Field(description="Of each run that did not fail, lowest first.")
    failed: int
    mean_iterations: float | None
    share_best: float = Field(description="The share that found the best of any method.")
    seed: int | None = Field(description="The seed of its lowest run.")


class ComparedStarts(Studied):
    algorithm: str
    restarts: int
    starts: list[StartRecord]


class Score(Answer):
    """A score is null where it is undefined."""

    k: int
    distortion: float
    silhouette: float | None
    calinski_harabasz: float | None
    davies_bouldin: float | None
    gap: float | None
    gap_error: float | None
    centroids: list[Place] = Field(description="In original units.")
    labels: list[int] = Field(description="Those of `rows`.")
    silhouettes: list[float] | None = Field(description="Those of `rows`, to six decimals.")


class Suggestions(Answer):
    """The K that each method favours. A gap of 1 means that the data show no clusters."""

    elbow: int | None
    silhouette: int | None
    calinski_harabasz: int | None
    davies_bouldin: int | None
    gap: int | None


class Survey(Studied):
    scores: list[Score] = Field(description="From K = 1, and no further than the distinct points.")
    suggestions: Suggestions
    rows: list[int] = Field(description="The rows behind the silhouette and the gap.")
    sampled: bool = Field(description="Whether those are a sample, as they are above 2,000.")


class Measurement(Answer):
    columns: int
    share_best: float = Field(description="The share that reached the best known minimum.")
    minima: int = Field(description="How many distinct minima the restarts ended in.")


class Experiment(Answer):
    init: str
    seed: int
    restarts: int
    points: int
    blobs: int
    noise: list[Measurement] = Field(description="Every column after the first is noise.")
    separating: list[Measurement] = Field(description="Every column separates the blobs.")
