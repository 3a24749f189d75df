"""Any kind of table, as headings and columns. Nothing here decides what a column means."""

import os
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ._columns import Array, cells_of, is_a, items_of, objects, of_codes
from ._errors import InputError


@dataclass
class Table:
    headings: list[Hashable]
    length: int
    part: Callable[[int, slice], Array]  # Some rows of a column, as cells_of() gives them.
    index: "Table | None" = None  # That of a pandas frame.

    def column(self, i: int) -> Array:
        return self.part(i, slice(None))

    def first_rows(self, count: int) -> list[tuple[Any, ...]]:
        return list(zip(*(items_of(self.part(i, slice(count))) for i in range(len(self.headings)))))

    def after(self, front: "Table") -> "Table":
        width = len(front.headings)
        return Table(front.headings + self.headings, self.length,
                     lambda i, rows: front.part(i, rows) if i < width else self.part(i - width, rows))


def table_of_index(index: Any) -> Table:
    """Two levels are the ends of a pair, unless their names say otherwise."""
    def level(i: int, rows: slice) -> Array:
        is_multiple = is_a(index, "pandas", "MultiIndex")
        return of_codes(index.levels[i], index.codes[i][rows]) if is_multiple else cells_of(index[rows])

    return Table(["source", "target"] if list(index.names) == [None, None] else list(index.names), len(index), level)


def table_of_frame(frame: Any) -> Table | None:
    import narwhals.stable.v1 as narwhals

    if is_a(frame, "pyarrow", "Table", "RecordBatch"):
        if not (frame.schema.pandas_metadata and find_spec("pandas")):
            return Table(list(frame.schema.names), len(frame), lambda i, rows: cells_of(frame.column(i)[rows]))
        # Only pandas knows which columns were its index. Its own types would make floats of numbers beside a null.
        frame = frame.to_pandas(types_mapper=import_module("pandas").ArrowDtype)
    if is_a(frame, "pandas", "Series") and frame.index.nlevels == 2:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    if is_a(frame, "pandas", "DataFrame"):
        columns = cache(lambda i: frame.iloc[:, i])
        return Table(list(frame.columns), len(frame), lambda i, rows: cells_of(columns(i).iloc[rows]),
                     table_of_index(frame.index))
    table = narwhals.from_native(frame, pass_through=True)
    if isinstance(table, narwhals.LazyFrame):
        return table_of_frame(table.collect().to_native())
    if not isinstance(table, narwhals.DataFrame):
        return None

    def part(i: int, rows: slice) -> Array:
        series = table.get_column(names[i])[rows]
        native = series.to_native()
        return cells_of(native) if is_a(native, "polars", "Series") else objects(series.to_list())

    names = list(table.columns)
    return Table(list(names), len(table), part)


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
    return Table([heading for heading, _ in columns], len(records), lambda i, rows: cells_of(columns[i][1][rows]))


def as_table_if_parquet(given: Any) -> Any:
    if isinstance(given, str | os.PathLike) and os.path.isfile(given) and is_parquet(os.fspath(given)):
        return read_parquet(os.fspath(given))
    return given


def is_parquet(path: str) -> bool:
    with open(path, "rb") as file:
        start = file.read(5)
    return start[:4] == b"PAR1" and start[4:] < b" "


def read_parquet(path: str) -> Any:
    import narwhals.stable.v1 as narwhals

    backends: list[Any] = ["pyarrow", "polars"]
    for backend in (name for name in backends if find_spec(name)):
        try:
            return narwhals.read_parquet(path, backend=backend).to_native()
        except Exception as error:  # Each library has its own.
            raise InputError(f"{path}: the Parquet file cannot be read: {error}") from None
    raise InputError(f"{path}: reading Parquet needs the package pyarrow or polars")
