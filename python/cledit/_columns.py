"""A column of any library as a NumPy array with the same values, and those values as numbers or as text.

A column of floats stays one, with NaN for a null. Whole numbers and booleans keep their type if they have no null. All
else becomes Python's own objects, with None for a null.
"""

import sys
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Array = NDArray[Any]

# Up to here, a float holds every whole number.
LARGEST_EXACT = 2 ** 53


def is_a(given: object, module: str, *names: str) -> bool:
    """A library is looked at only if the caller has imported it."""
    return module in sys.modules and isinstance(given, tuple(getattr(sys.modules[module], name) for name in names))


def is_missing(cell: Any) -> bool:
    if isinstance(cell, np.ndarray):
        return False
    if cell is None or is_a(cell, "pandas.api.typing", "NAType"):
        return True
    differs = cell != cell
    return differs is True or differs is np.True_


def objects(cells: Iterable[Any]) -> Array:
    return np.fromiter(cells, dtype=object)


def with_nulls(cells: Array, is_null: Array) -> Array:
    if not is_null.any():
        return cells
    filled = cells.astype(cells.dtype if cells.dtype.kind == "f" else object)
    filled[is_null] = None
    return filled


def of_times(times: Array) -> Array:
    """Python's own times end at the microsecond, so finer ones stay NumPy's."""
    is_null = np.isnat(times)
    if np.datetime_data(times.dtype)[0] in ("ns", "ps", "fs", "as"):
        coarse = times.astype(times.dtype.kind + "8[us]")
        if not (is_null | (coarse == times)).all():
            return with_nulls(objects(times), is_null)
        times = coarse
    return times.astype(object)


def of_numpy(array: Array) -> Array:
    data = np.asarray(array)
    cells = of_times(data.ravel()).reshape(data.shape) if data.dtype.kind in "mM" else data
    return with_nulls(cells, np.ma.getmaskarray(array)) if np.ma.isMaskedArray(array) else cells


def of_nanoseconds(counts: Array, is_point: bool) -> Array | None:
    """The counts as NumPy's times, or None if all are whole microseconds. A time of day is the span since midnight."""
    if not any(count is not None and count % 1000 for count in counts.tolist()):
        return None
    kind = np.datetime64 if is_point else np.timedelta64
    return objects(None if count is None else kind(count, "ns") for count in counts.tolist())


def of_lists(lists: list[Any]) -> Array:
    return objects(None if items is None else objects(items) for items in lists)


def of_arrow(column: Any) -> Array:
    types = sys.modules["pyarrow"].types
    if types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    kind = column.type
    is_list = types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind)
    is_whole = types.is_integer(kind) or types.is_boolean(kind)
    if (types.is_floating(kind.value_type if is_list else kind) or (is_whole and column.null_count == 0)
            or types.is_string(kind) or types.is_large_string(kind)):
        return np.asarray(column.to_numpy(zero_copy_only=False))
    if getattr(kind, "unit", "") == "ns":
        if (fine := of_nanoseconds(of_arrow(column.cast("int64")), types.is_timestamp(kind))) is not None:
            return fine
    return of_lists(column.to_pylist()) if is_list else objects(column.to_pylist())


def of_polars(column: Any) -> Array:
    polars, kind = sys.modules["polars"], column.dtype
    is_whole = (kind.is_integer() and "128" not in str(kind)) or kind == polars.Boolean
    if kind.is_float() or (is_whole and column.null_count() == 0):
        return np.asarray(column.to_numpy())
    if kind == polars.Time or getattr(kind, "time_unit", "") == "ns":
        if (fine := of_nanoseconds(of_polars(column.to_physical()), kind == polars.Datetime)) is not None:
            return fine
    if kind in (polars.List, polars.Array):
        if kind.inner.is_float():
            return objects(None if items is None else items.to_numpy() for items in column)
        return of_lists(column.to_list())
    return objects(column.to_list())


def of_codes(categories: Any, codes: Array) -> Array:
    """The code -1 is a null."""
    cells = cells_of(categories)
    return with_nulls(cells[codes] if len(cells) else np.empty(len(codes), dtype=object), codes < 0)


def of_pandas(column: Any) -> Array:
    kind = column.dtype
    if is_a(kind, "pandas", "CategoricalDtype"):
        return of_codes(kind.categories, column.array.codes)
    if is_a(kind, "pandas", "ArrowDtype"):
        return of_arrow(column.array.__arrow_array__())
    if isinstance(kind, np.dtype) and kind.kind in "biuf":
        return np.asarray(column)
    is_null = np.asarray(column.isna())
    if hasattr(kind, "numpy_dtype") and kind.kind in "biuf":
        return with_nulls(column.to_numpy(dtype=kind.numpy_dtype, na_value=kind.numpy_dtype.type(0)), is_null)
    return with_nulls(np.asarray(column.astype(object)), is_null)


def cells_of(column: Any) -> Array:
    """Of a column of NumPy, pandas, Polars or Arrow, or of any other items."""
    if isinstance(column, np.ndarray):
        return of_numpy(column)
    if is_a(column, "pyarrow", "Array", "ChunkedArray"):
        return of_arrow(column)
    if is_a(column, "polars", "Series"):
        return of_polars(column)
    if is_a(column, "pandas.api.extensions", "ExtensionArray"):
        column = sys.modules["pandas"].Series(column)
    is_flat = is_a(column, "pandas", "Series", "Index") and not is_a(column, "pandas", "MultiIndex")
    return of_pandas(column) if is_flat else objects(column)


def items_of(column: Any) -> list[Any]:
    """As Python's own objects."""
    return list(cells_of(column).tolist())


def text_of(cell: Any) -> str:
    return "" if is_missing(cell) else str(cell.tolist() if isinstance(cell, np.ndarray) else cell)


def texts_of(cells: Array) -> list[str]:
    if cells.dtype.kind in "iub":
        return list(map(str, cells.tolist()))
    return [cell if type(cell) is str else text_of(cell) for cell in cells.tolist()]


def decimal_of(cell: Any) -> Decimal:
    if isinstance(cell, Integral | np.bool_):
        return Decimal(int(cell))
    if isinstance(cell, Fraction):
        # Digits beyond the library's 18 tell it that the number is rounded.
        return Context(prec=40).divide(cell.numerator, cell.denominator)
    try:
        return Decimal("NaN" if is_missing(cell) else cell.decode() if isinstance(cell, bytes) else str(cell))
    except ArithmeticError:
        pass
    try:
        return Decimal(str(float(cell)))
    except (TypeError, ValueError):
        raise InputError(f"a weight is not a number: {cell!r}") from None


def as_decimals(numbers: Array) -> Array:
    return objects(map(decimal_of, numbers.flat)).reshape(numbers.shape)


def as_numbers(values: Any) -> Array:
    """In a type that the library takes: int64, float32, float64, or Decimal where those would lose a digit.

    A null becomes NaN.
    """
    array = cells_of(values)
    kind = array.dtype.kind
    if kind == "c":
        raise InputError("the weights are complex numbers")
    if kind in "bi" or (kind == "u" and array.max(initial=0) < 2 ** 63):
        return array.astype(np.int64, copy=False)
    if kind == "f" and array.dtype.itemsize <= 8:
        return array if array.dtype == np.float32 else array.astype(np.float64, copy=False)
    types = set(map(type, array.flat))
    wholes = {each for each in types if issubclass(each, Integral | np.bool_)}
    if kind == "O" and types - wholes <= {float, np.float64, type(None)}:
        try:
            numbers = array.astype(np.int64 if types == wholes else np.float64)
        except OverflowError:
            return as_decimals(array)
        if types == wholes or not wholes or not (np.abs(numbers[np.isfinite(numbers)]) >= LARGEST_EXACT).any():
            return numbers
    return array.astype(np.float32) if types == {np.float32} else as_decimals(array)


def is_nan(numbers: Array) -> Array:
    return np.asarray(numbers != numbers)


def in_one_type(columns: list[Array]) -> list[Array]:
    """Converts columns of numbers so that NumPy can put them side by side without a loss."""
    def fits_a_float(column: Array) -> bool:
        is_small = column.dtype.kind == "i" and np.abs(column).max(initial=0) < LARGEST_EXACT
        return bool(is_small or column.dtype == np.float64)

    if len({column.dtype for column in columns}) <= 1 or all(map(fits_a_float, columns)):
        return columns
    return [as_decimals(column) for column in columns]
