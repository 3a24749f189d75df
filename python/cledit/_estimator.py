"""The scikit-learn clusterer."""

import math
import time
import warnings
from collections.abc import Iterable
from numbers import Integral
from typing import Any, Self

import numpy as np
from scipy.sparse import issparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_random_state
from sklearn.utils.validation import validate_data

from . import _native
from ._columns import Array
from ._errors import InputWarning
from ._matrices import differs
from ._near_pairs import Scale, Settings, solve_points
from ._points import EUCLIDEAN, OF_DIFFERENCES, Points, require_distances, without_lost_digits
from ._result import Result
from ._solving import solve

# Computed distances keep this many digits of the threshold. More would only slow the proof.
DIGITS = 6
# Equal samples are computed to have up to this cosine distance.
EQUAL_WITHIN = 1e-14
# Below this, the squares of distances leave the range of a float.
LEAST_THRESHOLD = 1e-140
SPARSE_METRICS = ("precomputed", "cosine", "manhattan", "l1", "cityblock", *EUCLIDEAN)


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


def with_short_indices(matrix: Any) -> Any:
    """scikit-learn's sparse metrics take only indices of 32 bits."""
    if matrix.indices.dtype == np.int32 or max(*matrix.shape, matrix.nnz) >= 2 ** 31:
        return matrix
    return type(matrix)((matrix.data, matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)), matrix.shape)


def decimals_for(threshold: float) -> int:
    return DIGITS - 1 - (math.floor(math.log10(abs(threshold))) if threshold else 0)


class ClusterEditing(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters samples so that near pairs are together and far pairs apart, at the least proven cost.

    A pair costs its distance's difference from the threshold if it ends up on the wrong side.

    Parameters
    ----------
    threshold : float, default=None
        Pairs nearer than this belong together. None takes the middle between the nearest pair and the mean of all.
    metric : str or callable, default="euclidean"
        Any of `sklearn.metrics.pairwise_distances`. With "precomputed", X is a square matrix, dense or sparse.
    values : {"distance", "similarity"}, default="distance"
        What a precomputed matrix holds.
    n_clusters, clusters : int, default=None
        Two names for the exact number of clusters. With None the threshold decides it.
    max_cluster_size : int, default=None
        The most samples that a cluster may have. Not with a number of clusters.
    time_limit : float or None, default=60
        In seconds, for the whole fit. The best clustering so far is then kept, with a ConvergenceWarning.
    n_jobs : int, default=None
        Threads. None is one, which repeats exactly, and -1 is all.
    random_state : int or RandomState, default=None
        Takes the place of `seed`, unless it is None.
    seed : int, default=0
        The random seed.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
        The cluster of each sample, from 0.
    n_clusters_ : int
        How many clusters were found.
    threshold_ : float
        The threshold that was used.
    result_ : cledit.Result
        The cost and its proven bound.

    Examples
    --------
    >>> from cledit import ClusterEditing
    >>> fitted = ClusterEditing(threshold=2).fit([[0, 0], [0, 1], [5, 5], [5, 6], [1, 0]])
    >>> fitted.labels_.tolist(), fitted.result_.status
    ([0, 0, 1, 1, 0], 'optimal')
    """

    # For an estimator that was pickled without them.
    n_clusters: int | None = None
    random_state: Any = None
    max_cluster_size: int | None = None

    def __init__(self, threshold: float | None = None, *, metric: Any = "euclidean", values: Any = "distance",
                 clusters: int | None = None, time_limit: float | None = 60, n_jobs: int | None = None,
                 seed: int = 0, n_clusters: int | None = None, random_state: Any = None,
                 max_cluster_size: int | None = None) -> None:
        self.threshold = threshold
        self.metric = metric
        self.values = values
        self.clusters = clusters
        self.time_limit = time_limit
        self.n_jobs = n_jobs
        self.seed = seed
        self.n_clusters = n_clusters
        self.random_state = random_state
        self.max_cluster_size = max_cluster_size

    def fit(self, X: Any, y: object = None) -> Self:
        """Clusters the rows of X. y is ignored."""
        if not (self.time_limit is None or self.time_limit >= 0):
            raise ValueError(f"time_limit= takes seconds, not {self.time_limit!r}")
        deadline = time.monotonic() + (math.inf if self.time_limit is None else self.time_limit)
        given, X = X, validate_data(self, X, accept_sparse="csr", dtype=[np.float64, np.float32])
        X = without_lost_digits(X, given) if self.metric in OF_DIFFERENCES else X
        X = with_short_indices(X) if issparse(X) else X
        if self.threshold is not None and not math.isfinite(float(self.threshold)):
            raise ValueError(f"threshold= takes a finite number, not {self.threshold!r}")
        if None not in (self.clusters, self.n_clusters) and self.clusters != self.n_clusters:
            raise ValueError("n_clusters= and clusters= are one thing, but differ")
        count = self.clusters if self.n_clusters is None else self.n_clusters
        if count is not None and self.max_cluster_size is not None:
            raise ValueError("a number of clusters and max_cluster_size= exclude each other")
        seed = self.seed if self.random_state is None else self.random_state
        if self.random_state is not None and not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(2 ** 31)

        def keywords() -> dict[str, Any]:
            return {"clusters": count, "max_cluster_size": self.max_cluster_size, "seed": seed,
                    "time_limit": None if self.time_limit is None else max(0.0, deadline - time.monotonic()),
                    "threads": 1 if self.n_jobs is None else self.n_jobs if self.n_jobs > 0 else None}

        if self.metric == "precomputed":
            self.result_ = self._solve_matrix(X, keywords)
        else:
            self.result_ = self._solve_samples(X, deadline, keywords)
        if len(self.result_.labels) == 0:
            raise ValueError(f"no clustering of n_samples={X.shape[0]} into {count} clusters was found")
        if self.result_.status != "optimal":
            cause = self.result_.notes[-1] if self.result_.cost == math.inf else "the solve stopped before a proof"
            percent = _native.in_percent(self.result_.gap)
            warnings.warn(f"{cause}; the gap is {percent:.2f}%. A longer time_limit= may close it",
                          ConvergenceWarning, stacklevel=2)
        self.labels_ = self.result_.labels
        self.n_clusters_ = len(self.result_.representatives)
        return self

    def _solve_samples(self, samples: Any, deadline: float, keywords: Settings) -> Result:
        if self.values != "distance":
            raise ValueError("values='similarity' needs metric='precomputed'")
        points = Points(samples, self.metric)
        if self.threshold is None:
            now = time.monotonic()
            threshold = self._usual_distance(points.all_in_tiles(), now + (deadline - now) / 4)
        else:
            threshold = float(self.threshold)
        if 0 < threshold < LEAST_THRESHOLD:
            raise ValueError(f"the threshold {threshold:g} is too small to compute with; scale the samples up")
        self.threshold_ = round(threshold, decimals := decimals_for(threshold))
        return solve_points(points, Scale(self.threshold_, decimals), deadline, keywords)

    def _solve_matrix(self, matrix: Any, keywords: Settings) -> Result:
        if self.values == "distance":
            require_distances(matrix.data if issparse(matrix) else matrix)
        self.threshold_ = self._usual_threshold(matrix) if self.threshold is None else float(self.threshold)
        if self.threshold_ > 0 and is_symmetric_but_for_rounding(matrix):
            decimals = decimals_for(self.threshold_)
            matrix = np.round((matrix.astype(np.float64, copy=False) + matrix.T) / 2, decimals)
            self.threshold_ = round(self.threshold_, decimals)
        if issparse(matrix) and omits_near_pairs(matrix, self.threshold_, self.values == "distance"):
            warnings.warn("the sparse matrix leaves out near pairs, as one of the k nearest neighbours does, and all "
                          "unlisted pairs count as far; list all within the threshold, as radius_neighbors_graph does",
                          InputWarning, stacklevel=3)
        if issparse(matrix) and self.values == "distance" and matrix.nnz > 2 and (matrix.data == 1).all():
            warnings.warn("all listed distances are 1, as in a graph of connectivity; build it with mode='distance'",
                          InputWarning, stacklevel=3)
        # A sparse matrix of neighbours lists some pairs one way only.
        duplicates: Any = ("min" if self.values == "distance" else "max") if issparse(matrix) else None
        return solve(matrix, threshold=self.threshold_, values=self.values, duplicates=duplicates, **keywords())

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
        return self._usual_distance([listed], math.inf)

    def _usual_distance(self, tiles: Iterable[Array], deadline: float) -> float:
        """After the deadline it goes by the tiles so far."""
        least, most, total, count = math.inf, 0.0, 0.0, 0
        for tile in tiles:
            least, most = float(tile.min(initial=least)), float(tile.max(initial=most))
            total, count = total + float(tile.sum(dtype=np.float64)), count + len(tile)
            if time.monotonic() > deadline:
                break
        are_equal = most <= (EQUAL_WITHIN if self.metric in ("cosine", "correlation") else 0)
        return 0.0 if count == 0 else 1.0 if are_equal else (total / count + least) / 2

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = callable(self.metric) or self.metric in SPARSE_METRICS
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.positive_only = self.metric == "precomputed" and self.values == "distance"
        return tags
