"""Refusing a problem that an algorithm would take too long over."""

from engine.arrays import InputError


def refuse_above(limit: int, amount: int, title: str, what: str) -> None:
    """Raise `InputError` if `amount`, which measures `what`, is past the algorithm's `limit`."""
    if amount > limit:
        raise InputError(
            f"{title} cannot handle this size: {what} is {amount:,}, and its limit is {limit:,}. "
            "Make that smaller, or use k-means."
        )
