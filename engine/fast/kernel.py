"""Compiled: the loops of `engine.lloyd` and `engine.sums`, for several runs at once.

`columns` is the points transposed, d × n, and `tail` their last incomplete vector, d × `LANES`.
docs/arithmetic.md says why the bits agree with the textbook's.
"""

from typing import Any

import numpy as np
from numba import types

from engine.fast import lanes, tiles
from engine.fast.lanes import at, inlined
from engine.fast.layout import (
    ADVANCE,
    ASSIGN,
    DONE,
    GROUP,
    LANES,
    OFFSETS,
    SLACK,
    TAKEN,
    TALLY,
    TILE,
    UNDERFLOW,
)
from engine.fast.tables import all_alike
from engine.sums import BLOCK

_SCOUTED = 32
"""`scout` looks at no more than one row in this many."""


def sweep(
    step: int,
    roots: bool,
    both: bool,
    columns: Any,
    tail: Any,
    centroids: Any,
    tables: Any,
    before: Any,
    labels: Any,
    bounds: Any,
    slots: Any,
    partial: Any,
    counters: Any,
    scratch: Any,
    bell: Any,
    patience: int,
    leads: bool,
) -> bool:
    """Take blocks until none is left, and put each one's table of sums in `partial`.

    The table's first group holds costs, and the others offsets.

    - `ASSIGN` writes `labels` and sums their costs.
    - `TALLY` sums the costs of given `labels`, and `OFFSETS` their offsets.
    - `ADVANCE` writes `labels` and sums their costs and offsets, and with `both` the costs of those
      `before`. If there are `slots`, it uses and renews each run's `bounds[slot]`.

    Then it spins for a while, because sleeping and waking can take as long as a sweep. The thread
    that `leads` waits for the others' blocks, and returns whether they are done. They wait for the
    `bell`, which is rung at the start of any sweep, when the GIL is free for them to fetch it.
    """
    rung = lanes.fetch_add(at(bell, 0), np.int64(leads))
    d, n = columns.shape
    k = centroids.shape[1]
    runs, blocks, size = partial.shape
    bounded = len(slots) > 0
    # A single cost can be summed in a spare column of the offsets, at no charge.
    with_offsets = step == ADVANCE and not (both or roots) and d % GROUP < GROUP - 1
    squared = lanes.aligned(at(scratch, 0))
    earlier, sums = at(squared, TILE), at(squared, 2 * TILE)
    panel = lanes.aligned(at(sums, size))
    while True:
        task = lanes.fetch_add(at(counters, TAKEN), 1)
        if task >= runs * blocks:
            break
        run, block = task // blocks, task % blocks
        places = at(centroids, run * k * d)
        table = at(tables, run * tables.shape[1])
        anchors = at(table, tables.shape[1] // 2)
        for cell in range(size):
            sums[cell] = 0.0

        for first in range(block * BLOCK, min(n, (block + 1) * BLOCK), TILE):
            count = min(TILE, n - first)
            tile = (at(columns, first), at(tail, 0), n, d, count)
            old = at(before, run * labels.shape[1] + first)
            new = at(labels, run * labels.shape[1] + first)
            if bounded or step == TALLY:
                tiles.measure(tile, table, k, old, earlier if bounded else squared)
            if bounded:
                out = (new, squared, at(bounds, slots[run] * labels.shape[1] + first))
                drift = tables[run, tables.shape[1] - 1]
                tiles.relabel(tile, places, k, drift, panel, old, earlier, out)
            elif step in (ASSIGN, ADVANCE):
                tiles.label(tile, places, k, panel, new, squared)
            if step in (ASSIGN, ADVANCE):
                for padding in range(count, (count + LANES - 1) // LANES * LANES):
                    new[padding] = k

            if step in (OFFSETS, ADVANCE):
                ahead = TILE if step == ADVANCE else 2 * LANES
                tiles.add_offsets(tile, anchors, k, new, squared, at(sums, GROUP * (k + 1)), ahead)
            if step == ADVANCE and both:
                if not bounded:
                    tiles.measure_switched(tile, places, old, new, earlier)
                tiles.add_both_costs(count, old, new, squared, earlier, sums)
            elif step != OFFSETS and not with_offsets:
                tiles.add_costs(count, new, squared, roots, sums)

        for cluster in range(k if with_offsets else 0):
            sums[cluster * GROUP] = sums[size - (k - cluster) * GROUP - 1]
        result = at(partial, task * size)
        for cell in range(size):
            result[cell] = sums[cell]
        lanes.fetch_add(at(counters, DONE), 1)
    for _ in range(patience):
        if leads and lanes.peek(at(counters, DONE)) == runs * blocks:
            return True
        if not leads and lanes.peek(at(bell, 0)) != rung:
            break
    lanes.fetch_add(at(bell, 0), np.int64(leads))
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
            for lane in range(1 if all_alike(own) else min(LANES, n - row)):
                if first[run, own[lane]] == n:
                    first[run, own[lane]] = row + lane
                    missing -= 1
            row += LANES


def scout(columns: Any, centroids: Any, first: Any, scratch: Any) -> None:
    """Label the leading rows, and put in `first` the first member of each cluster found there."""
    runs, k, d = centroids.shape
    n = columns.shape[1]
    panel = lanes.aligned(at(scratch, 0))
    squared, labels = at(panel, d * LANES), lanes.as_labels(at(panel, (d + 1) * LANES))
    seen = at(panel, (d + 2) * LANES)
    for run in range(runs):
        for cluster in range(k):
            seen[cluster] = 0.0
        row, missing = 0, k
        while missing and row + LANES <= n // _SCOUTED:
            tile = (at(columns, row), panel, n, d, np.intp(LANES))
            tiles.label(tile, at(centroids, run * k * d), k, panel, labels, squared)
            for lane in range(LANES):
                if not seen[labels[lane]]:
                    seen[labels[lane]] = 1.0
                    first[run, labels[lane]] = row + lane
                    missing -= 1
            row += LANES


def tabulate(columns: Any, centroids: Any, previous: Any, first: Any, tables: Any) -> None:
    """Lay out for each run a table of its centroids, one of its `first` members, and its drift.

    The drift, in the last cell, is more than any centroid has moved from its `previous` place.
    """
    runs, k, d = centroids.shape
    half = tables.shape[1] // 2
    for run in range(runs):
        farthest = 0.0
        for cluster in range(k):
            row = min(first[run, cluster], columns.shape[1] - 1)
            moved = 0.0
            for column in range(d):
                cell = _cell(cluster, column, k)
                tables[run, cell] = centroids[run, cluster, column]
                tables[run, half + cell] = columns[column, row]
                moved += (centroids[run, cluster, column] - previous[run, cluster, column]) ** 2
            if np.isnan(moved):  # Being dropped brings a centroid no nearer; coming back does.
                moved = 0.0 if np.isnan(centroids[run, cluster, 0]) else np.inf
            farthest = max(farthest, moved)
        tables[run, 2 * half - 1] = np.sqrt(farthest) * (1 + (d + 8) * SLACK) + UNDERFLOW


def total(partial: Any, tables: Any, centroids: Any, costs: Any, members: Any, means: Any) -> None:
    """Add each run's blocks in order. Write its costs, its members and, from offsets, its means."""
    runs, blocks, size = partial.shape
    _, k, d = centroids.shape
    for run in range(runs):
        sums = at(partial, run * blocks * size)
        for block in range(size, blocks * size, size):
            for cell in range(size):
                sums[cell] += sums[block + cell]
        offsets = at(sums, GROUP * (k + 1))
        for cluster in range(k):
            for column in range(GROUP):
                costs[run, column, cluster] = sums[_cell(cluster, column, k)]
            count = offsets[_cell(cluster, d, k)] if len(means) else sums[_cell(cluster, 2, k)]
            members[run, cluster] = np.intp(count)
            for column in range(d if len(means) else 0):
                cell = _cell(cluster, column, k)
                anchor = tables[run, tables.shape[1] // 2 + cell]
                stays = centroids[run, cluster, column]
                means[run, cluster, column] = anchor + offsets[cell] / count if count else stays


def _array(kind: Any, dimensions: int) -> Any:
    # Read-only in name, so that any array fits. The sweep writes through pointers.
    return types.Array(kind, dimensions, "C", readonly=True)


_MATRIX, _STACK = _array(types.float64, 2), _array(types.float64, 3)
_LABELS = _array(types.uint16, 2)
_WRITTEN = types.float64[:, :, ::1]

SIGNATURES = {
    sweep: (
        *(types.intp, types.boolean, types.boolean, _MATRIX, _MATRIX, _STACK, _MATRIX),
        *(_LABELS, _LABELS, _MATRIX, _array(types.intp, 1), _STACK, _array(types.int64, 1)),
        *(_array(types.float64, 1), _array(types.int64, 1), types.intp, types.boolean),
    ),
    first_members: (_LABELS, types.intp, types.intp[:, ::1]),
    scout: (_MATRIX, _STACK, types.intp[:, ::1], _array(types.float64, 1)),
    tabulate: (_MATRIX, _STACK, _STACK, _array(types.intp, 2), types.float64[:, ::1]),
    total: (_STACK, _MATRIX, _STACK, _WRITTEN, types.intp[:, ::1], _WRITTEN),
}
"""One each, so that no call ever waits for the compiler."""
