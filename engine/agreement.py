"""How well clusters agree with known classes."""

import numpy as np

from engine.arrays import Integers


def contingency(classes: Integers, labels: Integers, class_count: int, k: int) -> Integers:
    """How many points of each class (rows) fell in each cluster (columns)."""
    cells = classes.astype(np.intp) * k + labels
    return np.bincount(cells, minlength=class_count * k).reshape(class_count, k)


def adjusted_rand(counts: Integers) -> float:
    """The adjusted Rand index of a contingency table: 1 for the same partition, 0 by chance."""

    def pairs(sizes: Integers) -> int:
        return sum(size * (size - 1) // 2 for size in np.ravel(sizes).tolist())

    both, every = pairs(counts), pairs(counts.sum())
    by_class, by_cluster = pairs(counts.sum(axis=1)), pairs(counts.sum(axis=0))
    # Multiplied through by the number of pairs, to stay in exact whole numbers.
    room = every * (by_class + by_cluster) - 2 * by_class * by_cluster
    return 2 * (every * both - by_class * by_cluster) / room if room else 1.0
