"""Whatever holds a graph, as pairs."""

import sys
import warnings
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from dataclasses import replace
from itertools import chain, islice
from numbers import Integral, Number, Real
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, as_numbers, is_a
from ._errors import InputError, InputWarning, as_input_errors
from ._frames import table_pairs
from ._keywords import refuse_beside, weighing_options
from ._matrices import dense_pairs, sparse_pairs
from ._pairs import Pairs, with_sides_apart, with_signs, without_empty_weights
from ._signs import chosen_sign, signs_in, warnings_of_signs
from ._tables import table_of_frame, table_of_records

# Only so many attributes are searched for signs, since each takes a pass over the edges.
MOST_ATTRIBUTES = 50


def require_values(keywords: Mapping[str, Any], has_values: bool, attributes: Iterable[Hashable] | None) -> None:
    """For edges that can have `attributes`, which plain pairs cannot."""
    if has_values:
        with as_input_errors():
            _native.require_meaning_of(str(keywords.get("weight")), weighing_options(keywords))
        return
    choices = f"the edges have {sorted(map(str, attributes))}" if attributes else "the edges have no attributes"
    if keywords.get("weight") is not None:
        raise InputError(f"no edge has the attribute {keywords['weight']!r} that weight= names; {choices}")
    if (keywords.get("threshold") is not None and "weight" not in keywords and attributes is not None
            and chosen_sign(keywords) is None):
        raise InputError(f"threshold= needs values, but no edge has the attribute 'weight'; {choices}. "
                         "Name one with weight=, or give weight=None to count each edge as 1")


def with_attributes(pairs: Pairs, names: Collection[Hashable], column: Callable[[Any], list[Any]],
                    keywords: Mapping[str, Any]) -> Pairs:
    """Takes the signs from the attributes of the edges, or warns of them. A column has None for an edge without one."""
    key, sign = keywords.get("weight", "weight"), chosen_sign(keywords)
    if sign is None or len(pairs.u) == 0:
        unread = ((name, column(name)) for name in islice(names, MOST_ATTRIBUTES) if name != key)
        return replace(pairs, warnings=warnings_of_signs(unread, pairs.values, keywords))
    if sign not in names or sign == key:
        raise InputError(f"sign= names {sign!r}, which is no attribute of the edges beside their weight")
    return replace(pairs, signs=signs_in(1 if cell is None else cell for cell in column(sign)))


def listed_pairs(vertices: Iterable[Hashable], edges: Iterable[Any], keywords: Mapping[str, Any]) -> Pairs:
    """As in NetworkX, an edge may have a dictionary of attributes, and weighs 1 if that lacks the weight."""
    key = keywords.get("weight", "weight")
    index = {vertex: i for i, vertex in enumerate(vertices)}
    ends, values, has_values = [], [], False
    dictionaries: list[Mapping[Hashable, Any]] = []
    no_attributes: dict[Hashable, Any] = {}
    has_dictionaries = False
    for edge in edges:
        if isinstance(edge, str | bytes) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
            raise InputError(f"expected (u, v) or (u, v, weight), found {edge!r}; give a matrix as a NumPy array")
        u, v, *rest = edge
        if u is None or v is None or u != u or v != v:
            raise InputError(f"{edge!r} lacks a vertex")
        dictionaries.append(no_attributes)
        if rest and (type(rest[0]) is dict or isinstance(rest[0], Mapping)):
            dictionaries[-1], has_dictionaries = rest[0], True
            rest = [rest[0][key]] if key in rest[0] else []
        ends.append((index.setdefault(u, len(index)), index.setdefault(v, len(index))))
        has_values = has_values or (bool(rest) and key is not None)
        values.append(rest[0] if rest else 1)
    attributes = dict.fromkeys(chain.from_iterable(dictionaries if has_dictionaries else ()))
    if ends:
        require_values(keywords, has_values, attributes if has_dictionaries else None)
    u, v = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    pairs = Pairs(list(index), u, v, as_numbers(values) if has_values else None,
                  has_unnamed_values=not has_dictionaries, ids=_native.Ids.open)
    return with_attributes(pairs, attributes, lambda name: [each.get(name) for each in dictionaries], keywords)


def igraph_pairs(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    key = keywords.get("weight", "weight")
    has_values = key in graph.es.attributes()
    if graph.ecount():
        require_values(keywords, has_values, graph.es.attributes())
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(names)) < len(names):
        raise InputError("two vertices have the same name; delete the attribute 'name' to have them numbered")
    u, v = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2).T
    values = as_numbers(graph.es[key]) if has_values else None
    pairs = Pairs(names, u, v, values, is_graph=True, is_directed=graph.is_directed())
    return with_attributes(pairs, graph.es.attributes(), lambda name: graph.es[name], keywords)


def networkx_pairs(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    pairs = listed_pairs(graph, graph.edges(data=True), keywords)
    return replace(pairs, is_graph=True, is_directed=graph.is_directed(), ids=_native.Ids.of_one_set)


def edge_view_pairs(view: Any, keywords: Mapping[str, Any]) -> Pairs:
    """The third item is a key, and no value, where the view of a multigraph shows those."""
    kind = type(view).__name__
    has_keys = kind.endswith("MultiEdgeView") or getattr(view, "keys", None) is True
    if isinstance(attribute := getattr(view, "_data", None), str):
        require_values({**keywords, "weight": attribute}, True, None)
    pairs = listed_pairs((), (edge[:2] + edge[3:] for edge in view) if has_keys else view, keywords)
    return replace(pairs, is_graph=True, is_directed=kind.startswith(("In", "Out")), ids=_native.Ids.of_one_set)


def is_ends_and_costs(graph: object) -> bool:
    """Arrays and lists are no vertices, so this is no list of two edges."""
    if not isinstance(graph, tuple | list) or len(graph) != 2 or not isinstance(graph[0], np.ndarray | list):
        return False
    return np.ndim(graph[0]) == 2 if isinstance(graph[0], np.ndarray) else any(type(a) is list for a in graph[0][:1])


def array_pairs(ends: Array, given: Any, keywords: Mapping[str, Any]) -> Pairs:
    """The vertices are the ids from 0, so that the labels can be indexed by them."""
    costs = as_numbers(given if isinstance(given, Iterable) else np.asarray(given))
    if ends.shape[1] != 2 or costs.shape != ends.shape[:1] or ends.dtype.kind not in "iu" or (ends < 0).any():
        raise InputError("(ends, costs) needs two whole ids from 0 in each row of ends, and a cost for each row; "
                         f"these have the shapes {ends.shape} and {costs.shape}, and ends is of {ends.dtype}")
    refuse_beside(keywords, "(ends, costs)", "weight", "sign")
    size = int(ends.max()) + 1 if len(ends) else 0
    pairs = Pairs(range(size), ends[:, 0], ends[:, 1], costs)
    if (weighing_options(keywords).keys().isdisjoint(("missing", "threshold", "network"))
            and 0 < len(ends) < size * (size - 1) // 2 and not (costs[costs == costs] < 0).any()):
        pairs.warnings.append("no cost is negative, so each unlisted pair weighs -1; give missing=0 for a multicut, "
                              "where such pairs are free, and else missing=-1")
    return pairs


def with_scores_unpacked(edges: Iterable[Any], keywords: Mapping[str, Any]) -> Iterable[Any]:
    """((u, v), score) could also be an edge from a vertex that is a tuple to one that is a whole number."""
    edges = [edge.item() if isinstance(edge, np.void) else edge for edge in edges]
    if not edges or not all(isinstance(edge, tuple | list) and len(edge) == 2 and isinstance(edge[1], Real)
                            and isinstance(edge[0], tuple | list | np.ndarray) and len(edge[0]) == 2 for edge in edges):
        return edges
    if keywords.get("threshold") is None and all(isinstance(score, Integral) and isinstance(pair, tuple)
                                                 for pair, score in edges):
        warnings.warn(f"{edges[0]!r} was read as an edge between two vertices; for a pair with a score, give "
                      "(u, v, score)", InputWarning, stacklevel=8)
        return edges
    return [(*pair, score) for pair, score in edges]


def is_small_square(rows: Any) -> bool:
    return (isinstance(rows, list) and len(rows) in (2, 3)
            and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
            and all(isinstance(cell, Number) for row in rows for cell in row))


def pairs_of(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    pairs = pairs_as_given(graph, keywords)
    if keywords.get("ids") == "separate":
        pairs = with_sides_apart(pairs)
    return with_signs(without_empty_weights(pairs, keywords))


def pairs_as_given(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    form = keywords.get("format")
    if form not in (None, "matrix", "edge-list"):
        raise ValueError(f"without a file, format= takes matrix or edge-list, not {form!r}")
    if isinstance(graph, np.ndarray) and graph.dtype.names:
        return table_pairs(table_of_records(graph), keywords)
    if hasattr(type(graph), "columns") or is_a(graph, "pandas", "Series"):
        if table := table_of_frame(graph):
            return table_pairs(table, keywords)
    refuse_beside(keywords, "all but a file or a DataFrame", "columns")
    if is_a(graph, "networkx", "Graph"):
        return networkx_pairs(graph, keywords)
    if type(graph).__module__ == "networkx.classes.reportviews":
        return edge_view_pairs(graph, keywords)
    if is_ends_and_costs(graph):
        return array_pairs(np.asarray(graph[0]), graph[1], keywords)
    if form is None and isinstance(graph, tuple) and len(graph) in (2, 3) and all(hasattr(a, "dtype") for a in graph):
        raise InputError("the arrays may be columns or pairs; give a DataFrame, (ends, costs), or format='edge-list'")
    if is_a(graph, "igraph", "Graph"):
        return igraph_pairs(graph, keywords)
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph)
    if is_sparse or form == "matrix" or (isinstance(graph, np.ndarray) and form is None):
        refuse_beside(keywords, "a matrix", "weight", "sign")
        return sparse_pairs(graph, keywords) if is_sparse else dense_pairs(graph, None, keywords)
    if form is None and is_small_square(graph):
        doubt = "the list may be a matrix or a list of pairs; give format='matrix' or 'edge-list'"
        if graph == [list(column) for column in zip(*graph)]:
            raise InputError(doubt)
        if _native.may_be_small_matrix([list(map(str, row)) for row in graph]):
            warnings.warn(doubt, InputWarning, stacklevel=7)
    if not isinstance(graph, Iterable) or isinstance(graph, dict):
        raise TypeError(f"expected a path, a graph, a matrix, a DataFrame or pairs, not {type(graph).__name__}")
    edges = graph.tolist() if isinstance(graph, np.ndarray) else graph
    return listed_pairs((), with_scores_unpacked(edges, keywords), keywords)
