"""The distances of many points, a tile at a time."""

import math
import time
from collections.abc import Callable, Iterator
from numbers import Integral
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, hstack, issparse
from sklearn import config_context
from sklearn.metrics import pairwise_distances

from ._columns import LARGEST_EXACT, Array
from ._errors import InputError
from ._euclidean import Euclidean
from ._tables import table_of_frame

# A tile of this side stays in the cache. A metric in Python takes a smaller one, so that the time limit is seen.
SIDE, SIDE_IN_PYTHON = 384, 48
# A computed distance may be this far below 0, as a share of the greatest.
NEGATIVE_ROUNDING = 1e-6
# What is kept back from a time limit for each pair that was found, to give a clustering of them.
SECONDS_PER_PAIR = 0.7e-6
EUCLIDEAN = ("euclidean", "l2", "nan_euclidean")
# Under these metrics, a shift of all points changes no distance.
OF_DIFFERENCES = (*EUCLIDEAN, "sqeuclidean", "seuclidean", "mahalanobis", "minkowski", "chebyshev", "manhattan", "l1",
                  "cityblock")


def require_distances(values: Array) -> None:
    if np.isnan(least := values.min(initial=0)):
        raise InputError("a distance is NaN")
    if least < 0 and least < -NEGATIVE_ROUNDING * values.max(initial=1):
        raise ValueError("Negative values in data are no distances; for similarities give values='similarity'")


def in_chunks(items: Array, side: int) -> list[Array]:
    return [items[at:at + side] for at in range(0, len(items), side)]


def without_lost_digits(samples: Any, given: Any) -> Any:
    """Shifts each column of whole numbers that have more digits than a float, such as times in nanoseconds.

    `samples` are the floats that were made of `given`. The metric has to be one OF_DIFFERENCES.
    """
    largest = abs(samples).max(axis=0)
    long = np.flatnonzero(np.ravel(largest.toarray() if issparse(largest) else largest) >= LARGEST_EXACT).tolist()
    if not long:
        return samples
    table = table_of_frame(given) if hasattr(type(given), "columns") else None
    kind = None if hasattr(given, "dtype") else object
    rows: Any = given.tocsc() if issparse(given) else np.array(given, dtype=kind)
    shifted = {}
    for i in long:
        cells = table.column(i) if table else rows[:, [i]].toarray().ravel() if issparse(rows) else rows[:, i]
        cells = cells.astype(np.int64) if cells.dtype.kind in "mM" else cells
        if all(isinstance(cell, Integral) for cell in cells):
            middle = int(np.sort(cells)[len(cells) // 2])
            shifted[i] = [float(int(cell) - middle) for cell in cells]
    if not shifted:
        return samples
    others = samples[:, np.setdiff1d(np.arange(samples.shape[1]), list(shifted))]
    columns = np.column_stack(list(shifted.values()))
    return hstack([others, csr_matrix(columns)], format="csr") if issparse(samples) else np.hstack([others, columns])


def differ_in_seven_digits(least: Array, most: Array) -> Array:
    return np.asarray(least < (1 - 1e-7) * most)


class Points:
    def __init__(self, samples: Any, metric: Any) -> None:
        self.count: int = samples.shape[0]
        self._samples, self._metric = samples.astype(np.float64), metric
        self._side = SIDE_IN_PYTHON if callable(metric) else SIDE
        self._euclidean = Euclidean(self._samples) if metric in EUCLIDEAN else None
        # These metrics depend on all samples, and not only on those of a tile.
        self._parameters = {}
        if metric == "seuclidean" and not issparse(samples):
            self._parameters["V"] = self._samples.var(axis=0, ddof=1)
        if metric == "mahalanobis" and not issparse(samples):
            self._parameters["VI"] = np.linalg.inv(np.atleast_2d(np.cov(self._samples.T))).T

    def distances(self, rows: Array, columns: Array,
                  differ: Callable[[Array, Array], Array] = differ_in_seven_digits) -> Array:
        """The distances of a tile. A Euclidean one is its lower bound, unless `differ` tells that from the upper."""
        if self._euclidean:
            least, most = self._euclidean.bounds(rows, columns)
            i, j = np.nonzero(differ(least, most))
            least[i, j] = self._euclidean.of_pairs(rows[i], columns[j])
            return least
        with config_context(assume_finite=True, skip_parameter_validation=True):
            tile: Array = pairwise_distances(self._samples[rows], self._samples[columns], metric=self._metric,
                                             **self._parameters)
        if np.isnan(tile).any():
            tile[rows[:, None] == columns] = 0
        require_distances(tile)
        return tile

    def sample(self) -> Array:
        """The distances of some pairs at random."""
        order = np.random.default_rng(0).permutation(self.count)
        side = min(self._side, self.count // 2)
        return self.distances(order[:side], order[side:9 * side]).ravel() if side else np.empty(0)

    def all_in_tiles(self) -> Iterator[Array]:
        """Each pair once, in such an order that any first part is a fair sample."""
        chunks = in_chunks(np.random.default_rng(0).permutation(self.count), self._side)
        for i, rows in enumerate(chunks):
            yield from (self.distances(rows, columns).ravel() for columns in chunks[:i])
            yield self.distances(rows, rows)[np.triu_indices(len(rows), 1)]

    def _cells(self, members: Array) -> list[Array]:
        """Halves a set along its widest coordinate until it fits a tile."""
        if len(members) <= self._side:
            return [members]
        own = self._samples[members]
        half = math.ceil(len(members) / self._side / 2) * self._side
        members = members[np.argpartition(own[:, own[::1 + len(own) // 1000].var(axis=0).argmax()], half)]
        return self._cells(members[:half]) + self._cells(members[half:])

    def _tiles(self, radius: float) -> Iterator[tuple[Array, Array]]:
        """Those that may have near pairs. The nearest come first, in case the time runs out."""
        everyone = np.arange(self.count, dtype=np.uint32)
        if issparse(self._samples):
            cells = in_chunks(everyone, self._side)
            return ((cells[i], cells[i + step]) for step in range(len(cells)) for i in range(len(cells) - step))
        cells = self._cells(everyone)
        low, centre, high = (np.array([of(self._samples[cell], axis=0) for cell in cells])
                             for of in (np.min, np.mean, np.max))
        found = []
        for i in range(len(cells)):
            between = np.linalg.norm(np.maximum(0, np.maximum(low[i:] - high[i], low[i] - high[i:])), axis=1)
            others = i + np.flatnonzero((between <= radius) | (not self._euclidean))
            found.append((np.full(len(others), i), others, np.linalg.norm(centre[others] - centre[i], axis=1)))
        first, second, apart = map(np.concatenate, zip(*found))
        return ((cells[first[at]], cells[second[at]]) for at in np.argsort(apart, kind="stable"))

    def _near_pairs_of_tile(self, rows: Array, columns: Array, radius: float) -> tuple[Array, Array, Array]:
        tile = self._euclidean.least_squares(rows, columns) if self._euclidean else self.distances(rows, columns)
        i, j = np.divmod(np.flatnonzero(tile <= (radius * radius if self._euclidean else radius)), len(columns))
        if rows is columns:
            i, j = i[i < j], j[i < j]
        u, v = rows[i], columns[j]
        if not self._euclidean or len(u) == 0:
            return u, v, tile[i, j]
        distances = self._euclidean.of_pairs(u, v)
        is_near = distances <= radius
        return u[is_near], v[is_near], distances[is_near]

    def near_pairs(self, radius: float, deadline: float) -> tuple[Array, Array, Array, bool]:
        """The ends and distances of the pairs within `radius`, and whether the time sufficed to find them all."""
        found = [(np.empty(0, dtype=np.uint32), np.empty(0, dtype=np.uint32), np.empty(0))]
        is_whole = True
        for rows, columns in self._tiles(radius):
            if len(found) > 1 and time.monotonic() > deadline:
                is_whole = False
                break
            found.append(self._near_pairs_of_tile(rows, columns, radius))
            deadline -= SECONDS_PER_PAIR * len(found[-1][0])
        u, v, distances = map(np.concatenate, zip(*found))
        return u, v, distances, is_whole

    def of_pairs(self, u: Array, v: Array) -> Array:
        if self._euclidean:
            return self._euclidean.of_pairs(u, v)
        # Pairs that follow each other share many ends, so a run of them fills a tile well.
        result = np.empty(len(u))
        for run in in_chunks(np.arange(len(u)), self._side if self._side == SIDE else 1):
            (rows, i), (columns, j) = (np.unique(end[run], return_inverse=True) for end in (u, v))
            result[run] = self.distances(rows, columns)[i, j]
        return result
