"""The table of all vertices. The library says which column names them, by the rules for a file."""

import os
import re
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, cells_of, is_a, items_of, objects, text_of, texts_of
from ._tables import as_table_if_parquet, table_of_frame, table_of_records

Columns = list[tuple[Hashable, Array]]


def is_whole(text: str) -> bool:
    """Whether it is how Python writes an int."""
    return re.fullmatch(r"0|-?[1-9][0-9]{0,30}", text) is not None


def holds_arrays(cells: Array) -> bool:
    return cells.dtype == object and np.ndarray in map(type, cells)


def text_table(columns: Columns, used: Collection[str] = ()) -> list[list[str]]:
    """A column of arrays, such as embeddings, would make a vast text. It is blank unless `used` has its heading."""
    def texts(heading: Hashable, cells: Array) -> list[str]:
        return [""] * len(cells) if holds_arrays(cells) and text_of(heading) not in used else texts_of(cells)

    return [[text_of(heading), *texts(heading, cells)] for heading, cells in columns]


def columns_of(given: Any) -> Columns:
    """The index of a pandas frame comes first. Other tables get the positions of their rows in its place."""
    if is_a(given, "pandas", "Series") and not is_a(given.index, "pandas", "RangeIndex"):
        given = given.to_frame()
    table = None
    if isinstance(given, np.ndarray) and given.dtype.names:
        table = table_of_records(given)
    elif hasattr(type(given), "columns"):
        table = table_of_frame(given)
    if table is None:
        if not isinstance(given, Iterable) or isinstance(given, Mapping):
            raise TypeError(f"vertices= takes a path, a DataFrame or names, not {type(given).__name__}")
        # Pairs that are taken from the same array hold NumPy's scalars.
        return [("vertex", objects(given) if type(given) is np.ndarray else cells_of(given))]
    index = table.index
    front = [(None, np.arange(table.length))] if index is None else [
        (heading, index.column(i)) for i, heading in enumerate(given.index.names if hasattr(given, "index")
                                                               else index.headings)]
    return front + [(heading, table.column(i)) for i, heading in enumerate(table.headings)]


class Records:
    """What vertices= gives, as options and columns for the library."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        given = as_table_if_parquet(keywords.get("vertices"))
        self.is_given = given is not None
        for name in ("vertex_column", "one_per"):
            if isinstance(keywords.get(name), list | set):
                raise TypeError(f"{name}= takes one heading, or 'a+b' for the values of two columns together")
        self.options = {name.replace("_", "-"): str(keywords[name]) for name in ("vertex_column", "one_per")
                        if keywords.get(name) is not None}
        self._used = {part for choice in self.options.values() for part in (choice, *choice.split("+"))}
        self._columns: Columns = []
        if isinstance(given, str | os.PathLike):
            os.stat(given)
            self.options["vertices"] = os.fspath(given)
        elif self.is_given:
            self.options["vertices"] = ""
            self._columns = columns_of(given)
            # The library would take a heading that is a number for a position.
            places = {heading: str(i) for i, (heading, _) in enumerate(self._columns, 1)
                      if isinstance(heading, Integral)}
            self.options |= {name.replace("_", "-"): places[keywords[name]] for name in ("vertex_column", "one_per")
                             if keywords.get(name) in places}

    def table(self) -> list[list[str]] | None:
        return text_table(self._columns, self._used) or None

    def carried(self, weighed: _native.Input) -> dict[str, Sequence[Any]]:
        """The other columns, as text. A column of arrays stays as it is."""
        def cells(i: int) -> Sequence[Any]:
            given = self._columns[weighed.carried_columns()[i]][1] if self._columns else np.empty(0)
            return list(given) if holds_arrays(given) else weighed.column(i)

        return {heading: cells(i) for i, heading in enumerate(weighed.headings())}

    def names_of(self, weighed: _native.Input, of_graph: Sequence[Hashable]) -> list[Hashable]:
        """The library knows names as text. The caller gets the objects of the graph back, and else of the table."""
        texts = weighed.names()
        others: Sequence[Hashable] = texts
        if self._columns and len(columns := weighed.name_columns()) == 1:
            others = items_of(self._columns[columns[0]][1])
        if all(isinstance(name, Integral) for name in of_graph) and len(of_graph) > 0:
            others = [int(name) if isinstance(name, str) and is_whole(name) else name for name in others]
        known = {str(name): name for name in of_graph}
        return [known.get(text, other) for text, other in zip(texts, others)]
