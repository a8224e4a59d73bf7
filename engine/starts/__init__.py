"""The ways to choose a run's first centroids, by their names in the API.

Starts draw only with `Generator.random`, the plainest use of the bit stream, so that a seed keeps
its meaning when NumPy changes how it samples.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.choices import Choice, choose
from engine.starts import chance, spread


@dataclass(frozen=True)
class Start(Choice):
    """`draw` takes points that hold at least K distinct places, K and a generator."""

    draw: Callable[[Floats, int, np.random.Generator], Floats]
    random: bool = True
    """Whether the seed matters."""
    watchable: bool = False
    """Whether it picks data points one at a time, in a way that can be shown."""


STARTS = {
    "random-points": Start(
        "Random points", "K of the data points, chosen at random.", chance.random_points
    ),
    "random-space": Start(
        "Random places",
        "K places anywhere in the data's box, which often leaves a cluster empty.",
        chance.random_space,
    ),
    "random-partition": Start(
        "Random partition",
        "The means of K random groups, which all begin near the middle.",
        chance.random_partition,
    ),
    "kmeans++": Start(
        "k-means++",
        "Points far from the centroids so far are likelier to be the next.",
        spread.kmeans_plus_plus,
    ),
}


def draw_start(points: Floats, k: int, init: str, seed: int) -> Floats:
    """The first centroids for that method and seed."""
    return choose(STARTS, init, "init").draw(points, k, np.random.default_rng(seed))
