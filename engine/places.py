"""Distinct places among the points, which may repeat."""

import numpy as np

from engine.arrays import Floats, Mask


def place_of(point: Floats) -> bytes:
    """A key that is equal for equal points. Adding zero turns −0 into 0."""
    return (point + 0.0).tobytes()


def at_place(points: Floats, place: Floats) -> Mask:
    """Which points lie exactly on `place`."""
    same = points[:, 0] == place[0]
    rows = np.flatnonzero(same)
    same[rows] = (points[rows] == place).all(axis=1)
    return same


def free_of(points: Floats, centroids: Floats) -> Mask:
    """Which points have no centroid on them."""
    free = np.ones(len(points), dtype=bool)
    for centroid in centroids:
        free &= ~at_place(points, centroid)
    return free


def count_places(points: Floats, enough: int) -> int:
    """How many distinct places there are, counting no further than `enough`."""
    head = points[: 2 * enough]
    seen = {place_of(point): point for point in head}
    count = len(seen)
    if count < enough and len(points) > len(head):
        free = free_of(points, np.array(list(seen.values())))
        while count < enough and free.any():
            free &= ~at_place(points, points[free.argmax()])
            count += 1
    return min(count, enough)


def random_row(among: Mask, rng: np.random.Generator) -> int:
    """One of the marked rows, each as likely as the next."""
    rows = np.flatnonzero(among)
    return int(rows[int(rng.random() * len(rows))])
