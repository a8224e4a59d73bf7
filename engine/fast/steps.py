"""Lloyd's half-steps by the compiled kernel: the arrays it needs, and the order of its calls."""

import math
from types import SimpleNamespace

import numpy as np

from engine.arrays import Floats, Integers
from engine.fast import threads
from engine.fast.layout import ADVANCE, ASSIGN, GROUP, LANES, OFFSETS, TALLY, TILE
from engine.fast.stage import Stage
from engine.sums import BLOCK

WORTH_A_THREAD = 100_000
"""Rows × operations on each: about as much work as it is to wake a thread."""

WORTH_BOUNDS = 24
"""K × d from which bounds save more than they cost."""

PATIENCE = 600_000
"""How often a thread looks for news before it sleeps: a fraction of a millisecond's worth."""

_BELL = np.zeros(1, dtype=np.int64)
_NO_BOUNDS = (np.empty((0, 0)), np.empty(0, dtype=np.intp))
_NO_TABLES, _NO_MEANS = np.empty((0, 0)), np.empty((0, 0, 0))


class CompiledSteps:
    """The `Steps` of the kernel, and single half-steps from given labels.

    The kernel checks no index, so whatever comes from outside is checked here.
    """

    def __init__(
        self, kernel: SimpleNamespace, points: Floats, roots: bool, earlier_costs: bool
    ) -> None:
        if points.size == 0:
            raise ValueError("There must be points.")
        self._kernel, self._wanted = kernel, (roots, earlier_costs)
        self._columns = np.ascontiguousarray(points.T, dtype=np.float64)
        self._n, self._d = points.shape
        self._padded = -(-self._n // LANES) * LANES
        self._tail = np.zeros((self._d, LANES))
        self._tail[:, : self._n % LANES] = self._columns[:, self._n - self._n % LANES :]

    def assign(self, centroids: Floats) -> Stage:
        labels = np.empty((len(centroids), self._padded), dtype=np.uint16)
        return self._sweep(ASSIGN, self._checked(centroids), _NO_TABLES, labels, labels)

    def means(self, stage: Stage) -> Floats:
        if stage.means is None:
            stage.means = self.update(stage.centroids, stage.labels)
        return stage.means

    def advance(self, stage: Stage, centroids: Floats) -> Stage:
        runs, k, d = centroids.shape
        if centroids.shape != stage.centroids.shape:
            raise ValueError("A run keeps its number of centroids, and of columns.")
        bounds, slots = stage.bounds, stage.slots
        if bounds is None and k * d >= WORTH_BOUNDS:
            bounds, slots = np.zeros((runs, self._padded)), np.arange(runs)
        lowering = _NO_BOUNDS if bounds is None or slots is None else (bounds, slots)

        # The offsets are summed in the same pass, from the first members that the leading rows
        # show, or else from the last ones. Where that proves wrong, they are summed again.
        hoped = self._first(stage.labels, k) if stage.first is None else stage.first
        centroids = self._checked(centroids)
        self._kernel.scout(self._columns, centroids, hoped, np.empty((d + 3) * LANES + k))
        tables = self._tables(centroids, stage.centroids, hoped)
        labels = np.empty(stage.labels.shape, dtype=np.uint16)
        after = self._sweep(ADVANCE, centroids, tables, stage.labels, labels, lowering)
        after.bounds, after.slots, after.first = bounds, slots, self._first(labels, k)
        if after.first.tobytes() != hoped.tobytes():
            again = (after.first != hoped).any(axis=1)
            self.means(after)[again] = self.update(centroids[again], labels[again])
        return after

    def pad(self, labels: Integers, k: int) -> Integers:
        """One run's labels, of any integer type, as `update` and `tally` take them."""
        if labels.shape != (self._n,) or labels.min() < 0 or labels.max() >= k:
            raise ValueError(f"Labels must be {self._n} whole numbers from 0 to {k - 1}.")
        padded = np.empty((1, self._padded), dtype=np.uint16)
        padded[0, : self._n], padded[0, self._n :] = labels, k
        return padded

    def update(self, centroids: Floats, labels: Integers) -> Floats:
        """The means of the clusters that `labels` give."""
        centroids = self._checked(centroids)
        tables = self._tables(centroids, centroids, self._first(labels, centroids.shape[1]))
        return self.means(self._sweep(OFFSETS, centroids, tables, labels, labels))

    def tally(self, centroids: Floats, labels: Integers) -> Stage:
        """The members and costs of the clusters that `labels` give."""
        centroids = self._checked(centroids)
        tables = self._tables(centroids, centroids, np.zeros(centroids.shape[:2], dtype=np.intp))
        return self._sweep(TALLY, centroids, tables, labels, labels)

    def _checked(self, centroids: Floats) -> Floats:
        if centroids.shape[2] != self._d or centroids.shape[1] == 0:
            raise ValueError(f"There must be centroids, with {self._d} columns as the points have.")
        return np.ascontiguousarray(centroids, dtype=np.float64)

    def _first(self, labels: Integers, k: int) -> Integers:
        first = np.empty((len(labels), k), dtype=np.intp)
        self._kernel.first_members(labels, self._n, first)
        return first

    def _tables(self, centroids: Floats, previous: Floats, first: Integers) -> Floats:
        runs, k, d = centroids.shape
        tables = np.zeros((runs, 2 * (d // GROUP + 1) * (k + 1) * GROUP))
        self._kernel.tabulate(self._columns, centroids, previous, first, tables)
        return tables

    def _sweep(
        self,
        step: int,
        centroids: Floats,
        tables: Floats,
        before: Integers,
        labels: Integers,
        lowering: tuple[Floats, Integers] = _NO_BOUNDS,
    ) -> Stage:
        runs, k, d = centroids.shape
        blocks = -(-self._n // BLOCK)
        offsets = step in (OFFSETS, ADVANCE)
        size = (k + 1) * GROUP + (tables.shape[1] // 2 if offsets else 0)
        partial = np.empty((runs, blocks, size))
        job = (step, *self._wanted, self._columns, self._tail, centroids, tables, before, labels)
        shared = (*lowering, partial, np.zeros(2, dtype=np.int64))

        def work(leads: bool) -> bool:
            # Two values for each row of a tile and a queue of them, the sums, and a panel.
            scratch = np.zeros(3 * TILE + size + (d + 4) * LANES)
            return self._kernel.sweep(*job, *shared, scratch, _BELL, PATIENCE, leads)

        operations = labels.size * (16 + d * (k if step in (ASSIGN, ADVANCE) else 2))
        # Threads are woken one by one, so the best number grows with the root of the work.
        useful = math.isqrt(operations // WORTH_A_THREAD)
        threads.share(work, min(threads.CORES, runs * blocks, useful))

        costs, members = np.empty((runs, GROUP, k)), np.empty((runs, k), dtype=np.intp)
        means = np.empty((runs, k, d)) if offsets else _NO_MEANS
        self._kernel.total(partial, tables, centroids, costs, members, means)
        earlier_costs = costs[:, 2:] if step == ADVANCE and self._wanted[1] else None
        return Stage(centroids, labels, members, costs, earlier_costs, means if offsets else None)
