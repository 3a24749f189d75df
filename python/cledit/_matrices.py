"""Square matrices, dense or sparse, as pairs."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from ._columns import Array, as_numbers, is_nan
from ._errors import InputError
from ._pairs import Pairs

# Entries this many roundings apart count as equal, since computed correlations and distances often are.
ROUNDINGS = 64
# Distances are often roots of differences of squares, whose errors are this many roundings of a typical square.
ROUNDINGS_OF_SQUARES = {np.dtype(np.float64): 100_000, np.dtype(np.float32): 64}
# Equal points are computed to be up to this far apart.
LEAST_DISTANCE = 1e-6


def require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the array has the shape {shape}, but a matrix has to be square; "
                         "give pairs as a list or a DataFrame, and features to cledit.ClusterEditing")


def differs(one: Array, other: Array) -> Array:
    result: Array = one != other
    if one.dtype == object:
        result &= ~(is_nan(one) & is_nan(other))
    if one.dtype.kind == "f" and result.any():
        result &= ~np.isclose(one, other, rtol=ROUNDINGS * np.finfo(one.dtype).eps, atol=0, equal_nan=True)
        if result.any() and (is_finite := np.isfinite(one)).any():
            error = ROUNDINGS_OF_SQUARES[one.dtype] * np.finfo(one.dtype).eps * np.median(np.abs(one[is_finite])) ** 2
            with np.errstate(invalid="ignore", over="ignore"):
                apart, size = np.abs(one - other), np.abs(one) + np.abs(other)
                # A filler for far pairs can be the typical value, so the two have to be close by themselves too.
                result &= ~((apart * size <= error) & (apart <= np.maximum(1e-4 * size, LEAST_DISTANCE)))
    return result


def asymmetry(pair: str, one: object, other: object) -> InputError:
    return InputError(f"the matrix is not symmetric: {pair} has {one} one way and {other} the other; "
                      "choose with duplicates= first, last, min, max, mean, median or sum")


def dense_pairs(array: Any, names: Sequence[Hashable] | None, keywords: Mapping[str, Any]) -> Pairs:
    matrix = as_numbers(array if isinstance(array, np.ndarray) else np.array(array, dtype=object))
    require_square(matrix.shape)
    takes_both = keywords.get("duplicates") is not None
    if not takes_both and (is_empty := is_nan(matrix)).any():
        matrix = np.where(is_empty, matrix.T, matrix)
    is_taken = np.ones(matrix.shape, dtype=bool) if takes_both else ~np.tri(len(matrix), k=-1, dtype=bool)
    u, v = np.nonzero(is_taken)
    upper = matrix[is_taken]
    pairs = Pairs(range(len(matrix)) if names is None else names, u, v, upper, is_matrix=True)
    if not takes_both and (is_odd := differs(upper, lower := matrix.T[is_taken])).any():
        at = int(is_odd.argmax())
        raise asymmetry(pairs.named(at), upper[at], lower[at])
    return pairs


def sparse_pairs(given: Any, keywords: Mapping[str, Any]) -> Pairs:
    """A matrix that fills only one triangle lists each pair once. SciPy adds up repeated entries."""
    require_square(given.shape)
    matrix = given.tocsr()
    if not matrix.has_canonical_format:
        matrix = matrix.copy()
        matrix.sum_duplicates()
    size = matrix.shape[0]
    rows = np.repeat(np.arange(size, dtype=matrix.indices.dtype), np.diff(matrix.indptr))
    pairs = Pairs(range(size), rows, matrix.indices, as_numbers(matrix.data), is_matrix=True)
    is_upper, is_lower = rows < matrix.indices, rows > matrix.indices
    if keywords.get("duplicates") is not None or not is_upper.any() or not is_lower.any():
        return pairs

    upper, lower, diagonal = pairs.where(is_upper), pairs.where(is_lower), pairs.where(rows == matrix.indices)
    starts = np.concatenate([[0], np.bincount(lower.u, minlength=size).cumsum()])
    narrow = np.int32 if max(size, matrix.nnz) < 2**31 else np.int64
    mirror = type(matrix)((matrix.data[is_lower], lower.v.astype(narrow), starts.astype(narrow)), matrix.shape).tocsc()
    if (np.array_equal(mirror.indices, upper.v)
            and np.array_equal(np.diff(mirror.indptr), np.bincount(upper.u, minlength=size))):
        pairs, is_odd = upper, differs(as_numbers(matrix.data[is_upper]), as_numbers(mirror.data))
    else:
        is_odd = ~np.isin(rows.astype(np.int64) * size + matrix.indices, matrix.indices.astype(np.int64) * size + rows)
    if is_odd.any():
        at = int(is_odd.argmax())
        u, v = pairs.u[at], pairs.v[at]
        raise asymmetry(pairs.named(at), matrix[u, v], matrix[v, u] or "nothing")
    return upper.joined(diagonal)
