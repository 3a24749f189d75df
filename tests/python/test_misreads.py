"""Input that is easily taken for another problem gets a warning, and the keyword that this names settles it."""

from decimal import Decimal
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.spatial.distance import pdist, squareform

import cledit

FILES = Path(__file__).parents[1] / "io" / "cases" / "misread"
SIGNED = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 3, "sign": -1}),
                   ("a", "c", {"weight": 4, "sign": -1}), ("c", "d", {"weight": 1, "sign": 1})])
ONLY_SIGNS = nx.Graph([(0, 1, {"sign": 1}), (2, 3, {"sign": 1}),
                       *((u, v, {"sign": -1}) for u in (0, 1) for v in (2, 3))])
DISTANCES = squareform(pdist([[0, 0], [0, 1], [9, 0], [9, 1], [4, 9], [5, 9]]))
PATH = np.array([[0, 1], [1, 2], [2, 3], [3, 4]])


def frame(name, **options):
    return pd.read_csv(FILES / name, sep=None, engine="python", **options)


@pytest.mark.parametrize("graph, keywords, cause, remedy, clusters", [
    (frame("two-tables.csv"), {"threshold": 0.5}, "ids= separate", {"ids": "separate"}, 4),
    (FILES / "two-tables.csv", {"threshold": 0.5}, "ids= separate", {"ids": "separate"}, 4),
    ([(u, 7 * u % 20 + u % 2 * 2) for u in range(20)], {}, "ids= separate", {"ids": "separate"}, 20),
    (frame("zero-one.csv"), {}, "threshold= 0.5", {"threshold": 0.5}, 2),
    (frame("zero-one.csv").astype({"is_duplicate": bool}), {}, "threshold= 0.5", {"threshold": 0.5}, 2),
    (frame("weight-and-sign.csv"), {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (pl.read_csv(FILES / "weight-and-sign.csv"), {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (FILES / "weight-and-sign.csv", {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (SIGNED, {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (SIGNED, {}, "sign= none", {"sign": "none"}, 2),
    (igraph.Graph.from_networkx(SIGNED), {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (ONLY_SIGNS, {}, "sign= 'sign'", {"sign": "sign"}, 2),
    (frame("distances.tsv"), {"threshold": 0.005}, "values= distance", {"values": "distance"}, 2),
    (DISTANCES, {}, "values= distance", {"values": "distance", "threshold": 3}, 3),
    (frame("timestamps.txt", header=None), {}, "weight=None", {"weight": None}, 3),
    ([(1, 2, 1_500_000_000), (3, 4, 1_600_000_000)], {}, "weight=None", {"weight": None}, 2),
    ([[0, 4, 0], [0, 0, 1], [2, 5, 0]], {"missing": -1}, "format=", {"format": "matrix", "duplicates": "max"}, 1),
    ((PATH, np.array([0.9, 0.8, 0.7, 0.9])), {}, "missing=0", {"missing": 0}, 1),
])
def test_a_doubt_is_named_and_settled(graph, keywords, cause, remedy, clusters):
    with pytest.warns(cledit.InputWarning, match=cause) as caught:
        cledit.solve(graph, **keywords)
    assert [warning.filename for warning in caught] == [__file__]
    assert len(cledit.solve(graph, **keywords | remedy).clusters) == clusters


def test_separate_ids_have_the_names_of_a_file():
    rows = [(1, 1, 2), (1, "a:b", 3)]
    table = pd.DataFrame(rows, columns=["source", "target", "weight"])
    for graph in (rows, table, table.set_axis(["target", "source", "weight"], axis=1)):
        result = cledit.solve(graph, ids="separate")
        assert (sorted(result.vertices), result.cost) == (["left:1", "right:1", "right:a\\:b"], 1)
    with pytest.raises(ValueError, match="not for a graph"):
        cledit.solve(SIGNED, ids="separate")


def test_signs_multiply_values_of_any_type():
    table = pd.DataFrame({"source": list("ab"), "target": list("bc"), "s": ["-", "+"]})
    for weights in ([3, 2], np.float32([0.3, 0.2]), [Decimal(3), None], [np.inf, 2]):
        result = cledit.solve(table.assign(weight=weights), sign="s", empty_weight=2, apart=[("b", "c")])
        assert (len(result.clusters), result.cost) == (3, 0.2 if weights[1] == np.float32(0.2) else 2)
    for graph in (table.assign(s=[1, 2]), SIGNED):
        with pytest.raises(cledit.InputError, match="sign"):
            cledit.solve(graph, sign="s")


def test_cytoscapes_table_is_read_from_a_frame():
    result = cledit.solve(frame("cytoscape-edges.csv"), threshold=0.5)
    assert (result.clusters, result.cost) == ([{"A", "B"}, {"C", "D"}], 0)


def test_a_start_wins_the_ties_of_a_sweep_even_without_time():
    start = {"a": 1, "b": 2, "c": 2}
    for limit in (None, 0):
        last = cledit.sweep(FILES / "tie.txt", [0.1, 0.5], start=start, time_limit=limit)[0.5]
        assert last.clusters == [{"a"}, {"b", "c"}]
