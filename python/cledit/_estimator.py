"""The scikit-learn clusterer."""

import math
import warnings
from typing import Any, Self

import numpy as np
from scipy.sparse import issparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.metrics import pairwise_distances
from sklearn.utils.validation import validate_data

from ._errors import InputWarning
from ._matrices import differs
from ._solving import solve

# Computed distances keep this many digits of the threshold. More would only slow the proof.
DIGITS = 6
# A computed distance may be this far below 0, as a share of the greatest.
NEGATIVE_ROUNDING = 1e-6
# Equal samples are computed to have up to this cosine distance.
EQUAL_WITHIN = 1e-14


def is_symmetric_but_for_rounding(matrix: Any) -> bool:
    if issparse(matrix) or matrix.shape[0] != matrix.shape[1]:
        return False
    return bool((matrix != matrix.T).any() and not differs(matrix, matrix.T).any())


def omits_near_pairs(matrix: Any, threshold: float, is_distance: bool) -> bool:
    """Whether a sparse matrix shows that it lists only so many neighbours of each sample.

    It does if it lists some near pairs one way only. Distances also show it if a pair is unlisted, though both its
    ends are within a quarter of the threshold of a third. That holds for squared distances too.
    """
    entries = matrix.tocoo()
    values = entries.data[is_pair := entries.row != entries.col]
    rows, columns = entries.row[is_pair].astype(np.int64), entries.col[is_pair].astype(np.int64)
    keys, mirrored = rows * matrix.shape[0] + columns, columns * matrix.shape[0] + rows
    is_near = values < threshold if is_distance else values > threshold
    if (rows < columns).any() and (rows > columns).any() and not np.isin(mirrored[is_near], keys).all():
        return True
    order = np.lexsort((values, rows))
    one, other = order[:-1], order[1:]
    is_forced = (rows[one] == rows[other]) & (values[other] < threshold / 4) & is_distance
    forced = columns[one[is_forced]] * matrix.shape[0] + columns[other[is_forced]]
    return not np.isin(forced, np.concatenate([keys, mirrored])).all()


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
        listed = matrix.data if issparse(matrix) else matrix
        if self.values == "distance" and listed.min(initial=0) < -NEGATIVE_ROUNDING * listed.max(initial=1):
            raise ValueError("Negative values in data are no distances; for similarities give values='similarity'")
        self.threshold_ = self._usual_threshold(matrix) if self.threshold is None else float(self.threshold)
        if self.threshold_ > 0 and (not is_given or is_symmetric_but_for_rounding(matrix)):
            decimals = DIGITS - 1 - math.floor(math.log10(self.threshold_))
            matrix = np.round((matrix.astype(np.float64, copy=False) + matrix.T) / 2, decimals)
            self.threshold_ = round(self.threshold_, decimals)
        if issparse(matrix) and omits_near_pairs(matrix, self.threshold_, self.values == "distance"):
            warnings.warn("the sparse matrix leaves out near pairs, as one of the k nearest neighbours does, and all "
                          "unlisted pairs count as far; list all within the threshold, as radius_neighbors_graph does",
                          InputWarning, stacklevel=2)
        if issparse(matrix) and self.values == "distance" and matrix.nnz > 2 and (matrix.data == 1).all():
            warnings.warn("all listed distances are 1, as in a graph of connectivity; build it with mode='distance'",
                          InputWarning, stacklevel=2)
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
        if issparse(matrix):
            entries = matrix.tocoo()
            listed = entries.data[entries.row != entries.col]
        else:
            listed = matrix[np.triu_indices_from(matrix, 1)]
        if len(listed) == 0:
            return 0.0
        if self.values != "distance":
            # Where all pairs are as similar as a sample is to itself, the samples are equal.
            are_equal = listed.min() == listed.max() == matrix.diagonal().max()
            return float(listed.max()) / 2 if are_equal else float(listed.mean() + listed.max()) / 2
        are_equal = listed.max() <= (EQUAL_WITHIN if self.metric in ("cosine", "correlation") else 0)
        return 1.0 if are_equal else float(listed.mean() + listed.min()) / 2

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.pairwise = self.metric == "precomputed"
        return tags
