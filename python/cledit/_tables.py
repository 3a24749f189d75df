"""Any kind of table, as headings and columns. Nothing here decides what a column means."""

import os
import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

import numpy as np

from ._errors import InputError
from ._pairs import Array


@dataclass
class Table:
    headings: list[Hashable]
    length: int
    column: Callable[[int], Array]  # What is missing is None or NaN.
    first_rows: Callable[[int], Sequence[Sequence[Any]]]
    index: "Table | None" = None  # That of a pandas frame.

    def after(self, front: "Table") -> "Table":
        width = len(front.headings)
        return Table(front.headings + self.headings, self.length,
                     lambda i: front.column(i) if i < width else self.column(i - width),
                     lambda count: [(*a, *b) for a, b in zip(front.first_rows(count), self.first_rows(count))])


def is_a(graph: object, module: str, name: str) -> bool:
    """A library is looked at only if the caller has imported it."""
    return module in sys.modules and isinstance(graph, getattr(sys.modules[module], name))


def is_missing(cell: Any) -> bool:
    return cell is None or (is_a(cell, "pandas.api.typing", "NAType")) or bool(cell != cell)


def array_of(series: Any) -> Array:
    """NumPy cannot convert every library's own mark for a missing value."""
    array: Array = series.to_numpy()
    if array.dtype.kind in "mM":
        array = np.fromiter(series.to_list(), dtype=object)
    return np.where(series.is_null().to_numpy(), np.array(None), array) if array.dtype == object else array


def table_of_index(index: Any) -> Table:
    """Two levels are the ends of a pair, unless their names say otherwise."""
    def level(i: int) -> Array:
        return np.fromiter(index.get_level_values(i), dtype=object)

    headings = ["source", "target"] if list(index.names) == [None, None] else list(index.names)
    return Table(headings, len(index), level,
                 lambda count: [row if index.nlevels > 1 else (row,) for row in index[:count]])


def table_of_frame(frame: Any) -> Table | None:
    import narwhals.stable.v1 as narwhals

    index, headings = None, None
    if is_a(frame, "pyarrow", "RecordBatch"):
        frame = sys.modules["pyarrow"].Table.from_batches([frame])
    if is_a(frame, "pyarrow", "Table") and frame.schema.pandas_metadata and find_spec("pandas"):
        frame = frame.to_pandas()
    if is_a(frame, "pandas", "Series") and frame.index.nlevels == 2:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    if is_a(frame, "pandas", "DataFrame"):
        index = table_of_index(frame.index)
        # Narwhals wants each heading once, and tells names from positions by their type.
        headings, frame = list(frame.columns), frame.set_axis([f"c{i}" for i in range(frame.shape[1])], axis=1)
    table = narwhals.from_native(frame, pass_through=True)
    if isinstance(table, narwhals.LazyFrame):
        table = table.collect()
    if not isinstance(table, narwhals.DataFrame):
        return None
    names = list(table.columns)
    return Table(headings or list(names), len(table), lambda i: array_of(table.get_column(names[i])),
                 lambda count: table.head(count).rows(), index)


def table_of_records(records: Array) -> Table:
    """A field that holds both ends, as dedupe's "pairs" does, becomes two columns."""
    columns: list[tuple[Hashable, Array]] = []
    for name in records.dtype.names or ():
        if records[name].shape[1:] == (2,):
            columns += zip(("source", "target"), records[name].T)
        elif records[name].ndim == 1:
            columns.append((name, records[name]))
        else:
            raise InputError(f"the field {name!r} has the shape {records[name].shape}, which is no column or pair")
    return Table([heading for heading, _ in columns], len(records), lambda i: columns[i][1],
                 lambda count: list(zip(*(column[:count] for _, column in columns))))


def as_table_if_parquet(given: Any) -> Any:
    if isinstance(given, str | os.PathLike) and os.path.isfile(given) and is_parquet(os.fspath(given)):
        return read_parquet(os.fspath(given))
    return given


def is_parquet(path: str) -> bool:
    with open(path, "rb") as file:
        start = file.read(5)
    return start[:4] == b"PAR1" and start[4:] < b" "


def read_parquet(path: str) -> Any:
    """pandas goes first, since only it knows which columns were its index."""
    import narwhals.stable.v1 as narwhals

    backends: list[Any] = ["pandas", "pyarrow"] if find_spec("pyarrow") else []
    backends.append("polars")
    for backend in (name for name in backends if find_spec(name)):
        try:
            return narwhals.read_parquet(path, backend=backend).to_native()
        except Exception as error:  # Each library has its own.
            raise InputError(f"{path}: the Parquet file cannot be read: {error}") from None
    raise InputError(f"{path}: reading Parquet needs the package pyarrow or polars")
