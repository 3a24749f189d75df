"""A table means the same from a file and from memory, and modularity is that of NetworkX and igraph."""

import itertools
import random
import re
import warnings

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pytest
import scipy.io

import cledit
import reference_checker

ENDS = [("source", "target"), ("Target", "Source"), ("id_l", "id_r"), ("gene1", "gene2"), ("query", "subject")]
VALUES = ["weight", "score", "distance", "evalue", "match_probability", "count", "time", "match_key", "dist"]


def random_table(dice):
    names = dice.choice([list("abcdef"), list(range(10, 16)), ["7", "7.0", "x", "y", "z", "w"]])
    diagonal = dice.choice([0.0, 1.0])
    value = {frozenset(pair): dice.choice([0.0, 0.02, 0.3, 0.75, 0.96, 1.0]) if pair[0] != pair[1] else diagonal
             for pair in itertools.product(names, repeat=2)}
    if names[0] == "a" and dice.random() < 0.6:
        labels = {"name": names} if dice.random() < 0.5 else {}
        return labels | {str(v): [value[frozenset((u, v))] for u in names] for v in names}
    pairs = dice.choices(list(itertools.product(names, repeat=2)), k=dice.randint(8, 25))
    columns = list(zip(dice.choice(ENDS), map(list, zip(*pairs))))
    for heading in dice.sample(VALUES, dice.choice([0, 1, 1, 1, 2])):
        cells = [value[frozenset(pair)] for pair in pairs]
        cells[0] = dice.choice([cells[0]] * 8 + [None, 0.5])
        columns.insert(dice.randint(0, len(columns)), (heading, cells))
    extra = dice.choice([[], [], [("index", list(range(len(pairs))))], [("kind", ["match"] * len(pairs))]])
    return dict(extra + columns)


def outcome(graph, keywords):
    """The refusal by the keywords that it names, or the warnings and each pair's cost when it is alone together."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = cledit.solve(graph, **keywords)
        except cledit.InputError as error:
            return "refused", set(re.findall(r"\b(columns|values|duplicates|empty_weight)=", str(error)))
        said = sorted(re.sub(r"'[^']*'", "", str(warning.message)) for warning in caught)
        names = sorted(result.vertices, key=str)
        costs = [cledit.verify(graph, {v: one if v == other else v for v in names}, **keywords).cost
                 for one, other in itertools.combinations(names[:4], 2)]
    return list(map(str, names)), result.cost, costs, said


def test_a_table_means_the_same_as_csv_pandas_and_polars(tmp_path):
    kinds = set()
    for seed in range(150):
        dice = random.Random(seed)
        table = random_table(dice)
        keywords = dice.choice([{}, {"threshold": 0.5}, {"threshold": 0.95}, {"threshold": -1},
                                {"threshold": 0.5, "values": "distance"}, {"objective": "modularity"}])
        frame = pd.DataFrame(table)
        frame.to_csv(tmp_path / "table.csv", index=False)
        expected = outcome(tmp_path / "table.csv", keywords)
        assert outcome(frame, keywords) == expected, (seed, frame, keywords)
        assert outcome(pl.DataFrame(table), keywords) == expected, (seed, frame, keywords)
        kinds.add("refused" if expected[0] == "refused" else "warned" if expected[-1] else "read")
    assert kinds == {"refused", "warned", "read"}


def random_network(dice):
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(7))
    weights = dice.choice([[1], [1, 2, 5], [0.25, 1.5, 3.0]])
    for _ in range(dice.randint(3, 12)):
        graph.add_edge(dice.randrange(6), dice.randrange(6), weight=dice.choice(weights))
    graph.add_edge(0, 0, weight=dice.choice([1, 0.125]))
    return graph


def igraph_of(graph):
    weights = [weight for *_, weight in graph.edges(data="weight")]
    return igraph.Graph(len(graph), list(graph.edges()), edge_attrs={"weight": weights})


def written(write, name):
    def through_file(graph, folder):
        write(graph, str(folder / name))
        return folder / name
    return through_file


def write_dimacs(graph, path):
    rows = "".join(f"e {u + 1} {v + 1} {weight}\n" for u, v, weight in graph.edges(data="weight"))
    with open(path, "w") as file:
        file.write(f"p edge {len(graph)} {graph.number_of_edges()}\n{rows}")


AS_GIVEN = {"loops": "count", "duplicates": "sum"}
NETWORKS = {
    "networkx": (lambda graph, _: graph, 0, {}),
    "edge view": (lambda graph, _: graph.edges(data=True, keys=True), 0, {}),
    "igraph": (lambda graph, _: igraph_of(graph), 0, {}),
    "sparse": (lambda graph, _: nx.to_scipy_sparse_array(graph), 0, {}),
    "array": (lambda graph, _: nx.to_numpy_array(graph), 0, {}),
    "matrix frame": (lambda graph, _: nx.to_pandas_adjacency(graph), 0, {}),
    "pairs frame": (lambda graph, _: nx.to_pandas_edgelist(graph), 0, AS_GIVEN),
    "graphml": (written(nx.write_graphml, "graph.graphml"), 0, {}),
    "gml": (written(nx.write_gml, "graph.gml"), 0, {}),
    "pajek": (written(nx.write_pajek, "graph.net"), 0, {}),
    "dictionaries": (written(nx.write_edgelist, "graph.edgelist"), 0, {}),
    "edge list": (written(nx.write_weighted_edgelist, "graph.txt"), 0, AS_GIVEN | {"header": False}),
    "dimacs": (written(write_dimacs, "graph.col"), 1, {"duplicates": "sum"}),
    "matrix": (written(lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path), "graph.csv"), 0, {}),
    "matrix market": (written(lambda graph, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(graph)), "graph.mtx"),
                      1, {}),
}


@pytest.mark.parametrize("form", NETWORKS)
def test_modularity_is_that_of_networkx_and_igraph(form, tmp_path):
    convert, first, keywords = NETWORKS[form]
    for seed in range(12):
        dice = random.Random(seed)
        graph, resolution = random_network(dice), dice.choice([1, 0.5, 2])
        result = cledit.solve(convert(graph, tmp_path), objective="modularity", resolution=resolution, **keywords)
        clusters = [{int(v) - first for v in cluster} for cluster in result.clusters]
        clusters += [{v} for v in set(graph).difference(*clusters)]
        assert result.modularity == pytest.approx(nx.community.modularity(graph, clusters, resolution=resolution))
        best = igraph_of(graph).community_leiden("modularity", "weight", resolution).membership
        labels = [next(i for i, cluster in enumerate(clusters) if v in cluster) for v in graph]
        ours, theirs = (igraph_of(graph).modularity(own, "weight", resolution) for own in (labels, best))
        assert result.modularity_bound == pytest.approx(ours) and ours >= theirs - 1e-12


def test_the_reference_checker_counts_loops_too(tmp_path):
    path = tmp_path / "graph.txt"
    path.write_text("1 2 1\n2 3 2\n3 4 1\n4 1 1\n1 1 1.5\n")
    costs = set()
    for loops in ("count", "ignore"):
        result = cledit.solve(path, objective="modularity", loops=loops, certificate=True)
        result.write_certificate(tmp_path / "proof")
        instance, _ = reference_checker.read_graph(str(path), loops)
        instance.resolution = reference_checker.Fraction(1)
        assert reference_checker.check(instance, (tmp_path / "proof").read_text()) == result.cost
        costs.add(result.cost)
    assert len(costs) == 2
