"""Starts that pick data points one at a time, favouring those far from the picks so far."""

import numpy as np

from engine.arrays import Floats
from engine.lloyd import squared_distance
from engine.places import free_of, random_row


def kmeans_plus_plus(points: Floats, k: int, rng: np.random.Generator) -> Floats:
    """Arthur and Vassilvitskii (2007): each pick is drawn in proportion to D²."""
    rows = [int(rng.random() * len(points))]
    nearest = squared_distance(points, points[rows[0]])
    while len(rows) < k:
        running = np.cumsum(nearest)
        if running[-1] > 0:
            rows.append(int(np.searchsorted(running / running[-1], rng.random(), side="right")))
        else:  # The places left are so close to the picks that D² underflows.
            rows.append(random_row(free_of(points, points[rows]), rng))
        nearest = np.minimum(nearest, squared_distance(points, points[rows[-1]]))
    return points[rows]
