"""Compiled: the distances from a vector of points, and the search for their nearest centroids.

`points` points at the first column of `LANES` rows, and the next column lies `stride` further on.
"""

from typing import Any

import numpy as np

from engine.fast import lanes, tables
from engine.fast.lanes import add, at, inlined, load, repeat, squared_gap, store, where_less
from engine.fast.layout import GROUP, LANES, SLACK, UNDERFLOW

_FAR = 1e300
"""Stands in a bound for a squared distance that overflowed, or for one to no centroid at all."""


@inlined
def fetch(points: Any, stride: int, column: int) -> Any:
    """One column. The processor cannot follow dozens of them at once without a hint."""
    lanes.prefetch(at(points, column * stride + 2 * LANES))
    return load(at(points, column * stride))


@inlined
def to_own(points: Any, stride: int, d: int, table: Any, k: int, labels: Any) -> Any:
    """The squared distances to the centroids that `labels` name in `table`."""
    total = repeat(0.0)
    for column in range(0, d, GROUP):
        own = tables.look_up(at(table, column * (k + 1)), labels)
        total = add(total, squared_gap(fetch(points, stride, column), own[0]))
        if column + 1 < d:
            total = add(total, squared_gap(fetch(points, stride, column + 1), own[1]))
        if column + 2 < d:
            total = add(total, squared_gap(fetch(points, stride, column + 2), own[2]))
        if column + 3 < d:
            total = add(total, squared_gap(fetch(points, stride, column + 3), own[3]))
    return total


@inlined
def _two_nearest(panel: Any, d: int, centroids: Any, k: int) -> Any:
    lowest = 0
    while lowest < k - 1 and np.isnan(centroids[lowest * d]):
        lowest += 1
    labels, best, second = repeat(np.float64(lowest)), repeat(np.inf), repeat(_FAR)
    for cluster in range(lowest, k):
        centroid = at(centroids, cluster * d)
        if np.isnan(centroid[0]):
            continue
        total = squared_gap(load(panel), repeat(centroid[0]))
        for column in range(1, d):
            gap = squared_gap(load(at(panel, column * LANES)), repeat(centroid[column]))
            total = add(total, gap)
        loser = where_less(total, best, best, total)
        second = where_less(loser, second, loser, second)
        labels = where_less(total, best, repeat(np.float64(cluster)), labels)
        best = where_less(total, best, total, best)
    return labels, best, second


@inlined
def search(panel: Any, d: int, centroids: Any, k: int, labels: Any, squared: Any) -> None:
    """Write the labels and squared distances of `panel`, which is d × `LANES`."""
    if d == 2:  # With a constant, the compiler keeps the points in registers.
        nearest, best, _ = _two_nearest(panel, 2, centroids, k)
    elif d == 3:
        nearest, best, _ = _two_nearest(panel, 3, centroids, k)
    else:
        nearest, best, _ = _two_nearest(panel, d, centroids, k)
    lanes.store_labels(labels, nearest)
    store(squared, best)


@inlined
def search_and_bound(
    panel: Any, d: int, centroids: Any, k: int, labels: Any, squared: Any, bounds: Any
) -> None:
    """As `search`, and write a distance within which each point has no other centroid."""
    if d == 2:
        nearest, best, second = _two_nearest(panel, 2, centroids, k)
    elif d == 3:
        nearest, best, second = _two_nearest(panel, 3, centroids, k)
    else:
        nearest, best, second = _two_nearest(panel, d, centroids, k)
    lanes.store_labels(labels, nearest)
    store(squared, best)
    store(bounds, _shrink(lanes.root(second), UNDERFLOW, d))


@inlined
def _shrink(distance: Any, by: float, d: int) -> Any:
    return lanes.multiply(lanes.subtract(distance, repeat(by)), repeat(1 - (d + 8) * SLACK))


@inlined
def in_doubt(squared: Any, bounds: Any, drift: float, d: int) -> int:
    """Lower `bounds` by `drift`, and give a bit for each point that may now be nearer to another.

    `squared` is each point's exact distance to its own centroid, so no upper bound is kept.
    """
    lowered = _shrink(load(bounds), drift, d)
    store(bounds, lowered)
    safe, zero = _shrink(lowered, UNDERFLOW, d), repeat(0.0)
    safe = where_less(zero, safe, safe, zero)
    return lanes.not_less(squared, lanes.multiply(safe, safe))


@inlined
def search_rows(
    tile: Any, n: int, d: int, centroids: Any, k: int, rows: Any, count: int, panel: Any, out: Any
) -> None:
    """`search_and_bound` for up to `LANES` scattered `rows`. `panel` has three columns to spare."""
    labels, squared, bounds = out
    best, second = at(panel, d * LANES), at(panel, (d + 1) * LANES)
    found = lanes.as_labels(at(panel, (d + 2) * LANES))
    for column in range(d):
        source, target = at(tile, column * n), at(panel, column * LANES)
        for lane in range(count):
            target[lane] = source[rows[lane]]
    search_and_bound(panel, d, centroids, k, found, best, second)
    for lane in range(count):
        row = rows[lane]
        labels[row], squared[row], bounds[row] = found[lane], best[lane], second[lane]
