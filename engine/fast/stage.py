"""Several runs of Lloyd's algorithm on the same points, all at the same assign step."""

from dataclasses import dataclass
from typing import Protocol

from engine.arrays import Floats, Integers, Mask


@dataclass(eq=False)
class Stage:
    """Every array but `bounds` has a row for each run."""

    centroids: Floats
    labels: Integers
    """runs × n or, with padding, a little wider."""
    members: Integers
    costs: Floats
    """Each cluster's Σ‖x − c‖² in `costs[run, 0]` and, if asked for, its Σ‖x − c‖ in the next."""
    earlier_costs: Floats | None = None
    """If asked for, those of the update before: these centroids with the previous labels."""
    means: Floats | None = None
    """The next centroids, where they came at little extra cost."""
    first: Integers | None = None
    """The lowest row in each cluster."""
    bounds: Floats | None = None
    """In row `slots[run]`: a distance within which each point has only its own centroid."""
    slots: Integers | None = None

    def only(self, runs: Mask) -> "Stage":
        """The same, for some of the runs."""
        return Stage(
            **{
                name: rows if rows is None or name == "bounds" else rows[runs]
                for name, rows in vars(self).items()
            }
        )


class Steps(Protocol):
    """A way to take many runs from one stage to the next, with the textbook's bits."""

    def assign(self, centroids: Floats) -> Stage:
        """The first stage, from runs × K × d `centroids`."""

    def means(self, stage: Stage) -> Floats:
        """The next centroids. One without members stays where it is."""

    def advance(self, stage: Stage, centroids: Floats) -> Stage:
        """The next stage, whose centroids these are. It uses `stage` up."""
