"""Lloyd's half-steps in NumPy for many small runs at once, so that they share each call's cost."""

import numpy as np

from engine.arrays import Floats, Integers
from engine.fast.stage import Stage
from engine.lloyd import squared_distance


class StackedSteps:
    """The `Steps` for at most `BLOCK` points, whose sums are in row order. Costs are Σ‖x − c‖²."""

    def __init__(self, points: Floats, earlier_costs: bool) -> None:
        self._points, self._earlier_costs = np.asfortranarray(points), earlier_costs

    def assign(self, centroids: Floats) -> Stage:
        return self._stage(centroids, None)

    def means(self, stage: Stage) -> Floats:
        runs, k, d = stage.centroids.shape
        n = len(self._points)
        bins = _bins(stage.labels, k)
        first = np.full(runs * k, runs * n - 1)
        np.minimum.at(first, bins, np.arange(runs * n))
        first %= n
        members = stage.members.ravel()
        divisors = np.maximum(members, 1)
        means = np.empty((runs * k, d))
        for column, values in enumerate(self._points.T):
            anchors = values[first]
            offsets = values - anchors[bins].reshape(runs, n)
            means[:, column] = anchors + np.bincount(bins, offsets.ravel(), runs * k) / divisors
        return np.where(stage.members[..., None] > 0, means.reshape(runs, k, d), stage.centroids)

    def advance(self, stage: Stage, centroids: Floats) -> Stage:
        return self._stage(centroids, stage.labels if self._earlier_costs else None)

    def _stage(self, centroids: Floats, before: Integers | None) -> Stage:
        runs, k, _ = centroids.shape
        squared = squared_distance(self._points, centroids.transpose(1, 0, 2)[:, :, None].copy())
        # Unlike argmin, this passes over dropped centroids, and is quick along a short axis.
        least = np.fmin.reduce(squared, axis=0)
        ranks = np.arange(k, 0, -1, dtype=np.min_scalar_type(k))[:, None, None]
        labels = k - ((squared == least) * ranks).max(axis=0)
        bins = _bins(labels, k)
        members = np.bincount(bins, minlength=runs * k).reshape(runs, k)
        stage = Stage(centroids, labels, members, _costs(bins, least, k))
        if before is not None:
            own = np.take_along_axis(squared, before[None], axis=0)[0]
            stage.earlier_costs = _costs(_bins(before, k), own, k)
        return stage


def _bins(labels: Integers, k: int) -> Integers:
    return (labels + np.arange(0, len(labels) * k, k)[:, None]).ravel()


def _costs(bins: Integers, squared: Floats, k: int) -> Floats:
    sums = np.bincount(bins, squared.ravel(), len(squared) * k)
    return sums.reshape(-1, 1, k).astype(np.float64, copy=False)
