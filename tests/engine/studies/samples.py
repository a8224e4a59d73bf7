"""Points for the tests of starts and studies."""

from pathlib import Path

import numpy as np

from engine.arrays import as_matrix
from engine.scaling import fit_scaling

ROOT = Path(__file__).parents[3]


def load(dataset, columns, scale="none"):
    """The named columns of a sample, or the first few if `columns` is a count."""
    path = ROOT / "app" / "data" / "samples" / f"{dataset}.csv"
    header = path.read_text().partition("\n")[0].split(",")
    wanted = range(columns) if isinstance(columns, int) else [header.index(c) for c in columns]
    points = as_matrix(np.loadtxt(path, delimiter=",", skiprows=1, usecols=wanted), dataset)
    return fit_scaling(points, scale).apply(points)


def blobs(centres, each):
    """`each` points of unit variance about every centre."""
    points = np.repeat(np.array(centres, dtype=float), each, axis=0)
    return as_matrix(points + np.random.default_rng(0).normal(size=points.shape), "points")
