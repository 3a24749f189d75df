"""Whatever holds a graph, as pairs. A library is looked at only if the caller has imported it."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from numbers import Number
from typing import Any

import numpy as np

from ._errors import InputError
from ._frames import frame_pairs
from ._keywords import refuse_beside
from ._matrices import dense_pairs, sparse_pairs
from ._pairs import Pairs, as_numbers, without_empty_weights


def is_a(graph: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(graph, getattr(sys.modules[module], name))


def require_attribute(keywords: Mapping[str, Any], is_there: bool) -> None:
    if keywords.get("weight") is not None and not is_there:
        raise InputError(f"no edge has the attribute {keywords['weight']!r} that weight= names")


def listed_pairs(vertices: Iterable[Hashable], edges: Iterable[Any], keywords: Mapping[str, Any]) -> Pairs:
    """As in NetworkX, an edge may have a dictionary of attributes, and weighs 1 if that lacks the weight."""
    key = keywords.get("weight", "weight")
    index = {vertex: i for i, vertex in enumerate(vertices)}
    ends, values, has_values = [], [], False
    for edge in edges:
        if isinstance(edge, str | bytes) or not hasattr(edge, "__len__") or len(edge) not in (2, 3):
            raise InputError(f"expected (u, v) or (u, v, weight), found {edge!r}; give a matrix as a NumPy array")
        u, v, *rest = edge
        if u is None or v is None or u != u or v != v:
            raise InputError(f"{edge!r} lacks a vertex")
        ends.append((index.setdefault(u, len(index)), index.setdefault(v, len(index))))
        if rest and isinstance(rest[0], Mapping):
            rest = [rest[0][key]] if key in rest[0] else []
        has_values = has_values or (bool(rest) and key is not None)
        values.append(rest[0] if rest else 1)
    require_attribute(keywords, has_values or not ends)
    u, v = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    return without_empty_weights(Pairs(list(index), u, v, as_numbers(values) if has_values else None), keywords)


def igraph_pairs(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    key = keywords.get("weight", "weight")
    has_values = key in graph.es.attributes()
    require_attribute(keywords, has_values)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(names)) < len(names):
        raise InputError("two vertices have the same name; delete the attribute 'name' to have them numbered")
    u, v = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2).T
    return without_empty_weights(Pairs(names, u, v, as_numbers(graph.es[key]) if has_values else None), keywords)


def may_be_matrix(rows: object) -> bool:
    return (isinstance(rows, list) and len(rows) in (2, 3)
            and all(isinstance(row, list) and len(row) == len(rows) for row in rows)
            and all(isinstance(cell, Number) for row in rows for cell in row)
            and rows == [list(column) for column in zip(*rows)])


def pairs_of(graph: Any, keywords: Mapping[str, Any]) -> Pairs:
    form = keywords.get("format")
    if form not in (None, "matrix", "edge-list"):
        raise ValueError(f"without a file, format= takes matrix or edge-list, not {form!r}")
    if is_a(graph, "pandas", "DataFrame"):
        return frame_pairs(graph, keywords)
    refuse_beside(keywords, "all but a file or a DataFrame", "columns")
    if is_a(graph, "networkx", "Graph"):
        return listed_pairs(graph, graph.edges(data=True), keywords)
    if is_a(graph, "igraph", "Graph"):
        return igraph_pairs(graph, keywords)
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph)
    if is_sparse or form == "matrix" or (isinstance(graph, np.ndarray) and form is None):
        refuse_beside(keywords, "a matrix", "weight")
        return sparse_pairs(graph, keywords) if is_sparse else dense_pairs(graph, None, keywords)
    if form is None and may_be_matrix(graph):
        raise InputError("the list may be a matrix or a list of pairs; give format='matrix' or 'edge-list'")
    if not isinstance(graph, Iterable) or isinstance(graph, dict):
        raise TypeError(f"expected a path, a graph, a matrix, a DataFrame or pairs, not {type(graph).__name__}")
    return listed_pairs((), graph.tolist() if isinstance(graph, np.ndarray) else graph, keywords)
