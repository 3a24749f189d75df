"""The scikit-learn clusterer."""

from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score, pairwise_distances
from sklearn.neighbors import radius_neighbors_graph
from sklearn.utils.estimator_checks import parametrize_with_checks

import cledit


@parametrize_with_checks([cledit.ClusterEditing()])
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
