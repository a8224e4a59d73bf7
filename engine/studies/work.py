"""How much work a study is, so that one too large can be refused before it starts.

The unit is one squared difference: one point against one centroid in one column. These are
estimates for k-means, since nobody knows beforehand how many iterations a run will take.
"""

from engine.starts import STARTS
from engine.studies.choose_k import SAMPLE
from engine.studies.dimensions import BLOBS, COLUMNS, POINTS
from engine.studies.gap import REFERENCES
from engine.studies.improve import DEPTH

_PASSES = 30
"""The passes over the points that a run and the drawing of its start are taken to need."""

_BREATHS = 10


def restart_work(n: int, d: int, k: int, restarts: int) -> int:
    """The work of `restart` on n points in d columns."""
    return _PASSES * n * d * k * restarts


def compare_starts_work(n: int, d: int, k: int, restarts: int) -> int:
    """The work of `compare_starts` with every method. One with no randomness runs once."""
    return restart_work(n, d, k, sum(restarts if s.random else 1 for s in STARTS.values()))


def dimension_work(restarts: int) -> int:
    """The work of `dimension_experiment`."""
    return 2 * restart_work(POINTS, sum(COLUMNS), BLOBS, restarts + 1)


def improve_work(n: int, d: int, k: int) -> int:
    """The work of `improve`."""
    return restart_work(n, d, k + min(k, DEPTH), 2 * _BREATHS)


def choose_k_work(n: int, d: int, k_max: int, restarts: int) -> int:
    """The work of `choose_k`: the points, their sample, the references and the silhouettes."""
    sample, k_max = min(n, SAMPLE), min(n, k_max)
    rows = n + sample * (REFERENCES + (n > sample))
    centroids = k_max * (k_max + 1) // 2
    return restart_work(rows, d, centroids, restarts + 1) + sample**2 * d
