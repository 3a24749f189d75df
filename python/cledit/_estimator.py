"""The scikit-learn clusterer."""

import math
from typing import Any, Self

import numpy as np
from scipy.sparse import issparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.metrics import pairwise_distances
from sklearn.utils.validation import validate_data

from ._solving import solve

# Computed distances keep this many digits of the threshold. More would only slow the proof.
DIGITS = 6


class ClusterEditing(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters samples so that near pairs are together and far pairs apart, at the least proven cost.

    A pair costs its distance's difference from the threshold if it ends up on the wrong side.

    Parameters
    ----------
    threshold : float or None
        Pairs nearer than this belong together. None takes the middle between the nearest pair and the mean of all.
    metric : str or callable
        Any of `sklearn.metrics.pairwise_distances`. With "precomputed", X is a square matrix, dense or sparse.
    values : "distance" or "similarity"
        What a precomputed matrix holds.
    clusters : int or None
        The exact number of clusters. Usually the threshold decides it.
    time_limit : float or None
        In seconds. The best clustering so far is then kept, and `result_.status` is "feasible".
    n_jobs : int or None
        Threads. None is one, which repeats exactly, and -1 is all.
    seed : int

    Attributes
    ----------
    labels_, n_clusters_, threshold_ : what the fit found and used.
    result_ : the `cledit.Result`, with the cost and its proven bound.
    """

    def __init__(self, threshold: float | None = None, *, metric: Any = "euclidean", values: Any = "distance",
                 clusters: int | None = None, time_limit: float | None = 60, n_jobs: int | None = None,
                 seed: int = 0) -> None:
        self.threshold = threshold
        self.metric = metric
        self.values = values
        self.clusters = clusters
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.seed = seed

    def fit(self, X: Any, y: object = None) -> Self:
        """Clusters the rows of X. y is ignored."""
        X = validate_data(self, X, accept_sparse="csr", dtype=[np.float64, np.float32])
        is_given = self.metric == "precomputed"
        if not is_given and self.values != "distance":
            raise ValueError("values='similarity' needs metric='precomputed'")
        matrix = X if is_given else pairwise_distances(X.astype(np.float64), metric=self.metric)
        self.threshold_ = self._usual_threshold(matrix) if self.threshold is None else float(self.threshold)
        if not is_given and self.threshold_ > 0:
            decimals = DIGITS - 1 - math.floor(math.log10(self.threshold_))
            matrix = np.round((matrix + matrix.T) / 2, decimals)
            self.threshold_ = round(self.threshold_, decimals)
        # A sparse matrix of neighbours lists some pairs one way only.
        duplicates: Any = ("min" if self.values == "distance" else "max") if issparse(matrix) else None
        self.result_ = solve(matrix, threshold=self.threshold_, values=self.values, duplicates=duplicates,
                             clusters=self.clusters, time_limit=self.time_limit, seed=self.seed,
                             threads=1 if self.n_jobs is None else self.n_jobs if self.n_jobs > 0 else None)
        if len(self.result_.labels) == 0:
            raise ValueError(f"no clustering of n_samples={X.shape[0]} into {self.clusters} clusters was found")
        self.labels_ = self.result_.labels
        self.n_clusters_ = len(self.result_.representatives)
        return self

    def _usual_threshold(self, matrix: Any) -> float:
        listed = matrix.data if issparse(matrix) else matrix[np.triu_indices_from(matrix, 1)]
        if len(listed) == 0:
            return 0.0
        return float(listed.mean() + (listed.min() if self.values == "distance" else listed.max())) / 2

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self.metric == "precomputed"
        return tags
