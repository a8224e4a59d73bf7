"""Lloyd's half-steps by the compiled kernel: the arrays it needs, and the order of its calls."""

from types import SimpleNamespace

import numpy as np

from engine.arrays import Floats, Integers
from engine.fast import threads
from engine.fast.layout import ADVANCE, ASSIGN, GROUP, LANES, OFFSETS, SLACK, TALLY, TILE, UNDERFLOW
from engine.fast.stage import Stage
from engine.sums import BLOCK

WORTH_A_THREAD = 400_000
"""Rows × operations on each: about as much work as it is to wake a thread."""

WORTH_BOUNDS = 40
"""K × d from which bounds save more than they cost."""

_NO_BOUNDS = (np.empty((0, 0)), np.empty(0, dtype=np.intp), np.empty(0))


class CompiledSteps:
    """The `Steps` of the kernel, and single half-steps from given labels.

    The kernel checks no index, so whatever comes from outside is checked here.
    """

    def __init__(self, kernel: SimpleNamespace, points: Floats, roots: bool) -> None:
        self._kernel, self._roots = kernel, roots
        self._columns = np.ascontiguousarray(points.T, dtype=np.float64)
        self._n, self._d = points.shape
        self._padded = -(-self._n // LANES) * LANES
        self._tail = np.zeros((self._d, LANES))
        self._tail[:, : self._n % LANES] = self._columns[:, self._n - self._n % LANES :]

    def assign(self, centroids: Floats) -> Stage:
        centroids = self._checked(centroids)
        labels = np.empty((len(centroids), self._padded), dtype=np.uint16)
        costs = _costs(
            self._sweep(ASSIGN, centroids, np.empty((0, 0, 0)), labels, labels), centroids
        )
        return Stage(centroids, labels, costs[..., 2].astype(np.intp), costs[..., :2])

    def means(self, stage: Stage) -> Floats:
        if stage.means is None:
            stage.means = self.update(stage.centroids, stage.labels)
        return stage.means

    def advance(self, stage: Stage, centroids: Floats) -> Stage:
        centroids = self._checked(centroids)
        runs, k, d = centroids.shape
        bounds, slots, lowering = stage.bounds, stage.slots, _NO_BOUNDS
        if k * d >= WORTH_BOUNDS:
            if bounds is None or slots is None:
                bounds, slots = np.zeros((runs, self._padded)), np.arange(runs)
            lowering = (bounds, slots, _drifts(stage.centroids, centroids))

        # The offsets are summed in the same pass, in the hope that each cluster's first member
        # stays. Where one does not, they are summed again.
        hoped = self._first(stage.labels, k) if stage.first is None else stage.first
        tables = self._tables(centroids, hoped)
        labels = np.empty_like(stage.labels)
        sums = self._sweep(ADVANCE, centroids, tables, stage.labels, labels, lowering)
        means, members = self._move(centroids, tables, sums)
        first = self._first(labels, k)
        if first.tobytes() != hoped.tobytes():
            again = (first != hoped).any(axis=1)
            means[again] = self.update(centroids[again], labels[again])
        costs = _costs(sums, centroids)
        return Stage(
            centroids, labels, members, costs[..., :2], costs[..., 2:], means, first, bounds, slots
        )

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
        tables = self._tables(centroids, self._first(labels, centroids.shape[1]))
        sums = self._sweep(OFFSETS, centroids, tables, labels, labels)
        return self._move(centroids, tables, sums)[0]

    def tally(self, centroids: Floats, labels: Integers) -> tuple[Integers, Floats]:
        """The members and costs of the clusters that `labels` give."""
        centroids = self._checked(centroids)
        tables = self._tables(centroids, np.zeros(centroids.shape[:2], dtype=np.intp))
        costs = _costs(self._sweep(TALLY, centroids, tables, labels, labels), centroids)
        return costs[..., 2].astype(np.intp), costs[..., :2]

    def _checked(self, centroids: Floats) -> Floats:
        if centroids.shape[2] != self._d or centroids.shape[1] == 0:
            raise ValueError(f"There must be centroids, with {self._d} columns as the points have.")
        return np.ascontiguousarray(centroids, dtype=np.float64)

    def _first(self, labels: Integers, k: int) -> Integers:
        first = np.empty((len(labels), k), dtype=np.intp)
        self._kernel.first_members(labels, self._n, first)
        return first

    def _tables(self, centroids: Floats, first: Integers) -> Floats:
        runs, k, d = centroids.shape
        tables = np.zeros((runs, 2, (d // GROUP + 1) * (k + 1) * GROUP))
        self._kernel.tabulate(self._columns, centroids, first, tables)
        return tables

    def _move(self, centroids: Floats, tables: Floats, sums: Floats) -> tuple[Floats, Integers]:
        means, members = centroids.copy(), np.empty(centroids.shape[:2], dtype=np.intp)
        self._kernel.move(tables, sums, means, members)
        return means, members

    def _sweep(
        self,
        step: int,
        centroids: Floats,
        tables: Floats,
        before: Integers,
        labels: Integers,
        lowering: tuple[Floats, Integers, Floats] = _NO_BOUNDS,
    ) -> Floats:
        runs, k, d = centroids.shape
        blocks = -(-self._n // BLOCK)
        size = (k + 1) * GROUP + (tables.shape[2] if step in (OFFSETS, ADVANCE) else 0)
        partial = np.empty((runs, blocks, size))
        job = (step, self._roots, self._columns, self._tail, centroids, tables, before, labels)
        shared = (*lowering, partial, np.zeros(2, dtype=np.int64))

        def work(leads: bool) -> bool:
            scratch = np.zeros(8 + (d + 2) * LANES + 2 * TILE + size)
            queue = np.empty(2 * LANES + TILE, dtype=np.uint16)
            return self._kernel.sweep(*job, *shared, scratch, queue, leads)

        operations = labels.size * (16 + d * (k if step in (ASSIGN, ADVANCE) else 2))
        threads.share(work, min(threads.CORES, runs * blocks, operations // WORTH_A_THREAD))
        self._kernel.add_blocks(partial)
        return partial


def _costs(sums: Floats, centroids: Floats) -> Floats:
    runs, k, _ = centroids.shape
    return sums[:, 0, : k * GROUP].reshape(runs, k, GROUP).copy()


def _drifts(old: Floats, new: Floats) -> Floats:
    """For each run, more than any of its centroids has moved. A dropped one has gone nowhere."""
    farthest = np.fmax.reduce(((new - old) ** 2).sum(axis=2), axis=1)
    return np.sqrt(farthest) * (1 + (old.shape[2] + 8) * SLACK) + UNDERFLOW
