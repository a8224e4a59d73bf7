"""Densities of a signal, each symmetric with mean 0 and variance 1, and their exact integrals."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.choices import Choice

_ROOT_2 = math.sqrt(2)
_EDGE = math.sqrt(3)


@dataclass(frozen=True)
class Density(Choice):
    """`height` is p(x). For x ≥ 0, `tail` is ∫p(t) dt and `tail_moment` ∫t p(t) dt, from x up."""

    height: Callable[[Floats], Floats]
    tail: Callable[[Floats], Floats]
    tail_moment: Callable[[Floats], Floats]

    def cells(self, thresholds: Floats) -> tuple[Floats, Floats]:
        """∫p(t) dt and ∫t p(t) dt over each cell that the rising `thresholds` cut the line into."""
        tails = np.concatenate([[0.0], self.tail(np.abs(thresholds)), [0.0]])
        moments = np.concatenate([[0.0], self.tail_moment(np.abs(thresholds)), [0.0]])
        # The two sides of zero are measured from their own ends, so a far cell keeps its digits.
        positive = np.concatenate([[False], thresholds > 0, [True]])
        masses = np.diff(np.where(positive, 0.5, tails)) - np.diff(np.where(positive, tails, 0.5))
        return masses, -np.diff(moments)


def _gaussian(x: Floats) -> Floats:
    return np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)


DENSITIES = {
    "gaussian": Density(
        "Gaussian",
        "The bell curve of noise.",
        height=_gaussian,
        tail=lambda x: np.array([math.erfc(value / _ROOT_2) / 2 for value in x]),
        tail_moment=_gaussian,
    ),
    "uniform": Density(
        "Uniform",
        "Every value in a range is as likely, so evenly spaced levels are best.",
        height=lambda x: (np.abs(x) <= _EDGE) / (2 * _EDGE),
        tail=lambda x: np.maximum(_EDGE - x, 0) / (2 * _EDGE),
        tail_moment=lambda x: np.maximum((_EDGE - x) * (_EDGE + x), 0) / (4 * _EDGE),
    ),
    "laplace": Density(
        "Laplace",
        "A sharp peak and long tails, like speech.",
        height=lambda x: np.exp(-_ROOT_2 * np.abs(x)) / _ROOT_2,
        tail=lambda x: np.exp(-_ROOT_2 * x) / 2,
        tail_moment=lambda x: np.exp(-_ROOT_2 * x) * (x + 1 / _ROOT_2) / 2,
    ),
}
