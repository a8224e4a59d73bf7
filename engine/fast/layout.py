"""The sizes and codes that the kernel shares with its callers, who must not import numba.

A *table* holds a row for each cluster, cut into groups of `GROUP` columns so that one instruction
handles a group: its shape is groups × (K + 1) × `GROUP`. Labels and bounds are padded to a whole
number of vectors. The padding is labelled K, so it ends up in the table's spare row.
"""

LANES = 32
"""Points handled at once."""

GROUP = 4

TILE = 512
"""Points that are labelled and then summed while they are in the cache. It divides `BLOCK`."""

MOST_CLUSTERS = 65_535
"""Labels are uint16, and K itself must be one."""

ASSIGN, TALLY, OFFSETS, ADVANCE = range(4)
"""What a sweep over the points does. See `kernel.sweep`."""

TAKEN, DONE = 0, 1
"""The counters that the threads of a sweep share."""

SLACK = 2.0**-50
"""Times (d + 8): over eight times the relative rounding error of a distance in d columns."""

UNDERFLOW = 1e-150
"""More than a distance can lose when its squares underflow."""
