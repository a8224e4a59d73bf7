"""Compiled: the loops of `engine.lloyd` and `engine.sums`, for several runs at once.

`columns` is the points transposed, d × n, and `tail` their last incomplete vector, d × `LANES`.
docs/arithmetic.md says why the bits agree with the textbook's.
"""

from typing import Any

import numpy as np
from numba import types

from engine.fast import lanes
from engine.fast.lanes import at, inlined, load, repeat, store
from engine.fast.layout import ADVANCE, ASSIGN, DONE, GROUP, LANES, OFFSETS, TAKEN, TALLY, TILE
from engine.fast.search import fetch, in_doubt, search, search_and_bound, search_rows, to_own
from engine.sums import BLOCK

_PATIENCE = 40_000
"""How often the caller's thread looks whether the others have finished, before it sleeps."""

_MOSTLY = 24
"""With this many points of a vector in doubt, searching for all is quicker than picking them out."""


@inlined
def _column_or_ones(points: Any, stride: int, d: int, column: int) -> Any:
    return fetch(points, stride, column) if column < d else repeat(1.0)


@inlined
def _add_offsets(
    points: Any, stride: int, d: int, anchors: Any, k: int, labels: Any, sums: Any
) -> None:
    for column in range(0, d + 1, GROUP):
        lanes.add_offsets(
            at(sums, column * (k + 1)),
            at(anchors, column * (k + 1)),
            labels,
            _column_or_ones(points, stride, d, column),
            _column_or_ones(points, stride, d, column + 1),
            _column_or_ones(points, stride, d, column + 2),
            _column_or_ones(points, stride, d, column + 3),
        )


@inlined
def _costs(squared: Any, roots: bool) -> Any:
    return squared, lanes.root(squared) if roots else squared


def sweep(
    step: int,
    roots: bool,
    columns: Any,
    tail: Any,
    centroids: Any,
    tables: Any,
    before: Any,
    labels: Any,
    bounds: Any,
    slots: Any,
    drifts: Any,
    partial: Any,
    counters: Any,
    scratch: Any,
    queue: Any,
    leads: bool,
) -> bool:
    """Take blocks until none is left, and put each one's table of sums in `partial`.

    The table's first group holds costs, that is ‖x − c‖² and (with `roots`) ‖x − c‖:

    - `ASSIGN` writes `labels` and sums (costs, 1, 1). `TALLY` sums the same for given ones.
    - `OFFSETS` sums (x − anchor, 1) in the other groups.
    - `ADVANCE` writes `labels`, and sums (costs, costs with the labels `before`) and the offsets.
      If there are `drifts`, it uses and renews each run's `bounds[slot]`.

    Returns whether every block is done, other threads' too.
    """
    d, n = columns.shape
    k = centroids.shape[1]
    runs, blocks, size = partial.shape
    bounded = len(drifts) > 0
    panel = lanes.aligned(at(scratch, 0))
    squared = at(panel, (d + 2) * LANES)
    earlier = at(squared, TILE)
    sums = at(earlier, TILE)
    doubted = at(queue, 0)
    one, zero = repeat(1.0), repeat(0.0)
    while True:
        task = lanes.fetch_add(at(counters, TAKEN), 1)
        if task >= runs * blocks:
            break
        run, block = task // blocks, task % blocks
        places = at(centroids, run * k * d)
        table = at(tables, 2 * run * tables.shape[2])
        anchors = at(table, tables.shape[2])
        for cell in range(size):
            sums[cell] = 0.0

        for first in range(block * BLOCK, min(n, (block + 1) * BLOCK), TILE):
            count = min(TILE, n - first)
            tile = at(columns, first)
            old, new = (
                at(before, run * before.shape[1] + first),
                at(labels, run * labels.shape[1] + first),
            )
            lower = at(bounds, slots[run] * bounds.shape[1] + first if bounded else 0)
            waiting = 0
            for row in range(0, 0 if step == OFFSETS else count, LANES):
                points, stride = (
                    (at(tile, row), n) if row + LANES <= count else (at(tail, 0), LANES)
                )
                doubts = 0
                if bounded or step == TALLY:
                    own = to_own(points, stride, d, table, k, at(old, row))
                    store(at(squared, row), own)
                    if step == TALLY:
                        continue
                    store(at(earlier, row), own)
                    lanes.copy_labels(at(new, row), at(old, row))
                    doubts = in_doubt(own, at(lower, row), drifts[run], d)
                if not bounded or lanes.count_bits(doubts) >= _MOSTLY or row + LANES > count:
                    # The queue holds row numbers only, so the panel is free.
                    for column in range(d):
                        store(at(panel, column * LANES), fetch(points, stride, column))
                    if bounded:
                        search_and_bound(
                            panel, d, places, k, at(new, row), at(squared, row), at(lower, row)
                        )
                    else:
                        search(panel, d, places, k, at(new, row), at(squared, row))
                    for padding in range(count, row + LANES):
                        new[padding] = k
                    continue
                while doubts:
                    doubted[LANES + LANES + waiting] = row + lanes.lowest_bit(doubts)
                    doubts &= doubts - 1
                    waiting += 1
            for taken in range(0, waiting, LANES):
                lanes.copy_labels(doubted, at(doubted, LANES + LANES + taken))
                some = min(LANES, waiting - taken)
                search_rows(tile, n, d, places, k, doubted, some, panel, new, squared, lower)

            for row in range(0, count, LANES):
                points, stride = (
                    (at(tile, row), n) if row + LANES <= count else (at(tail, 0), LANES)
                )
                if step in (OFFSETS, ADVANCE):
                    _add_offsets(
                        points, stride, d, anchors, k, at(new, row), at(sums, GROUP * (k + 1))
                    )
                if step == OFFSETS:
                    continue
                a, b = _costs(load(at(squared, row)), roots)
                if step in (ASSIGN, TALLY):
                    c, e = one, one
                elif lanes.same_labels(at(old, row), at(new, row)):
                    c, e = a, b
                else:
                    if bounded:
                        own = load(at(earlier, row))
                    else:
                        own = to_own(points, stride, d, table, k, at(old, row))
                    c, e = _costs(own, roots)
                    lanes.add_rows(sums, at(old, row), zero, zero, c, e)
                    c, e = zero, zero
                lanes.add_rows(sums, at(new, row), a, b, c, e)

        result = at(partial, task * size)
        for cell in range(size):
            result[cell] = sums[cell]
        lanes.fetch_add(at(counters, DONE), 1)
    for _ in range(_PATIENCE if leads else 0):
        if lanes.fetch_add(at(counters, DONE), 0) == runs * blocks:
            return True
    return False


@inlined
def _cell(cluster: int, column: int, k: int) -> int:
    return (column // GROUP * (k + 1) + cluster) * GROUP + column % GROUP


def first_members(labels: Any, n: int, first: Any) -> None:
    """Write the lowest row in each cluster, or n where it has none."""
    runs, k = first.shape
    for run in range(runs):
        for cluster in range(k):
            first[run, cluster] = n
        row, missing = 0, k
        while missing and row < n:
            own = at(labels, run * labels.shape[1] + row)
            for lane in range(1 if lanes.all_alike(own) else min(LANES, n - row)):
                if first[run, own[lane]] == n:
                    first[run, own[lane]] = row + lane
                    missing -= 1
            row += LANES


def tabulate(columns: Any, centroids: Any, first: Any, tables: Any) -> None:
    """Lay out two tables for each run: its centroids, and its anchors, the `first` members."""
    runs, k, d = centroids.shape
    for run in range(runs):
        for cluster in range(k):
            row = min(first[run, cluster], columns.shape[1] - 1)
            for column in range(d):
                cell = _cell(cluster, column, k)
                tables[run, 0, cell] = centroids[run, cluster, column]
                tables[run, 1, cell] = columns[column, row]


def add_blocks(partial: Any) -> None:
    """Add each run's blocks, in order, into its first."""
    runs, blocks, size = partial.shape
    for run in range(runs):
        total = at(partial, run * blocks * size)
        for block in range(size, blocks * size, size):
            for cell in range(size):
                total[cell] += total[block + cell]


def move(tables: Any, partial: Any, centroids: Any, members: Any) -> None:
    """Set each centroid that has members to its anchor plus their mean offset, and count them."""
    runs, k, d = centroids.shape
    for run in range(runs):
        sums = at(partial, run * partial.shape[1] * partial.shape[2] + GROUP * (k + 1))
        for cluster in range(k):
            count = sums[_cell(cluster, d, k)]
            members[run, cluster] = np.intp(count)
            for column in range(d if count else 0):
                cell = _cell(cluster, column, k)
                centroids[run, cluster, column] = tables[run, 1, cell] + sums[cell] / count


def _array(kind: Any, dimensions: int) -> Any:
    # Read-only in name, so that any array fits. The sweep writes through pointers.
    return types.Array(kind, dimensions, "C", readonly=True)


_MATRIX, _STACK = _array(types.float64, 2), _array(types.float64, 3)
_LABELS, _FLOATS = _array(types.uint16, 2), _array(types.float64, 1)

SIGNATURES = {
    sweep: (
        *(types.intp, types.boolean, _MATRIX, _MATRIX, _STACK, _STACK, _LABELS, _LABELS),
        *(_MATRIX, _array(types.intp, 1), _FLOATS, _STACK, _array(types.int64, 1)),
        *(_FLOATS, _array(types.uint16, 1), types.boolean),
    ),
    first_members: (_LABELS, types.intp, types.intp[:, ::1]),
    tabulate: (_MATRIX, _STACK, _array(types.intp, 2), types.float64[:, :, ::1]),
    add_blocks: (_STACK,),
    move: (_STACK, _STACK, types.float64[:, :, ::1], types.intp[:, ::1]),
}
"""One each, so that no call ever waits for the compiler."""
