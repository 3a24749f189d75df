"""vertices=, one_per=, start= and the margins."""

import os
import pickle
import subprocess
import sys

import igraph
import numpy as np
import pandas as pd
import polars as pl
import pytest
import reference_checker
from scipy.optimize import linear_sum_assignment

import cledit

alone_split = pytest.mark.filterwarnings("ignore:unlisted pairs weigh:cledit.InputWarning")
PAIRS = [(11, 21, 0.9), (12, 21, 0.8), (11, 12, 0.7), (12, 22, 0.6)]
PEOPLE = {"city": ["Rome", "Oslo", None, "Graz", "Linz"], "rec": [22, 11, 23, 12, 21], "source": list("BABAB")}


def test_any_table_gives_the_same_vertices(tmp_path):
    frame = pd.DataFrame(PEOPLE)
    frame.to_csv(tmp_path / "people.csv")
    frame.to_parquet(tmp_path / "people.parquet")
    for table in (frame, frame.set_index("rec"), pl.DataFrame(PEOPLE), tmp_path / "people.csv",
                  tmp_path / "people.parquet"):
        result = cledit.solve(PAIRS, threshold=0.5, vertices=table, one_per="source")
        assert result.to_frame().drop(columns="representative").to_dict("list") == {
            "vertex": PEOPLE["rec"], "cluster": [0, 1, 2, 0, 1], "city": ["Rome", "Oslo", "", "Graz", "Linz"],
            "source": PEOPLE["source"]}
    assert cledit.solve(PAIRS, vertices=PEOPLE["rec"]).vertices == PEOPLE["rec"]
    assert cledit.solve(np.ones((5, 5)), vertices=frame, one_per="source").cost == 8
    (tmp_path / "pairs").write_text("11 21\n")
    assert cledit.solve(tmp_path / "pairs", vertices=frame).labels.tolist() == [0, 1, 2, 3, 1]


@pytest.mark.parametrize("keywords, cause", [
    ({"vertices": [11, 12, 21]}, "vertex '22' is not in"),
    ({"vertices": [11, 12, 21, 22, 11]}, "position 4: vertex '11' is listed twice"),
    ({"vertices": pd.DataFrame(PEOPLE), "one_per": "x"}, "no column 'x' for one_per="),
    ({"one_per": "source"}, "one_per= needs vertices="),
    ({"start": [0, 0]}, "2 labels for 4 vertices"),
    ({"start": [{11, 12}, {12}]}, "'12' is listed twice"),
    ({"start": pd.DataFrame(PEOPLE)}, "headed 'cluster'")])
def test_bad_records_are_refused(keywords, cause):
    with pytest.raises(cledit.InputError, match=cause):
        cledit.solve(PAIRS, **keywords)


@pytest.mark.parametrize("missing", [0, -3])
def test_linking_two_tables_is_an_assignment(missing, tmp_path):
    random = np.random.default_rng(1)
    scores = random.integers(1, 100, (150, 150)) * (random.random((150, 150)) < 0.05)
    pairs = [(u, 150 + v, scores[u, v]) for u, v in np.argwhere(scores).tolist()]
    keywords = {"missing": missing, "vertices": range(300), "apart": [range(150), range(150, 300)]}
    result = cledit.solve(pairs, certificate=True, threads=1, **keywords)
    assert result.cost == scores.sum() - scores[linear_sum_assignment(scores, maximize=True)].sum()
    result.write_certificate(tmp_path / "proof")
    assert cledit.verify(pairs, result, tmp_path / "proof", **keywords).status == "optimal"


def test_a_proof_of_all_pairs_of_a_large_group_holds_for_the_group(tmp_path):
    star = [(0, leaf, leaf) for leaf in range(1, 71)]
    listed = [(u, v) for u in range(1, 71) for v in range(1, u)]
    result = cledit.solve(star, apart=listed, certificate=True, checkpoint=tmp_path / "state")
    result.write_certificate(tmp_path / "proof")
    assert cledit.verify(star, result, tmp_path / "proof", apart=[range(1, 71)]).status == "optimal"
    assert cledit.solve(star, apart=[range(1, 71)], certificate=True, checkpoint=tmp_path / "state").cost == 69 * 35


def test_both_checkers_confirm_caps_and_groups(tmp_path):
    random = np.random.default_rng(2)
    graph, table, proof = (tmp_path / name for name in ("graph", "table", "proof"))
    words = []
    for _ in range(12):
        weights = random.choice([-40, -9, -5, -1, 0, 2, 3, 30], (9, 9))
        graph.write_text("".join(f"{u} {v} {weights[u, v]}\n" for u in range(9) for v in range(u)))
        table.write_text("id,source\n" + "".join(f"{v},s{random.integers(6)}\n" for v in random.permutation(9)))
        options = ["--vertices", table, "--one-per", "source"]
        subprocess.run([os.environ["CLEDIT"], graph, "--certificate", proof, "--tune", "most-listed-share=0.96",
                        "-qo", tmp_path / "edits", *options], check=True)
        cost = cledit.solve(graph, vertices=table, one_per="source", tune={"far-pairs": False}).cost
        words += proof.read_text().split()
        command = [sys.executable, reference_checker.__file__, graph, proof, *options]
        assert subprocess.run(command, capture_output=True, text=True).stdout == f"proven bound: {cost}\n"
    assert min(words.count("cap"), words.count("separate")) >= 10
    proof.write_text(proof.read_text().replace("\nseparate", "\nseparate 1 2 1 3 1 4 1 5 1 6 1 7 1 8"))
    assert "of no group" in subprocess.run(command, capture_output=True, text=True).stdout


@alone_split
def test_any_form_of_a_start_keeps_its_ids(tmp_path):
    earlier = {11: 7, 21: 7, 12: 3, 22: 3}
    frame = pd.DataFrame({"cluster_id": earlier.values(), "unique_id": earlier.keys()})
    frame.to_csv(tmp_path / "start.csv")
    first = cledit.solve(PAIRS, threshold=0.5, apart=[(11, 12)], start=earlier)
    for start in (earlier, pd.Series(earlier), frame, pl.DataFrame(frame.to_dict("list")), tmp_path / "start.csv",
                  first, pickle.loads(pickle.dumps(first)), first.to_frame(), [3, 7, np.nan, 3, 7],
                  {7: [11, 21], 3: {12, 22}}, list(earlier.items())):
        result = cledit.solve(PAIRS, threshold=0.5, vertices=PEOPLE["rec"], start=start)
        assert result.to_frame()["cluster"].tolist() == [3, 7, 8, 7, 7]
        assert result.start == {"cost": 0.5, "gap": 0.8, "moved": 1, "added": 1}
    assert cledit.solve(PAIRS, threshold=0.5, start={11: "x", 21: "x"}).cluster_ids == ["x", "1"]
    assert cledit.sweep(PAIRS, [0.5], start=[{22}, {11, 21}])[0.5].cluster_ids == [1, 0]
    with pytest.warns(cledit.InputWarning, match="no vertex '99'"):
        cledit.solve(PAIRS, start=earlier | {99: 1})


def test_a_start_goes_to_the_right_vertices():
    table = pd.DataFrame({"id": [3, 2, 1, 0], "earlier": [5, 6, 6, 6]})
    triangle = [(0, 1), (1, 2), (0, 2)]
    for start in (table["earlier"], table.set_index("id")["earlier"], table["earlier"].to_numpy(),
                  [np.array([3]), np.array([0, 1, 2])]):
        assert cledit.solve(triangle, vertices=table, start=start).start["cost"] == 0
    with pytest.raises(cledit.InputError, match="may name the vertices or the rows"):
        cledit.solve(triangle, vertices=table, start=pd.Series([5, 6, 6, 6]))
    graph = igraph.Graph(4, triangle, vertex_attrs={"name": ["3", "2", "1", "0"]})
    assert cledit.solve(graph, start=graph.connected_components()).start["cost"] == 0


@alone_split
def test_margins_survive_a_pickle():
    result = cledit.solve(PAIRS, threshold=0.5, together=[(11, 21)], margins=True)
    for each in (result, pickle.loads(pickle.dumps(result))):
        assert each.to_frame()["margin"].tolist() == [np.inf, np.inf, 0.4, 0.9]
        assert each.to_frame()["best_other"].tolist() == [None, None, 1, 0]
    assert "margin" not in result.to_frame(margins=False)
    assert cledit.solve([(1, 2)]).to_frame(margins=True)["best_other"].tolist() == ["alone", "alone"]
    assert len(cledit.solve([(1, 2), (2, 3)], budget=0).to_frame(margins=True)) == 0
