"""The fast path: Lloyd's algorithm with the textbook's bits, in less time. See docs/arithmetic.md.

Only `build` and what it imports need numba, and only `loading`'s thread imports them.
"""

from engine.fast.loading import warm_up

__all__ = ["warm_up"]
