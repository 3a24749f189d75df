"""The scikit-learn clusterer."""

import math
import pickle
import tracemalloc
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array
from scipy.spatial.distance import chebyshev, pdist, squareform
from sklearn.datasets import make_blobs
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.neighbors import radius_neighbors_graph
from sklearn.utils.estimator_checks import parametrize_with_checks

import cledit
from cledit import _near_pairs, _points


def checks_that_give_no_matrix(estimator):
    is_pairwise = estimator.metric == "precomputed"
    return {"check_clustering": "it gives points even to a pairwise estimator"} if is_pairwise else {}


@parametrize_with_checks([cledit.ClusterEditing(metric=metric)
                          for metric in ("euclidean", "manhattan", "chebyshev", "cosine", "precomputed")],
                         expected_failed_checks=checks_that_give_no_matrix)
def test_the_checks_of_scikit_learn(estimator, check):
    check(estimator)


def test_features_and_precomputed_matrices_find_the_blobs():
    points, truth = make_blobs(60, centers=[(0, 0), (9, 0), (0, 9)], cluster_std=0.5, random_state=0)
    distances = pairwise_distances(points)
    neighbours = radius_neighbors_graph(points, 3, mode="distance")
    for given, options in [(points, {}), (points, {"clusters": 3, "metric": "manhattan"}),
                           (distances, {"metric": "precomputed", "threshold": 3}),
                           (-distances, {"metric": "precomputed", "threshold": -3, "values": "similarity"}),
                           (neighbours, {"metric": "precomputed", "threshold": 3})]:
        estimator = cledit.ClusterEditing(**options)
        assert adjusted_rand_score(estimator.fit_predict(given), truth) == 1
        assert (estimator.n_clusters_, estimator.result_.status) == (3, "optimal")


@pytest.mark.parametrize("metric, form, count", [
    ("euclidean", np.array, 900), ("euclidean", lambda points: points * 1e9, 200), ("euclidean", csr_array, 500),
    ("manhattan", np.array, 500), ("cosine", np.array, 500), ("seuclidean", np.array, 500),
    ("mahalanobis", np.array, 500), (chebyshev, np.array, 120)])
def test_near_pairs_give_what_all_distances_give(metric, form, count, monkeypatch):
    monkeypatch.setattr(_near_pairs, "MOST_POINTS_WITH_ALL_PAIRS", 0)
    points = form(np.random.default_rng(count).normal(size=(count, 4)))
    distances = pairwise_distances(points, metric=metric)
    estimator = cledit.ClusterEditing(np.quantile(distances, 5 / count), metric=metric).fit(points)
    decimals = 5 - int(np.floor(np.log10(estimator.threshold_)))
    keywords = {"threshold": estimator.threshold_, "values": "distance", "duplicates": "first"}
    whole = cledit.solve(distances.round(decimals), tune={"far-pairs": False}, **keywords)
    assert (estimator.result_.status, estimator.result_.cost) == ("optimal", whole.cost)
    checked = cledit.verify(distances.round(decimals), estimator.labels_, **keywords)
    assert (checked.cost, checked.edits) == (whole.cost, estimator.result_.edits)
    margins = pickle.loads(pickle.dumps(estimator)).result_.to_frame(margins=True)["margin"]
    assert margins.tolist() == checked.to_frame(margins=True)["margin"].tolist()


def exact_distances(points):
    """Only the last step, the root, is rounded."""
    exact = [list(map(Fraction, point)) for point in points.tolist()]
    return np.array([[math.sqrt(sum((a - b) ** 2 for a, b in zip(p, q))) for q in exact] for p in exact])


@pytest.mark.parametrize("seed", range(40))
def test_shifted_and_scaled_points_get_the_cost_of_exact_distances(seed, monkeypatch):
    random = np.random.default_rng(seed)
    monkeypatch.setattr(_near_pairs, "MOST_POINTS_WITH_ALL_PAIRS", 2048 * (seed % 2))
    monkeypatch.setattr(_points, "SIDE", 16)
    unit, spread, shift = 10.0 ** random.integers([-12, 0, 0], 13)
    centres = random.normal(0, spread, (8, random.integers(1, 5))) + shift * random.integers(2)
    points = unit * (np.repeat(centres, 5, axis=0) + random.normal(0, 0.6, (40, centres.shape[1])))
    estimator = cledit.ClusterEditing(1.5 * unit).fit(csr_array(points) if seed % 4 > 1 else points)
    # In units of the sixth digit. A pair this far apart is in no good cluster.
    weights = np.maximum(150_000 - np.rint(exact_distances(points) / unit * 1e5), -10 ** 9).astype(np.int64)
    checked = cledit.verify(weights, estimator.labels_)
    assert (estimator.result_.status, checked.cost) == ("optimal", cledit.solve(weights).cost)
    assert estimator.result_.cost == pytest.approx(checked.cost * unit / 1e5, rel=1e-12)
    ours, theirs = (result.to_frame(margins=True)["margin"] for result in (estimator.result_, checked))
    assert np.minimum(ours / unit * 1e5, 10 ** 8).tolist() == pytest.approx(np.minimum(theirs, 10 ** 8).tolist())


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_near_points_far_from_the_origin(metric):
    points = np.array([[start + step] for start in (0, 1e9, 2e9) for step in (0, 1, 4)])
    assert cledit.ClusterEditing(2, metric=metric).fit_predict(points).tolist() == [0, 0, 1, 2, 2, 3, 4, 4, 5]


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("form", [
    np.array, np.ndarray.tolist, csr_array, lambda times: times.astype(np.uint64), lambda times: times.astype("M8[ns]"),
    lambda times: pd.DataFrame(times, dtype="Int64"), lambda times: pd.DataFrame({"x": 0.5, "t": times.ravel()})])
def test_times_in_nanoseconds_keep_their_last_digits(form, metric):
    times = 1_700_000_000 * 10 ** 9 + np.array([[0], [1], [4], [100], [101]])
    assert cledit.ClusterEditing(2, metric=metric).fit_predict(form(times)).tolist() == [0, 0, 1, 2, 2]


def test_map_coordinates_in_metres():
    random = np.random.default_rng(0)
    centres = random.uniform(0, 4e6, (100, 2))
    points = np.concatenate([centres + random.normal(0, 0.02, centres.shape) for _ in range(4)])
    exact = cledit.ClusterEditing(0.05, metric="precomputed").fit(squareform(pdist(points)))
    assert cledit.ClusterEditing(0.05).fit(points).result_.cost == pytest.approx(exact.result_.cost, rel=1e-4)


def test_the_unit_of_the_points_does_not_matter_until_the_cost_overflows():
    points, _ = make_blobs(240, 3, centers=60, cluster_std=0.5, center_box=(-20, 20), random_state=0)
    for count, samples in ((None, points), (3, points[:12])):
        usual, large = (cledit.ClusterEditing(1.5 * unit, clusters=count).fit(samples * unit) for unit in (1, 1e16))
        assert large.result_.cost == pytest.approx(usual.result_.cost * 1e16)
    with pytest.raises(cledit.InputError, match="larger unit"):
        cledit.ClusterEditing(1.5e30).fit(points * 1e30)


def test_a_number_of_clusters_lists_the_far_pairs_that_it_joins(monkeypatch):
    points, _ = make_blobs(24, centers=[(0, 0), (9, 0), (0, 20), (20, 20)], random_state=0)
    whole = cledit.ClusterEditing(3, clusters=3).fit(points)
    monkeypatch.setattr(_near_pairs, "MOST_POINTS_WITH_ALL_PAIRS", 0)
    near = cledit.ClusterEditing(3, n_clusters=3, random_state=np.random.RandomState(1)).fit(points)
    assert (near.result_.status, near.result_.cost, near.n_clusters_) == ("optimal", whole.result_.cost, 3)
    with pytest.raises(ValueError, match="one thing"):
        cledit.ClusterEditing(clusters=2, n_clusters=3).fit(points)


def test_many_points_need_no_matrix():
    points, truth = make_blobs(6000, 12, centers=120, cluster_std=0.5, random_state=0)
    tracemalloc.start()
    labels = cledit.ClusterEditing(5).fit_predict(points)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert adjusted_rand_score(labels, truth) == 1 and peak < 6000 ** 2 * 2


def test_an_unproven_fit_warns_with_its_gap():
    points = np.random.default_rng(0).normal(size=(3000, 6))
    with pytest.warns(ConvergenceWarning, match="before all near pairs were found.* the gap is 100.00%"):
        result = cledit.ClusterEditing(2, time_limit=0).fit(points).result_
    assert (result.status, result.cost, result.lower_bound, len(result.labels)) == ("feasible", np.inf, 0, 3000)
    with pytest.warns(ConvergenceWarning, match=r"before a proof; the gap is \d"):
        cledit.ClusterEditing(3, time_limit=0).fit(points[:200])


@pytest.mark.parametrize("most_points", [0, 1000])
def test_a_limit_on_size_holds_with_all_pairs_and_with_near_ones(monkeypatch, most_points):
    monkeypatch.setattr(_near_pairs, "MOST_POINTS_WITH_ALL_PAIRS", most_points)
    points = make_blobs(24, centers=4, cluster_std=0.5, random_state=0)[0].round(1)
    result = cledit.ClusterEditing(2, max_cluster_size=4).fit(points).result_
    matrix = cledit.solve(squareform(pdist(points)).round(5), threshold=2, values="distance", max_cluster_size=4)
    assert (result.status, result.cost, np.bincount(result.labels).max()) == ("optimal", matrix.cost, 4)
    assert result.to_frame(margins=True)["margin"].min() >= 0
