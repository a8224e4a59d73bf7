"""What the studies share: seeds, samples, the cost that ranks runs, and a count of progress."""

import math

import numpy as np

from engine.arrays import InputError, Integers, frozen
from engine.batch import Outcome
from engine.descent import NO_CHANGE
from engine.progress import Progress


def cost_of(outcome: Outcome) -> float:
    """The final value of the algorithm's own objective; infinite if the run failed."""
    return math.inf if outcome.status == "failed" else outcome.curve[-1]


def beats(cost: float, other: float, margin: float = NO_CHANGE) -> bool:
    """Whether `cost` is below `other` by more than that share of it. Costs may be negative."""
    return cost < (other if math.isinf(other) else other - margin * abs(other))


def run_seeds(seed: int, count: int) -> list[int]:
    """`count` different seeds below 2³². Asking for more leaves the first ones as they were."""
    if count < 1:
        raise InputError(f"restarts must be at least 1, not {count}.")
    if not 0 <= seed < 2**32:
        raise InputError(f"seed must be a whole number from 0 to 2³² − 1, not {seed}.")
    # The second word keeps this stream apart from that of a run with the same seed.
    rng = np.random.default_rng([seed, 1])
    seeds: dict[int, None] = {}
    while len(seeds) < count:
        seeds.update(dict.fromkeys(int(u * 2**32) for u in rng.random(count - len(seeds))))
    return list(seeds)


class Meter:
    """Counts the steps of a job made of parts, and reports them as one `Progress`."""

    def __init__(self, progress: Progress, total: int) -> None:
        self._progress, self._total, self._done = progress, total, 0

    def advance(self, steps: int = 1) -> None:
        """Report that more steps are done."""
        self._done += steps
        self._progress(self._done, self._total)

    def part(self, steps: int) -> Progress:
        """The `Progress` for the next `steps` steps, done by work that counts them from 0."""
        first = self._done
        self._done += steps
        return lambda done, total: self._progress(first + done, self._total)

    def heartbeat(self, done: int, total: int) -> None:
        """The `Progress` for work within a step: it can cancel, but the count stays put."""
        self._progress(self._done, self._total)


def sample_rows(n: int, size: int, seed: int) -> Integers:
    """A seeded sample of `size` rows in their own order, or all n if there are no more."""
    if n <= size:
        return frozen(np.arange(n))
    keys = np.random.default_rng([seed, 2]).random(n)
    return frozen(np.sort(np.argpartition(keys, size)[:size]))
