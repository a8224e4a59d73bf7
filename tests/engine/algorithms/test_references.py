"""Each algorithm against a case worked by hand or an independent implementation."""

import sys

import numpy as np
import pytest
from sklearn.datasets import load_iris, load_wine, make_blobs
from sklearn.metrics import pairwise_distances
from sklearn.mixture import GaussianMixture

from engine import cluster
from engine.algorithms import ALGORITHMS

IRIS = load_iris().data
DATA = {
    "iris": IRIS,
    "wine": load_wine().data,
    "several blocks of rows": make_blobs(23_000, random_state=3)[0] @ [[1, 0.5], [0, 1]],
}
SKEWED = [[0, 0], [1, 5], [2, 1], [3, 2], [100, 3]]


def gaps(points, centroids):
    return np.linalg.norm(points[:, None] - centroids, axis=2)


def test_the_median_ignores_an_outlier():
    run = cluster(SKEWED, centroids=[[50, 50]], algorithm="k-medians")
    assert run.centroids().tolist() == [[2, 2]]
    assert run.frames[-1].objective == 102 + 7


def test_k_medians_assigns_by_manhattan_distance():
    points, start = [[0, 0], [2, 2], [3, 0]], [[2, 2], [3, 0]]
    assert cluster(points, centroids=start).labels(1)[0] == 0
    assert cluster(points, centroids=start, algorithm="k-medians").labels(1)[0] == 1


def test_a_medoid_is_the_member_with_the_least_summed_distance():
    points = DATA["several blocks of rows"][:900]
    run = cluster(points, 2, algorithm="k-medoids")
    total = 0
    for label, centroid in enumerate(run.centroids()):
        members = points[run.labels() == label]
        sums = pairwise_distances(members).sum(axis=1)
        assert (centroid == members[sums.argmin()]).all()
        total += sums.min()
    assert run.frames[-1].objective == pytest.approx(total)


def test_medoids_start_on_distinct_points_and_keep_one_they_are_on():
    run = cluster([[0], [0], [1], [5]], centroids=[[0.1], [0], [0.1]], algorithm="k-medoids")
    assert run.centroids(0).tolist() == [[1], [0], [5]]


@pytest.mark.parametrize("name", DATA)
def test_fuzzy_matches_the_textbook_formulas(name):
    points = DATA[name]
    centroids = points[[0, 60, 120]] + 0.01
    run = cluster(points, centroids=centroids, algorithm="fuzzy", max_iterations=12)
    for frame in run.frames[1:]:
        d = gaps(points, centroids)
        if frame.phase == "assign":
            u = 1 / ((d[:, :, None] / d[:, None, :]) ** 2).sum(axis=2)
        else:
            centroids = (u**2).T @ points / (u**2).sum(axis=0)[:, None]
        np.testing.assert_allclose(frame.centroids, centroids, rtol=1e-9)
        assert frame.objective == pytest.approx(((u * gaps(points, centroids)) ** 2).sum(), 1e-9)
    np.testing.assert_allclose(ALGORITHMS["fuzzy"](points).memberships(frame.model), u, rtol=1e-7)


def test_k_harmonic_matches_the_textbook_formulas():
    centroids = IRIS[[0, 1, 2]] + 0.01
    run = cluster(IRIS, centroids=centroids, algorithm="k-harmonic")
    assert run.frames[-1].status == "converged"
    for frame in run.frames[1::2]:
        d = gaps(IRIS, centroids)
        np.testing.assert_allclose(frame.centroids, centroids, rtol=1e-9)
        assert frame.objective == pytest.approx((3 / (d**-3.5).sum(axis=1)).sum(), 1e-9)
        m = d**-5.5 / (d**-5.5).sum(axis=1, keepdims=True)
        w = (d**-5.5).sum(axis=1, keepdims=True) / (d**-3.5).sum(axis=1, keepdims=True) ** 2
        centroids = (centroids + (m * w).T @ IRIS / (m * w).sum(axis=0)[:, None]) / 2
    np.testing.assert_allclose(ALGORITHMS["k-harmonic"](IRIS).memberships(frame.model), m, 1e-7)


def test_a_harmonic_cost_too_large_for_a_float_is_the_largest_float():
    run = cluster([[-1e100], [1e100]], centroids=[[0]], algorithm="k-harmonic")
    assert run.frames[-1].objective == sys.float_info.max


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")
@pytest.mark.parametrize("iterations", [1, 5, 40])
@pytest.mark.parametrize("name", DATA)
def test_the_mixture_matches_scikit_learn(name, iterations):
    points = DATA[name]
    start = points[[0, 60, 140]]
    run = cluster(points, centroids=start, algorithm="gaussian-mixture", max_iterations=iterations)
    last = run.frames[-1]
    covariance = np.cov(points.T, bias=True) + 1e-6 * np.eye(points.shape[1])
    theirs = GaussianMixture(
        3,
        tol=0,
        max_iter=last.index // 2,
        init_params="random_from_data",
        weights_init=np.full(3, 1 / 3),
        means_init=start,
        precisions_init=[np.linalg.inv(covariance)] * 3,
    ).fit(points)
    assert -last.objective == pytest.approx(theirs.score_samples(points).sum(), abs=1e-6, rel=0)
    np.testing.assert_allclose(last.model.others["weights"], theirs.weights_, rtol=1e-6)
    np.testing.assert_allclose(last.model.others["covariances"], theirs.covariances_, 1e-6, 1e-9)
    shares = ALGORITHMS["gaussian-mixture"](points).memberships(last.model)
    np.testing.assert_allclose(shares, theirs.predict_proba(points), atol=1e-7)
    assert (run.labels() == theirs.predict(points)).all()
