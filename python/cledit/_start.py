"""An earlier clustering, whose ids the clusters keep. Whatever holds it goes through the rules for a file."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _native
from ._errors import InputError, as_input_errors
from ._frames import text_of
from ._progress import to_number
from ._records import Columns, columns_of, is_whole, text_table
from ._tables import as_table_if_parquet, is_a


def rows_of(given: Any, names: Sequence[Hashable], has_order: bool) -> Iterable[tuple[Hashable, Hashable]]:
    """Each vertex with the id of its cluster."""
    if hasattr(given, "cluster_ids"):
        return zip(given.vertices, (given.cluster_ids[label] for label in given.labels.tolist()))
    if is_a(given, "pandas", "Series") and not is_a(given.index, "pandas", "RangeIndex"):
        return zip(given.index.tolist(), given.tolist())
    if isinstance(given, Mapping):
        return given.items()
    items = given.tolist() if hasattr(given, "tolist") else list(given)
    if any(isinstance(item, set | frozenset | list | tuple) for item in items):
        return ((name, i) for i, cluster in enumerate(items) for name in cluster)
    if is_a(given, "pandas", "Series") and set(given.index) <= set(names):
        return zip(given.index, items)
    if len(items) > len(names) or (len(items) < len(names) and not has_order):
        raise InputError(f"start= has {len(items)} labels for {len(names)} vertices; give them by vertex, in a dict")
    return zip(names, items)


class Start:
    def __init__(self, given: Any, weighed: _native.Input, names: Sequence[Hashable], has_order: bool) -> None:
        given = as_table_if_parquet(given)
        columns: Columns = []
        if is_path := isinstance(given, str | os.PathLike):
            os.stat(given)
        elif hasattr(type(given), "columns"):
            columns = columns_of(given)
        else:
            rows = list(rows_of(given, names, has_order))
            columns = [(heading, np.fromiter((row[i] for row in rows), dtype=object))
                       for i, heading in enumerate(("vertex", "cluster"))]
        with as_input_errors():
            self.native = weighed.read_start(list(map(str, names)), os.fspath(given) if is_path else "",
                                             text_table(columns))
        # Ids come back as the caller's own objects. Those of a file are numbers if they all look so.
        own = dict(columns).get("cluster")
        self._own = {} if own is None else {text_of(cell): cell for cell in own.tolist()}
        self._are_whole = all(is_whole(text.removesuffix(".0")) for text in self.native.ids if text) and not any(
            isinstance(cell, str) for cell in self._own.values())

    def compare(self, solution: _native.Solution) -> tuple[list[Hashable], dict[str, Any]]:
        """The id of each cluster, and how good the start was."""
        changes = solution.changes_since(self.native.labels)
        ids: list[Hashable] = [int(text.removesuffix(".0")) if self._are_whole else self._own.get(text, text)
                               for text in self.native.ids_after(changes)]
        grade = {"cost": to_number(changes.cost), "gap": changes.gap, "moved": changes.moved, "added": changes.added}
        return ids, grade | ({} if changes.modularity is None else {"modularity": changes.modularity})
