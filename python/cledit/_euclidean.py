"""Euclidean distances: bounds for a whole tile from one matrix product, and true values from the differences."""

from typing import Any

import numpy as np
from scipy.sparse import issparse

from ._columns import Array
from ._errors import InputError

# So many coordinates are subtracted at a time, which stay in the cache.
COORDINATES_AT_ONCE = 1 << 16


class Euclidean:
    """The product gives |x|² + |y|² - 2xy, whose error grows with the distance of x and y from the centre."""

    def __init__(self, samples: Any) -> None:
        self._samples = samples
        if issparse(samples):
            squares = np.asarray(samples.multiply(samples).sum(axis=1)).ravel()
            self._terms = int(np.diff(samples.indptr).max(initial=1))
        else:
            centred = samples - np.median(samples, axis=0)
            squares, self._terms = np.square(centred).sum(axis=1), samples.shape[1]
        if not np.isfinite(4 * squares).all():
            raise InputError("the samples are too large for their distances to be computed")
        # The product errs by at most the sum of the errors of a pair's two samples, centring and squares included.
        self._errors = 4 * (self._terms + 8) * np.finfo(np.float64).eps * squares
        self._low_squares = squares - self._errors
        if not issparse(samples):
            ones = np.ones(len(squares))
            self._left = np.column_stack([centred, self._low_squares, ones])
            self._right = np.column_stack([-2 * centred, ones, self._low_squares])

    def least_squares(self, rows: Array, columns: Array) -> Array:
        """No squared distance is below these."""
        if not issparse(self._samples):
            return np.asarray(self._left[rows] @ self._right[columns].T)
        product = (self._samples[rows] @ self._samples[columns].T).toarray()
        return np.asarray(self._low_squares[rows, None] + self._low_squares[columns] - 2 * product)

    def bounds(self, rows: Array, columns: Array) -> tuple[Array, Array]:
        """Each distance lies between the two."""
        least = self.least_squares(rows, columns)
        most = least + 2 * (self._errors[rows, None] + self._errors[columns])
        return np.sqrt(np.maximum(least, 0)), np.sqrt(np.maximum(most, 0))

    def of_pairs(self, u: Array, v: Array) -> Array:
        squares = np.empty(len(u))
        step = 1 + COORDINATES_AT_ONCE // self._terms
        for run in (slice(at, at + step) for at in range(0, len(u), step)):
            if issparse(self._samples):
                apart = self._samples[u[run]] - self._samples[v[run]]
                squares[run] = np.asarray(apart.multiply(apart).sum(axis=1)).ravel()
            else:
                apart = self._samples.take(u[run], axis=0) - self._samples.take(v[run], axis=0)
                squares[run] = np.einsum("ij,ij->i", apart, apart)
        return np.sqrt(squares)
