"""Putting columns on a common scale before they are clustered."""

from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats, InputError, frozen
from engine.choices import Choice, choose

SCALES = {
    "none": Choice("None", "Columns keep their own units."),
    "standard": Choice("Standardised", "Each column gets mean 0 and standard deviation 1."),
    "range": Choice("0 to 1", "Each column runs from 0 at its least to 1 at its greatest."),
}

_LARGEST_SCALED = 1e140


@dataclass(frozen=True, eq=False)
class Scaling:
    """scaled = (original − centre) / spread. The `constant` columns are only centred."""

    centre: Floats
    spread: Floats
    constant: tuple[int, ...] = ()

    def apply(self, original: Floats) -> Floats:
        """Rows in the units being clustered, column-major and read-only."""
        if not self.centre.any() and (self.spread == 1).all():
            return frozen(np.asfortranarray(original).view())
        scaled = np.subtract(original, self.centre, order="F")
        with np.errstate(over="ignore"):
            scaled /= self.spread
        if (np.abs(scaled) > _LARGEST_SCALED).any():
            raise InputError("A value lies too far from the rest to be scaled with them.")
        return frozen(scaled)

    def undo(self, scaled: Floats) -> Floats:
        """Rows in their original units."""
        return scaled * self.spread + self.centre


def fit_scaling(points: Floats, scale: str) -> Scaling:
    """The scaling of that name for these points. `standard` uses the sample SD, as R does."""
    choose(SCALES, scale, "scale")
    n, d = points.shape
    if scale == "none" or n == 0:
        return Scaling(np.zeros(d), np.ones(d))
    low = points.min(axis=0)
    centre, spread = low.copy(), points.max(axis=0) - low
    # A constant column is known by min = max: its computed SD need not come out as 0.
    constant = spread == 0
    spread[constant] = 1.0
    if scale == "standard":
        for column in np.flatnonzero(~constant):
            # Within [0, 1], squares neither overflow nor vanish.
            unit = (points[:, column] - low[column]) / spread[column]
            centre[column] += unit.mean() * spread[column]
            spread[column] = unit.std(ddof=1) * spread[column] or spread[column]
    return Scaling(centre, spread, tuple(np.flatnonzero(constant).tolist()))
