"""Each kind of graph gives the same problem, and what is ambiguous is refused."""

import itertools
import random
from decimal import Decimal

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import cledit

SIZE = 7


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [{items[0]}, *rest]
        for i, part in enumerate(rest):
            yield [*rest[:i], part | {items[0]}, *rest[i + 1:]]


def cost_of(clusters, weight):
    together = {pair for part in clusters for pair in itertools.combinations(sorted(part), 2)}
    return sum(max(0, -weight(*pair) if pair in together else weight(*pair))
               for pair in itertools.combinations(range(SIZE), 2))


def through_file(graph, folder):
    nx.write_graphml(graph, folder / "graph.graphml")
    return folder / "graph.graphml"


FORMS = {
    "networkx": lambda graph, _: graph,
    "directed": lambda graph, _: graph.to_directed(),
    "igraph": lambda graph, _: igraph.Graph.from_networkx(graph),
    "csr": lambda graph, _: nx.to_scipy_sparse_array(graph),
    "triangle": lambda graph, _: sparse.tril(nx.to_scipy_sparse_array(graph)),
    "coo_matrix": lambda graph, _: sparse.coo_matrix(nx.to_numpy_array(graph)),
    "array": lambda graph, _: nx.to_numpy_array(graph),
    "float32": lambda graph, _: nx.to_numpy_array(graph, dtype=np.float32),
    "pairs frame": lambda graph, _: nx.to_pandas_edgelist(graph).iloc[:, ::-1],
    "bare frame": lambda graph, _: pd.DataFrame(list(graph.edges(data="weight"))),
    "matrix frame": lambda graph, _: nx.to_pandas_adjacency(graph).iloc[::-1],
    "list": lambda graph, _: list(graph.edges(data="weight")),
    "edge view": lambda graph, _: graph.edges(data=True),
    "file": through_file,
}


@pytest.mark.filterwarnings("ignore:the matrix has no negative weight")
@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("weights, threshold, missing", [
    ([1], None, -1), ([0.1, 2.5, 1000], None, -1), ([-1.1, 0.3, 2], None, 0), ([0.1, 0.6, 0.9], 0.4, -0.4)])
def test_the_optimum_is_that_of_brute_force(form, weights, threshold, missing, tmp_path):
    dice = random.Random(f"{form}{weights}")
    graph = nx.path_graph(SIZE)
    graph.add_edges_from(dice.sample(list(itertools.combinations(range(SIZE), 2)), 9))
    for i, edge in enumerate(graph.edges):
        graph.edges[edge]["weight"] = weights[i % len(weights)]

    def weight(u, v):
        if not graph.has_edge(u, v):
            return Decimal(str(missing))
        return Decimal(str(graph[u][v]["weight"])) - Decimal(str(threshold or 0))

    best = min(cost_of(clusters, weight) for clusters in partitions(range(SIZE)))
    result = cledit.solve(FORMS[form](graph, tmp_path), threshold=threshold)
    assert (result.status, result.cost, result.rounding_error) == ("optimal", float(best), 0)
    assert cost_of([set(map(int, cluster)) for cluster in result.clusters], weight) == best


def test_names_are_the_callers_own_objects():
    names = [object(), (1, 2), 1, "1"]
    graph = nx.Graph([names[:2], names[2:]])
    graph.add_node(frozenset())
    result = cledit.solve(graph)
    assert result.clusters == [set(names[:2]), set(names[2:]), {frozenset()}]
    assert result.vertices[0] is names[0]


NAN = pd.DataFrame([[0, 1, np.nan], [1, 0, 2], [np.nan, 2, 0]], index=list("abc"), columns=list("abc"))
LOPSIDED = np.array([[0, 3, 0], [1, 0, 5], [0, 5, 0]])


@pytest.mark.parametrize("graph, message, keywords, cost", [
    (NAN, "'a' and 'c'.*empty_weight=", {"empty_weight": "skip"}, 1),
    (NAN.astype("Float64"), "'a' and 'c'.*empty_weight=", {"empty_weight": -0.5}, 0.5),
    ([("a", "b", None), ("b", "c", 1)], "'a' and 'b'.*empty_weight=", {"empty_weight": 4}, 1),
    (np.ma.masked_equal(LOPSIDED + LOPSIDED.T, 4), "0 and 1.*empty_weight=", {"empty_weight": "skip"}, 0),
    (LOPSIDED, "not symmetric.*0 and 1 has 3.*1.*duplicates=", {"duplicates": "mean", "missing": -9}, 2),
    (sparse.csr_array(LOPSIDED), "not symmetric.*0 and 1.*duplicates=", {"duplicates": "max", "missing": -9}, 3),
    (sparse.csr_array([[0, 1, 0], [0, 0, 1], [0, 1, 0]]), "0 and 1.*nothing", {"duplicates": "max"}, 1),
    ([("a", "b", 1), ("b", "a", 2), ("b", "c", 9)], "'a' and 'b'.*duplicates", {"duplicates": "sum", "missing": -9}, 3),
    (nx.MultiGraph([(0, 1, {"weight": 2}), (0, 1, {"weight": 3})]), "duplicates=", {"duplicates": "first"}, 0),
    ([[0, 1, 1], [1, 0, 0], [1, 0, 0]], "format=", {"format": "matrix"}, 1),
    (pd.DataFrame([[0, 1, 2], [1, 2, 2], [5, 6, 1]]), "format=", {"format": "edge-list"}, 1),
    (pd.DataFrame({"s": [0.5, 0.7], "m": [1, 2], "k": [2, 3]}), "columns=", {"columns": ("m", "k", "s")}, 0.5),
    (pd.DataFrame({"a": [1], "b": [2], "x": [1], "y": [2]}), "columns=", {"columns": "ab", "weight": "y"}, 0),
    (np.array([[0, 1], [1, 2], [2, 3]]), "square", {"format": "edge-list"}, 1),
])
def test_an_error_names_the_keyword_that_settles_it(graph, message, keywords, cost):
    with pytest.raises(cledit.InputError, match=message):
        cledit.solve(graph)
    assert cledit.solve(graph, **keywords).cost == cost


def test_the_weight_may_have_any_name_or_be_ignored():
    graph = nx.Graph([(0, 1, {"weight": 5, "score": 0.25}), (1, 2, {"weight": 5, "score": 3})])
    for form in (graph, igraph.Graph.from_networkx(graph), nx.to_pandas_edgelist(graph)):
        costs = [cledit.solve(form, missing=-9, **key).cost for key in ({}, {"weight": "score"}, {"weight": None})]
        assert costs == [5, 0.25, 1]
        with pytest.raises(cledit.InputError, match="scor"):
            cledit.solve(form, weight="scor")


def test_the_diagonal_may_be_empty():
    assert cledit.solve(np.array([[np.nan, 1], [1, np.nan]])).clusters == [{0, 1}]
    assert cledit.solve([(0, 0, np.nan), (0, 1, 1)], objective="modularity").modularity == 0


def test_correlations_that_differ_by_a_rounding_are_symmetric():
    matrix = np.array([[1, 0.7], [np.nextafter(0.7, 1), 1]])
    assert cledit.solve(matrix, threshold=0.5).clusters == [{0, 1}]


def test_large_integers_and_infinities_stay_exact():
    assert cledit.solve([(0, 1, 2**55 + 1), (1, 2, 2**56)], missing=-np.inf).cost == 2**55 + 1
    result = cledit.solve([(0, 1, np.inf), (1, 2, np.inf), (0, 2, -np.inf)])
    assert (result.status, result.clusters, sorted(result.contradiction)) == ("infeasible", [], [0, 1, 2])


@pytest.mark.parametrize("graph", [[], nx.Graph(), np.zeros((0, 0)), sparse.csr_array((0, 0)), igraph.Graph()])
def test_an_empty_graph_has_no_clusters(graph):
    result = cledit.solve(graph)
    assert (result.status, result.cost, result.gap, result.clusters) == ("optimal", 0, 0, [])


def test_a_file_is_read_as_the_program_reads_it(tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("a,b,1\nb,c,2\nb,a,3\n")
    with pytest.raises(cledit.InputError, match="pairs.csv:3: .*duplicates="):
        cledit.solve(path)
    assert cledit.solve(str(path), duplicates="max", apart=[("a", "c")], columns=(1, 2, 3)).cost == 2
    path.write_text(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n")
    with pytest.warns(cledit.InputWarning, match="missing="):
        cledit.solve(path)
    with pytest.raises(FileNotFoundError):
        cledit.solve(tmp_path / "none")


@pytest.mark.parametrize("keywords, error, message", [
    ({"treshold": 1}, TypeError, "treshold"), ({"values": "distance"}, ValueError, "threshold="),
    ({"threshold": np.nan}, ValueError, "threshold="), ({"together": [(0, 9)]}, ValueError, "9"),
    ({"together": (0, 1)}, ValueError, "groups"), ({"clusters": 0}, ValueError, "clusters="),
    ({"time_limit": -1}, ValueError, "time_limit="), ({"delimiter": ";"}, ValueError, "delimiter="),
    ({"objective": "modularity", "budget": 1}, ValueError, "budget="), ({"bound": "x"}, ValueError, "bound="),
])
def test_bad_keywords_are_named(keywords, error, message):
    with pytest.raises(error, match=message):
        cledit.solve([(0, 1, 1)], **keywords)
