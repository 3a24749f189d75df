"""Reducing a graph, and lifting a solution of what is left."""

from collections.abc import Mapping
from typing import Any, Literal, Unpack

from . import _native
from ._columns import Array
from ._keywords import GraphKeywords, Keywords, refuse_beside, refuse_unknown, showing, solving_options
from ._problem import Problem, Reading, Vertices
from ._progress import to_number
from ._result import Result
from ._running import run

NOT_FOR_KERNELIZE = ("budget", "gap", "certificate", "heuristic", "checkpoint", "verbose", "start")


class Kernel:
    """A smaller graph on the vertices 0 to size - 1, which `solve` takes. Its optimum plus `offset` is the input's."""

    def __init__(self, original: Problem, native: _native.Kernel) -> None:
        self._original = original
        self._native = native
        self.size: int = native.problem.size
        self.offset = to_number(native.offset)
        self._problem = Problem(native.problem, Vertices(range(self.size)))

    def to_numpy(self) -> Array:
        """The weights of all its pairs, as a square matrix of floats."""
        return self._native.problem.weights().reshape(self.size, self.size)

    def __repr__(self) -> str:
        return f"<Kernel of {self.size} vertices, offset {self.offset}>"


def problem_of(graph: Any, keywords: Mapping[str, Any]) -> Problem:
    if not isinstance(graph, Kernel):
        return Reading(graph, keywords).problem()
    refuse_beside(keywords, "a kernel", "start", "margins", *GraphKeywords.__annotations__)
    return graph._problem


@showing(Keywords, *NOT_FOR_KERNELIZE)
def kernelize(graph: Any, *, rules: Literal["paper", "all"] = "paper", **keywords: Unpack[Keywords]) -> Kernel:
    """Reduces `graph`. With rules="all", components that are solved within `time_limit` (10 s) go too."""
    refuse_unknown(keywords, Keywords.__annotations__)
    refuse_beside(keywords, "kernelize", *NOT_FOR_KERNELIZE)
    if rules not in ("paper", "all"):
        raise ValueError(f"rules= takes paper or all, not {rules!r}")
    problem, options = problem_of(graph, keywords), solving_options(keywords)
    return run(lambda control: Kernel(problem, _native.kernelize(problem.native, rules == "all", options, control)),
               keywords.get("progress"))


def lift(kernel: Kernel, solution: Any) -> Result:
    """Turns a solution of `kernel` into one of its graph that costs at most `kernel.offset` more.

    The result of `solve(kernel)` keeps its lower bound. Any other solution is given as for `verify`.
    """
    vertices = kernel._problem.vertices
    if isinstance(solution, Result) and solution.vertices is vertices.names and hasattr(solution, "_solution"):
        return Result(kernel._original, _native.lift(kernel._native, solution._solution()))
    labels = vertices.labels_of(solution.clusters if isinstance(solution, Result) else solution)
    return Result(kernel._original, _native.lift(kernel._native, labels))
