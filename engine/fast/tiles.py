"""Compiled: labelling a tile of points, and adding it to the sums while it is still in the cache.

A tile is (its first point, the padded copy of the last points of all, n, d, its number of rows).
`old`, `new`, `squared`, `earlier` and `bounds` point at the values for its first row.
"""

from typing import Any

from engine.fast import lanes, tables
from engine.fast.lanes import at, inlined, load, repeat, store
from engine.fast.layout import GROUP, LANES
from engine.fast.search import fetch, in_doubt, search, search_and_bound, search_rows, to_own

_MOSTLY = 24
"""With this many of a vector's points in doubt, it is quicker to search for all of them."""


@inlined
def _vector(tile: Any, row: int) -> Any:
    first, tail, n, _, count = tile
    return (at(first, row), n) if row + LANES <= count else (tail, LANES)


@inlined
def _copy(points: Any, stride: int, d: int, panel: Any) -> None:
    for column in range(d):
        store(at(panel, column * LANES), fetch(points, stride, column))


@inlined
def label(tile: Any, centroids: Any, k: int, panel: Any, new: Any, squared: Any) -> None:
    """Search for every point."""
    _, _, _, d, count = tile
    for row in range(0, count, LANES):
        points, stride = _vector(tile, row)
        _copy(points, stride, d, panel)
        search(panel, d, centroids, k, at(new, row), at(squared, row))


@inlined
def measure(tile: Any, table: Any, k: int, labels: Any, squared: Any) -> None:
    """Write the squared distances to the centroids that `labels` name."""
    _, _, _, d, count = tile
    for row in range(0, count, LANES):
        points, stride = _vector(tile, row)
        store(at(squared, row), to_own(points, stride, d, table, k, at(labels, row)))


@inlined
def relabel(
    tile: Any, centroids: Any, k: int, drift: float, panel: Any, old: Any, earlier: Any, out: Any
) -> None:
    """Search only for the points whose bounds leave a doubt. `out` is (new, squared, bounds)."""
    first, _, n, d, count = tile
    new, squared, bounds = out
    queue = lanes.as_labels(at(panel, (d + 3) * LANES))
    waiting = 0
    for row in range(0, count, LANES):
        own = load(at(earlier, row))
        doubts = in_doubt(own, at(bounds, row), drift, d)
        if lanes.count_bits(doubts) >= _MOSTLY or row + LANES > count:
            points, stride = _vector(tile, row)
            _copy(points, stride, d, panel)
            search_and_bound(
                panel, d, centroids, k, at(new, row), at(squared, row), at(bounds, row)
            )
            continue
        store(at(squared, row), own)
        lanes.copy_labels(at(new, row), at(old, row))
        # Eight at a time, with rubbish behind the last, since their number is hard to predict.
        while True:
            some = min(8, lanes.count_bits(doubts))
            for place in range(8):
                queue[waiting + place] = row + lanes.lowest_bit(doubts)
                doubts &= doubts - 1
            waiting += some
            if not doubts:
                break
    for taken in range(0, waiting, LANES):
        some = min(LANES, waiting - taken)
        search_rows(first, n, d, centroids, k, at(queue, taken), some, panel, out)


@inlined
def _column_or_ones(points: Any, stride: int, d: int, column: int) -> Any:
    return load(at(points, column * stride)) if column < d else repeat(1.0)


@inlined
def add_offsets(
    tile: Any, anchors: Any, k: int, labels: Any, extra: Any, sums: Any, ahead: int
) -> None:
    """Sum (x − anchor, 1), and `extra` in the table's last column if that is spare.

    Meanwhile, ask for the points that lie `ahead` rows on.
    """
    _, _, _, d, count = tile
    for row in range(0, count, LANES):
        points, stride = _vector(tile, row)
        for column in range(0, d + 1, GROUP):
            for later in range(column, min(d, column + GROUP)):
                lanes.prefetch(at(points, later * stride + ahead))
            spare = column + 3 > d
            tables.add_offsets(
                at(sums, column * (k + 1)),
                at(anchors, column * (k + 1)),
                at(labels, row),
                _column_or_ones(points, stride, d, column),
                _column_or_ones(points, stride, d, column + 1),
                _column_or_ones(points, stride, d, column + 2),
                load(at(extra, row)) if spare else _column_or_ones(points, stride, d, column + 3),
            )


@inlined
def add_costs(count: int, labels: Any, squared: Any, roots: bool, sums: Any) -> None:
    """Sum (‖x − c‖², ‖x − c‖ if `roots`, 1, 1)."""
    for row in range(0, count, LANES):
        cost = load(at(squared, row))
        length = lanes.root(cost) if roots else cost
        tables.add_rows(sums, at(labels, row), cost, length, repeat(1.0), repeat(1.0))


@inlined
def measure_switched(tile: Any, centroids: Any, old: Any, new: Any, earlier: Any) -> None:
    """Write the squared distances to their `old` centroids of the points that have switched."""
    first, _, n, d, count = tile
    for start in range(0, count, LANES):
        switched = tables.switched(at(old, start), at(new, start))
        while switched:
            row = start + lanes.lowest_bit(switched)
            switched &= switched - 1
            total = 0.0
            for column in range(d):
                gap = first[column * n + row] - centroids[old[row] * d + column]
                total += gap * gap
            earlier[row] = total


@inlined
def add_both_costs(count: int, old: Any, new: Any, squared: Any, earlier: Any, sums: Any) -> None:
    """Sum (‖x − c‖², ‖x − c‖) by the `new` labels, and beside them the same by the `old`."""
    for row in range(0, count, LANES):
        cost = load(at(squared, row))
        length = lanes.root(cost)
        if tables.switched(at(old, row), at(new, row)):
            tables.add_switching(sums, at(old, row), at(new, row), at(earlier, row), cost, length)
        else:
            tables.add_rows(sums, at(new, row), cost, length, cost, length)
