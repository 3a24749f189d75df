"""solve, and the further questions."""

import os
import re
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar, Unpack

from . import _native
from ._errors import Rejection, as_input_errors
from ._kernel import problem_of
from ._keywords import (GraphKeywords, Keywords, Number, Path, number_text, refuse_beside, refuse_unknown,
                        showing, solving_options)
from ._problem import Problem, Reading
from ._result import Result
from ._running import run, stream

Threshold = TypeVar("Threshold", bound=Number)
NOT_FOR_OPTIMA = ("budget", "gap", "heuristic", "clusters", "max_clusters", "max_cluster_size", "certificate",
                  "checkpoint")
NOT_FOR_SWEEP = ("threshold", "checkpoint")


class Timer:
    """The time limit of a call, which counts from its start."""

    def __init__(self, keywords: Keywords) -> None:
        refuse_unknown(keywords, Keywords.__annotations__)
        self._options = solving_options(keywords)
        self._deadline = None if self._options.time_limit is None else time.monotonic() + self._options.time_limit

    def options(self) -> _native.Options:
        """With the time that is left."""
        if self._deadline is not None:
            self._options.time_limit = self._deadline - time.monotonic()
        return self._options


def run_solves(call: Callable[[_native.Control], Result], keywords: Keywords) -> Result:
    return run(call, keywords.get("progress"), is_result=True, verbose=bool(keywords.get("verbose")))


def print_accounts(result: Result, keywords: Keywords) -> None:
    if keywords.get("verbose"):
        accounts = [_native.Account(own["name"], own["seconds"], own["work"], str(own["cost_gain"]),
                                    str(own["bound_gain"])) for own in result.techniques]
        print(_native.describe_accounts(accounts), end="", file=sys.stderr)


def solve_problem(problem: Problem, options: _native.Options, keywords: Keywords) -> Result:
    def warn(cause: str) -> None:
        warnings.warn(cause, RuntimeWarning)

    def call(control: _native.Control) -> Result:
        if (path := keywords.get("checkpoint")) is None:
            return Result(problem, _native.solve(problem.native, options, control), options.certificate)
        with as_input_errors():
            every = keywords.get("checkpoint_every", 600)
            solution = _native.solve_and_keep(problem.native, options, os.fspath(path), every, warn, control)
        return Result(problem, solution, options.certificate)

    if problem.start:
        options.start = problem.start.native.labels
    result = run_solves(call, keywords)
    print_accounts(result, keywords)
    return result


@showing(Keywords)
def solve(graph: Any, **keywords: Unpack[Keywords]) -> Result:
    """Finds the cheapest edits that turn `graph` into disjoint cliques, and proves them cheapest.

    A pair of positive weight is an edge, and costs that much to delete. Any other costs minus its weight to insert.

    Args:
        graph: A path, a NetworkX or igraph graph, a SciPy sparse matrix, a square NumPy array, a table of
            pandas, Polars or Arrow, a list of (u, v), (u, v, weight) or ((u, v), weight), two arrays (ends, costs),
            or a `Kernel`.
        threshold: A similarity s weighs s - threshold. By default the values are the weights.
        values: "similarity" (default), or "distance" or "e-value", which need a threshold.
        missing: The weight of an unlisted pair. By default -1, or 0 if any weight is negative, or -threshold.
        weight: The edge attribute or column that holds the values, by default "weight". None ignores them.
        sign: The edge attribute or column of signs that the values are multiplied by. By default none.
        ids: "separate" if the first and the second items of the pairs are ids of two tables. The vertices are then
            called "left:ID" and "right:ID". By default they are "shared".
        duplicates: For a pair with several values: "first", "last", "min", "max", "mean", "median" or "sum". By default
            such a pair is an error.
        loops: Whether modularity is to "count" or "ignore" self-loops. By default they count, but not in a table.
        empty_weight: What stands in for NaN, or "skip". By default NaN is an error.
        together, apart: Groups of vertices that must share a cluster, or of which no two may. By default none.
        vertices: The table of all vertices, as a path, a DataFrame or names. It adds those without a pair and sets
            their order, and `Result.to_frame` carries its other columns along. By default those of the graph.
        vertex_column: The table's column of names. By default the one that has those of the graph, or the index.
        one_per: A column of the table. No two vertices with the same value there share a cluster. By default none.
        start: An earlier clustering, perhaps without the newest vertices: a `Result`, a path, a DataFrame, sets of
            vertices, or labels. The solve starts from it, the clusters keep its ids, and `Result.start` grades it.
            By default none.
        margins: Whether `Result.to_frame` gives the margins. By default False.
        clusters, max_clusters: How many clusters a solution has, exactly or at most. By default any number.
        max_cluster_size: The most vertices that a cluster may have. By default there is no limit.
        objective: "editing" (default), or "modularity" to maximize that.
        resolution: That of modularity. By default 1.
        budget: Ask for any solution of at most this cost. By default it asks for the cheapest.
        gap: Stop once `Result.gap` is at most this, such as 0.01 or "1%". By default 0.
        time_limit: After so many seconds the best so far is returned, with a proven bound. By default there is none.
        heuristic: Spend the time on the solution, not on the proof. By default False.
        certificate: Keep the proof for `Result.write_certificate`. By default False.
        progress: True shows the live gap, and a function is called with each `Progress`. By default False.
        verbose: Print which technique moves the cost or the bound, and what each has spent. By default False.
        tune: Switches and parameters by name, as in {"prices": False}. `cledit --tune help` lists their defaults.
        checkpoint: A file that keeps the state of the solve. By default none.
        checkpoint_every: The seconds between two checkpoints. By default 600.
        free_edits: Whether `Result.edits` has the insertions that cost nothing. By default True.
        threads: By default all cores that the process may use.
        seed: The random seed, by default 0. A solve on one thread repeats exactly.
        bound: "fractional" (default), or "disjoint" for the textbook algorithm.
        memory_limit: The bytes for the search. By default 2 GiB, or half of what a container allows.
        format, columns, names, delimiter, decimal_mark, header: As the program's options. By default they are detected.
        comments: Whether a file's rows that start with #, % or // are comments. By default True.
        constraints: A file with rows of two names and "together" or "apart". By default none.

    Raises:
        InputError: The graph is malformed or ambiguous.
        Interrupted: On Ctrl-C. It is a KeyboardInterrupt, and holds the best result so far.

    Examples:
        >>> import cledit
        >>> scores = [("cat", "lynx", 0.9), ("lynx", "puma", 0.8), ("cat", "puma", 0.4), ("wolf", "fox", 0.9)]
        >>> result = cledit.solve(scores, threshold=0.5)
        >>> result.status, result.cost, result.labels.tolist()
        ('optimal', 0.1, [0, 0, 0, 1, 1])
    """
    timer = Timer(keywords)
    return solve_problem(problem_of(graph, keywords), timer.options(), keywords)


@showing(Keywords, *NOT_FOR_OPTIMA)
def optima(graph: Any, **keywords: Unpack[Keywords]) -> Iterator[Result]:
    """Iterates over all optimal clusterings, each as soon as it is found. The keywords are those of `solve`.

    Clusterings that differ only by joining parts with no edge between them count once. If the iterator ends, the list
    is complete: should the time or the memory run out first, it raises TimeoutError.
    """
    timer = Timer(keywords)
    refuse_beside(keywords, "optima", *NOT_FOR_OPTIMA)
    problem = problem_of(graph, keywords)

    def iterate() -> Iterator[Result]:
        first = solve_problem(problem, timer.options(), keywords)
        if first.status == "infeasible":
            return

        def list_all(visit: Callable[[Result], None], control: _native.Control) -> bool:
            return _native.list_optima(first._solution(), lambda solution: visit(Result(problem, solution)),
                                       timer.options(), control)

        if first.status != "optimal" or not (yield from stream(list_all)):
            raise TimeoutError("the time or the memory ran out before all optima were listed")

    return iterate()


@showing(Keywords, *NOT_FOR_SWEEP)
def sweep(graph: Any, thresholds: Iterable[Threshold], **keywords: Unpack[Keywords]) -> dict[Threshold, Result]:
    """Solves under each threshold, starting from the solution before. They share `time_limit`.

    It holds the graph of one threshold at a time. A result makes its own again when it is asked for its edits or its
    plot. If the time ran out before its turn, it does so when it is first asked for anything.
    """
    timer = Timer(keywords)
    refuse_beside(keywords, "sweep", *NOT_FOR_SWEEP)
    wanted = list(dict.fromkeys(thresholds))
    if not wanted:
        return {}
    reading = Reading(graph, {**keywords, "threshold": number_text(wanted[0], "thresholds")}, keeps_values=True)
    results: dict[Threshold, Result] = {}
    at_hand: list[Problem] = []
    starts = [reading.start.native.labels] if reading.start else []

    def weigh(index: int) -> Problem:
        return reading.problem(wanted[index] if index else None)

    def make_problem(index: int) -> _native.Problem:
        at_hand[:] = [weigh(index)]
        return at_hand[0].native

    def keep(index: int, solution: _native.Solution) -> None:
        result = results[wanted[index]] = Result(at_hand.pop(), solution, options.certificate)
        result._release(lambda: weigh(index))

    def solve_all(control: _native.Control) -> Result:
        return results[wanted[_native.sweep(len(wanted), make_problem, keep, options, control) - 1]]

    def conclude_unstarted(index: int) -> Result:
        problem = weigh(index)
        candidates = []
        for options.start in starts:
            solution = _native.solve(problem.native, options, _native.Control())
            candidates.append(Result(problem, solution, options.certificate))
        result = min(candidates, key=lambda candidate: candidate.cost)
        result._release(lambda: weigh(index))
        return result

    options = timer.options()
    options.start = starts[0] if starts else []
    starts.append(run_solves(solve_all, keywords).labels.tolist())
    for result in results.values():
        print_accounts(result, keywords)
    options.time_limit = 0
    return results | {wanted[index]: Result._deferred(partial(conclude_unstarted, index))
                      for index in range(len(results), len(wanted))}


@showing(GraphKeywords)
def verify(graph: Any, solution: Any, certificate: Path | None = None, **keywords: Unpack[GraphKeywords]) -> Result:
    """Checks a solution from any source, and returns it with its cost. Give the keywords that the solve had.

    `solution` is a `Result`, sets of vertices, a label by vertex in a mapping or a Series, or a label for each vertex
    in order. The status is "optimal" only if the file `certificate` proves that. Raises `Rejection` if the solution or
    the proof does not hold.
    """
    refuse_unknown(keywords, GraphKeywords.__annotations__)
    problem = problem_of(graph, keywords)
    labels = problem.vertices.labels_of(solution.clusters if isinstance(solution, Result) else solution)
    proof = None
    if certificate is not None:
        os.stat(path := os.fspath(certificate))
        with as_input_errors():
            proof = run(lambda control: _native.check_certificate(problem.native, path, control))
    try:
        return Result(problem, _native.verify(problem.native, labels, proof))
    except Rejection as rejection:
        names = problem.vertices.names
        raise Rejection(re.sub(r"vertex (\d+)", lambda vertex: repr(names[int(vertex[1])]), str(rejection))) from None
