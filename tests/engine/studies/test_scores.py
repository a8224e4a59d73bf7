import numpy as np
import pytest
from sklearn import metrics

from engine.arrays import as_matrix
from engine.studies import scores
from tests.engine.studies.samples import load


def all_scores(points, labels):
    return (
        scores.silhouettes(scores.distances_between(points), labels),
        scores.calinski_harabasz(points, labels),
        scores.davies_bouldin(points, labels),
    )


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("dataset", [("ruspini", 2), ("iris", 4), ("faithful", 1)])
def test_the_scores_equal_scikit_learns_with_clusters_of_one_point(dataset, seed):
    points = load(*dataset) if dataset[1] > 1 else as_matrix(load("faithful", 2)[:, 1:], "points")
    # Whole numbers keep scikit-learn's expanded squares exact, so it can be trusted to 1e-9.
    points = as_matrix(np.round(points * 10), "points")
    labels = np.random.default_rng(seed).integers(0, 2 + seed, len(points))
    labels[[3, 40]] = 11, 20
    each, calinski, davies = all_scores(points, labels)
    assert each == pytest.approx(metrics.silhouette_samples(points, labels), abs=1e-9)
    assert calinski == pytest.approx(metrics.calinski_harabasz_score(points, labels), rel=1e-9)
    assert davies == pytest.approx(metrics.davies_bouldin_score(points, labels), rel=1e-9)


@pytest.mark.parametrize(("unit", "offset"), [(1, 0), (1, 1e15), (1e-60, 0), (1e99, 0)])
def test_three_points_worked_by_hand_score_the_same_in_any_units(unit, offset):
    points = as_matrix(np.array([[0.0], [2], [10]]) * unit + offset, "points")
    each, calinski, davies = all_scores(points, np.array([0, 0, 1]))
    assert [*each, calinski, davies] == pytest.approx([8 / 10, 6 / 8, 0, 27, 1 / 9], rel=1e-12)


@pytest.mark.parametrize("labels", [[2, 2, 2], [0, 1, 2]])
def test_one_cluster_or_one_for_each_point_has_no_score(labels):
    assert all_scores(as_matrix([[0], [1], [5]], "points"), np.array(labels)) == (None,) * 3


def test_a_score_that_would_divide_by_zero_is_undefined():
    points = as_matrix([[0], [0], [1], [1]], "points")
    assert scores.calinski_harabasz(points, np.array([0, 0, 1, 1])) is None
    assert scores.davies_bouldin(points, np.array([0, 1, 0, 1])) is None
