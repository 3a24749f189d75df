"""From a graph and the keywords to the library's problem."""

import os
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from . import _native
from ._columns import is_a, is_missing, items_of
from ._errors import InputError, InputWarning, as_input_errors, with_keywords
from ._graphs import pairs_of
from ._keywords import (FILE_KEYWORDS, file_options, is_modularity, number_text, refuse_beside, weighing_options,
                        whole_number)
from ._records import Records
from ._running import run
from ._start import Start
from ._tables import as_table_if_parquet

# A larger group of apart= takes no memory for its pairs.
LARGEST_GROUP_OF_PAIRS = 64


def labels_in(column: Any) -> list[Any]:
    """In a plain list None is a label like any other, but the null of a column is none."""
    return [np.nan if label is None else label for label in items_of(column)]


@dataclass
class Vertices:
    names: Sequence[Hashable]

    @cached_property
    def _index(self) -> dict[Hashable, int]:
        return {name: i for i, name in enumerate(self.names)}

    def find(self, names: Iterable[Hashable], where: str) -> list[int]:
        if isinstance(names, str) or not isinstance(names, Iterable):
            raise InputError(f"{where} takes groups of vertices, as in [(u, v)], not {names!r} alone")
        try:
            return [self._index[name] for name in (items_of(names) if hasattr(names, "to_numpy") else names)]
        except KeyError as error:
            hint = "; its names are text" if str(error.args[0]) in self._index else ""
            raise InputError(f"{where} names {error.args[0]!r}, which is no vertex of the graph{hint}") from None

    def _is_named_by(self, index: list[Hashable]) -> bool:
        """An index that only counts the rows, and not the vertices, names nothing."""
        if len(set(index)) < len(index):
            raise InputError("the index of the labels has a vertex twice")
        return index != list(range(len(index))) or all(name in self._index for name in index)

    def labels_of(self, clusters: Any) -> list[int]:
        """From sets of vertices, a label by vertex, or a label for each vertex in order."""
        if is_a(clusters, "pandas", "Series") and self._is_named_by(index := items_of(clusters.index)):
            clusters = dict(zip(index, labels_in(clusters)))
        if not isinstance(clusters, Mapping):
            clusters = labels_in(clusters) if hasattr(clusters, "to_numpy") else list(clusters)
            if not any(isinstance(cluster, set | frozenset | list | tuple) for cluster in clusters):
                if len(clusters) != len(self.names):
                    raise InputError(f"there are {len(clusters)} labels for {len(self.names)} vertices")
                clusters = dict(zip(self.names, clusters))
        if isinstance(clusters, Mapping):
            groups: dict[Hashable, list[Hashable]] = {}
            for name, label in clusters.items():
                if label is not None and is_missing(label):
                    raise InputError(f"{name!r} has no label")
                groups.setdefault(label, []).append(name)
            clusters = groups.values()
        labels = [-1] * len(self.names)
        for label, cluster in enumerate(clusters):
            for vertex in self.find(cluster, "a cluster"):
                if labels[vertex] >= 0:
                    raise InputError(f"{self.names[vertex]!r} is in two clusters")
                labels[vertex] = label
        if -1 in labels:
            raise InputError(f"{self.names[labels.index(-1)]!r} is in no cluster")
        return labels


@dataclass
class Problem:
    native: _native.Problem
    vertices: Vertices
    notes: list[str] = field(default_factory=list)
    is_modularity: bool = False
    free_edits: bool = True
    columns: dict[str, Sequence[Any]] = field(default_factory=dict)  # The other ones of vertices=.
    start: Start | None = None
    margins: bool = False


def with_limits(problem: _native.Problem, keywords: Mapping[str, Any]) -> _native.Problem:
    if keywords.get("max_cluster_size") is not None:
        refuse_beside(keywords, "max_cluster_size=", "clusters", "max_clusters")
        return problem.with_max_cluster_size(whole_number(keywords["max_cluster_size"], "max_cluster_size", 1))
    if keywords.get("clusters") is not None:
        refuse_beside(keywords, "clusters=", "max_clusters")
        return problem.with_cluster_count(count := whole_number(keywords["clusters"], "clusters", 1), count)
    if keywords.get("max_clusters") is not None:
        return problem.with_cluster_count(0, whole_number(keywords["max_clusters"], "max_clusters", 1))
    return problem


class Reading:
    """A graph that has been read, and can be weighed under other thresholds if `keeps_values`."""

    def __init__(self, graph: Any, keywords: Mapping[str, Any], keeps_values: bool = False) -> None:
        self._keywords = keywords
        options = weighing_options(keywords) | ({"keep-values": ""} if keeps_values else {})
        self._assumptions: list[str] = []
        self._warnings: list[str] = []
        self._records = Records(keywords)
        options |= self._records.options
        if isinstance(graph := as_table_if_parquet(graph), str | os.PathLike):
            self._read(os.fspath(graph), options | file_options(keywords))
        else:
            self._weigh(graph, options)
        self._columns = self._records.carried(self._input)
        self.start = None
        if keywords.get("start") is not None:
            self.start = Start(keywords["start"], self._input, self.vertices.names, keywords.get("vertices"))
            self._assumptions += self.start.native.assumptions
            self._warnings += self.start.native.warnings
        for warning in self._warnings + self._input.warnings:
            warnings.warn(with_keywords(warning), InputWarning, stacklevel=4)
        self._together = [pair for group in self._groups("together") for pair in pairwise(group)]
        self._apart: list[tuple[int, int]] = []
        self._large_groups = []
        for group in self._groups("apart"):
            if len(group) <= LARGEST_GROUP_OF_PAIRS:
                self._apart += combinations(group, 2)
            else:
                self._large_groups.append(list(counts := Counter(group)))
                self._apart += [(v, v) for v, count in counts.items() if count > 1]

    def _groups(self, keyword: str) -> list[list[int]]:
        groups = self._keywords.get(keyword)
        return [] if groups is None else [self.vertices.find(group, keyword + "=") for group in groups]

    def _read(self, path: str, options: dict[str, str]) -> None:
        if path != "-":
            os.stat(path)
        with as_input_errors():
            table = self._records.table()
            self._input = run(lambda control: _native.read(path, options, control) if table is None
                              else _native.read(path, options, table, control))
        self.vertices = Vertices(self._input.names())

    def _weigh(self, graph: Any, options: dict[str, str]) -> None:
        refuse_beside(self._keywords, "all but a file", *FILE_KEYWORDS)
        pairs = pairs_of(graph, self._keywords)
        values = np.ones(len(pairs.u), dtype=np.int64) if pairs.values is None else np.ascontiguousarray(pairs.values)
        # Stating the default spares the warning that zeros are non-edges, which a bare adjacency matrix intends.
        if (pairs.is_matrix and not pairs.is_table and options.keys().isdisjoint(("threshold", "missing", "network"))
                and not (pairs.u != pairs.v)[values < 0].any()):
            options["missing"] = "-1"
        ignores_values = self._keywords.get("weight", "") is None or self._keywords.get("columns") is not None
        traits = _native.PairTraits(pairs.values is not None, ignores_values, pairs.is_matrix,
                                    pairs.is_matrix or pairs.is_graph, pairs.is_graph, pairs.is_directed,
                                    pairs.has_unnamed_values, pairs.ids)
        u, v = (np.ascontiguousarray(end, dtype=np.int64) for end in (pairs.u, pairs.v))
        self.vertices = Vertices(names := pairs.names)
        self._assumptions, self._warnings = pairs.assumptions, pairs.warnings
        if pairs.is_table and any(isinstance(name, str) for name in names):
            self._warnings += _native.warnings_of_names(list(map(str, names)))
        texts = list(map(str, names)) if self._records.is_given else []
        numbers = list(map(str, values)) if values.dtype == object else values
        with as_input_errors():
            self._input = run(lambda _: _native.weigh(len(names), u, v, numbers, traits, options,
                                                      lambda i: repr(names[i]), texts, self._records.table()))
        if self._records.is_given:
            self.vertices = Vertices(self._records.names_of(self._input, names))

    def problem(self, threshold: object = None) -> Problem:
        keywords = self._keywords
        with as_input_errors():
            weighed = self._input
            if threshold is not None:
                weighed = weighed.with_threshold(number_text(threshold, "threshold"))
            native = weighed.problem.with_constraints(self._together, self._apart).with_groups_apart(self._large_groups)
            native = with_limits(native, keywords)
            if is_modularity(keywords):
                resolution = keywords.get("resolution")
                native = native.for_modularity(number_text(1 if resolution is None else resolution, "resolution"))
        notes = [with_keywords(note) for note in self._assumptions + weighed.assumptions]
        return Problem(native, self.vertices, notes, is_modularity(keywords), keywords.get("free_edits", True),
                       self._columns, self.start, bool(keywords.get("margins")))
