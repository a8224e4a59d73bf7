"""The curse of dimensionality as an experiment: the same blobs, with more and more columns."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, frozen
from engine.batch import finish
from engine.progress import Progress, unwatched
from engine.rules import Rules
from engine.studies.restarts import record, restart
from engine.studies.runs import Meter

BLOBS = 4
POINTS = 200
COLUMNS = (1, 2, 4, 8, 16, 32, 64)
SEPARATION = 4.0
"""Between neighbouring blobs, in standard deviations, in each column that separates them."""


@dataclass(frozen=True)
class Measurement:
    """What the restarts found with this many columns."""

    columns: int
    share_best: float
    """The share that reached the best known minimum."""
    minima: int
    """How many distinct minima they ended in."""


@dataclass(frozen=True)
class Experiment:
    """Added columns that are only `noise`, and the contrast: columns `separating` the blobs."""

    noise: tuple[Measurement, ...]
    separating: tuple[Measurement, ...]


def dimension_experiment(
    restarts: int = 60,
    seed: int = 0,
    init: str = "random-points",
    progress: Progress = unwatched,
) -> Experiment:
    """Measure both series. They share their scatter, and each size keeps the last one's columns."""
    meter = Meter(progress, 2 * len(COLUMNS) * restarts)
    scatter = np.random.default_rng([Rules(seed=seed).seed, 3]).normal(size=(POINTS, max(COLUMNS)))

    def measure(columns: int, separating: int) -> Measurement:
        centres = np.zeros((BLOBS, columns))
        centres[:, :separating] = SEPARATION * np.arange(BLOBS)[:, None]
        points: Floats = centres[np.arange(POINTS) % BLOBS] + scatter[:, :columns]
        points = frozen(np.asfortranarray(points))
        # The run from the true centres may be lower than any restart.
        (truth,) = finish(points, [(centres, 0)], Rules())
        found = restart(points, BLOBS, init, restarts, seed, Rules(), meter.part(restarts))
        best = min([record(truth, 0), *found.runs], key=lambda run: run.cost)
        share = sum(run.matches(best) for run in found.runs) / restarts
        return Measurement(columns, share, len(found.minima))

    return Experiment(
        noise=tuple(measure(columns, 1) for columns in COLUMNS),
        separating=tuple(measure(columns, columns) for columns in COLUMNS),
    )
