"""An earlier clustering, whose ids the clusters keep. Whatever holds it goes through the rules for a file."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from . import _native
from ._columns import is_a, items_of, objects, text_of
from ._errors import InputError, as_input_errors
from ._progress import to_number
from ._records import Columns, columns_of, is_whole, text_table
from ._tables import as_table_if_parquet

Rows = Iterable[tuple[Any, Any]]


def is_group(item: object) -> bool:
    return isinstance(item, set | frozenset | list | tuple | range | np.ndarray)


def is_whole_float(item: object) -> bool:
    return isinstance(item, float | np.floating) and float(item).is_integer()


def rows_of_series(series: Any, names: Sequence[Hashable], table: Any) -> Rows:
    """Its index may name the vertices, or be that of the table of vertices."""
    index, labels = items_of(series.index), items_of(series)
    is_named = set(index) <= set(names)
    if is_a(table, "pandas", "DataFrame") and series.index.equals(table.index):
        if is_named and index != list(names) and series.name not in table.columns:
            raise InputError("the index of start= may name the vertices or the rows of vertices=; give a dict")
        return zip(names, labels)
    if is_named or not is_a(series.index, "pandas", "RangeIndex"):
        return zip(index, labels)
    return rows_in_order(labels, names, table)


def rows_in_order(labels: list[Any], names: Sequence[Hashable], table: Any) -> Rows:
    has_order = table is not None or isinstance(names, range)
    if len(labels) > len(names) or (len(labels) < len(names) and not has_order):
        raise InputError(f"start= has {len(labels)} labels for {len(names)} vertices; give them by vertex, in a dict")
    return zip(names, labels)


def rows_of(given: Any, names: Sequence[Hashable], table: Any) -> Rows:
    """Each vertex with the id of its cluster. `table` is what vertices= gives."""
    if hasattr(given, "cluster_ids"):
        return zip(given.vertices, (given.cluster_ids[label] for label in given.labels.tolist()))
    if is_a(given, "igraph", "VertexClustering"):
        nodes = given.graph.vs
        return zip(nodes["name"] if "name" in nodes.attributes() else nodes.indices, given.membership)
    is_series = is_a(given, "pandas", "Series")
    if isinstance(given, Mapping) or is_series:
        if any(is_group(item) for _, item in given.items()):
            return ((name, label) for label, members in given.items() for name in items_of(members))
        return rows_of_series(given, names, table) if is_series else given.items()
    items = items_of(given)
    if not any(map(is_group, items)):
        return rows_in_order(items, names, table)
    if all(isinstance(item, tuple | list) and len(item) == 2 for item in items):
        known, ends = set(names), [end for item in items for end in item]
        if len(set(ends)) < len(ends) or 2 * sum(label in known for label in ends[1::2]) < len(items):
            return items
    return ((name, i) for i, cluster in enumerate(items) for name in cluster)


class Start:
    native: _native.Start

    def __init__(self, given: Any, weighed: _native.Input, names: Sequence[Hashable], table: Any) -> None:
        given = as_table_if_parquet(given)
        columns: Columns = []
        if is_path := isinstance(given, str | os.PathLike):
            os.stat(given)
        elif hasattr(type(given), "columns"):
            columns = columns_of(given)
        else:
            rows = list(rows_of(given, names, table))
            columns = [(heading, objects(row[i] for row in rows)) for i, heading in enumerate(("vertex", "cluster"))]
        with as_input_errors():
            read = partial(weighed.read_start, list(map(str, names)), os.fspath(given) if is_path else "")
            self.native, column = read(text_table(columns))
            # Whole labels often come as floats, to make room for NaN.
            if column is not None and any(map(is_whole_float, labels := items_of(columns[column][1]))):
                wholes = objects(int(each) if is_whole_float(each) else each for each in labels)
                columns[column] = columns[column][0], wholes
                self.native, column = read(text_table(columns))
        # Ids come back as the caller's own objects. Those of a file are numbers if they all look so.
        self._own = {} if column is None else {text_of(cell): cell for cell in items_of(columns[column][1])}
        self._are_whole = all(is_whole(text) for text in self.native.ids if text) and not any(
            isinstance(cell, str) for cell in self._own.values())

    def compare(self, solution: _native.Solution) -> tuple[list[Hashable], dict[str, Any]]:
        """The id of each cluster, and how good the start was."""
        changes = solution.changes_since(self.native.labels)
        ids: list[Hashable] = [int(text) if self._are_whole else self._own.get(text, text)
                               for text in self.native.ids_after(changes)]
        grade = {"cost": to_number(changes.cost), "gap": changes.gap, "moved": changes.moved, "added": changes.added}
        return ids, grade | ({} if changes.modularity is None else {"modularity": changes.modularity})
