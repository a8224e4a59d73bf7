"""The ways to choose a run's first centroids, by their names in the API.

Starts draw only with `Generator.random`, the plainest use of the bit stream, so that a seed keeps
its meaning when NumPy changes how it samples.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, InputError
from engine.choices import Choice, choose
from engine.progress import Progress, unwatched
from engine.starts import chance, divisive, refined, spread

_CELLS_AT_ONCE = 65_536


@dataclass(frozen=True)
class Start(Choice):
    """`draw` takes points that hold at least K distinct places, K, a generator and a heartbeat."""

    draw: Callable[[Floats, int, np.random.Generator, Progress], Floats]
    random: bool = True
    """Whether the seed matters."""

    @property
    def watchable(self) -> bool:
        """Whether its centroids are data points in pick order, with `pick_chances` for each."""
        return isinstance(self.draw, spread.Picker)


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
        spread.Picker(spread.in_proportion),
    ),
    "greedy-kmeans++": Start(
        "Greedy k-means++",
        "Draws a few candidates as k-means++ does, and keeps the one that lowers J most.",
        spread.Picker(spread.in_proportion, greedy=True),
    ),
    "maximin": Start(
        "Maximin",
        "After a random first point, always the point farthest from the centroids so far.",
        spread.Picker(spread.farthest_only),
    ),
    "bradley-fayyad": Start(
        "Bradley–Fayyad",
        "Clusters up to ten random parts of the data, and then clusters their centroids.",
        refined.bradley_fayyad,
    ),
    "var-part": Start(
        "Var-Part",
        "Keeps cutting the cluster with the largest J across the column that varies most.",
        divisive.var_part,
        random=False,
    ),
    "pca-part": Start(
        "PCA-Part",
        "Keeps cutting the cluster with the largest J across its longest direction.",
        divisive.pca_part,
        random=False,
    ),
}


def draw_start(
    points: Floats, k: int, init: str, seed: int, heartbeat: Progress = unwatched
) -> Floats:
    """The first centroids for that method and seed. `heartbeat` can cancel a long draw."""
    return choose(STARTS, init, "init").draw(points, k, np.random.default_rng(seed), heartbeat)


def draw_starts(
    points: Floats, k: int, init: str, seeds: Sequence[int], heartbeat: Progress = unwatched
) -> Iterator[tuple[Floats, int]]:
    """What `draw_start` gives for each seed, paired with that seed as `finish` takes them."""
    draw = choose(STARTS, init, "init").draw
    size = max(1, _CELLS_AT_ONCE // points.size)
    for first in range(0, len(seeds), size):
        batch = seeds[first : first + size]
        rngs = [np.random.default_rng(seed) for seed in batch]
        if isinstance(draw, spread.Picker):
            yield from zip(draw.many(points, k, rngs, heartbeat), batch, strict=True)
        else:
            for rng, seed in zip(rngs, batch, strict=True):
                heartbeat(first, len(seeds))
                yield draw(points, k, rng, heartbeat), seed


def pick_chances(points: Floats, picked: Floats, init: str) -> Floats:
    """Each point's chance of being the pick after `picked`; for greedy, of being a candidate.

    A greedy round draws several candidates, and these are the chances in each one of its draws.
    """
    start = choose(STARTS, init, "init")
    if not isinstance(start.draw, spread.Picker):
        raise InputError(f"{start.title} does not pick its centroids one at a time.")
    return start.draw.chances(points, picked)
