"""Many runs on the same points, when only their ends and their curves are wanted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from engine.arrays import Floats, Integers
from engine.descent import descend, first_frame
from engine.frame import Status
from engine.progress import Progress, unwatched
from engine.rules import Rules


@dataclass(frozen=True, eq=False)
class Outcome:
    """How a run ended: bit for bit what stepping through it gives."""

    status: Status
    iterations: int
    centroids: Floats
    labels: Integers
    distortion: float
    curve: tuple[float, ...]
    """The algorithm's objective at each assign frame. The last is the final one."""


def finish(
    points: Floats,
    starts: Iterable[tuple[Floats, int]],
    rules: Rules,
    heartbeat: Progress = unwatched,
) -> Iterator[Outcome]:
    """Run each (centroids, seed) to its end, and yield the outcomes in that order.

    All starts have the same K. `heartbeat` is called during long runs, so that it can cancel them.
    """
    for centroids, seed in starts:
        own = replace(rules, seed=seed)
        curve = []
        for frame, labels in descend(points, own, [first_frame(points, centroids, own)]):
            heartbeat(frame.iteration, rules.max_iterations)
            assert frame.objective is not None and frame.distortion is not None
            if frame.phase == "assign":
                curve.append(frame.objective)
            if frame.final:
                yield Outcome(
                    frame.status,
                    frame.iteration,
                    frame.centroids,
                    labels,
                    frame.distortion,
                    tuple(curve),
                )
