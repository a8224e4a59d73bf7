"""How fast the studies answer on US Arrests: `python -m benchmarks.restarts`.

It starts a real `lloydlab` process. Each time is the median of whole round trips on loopback, each
with a new seed, after one call to warm up; so it is a little more than the time at the server. The
peer is scikit-learn's `KMeans` with as many random starts on the same scaled points, in this
process, which keeps only the best run.
"""

import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.cluster import KMeans

from benchmarks.server import report
from engine.scaling import fit_scaling
from tests.rigs import Lab, Server

RESTARTS = 100


def median_milliseconds(call: Callable[[int], object], repeats: int) -> float:
    times = []
    for seed in range(repeats + 1):
        began = time.perf_counter()
        call(seed)
        times.append(1000 * (time.perf_counter() - began))
    return statistics.median(times[1:])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        lab = Lab(server.client)

        def ask(path: str, seed: int) -> None:
            server.client.post(path, json={"seed": seed}).raise_for_status()

        ours = median_milliseconds(partial(ask, f"{lab.path}/restarts"), 21)
        report(f"{RESTARTS} restarts on US Arrests", ours, "ms", 50)
        others = {
            f"{RESTARTS} restarts of each start method": f"{lab.path}/compare-starts",
            "Choose K, up to 10": f"{lab.path}/choose-k",
            "The dimension experiment": "/api/experiments/dimensions",
        }
        for what, path in others.items():
            print(f"{what:<58}{median_milliseconds(partial(ask, path), 3):>8.1f} ms")
        points = np.array(lab.points())

    scaled = fit_scaling(points, "standard").apply(points).copy()
    peer = partial(KMeans, lab.first["k"], init="random", n_init=RESTARTS, tol=0)
    theirs = median_milliseconds(lambda seed: peer(random_state=seed).fit(scaled), 5)
    print(f"{f'scikit-learn, n_init={RESTARTS}':<58}{theirs:>8.1f} ms")


if __name__ == "__main__":
    main()
