import json
from pathlib import Path

import numpy as np
import pytest

from engine.applications.densities import DENSITIES
from engine.applications.quantiser import MOST_LEVELS, best_uniform, lloyd_steps
from engine.arrays import InputError

OPTIMA = json.loads((Path(__file__).parents[2] / "cases" / "optima.json").read_text())


def integrated_error(density, levels, thresholds):
    reach = 3**0.5 if density == "uniform" else 16
    width = 2 * reach / 100_000
    x = -reach + (np.arange(100_000) + 0.5) * width
    squared = (x - levels[np.searchsorted(thresholds, x)]) ** 2
    return (squared * DENSITIES[density].height(x)).sum() * width


@pytest.mark.parametrize(("k", "best"), OPTIMA["gaussian_quantiser"].items())
def test_the_gaussian_quantiser_reaches_the_published_optimum(k, best):
    last = lloyd_steps("gaussian", int(k))[-1]
    assert last.error == pytest.approx(best["error"], abs=5e-8)
    assert last.levels[int(k) // 2 :] == pytest.approx(best["positive_levels"], abs=1e-4)


@pytest.mark.parametrize("k", [1, 2, 3, 8, MOST_LEVELS])
@pytest.mark.parametrize("density", DENSITIES)
def test_the_error_is_the_integral_and_falls_to_the_uniform_quantisers_or_below(density, k):
    steps, uniform = lloyd_steps(density, k), best_uniform(density, k)
    assert [step.phase for step in steps] == ["assign", "update"] * (len(steps) // 2) + ["assign"]
    assert np.diff([step.error for step in steps]).max() < 1e-14
    assert steps[-1].error < uniform.error + 1e-8
    for step in (steps[0], steps[1], steps[-1], uniform):
        integral = integrated_error(density, step.levels, step.thresholds)
        assert step.error == pytest.approx(integral, rel=1e-3)


@pytest.mark.parametrize("k", [2, 5, 16])
@pytest.mark.parametrize("density", DENSITIES)
def test_no_other_spacing_beats_the_best_uniform_quantiser(density, k):
    best = best_uniform(density, k)
    assert np.diff(best.levels) == pytest.approx(best.levels[1] - best.levels[0])
    for stretch in (0.3, 0.7, 0.98, 1.02, 1.5, 3):
        other = integrated_error(density, best.levels * stretch, best.thresholds * stretch)
        assert other > best.error


def test_each_bit_gains_six_decibels_on_a_uniform_signal():
    for bits in range(4):
        assert lloyd_steps("uniform", 2**bits)[-1].snr == pytest.approx(6.0206 * bits, abs=1e-4)


@pytest.mark.parametrize("make", [lloyd_steps, best_uniform])
@pytest.mark.parametrize(
    ("density", "k", "cause"),
    [("cauchy", 4, "density"), ("gaussian", 0, "not 0"), ("gaussian", 33, "not 33")],
)
def test_a_bad_request_is_refused_with_its_cause(make, density, k, cause):
    with pytest.raises(InputError, match=cause):
        make(density, k)
