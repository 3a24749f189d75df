"""Files that NetworkX, igraph, pandas, NumPy and SciPy write give the cost of the same graph written plainly."""

import json
import os
import random
import shutil
import subprocess
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

PROGRAM = os.environ.get("CLEDIT", str(Path(__file__).resolve().parents[3] / "build" / "cledit"))


def as_igraph(graph):
    return igraph.Graph.from_networkx(nx.relabel_nodes(graph, str), vertex_attr_hashable="name")


def frame(graph):
    return nx.to_pandas_edgelist(graph)


def bare_frame(graph):
    return pd.DataFrame(frame(graph).to_numpy(dtype=object).tolist())


def sparse(graph):
    return nx.to_scipy_sparse_array(graph)


def with_weights(graph):
    return ["weight"] if nx.is_weighted(graph) else False


def dimacs(graph, path):
    as_igraph(graph).write_dimacs(path, 0, 1, [weight for *_, weight in graph.edges(data="weight", default=1)])


WRITERS = {
    "nx.edgelist": nx.write_edgelist,
    "nx-commas.edgelist": lambda g, p: nx.write_edgelist(g, p, delimiter=","),
    "nx-plain.edgelist": lambda g, p: nx.write_edgelist(g, p, data=with_weights(g)),
    "nx.edgelist.gz": nx.write_weighted_edgelist,
    "nx.graphml": nx.write_graphml,
    "nx-named.graphml": lambda g, p: nx.write_graphml(g, p, named_key_ids=True, encoding="utf-16"),
    "nx-directed.graphml": lambda g, p: nx.write_graphml(g.to_directed(), p),
    "nx.gml": nx.write_gml,
    "nx-multi.gml": lambda g, p: nx.write_gml(nx.MultiGraph(g), p),
    "nx.net": nx.write_pajek,
    "ig.ncol": lambda g, p: as_igraph(g).write_ncol(p, weights="weight" if nx.is_weighted(g) else None),
    "ig.graphml": lambda g, p: as_igraph(g).write_graphml(p),
    "ig.graphmlz": lambda g, p: as_igraph(g).write_graphmlz(p),
    "ig.gml": lambda g, p: as_igraph(g).write_gml(p),
    "ig.net": lambda g, p: as_igraph(g).write_pajek(p),
    "ig.dimacs": dimacs,
    "ig.adjacency": lambda g, p: as_igraph(g).write_adjacency(p, attribute="weight" if nx.is_weighted(g) else None),
    "pd.csv": lambda g, p: frame(g).to_csv(p),
    "pd-no-index.tsv": lambda g, p: frame(g).to_csv(p, sep="\t", index=False),
    "pd-no-header.csv": lambda g, p: frame(g).to_csv(p, index=False, header=False),
    "pd-reversed.csv": lambda g, p: frame(g).iloc[::-1, ::-1].to_csv(p, sep=";", decimal=","),
    "pd-reset.csv": lambda g, p: frame(g).reset_index().to_csv(p, quoting=1),
    "pd-numbered.csv": lambda g, p: bare_frame(g).to_csv(p),
    "pd-matrix.csv": lambda g, p: nx.to_pandas_adjacency(g).to_csv(p),
    "pd-matrix-no-index.csv": lambda g, p: nx.to_pandas_adjacency(g).to_csv(p, index=False),
    "pd-array.csv": lambda g, p: pd.DataFrame(nx.to_numpy_array(g)).to_csv(p),
    "pd-array-no-index.csv": lambda g, p: pd.DataFrame(nx.to_numpy_array(g)).to_csv(p, index=False),
    "np.txt": lambda g, p: np.savetxt(p, nx.to_numpy_array(g)),
    "np.csv": lambda g, p: np.savetxt(p, nx.to_numpy_array(g), delimiter=",", fmt="%g", header="a matrix"),
    "sp.mtx": lambda g, p: scipy.io.mmwrite(p, sparse(g)),
    "sp-general.mtx": lambda g, p: scipy.io.mmwrite(p, sparse(g), symmetry="general"),
    "sp-dense.mtx": lambda g, p: scipy.io.mmwrite(p, sparse(g).toarray()),
}


def sample_graph(weights, names):
    draw = random.Random(1)
    graph = nx.connected_watts_strogatz_graph(12, 4, 0.4, seed=3)
    for *_, data in graph.edges(data=True):
        data.update({"weight": draw.choice(weights)} if weights else {})
    return nx.relabel_nodes(graph, {v: names(v) for v in graph})


def solve(path):
    run = subprocess.run([PROGRAM, path, "-q", "-o", os.devnull, "--report", "-"], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    report = json.loads(run.stdout)
    return report["input"], report["cost"]


@pytest.mark.parametrize("names", [int, lambda v: 7 * v + 100, lambda v: f"gene_{v}"], ids=["ids", "sparse", "words"])
@pytest.mark.parametrize("weights", [None, [0.5, 1.25, 3.0], [-2, -1, 1, 2, 3]], ids=["plain", "weighted", "signed"])
@pytest.mark.parametrize("file", WRITERS)
def test_a_written_graph_keeps_its_cost(tmp_path, file, weights, names):
    graph = sample_graph(weights, names)
    plain = tmp_path / "plain.txt"
    plain.write_text("".join(f"v{u} v{v} {w}\n" for u, v, w in graph.edges(data="weight", default=1)), encoding="utf-8")
    WRITERS[file](graph, str(tmp_path / file))
    assert solve(tmp_path / file) == solve(plain)


FOREIGN = {
    "DOT": lambda graph, path: path.write_text(
        "strict graph G {\n" + "".join(f'{u} -- {v} [weight="{w}"]\n' for u, v, w in graph.edges(data="weight")) + "}"),
    "GEXF": nx.write_gexf,
    "node-link JSON": lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))),
    "UCINET's DL": lambda graph, path: path.write_text(
        "DL n=3\nformat = edgelist1\ndata:\n" + "".join(f"{u} {v} {w}\n" for u, v, w in graph.edges(data="weight"))),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_foreign_format_is_named_with_a_conversion_that_works(name, tmp_path, monkeypatch):
    graph = nx.Graph()
    graph.add_weighted_edges_from([(1, 2, 4), (2, 3, 2.5), (1, 3, -3)])
    monkeypatch.chdir(tmp_path)
    FOREIGN[name](graph, tmp_path / "FILE")
    refusal = subprocess.run([PROGRAM, "FILE"], capture_output=True, text=True)
    assert (refusal.returncode, f"FILE:1: this is {name}," in refusal.stderr) == (2, True)
    tool, command = refusal.stderr.split("convert it ")[1].split(": ")
    if tool == "in Python":
        exec(command, {"networkx": nx, "igraph": igraph, "json": json, "FILE": "FILE"})
    elif shutil.which("gv2gml"):
        subprocess.run(command, shell=True, check=True)
    else:
        pytest.skip("Graphviz is not installed")
    converted, = tmp_path.glob("graph.*")
    assert solve(converted)[1] == 2.5
