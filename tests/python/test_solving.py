"""The questions, the result, and how a long call behaves."""

import inspect
import os
import pickle
import signal
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest
from jupyter_client.manager import start_new_kernel

import cledit

RING = nx.cycle_graph("abcde")
HARD = "nx.gnp_random_graph(200, 0.5, seed=1)"


def test_the_edits_leave_the_clusters_as_cliques():
    graph = nx.karate_club_graph()
    result = cledit.solve(graph, weight=None)
    assert result.cost == result.lower_bound == len(result.edits) == 50
    for u, v, is_insertion in result.edits:
        assert graph.has_edge(u, v) != is_insertion
        (graph.add_edge if is_insertion else graph.remove_edge)(u, v)
    assert sorted(map(sorted, nx.find_cliques(graph))) == sorted(map(sorted, result.clusters))
    frame = result.to_frame()
    assert [set(group) for _, group in frame.groupby("cluster").vertex] == result.clusters
    assert set(frame.vertex[frame.representative]) == set(result.representatives)


def test_free_edits_can_be_left_out():
    path = [(0, 1, 1), (1, 2, 1)]
    assert cledit.solve(path, missing=0).edits == [(0, 2, True)]
    assert cledit.solve(path, missing=0, free_edits=False).edits == []


def test_the_further_questions():
    assert cledit.solve(RING, budget=2).status == "infeasible"
    assert cledit.solve(RING, together=[RING]).cost == cledit.solve(RING, clusters=1).cost == 5
    assert cledit.solve(RING, apart=[RING]).labels.tolist() == [0, 1, 2, 3, 4]
    assert len(cledit.solve(RING, max_clusters=2).clusters) == 2
    assert cledit.solve(RING, max_cluster_size=1).cost == 5
    assert set(cledit.solve(RING, together=[RING], max_cluster_size=4).contradiction) == set(RING)
    with pytest.raises(cledit.Rejection, match="more than 4"):
        cledit.verify(RING, [set(RING)], max_cluster_size=4)
    graph = nx.karate_club_graph()
    result = cledit.solve(graph, objective="modularity", resolution=1.5)
    assert result.modularity == result.modularity_bound
    assert result.modularity == pytest.approx(nx.community.modularity(graph, result.clusters, resolution=1.5))


def test_optima_are_listed_lazily_and_completely():
    assert len({frozenset(map(frozenset, result.clusters)) for result in cledit.optima(RING)}) == 10
    endless = cledit.optima(nx.disjoint_union_all([RING] * 40))
    assert [next(endless).cost for _ in range(3)] == [120] * 3
    with pytest.raises(TimeoutError):
        list(cledit.optima(eval(HARD), time_limit=0))


def test_a_program_ends_with_a_list_of_optima_still_open():
    code = "optima = cledit.optima(nx.disjoint_union_all([nx.cycle_graph(5)] * 40)); next(optima)"
    assert subprocess.run([sys.executable, "-c", "import cledit, networkx as nx;" + code], timeout=60).returncode == 0


def test_a_sweep_agrees_with_single_solves():
    graph = nx.les_miserables_graph()
    results = cledit.sweep(graph, [4.5, 2.5, 1.5], together=[("Myriel", "Javert")])
    assert list(results) == [4.5, 2.5, 1.5]
    for threshold, result in results.items():
        assert result.cost == cledit.solve(graph, threshold=threshold, together=[("Myriel", "Javert")]).cost


def test_a_sweep_weighs_no_threshold_after_the_stop_and_keeps_no_graph(monkeypatch):
    weighed = []
    weigh = cledit._problem.Reading.problem
    monkeypatch.setattr(cledit._problem.Reading, "problem", lambda *given: weighed.append(given[-1]) or weigh(*given))
    graph = nx.les_miserables_graph()
    results = cledit.sweep(graph, [4.5, 2.5, 1.5], time_limit=0)
    assert (list(results), weighed) == ([4.5, 2.5, 1.5], [None])
    assert results[4.5].edits and weighed == [None, None]
    for threshold, result in pickle.loads(pickle.dumps(results)).items():
        assert result.status == "feasible"
        assert result.cost == cledit.verify(graph, result, threshold=threshold).cost


def test_techniques_are_shown_and_switched(capsys):
    result = cledit.solve(RING, verbose=True)
    assert sum(own["bound_gain"] for own in result.techniques) == 3
    assert "packing: cost 3, lower bound 3" in (log := capsys.readouterr().err) and "bound gain" in log
    with pytest.warns(UserWarning, match="knows no 'newer'"):
        result = cledit.solve(RING, tune={"packing": False, "wide-gap": 0.01, "newer": 1})
    assert result.cost == 3 and "packing" not in [own["name"] for own in result.techniques]


def test_a_checkpoint_resumes(tmp_path):
    stored = Path(__file__).parents[1] / "stored" / "2"
    (state := tmp_path / "state").write_bytes((stored / "dense.checkpoint").read_bytes())
    keywords = {"checkpoint": state, "certificate": True}
    assert cledit.solve(stored / "dense.txt", time_limit=0, **keywords).lower_bound == 282
    assert cledit.solve(stored / "dense.txt", **keywords).cost == 287
    assert cledit.solve(stored / "dense.txt", time_limit=0, **keywords).status == "optimal"
    with pytest.raises(cledit.InputError, match="another graph"):
        cledit.solve(RING, **keywords)


def test_a_gap_stops_the_solve(capsys):
    graph = nx.gnp_random_graph(60, 0.5, 1)
    result = cledit.solve(graph, gap="30%", threads=1)
    assert result.status == "feasible" and 0 < result.gap <= 0.3
    assert cledit.solve(graph, gap=0.3, threads=1).lower_bound == result.lower_bound
    result = cledit.solve(nx.gnp_random_graph(200, 0.04, 1), objective="modularity", gap=0.7, verbose=True)
    assert result.gap == pytest.approx(result.modularity_bound / result.modularity - 1) and 0 < result.gap <= 0.7
    assert f"modularity {result.modularity:.6f}, upper bound" in capsys.readouterr().err
    for keywords in {"gap": 5}, {"gap": "x"}, {"gap": 0.1, "budget": 3}:
        with pytest.raises(ValueError, match="gap="):
            cledit.solve(RING, **keywords)


def test_the_time_left_is_estimated():
    seen = []
    result = cledit.solve(nx.gnp_random_graph(40, 0.5, 1), bound="disjoint", time_limit=1, progress=seen.append)
    assert result.seconds_left > 0 and seen[-1].seconds_left > 0 and len(seen[-1]) == 4


def test_a_kernel_keeps_the_optimum():
    graph = nx.union(RING, nx.lollipop_graph(6, 1))
    kernel = cledit.kernelize(graph)
    assert (kernel.size, kernel.offset) == (5, 1)
    lifted = cledit.lift(kernel, cledit.solve(kernel))
    assert (lifted.status, lifted.cost) == ("optimal", 4)
    assert cledit.lift(kernel, cledit.solve(kernel.to_numpy())).cost == 4
    assert cledit.lift(kernel, range(5)).cost == 6
    assert cledit.kernelize(graph, rules="all").offset == 4


@pytest.mark.parametrize("name", ["proof", "proof.gz"])
def test_a_pickled_result_is_whole_and_its_certificate_checks(name, tmp_path):
    original = cledit.solve(RING, certificate=True)
    result = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(original))))
    assert (result.clusters, result.edits, result.to_svg()) == (original.clusters, original.edits, original.to_svg())
    result.write_certificate(proof := tmp_path / name)
    assert os.listdir(tmp_path) == [name]
    assert cledit.verify(RING, result, proof).status == "optimal"
    assert cledit.verify(RING, result.labels).status == "feasible"
    worse = cledit.verify(RING, dict.fromkeys(RING, 0), proof)
    assert (worse.status, worse.cost, worse.lower_bound) == ("feasible", 5, 3)
    with pytest.raises(cledit.Rejection, match="another graph"):
        cledit.verify(nx.path_graph("abcde"), result, proof)


def test_verify_names_what_is_wrong():
    with pytest.raises(cledit.Rejection, match="'a' and 'c'"):
        cledit.verify(RING, [set(RING)], apart=[("a", "c")])
    with pytest.raises(cledit.InputError, match="'e' is in no cluster"):
        cledit.verify(RING, [set("abcd")])
    with pytest.raises(ValueError, match="certificate=True"):
        cledit.solve(RING).write_certificate("unused")


def test_ctrl_c_ends_a_solve_and_keeps_its_result():
    """The progress function runs on the main thread during the solve, so that has released the GIL."""
    def press(progress):
        assert 0 < progress.gap <= 1
        os.kill(os.getpid(), signal.SIGINT)
        time.sleep(10)

    with pytest.raises(KeyboardInterrupt) as caught:
        cledit.solve(eval(HARD), progress=press, time_limit=300)
    assert caught.value.result.status == "feasible"


def test_the_live_gap_shows_in_a_terminal(capsys):
    cledit.solve(eval(HARD), progress=True, time_limit=1)
    assert ", gap " in capsys.readouterr().err


def test_a_notebook_shows_the_live_gap_and_then_the_plot():
    manager, client = start_new_kernel()
    shown = []
    try:
        client.execute_interactive(f"import cledit, networkx as nx; cledit.solve({HARD}, progress=True, time_limit=1)",
                                   output_hook=shown.append, timeout=120)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    data = [(message["msg_type"], message["content"].get("data")) for message in shown]
    assert any(kind == "update_display_data" and ", gap " in each["text/plain"] for kind, each in data)
    assert any(kind == "execute_result" and "<svg" in each["image/svg+xml"] for kind, each in data)


def test_only_numpy_is_needed():
    code = "import cledit, sys; cledit.solve([(0, 1)]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"scipy", "pandas", "networkx", "igraph", "sklearn", "IPython"} & set(loaded)


def test_the_signature_shows_each_keyword_with_its_default():
    keywords = {name: each.default for name, each in inspect.signature(cledit.solve).parameters.items()
                if each.kind == each.KEYWORD_ONLY}
    assert keywords["time_limit"] is None and all(name in cledit.solve.__doc__ for name in keywords)
    assert cledit.solve([(1, 2, 5), (2, 3, 4)], **keywords).cost == 1
    assert "gap" not in inspect.signature(cledit.optima).parameters
