"""What a solve returns."""

import gzip
import math
import os
import uuid
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from . import _native
from ._columns import Array
from ._keywords import Path
from ._problem import Problem
from ._progress import gap_between, to_number

# A larger plot shows no names.
MOST_NAMES_IN_PLOT = 1000


class Edit(NamedTuple):
    """A pair whose edge is inserted or deleted."""

    u: Hashable
    v: Hashable
    is_insertion: bool


class Result:
    """A clustering that the checker has confirmed, or the answer that there is none.

    Attributes:
        status: "optimal", "feasible", "infeasible" or "unknown". The last two have no clusters, and an infinite cost.
        cost: What the edits cost.
        lower_bound: It is proven that no solution costs less.
        rounding_error: 0 unless the weights had too many digits; then the most by which that changes a cost.
        vertices: The caller's own names, in the order of `labels`.
        labels: For each vertex, the index of its cluster.
        cluster_ids: For each cluster its index, or under `start=` the id that it keeps or a new one.
        start: Under `start=`, a dict of that clustering's cost, its gap to the bound, and how many vertices moved
            or were added; else None.
        representatives: For each cluster, the member with the greatest weight to the others.
        contradiction: If the constraints have no solution, a chain that must be together, whose ends must be apart.
            Or more such vertices than a cluster may have.
        modularity, modularity_bound: Q and what no partition exceeds, under that objective; else None.
        notes: What was assumed of the input, such as the weight of unlisted pairs.
        techniques: For each one that ran, a dict of its name, seconds, work, cost_gain and bound_gain.
        seconds_left: After a stop, an estimate of how long the proof would still take, or None.
    """

    def __init__(self, problem: Problem, solution: _native.Solution, has_certificate: bool = False) -> None:
        self._solution: Callable[[], _native.Solution] = lambda: solution
        self._has_certificate = has_certificate
        # What stands in for the library's solution to give the margins. It pickles.
        self._other_margins: Callable[[], tuple[Array, Array]] | None = None
        self._free_edits = problem.free_edits
        self.status: str = solution.status.name
        self.cost = to_number(solution.cost)
        self.lower_bound = to_number(solution.lower_bound)
        self.rounding_error = to_number(problem.native.rounding_error)
        self.vertices: Sequence[Hashable] = problem.vertices.names
        self.labels: Array = solution.labels().astype(np.int64)
        self.representatives = [self.vertices[v] for v in solution.representatives()]
        self.contradiction = [self.vertices[v] for v in solution.contradiction()]
        self.notes = problem.notes
        self.techniques: list[dict[str, Any]] = [
            {"name": name, "seconds": seconds, "work": work, "cost_gain": to_number(cost_gain),
             "bound_gain": to_number(bound_gain)}
            for name, seconds, work, cost_gain, bound_gain in map(_native.Account.fields, solution.techniques())]
        self.seconds_left = solution.seconds_left
        self.cluster_ids: Sequence[Hashable] = range(len(self.representatives))
        self.start: dict[str, Any] | None = None
        if problem.start and self._has_solution():
            self.cluster_ids, self.start = problem.start.compare(solution)
        self._columns = problem.columns
        self._shows_margins = problem.margins
        self.modularity: float | None = None
        self.modularity_bound: float | None = None
        if problem.is_modularity and self._has_solution():
            self.modularity, self.modularity_bound = solution.modularity()

    @property
    def gap(self) -> float:
        """The share of the cost that is not proven, from 0 to 1.

        Under modularity it is how far the bound is above Q, as a share of Q.
        """
        return gap_between(self.cost, self.lower_bound, self.modularity, self.modularity_bound)

    @cached_property
    def clusters(self) -> list[set[Hashable]]:
        """The clusters as sets of vertices, like NetworkX's communities."""
        clusters: list[set[Hashable]] = [set() for _ in self.representatives]
        for vertex, label in zip(self.vertices, self.labels.tolist()):
            clusters[label].add(vertex)
        return clusters

    @cached_property
    def edits(self) -> list[Edit]:
        """The edited pairs. With `free_edits=False`, those that cost nothing are left out."""
        return [Edit(self.vertices[u], self.vertices[v], bool(kind)) for u, v, kind in self._edit_rows.tolist()]

    def to_frame(self, margins: bool | None = None) -> Any:
        """A pandas DataFrame with a row for each vertex: its name, its cluster's id, and whether it represents that.

        The other columns of `vertices=` follow, as text. A column of arrays stays as it is.

        Args:
            margins: Add `margin`, how much the cost rises if the vertex alone moves to its best other place, and
                `best_other`, that place: the id of a cluster, "alone", or None if it cannot move. By default as
                `margins=` of the solve says.
        """
        import pandas

        vertices = list(self.vertices)[:len(self.labels)]
        chosen, ids = set(self.representatives), self.cluster_ids
        columns = {"vertex": vertices,
                   "cluster": self.labels if self.start is None else [ids[label] for label in self.labels.tolist()],
                   "representative": [vertex in chosen for vertex in vertices]}
        if self._shows_margins if margins is None else margins:
            rises, others = self._margins()
            places = [None if rise == math.inf else "alone" if other < 0 else ids[other]
                      for rise, other in zip(rises.tolist(), others.tolist())]
            columns |= {"margin": rises, "best_other": pandas.Series(places, dtype=object)}
        return pandas.DataFrame(columns | {name: cells[:len(vertices)] for name, cells in self._columns.items()})

    def to_svg(self) -> str:
        """The adjacency matrix, ordered by cluster."""
        if self._svg is None:
            raise ValueError(f"the result is {self.status}, and has nothing to draw")
        return self._svg

    def write_certificate(self, path: Path) -> None:
        """Writes the proof for `cledit.verify` or `cledit verify`, whole or not at all, and gzipped for a .gz."""
        if self._certificate is None:
            raise ValueError("there is no certificate; solve with certificate=True")
        target = os.path.realpath(path)
        if os.path.exists(target) and not os.path.isfile(target):
            raise OSError(f"{path} is not a regular file")
        draft = f"{target}.{uuid.uuid4().hex}"
        content = gzip.compress(self._certificate, 6) if os.fspath(path).endswith(".gz") else self._certificate
        try:
            with open(draft, "xb") as file:
                file.write(content)
            os.replace(draft, target)
        finally:
            if os.path.exists(draft):
                os.remove(draft)

    def _release(self, make_problem: Callable[[], Problem]) -> None:
        """Lets go of the graph, unless it keeps a certificate."""
        if not self._has_certificate:
            labels = self.labels.copy()
            self._solution = lambda: _native.verify(make_problem().native, labels.tolist(), None)

    @staticmethod
    def _deferred(make: "Callable[[], Result]") -> "Result":
        """One that becomes what `make` returns when it is first used."""
        result = Result.__new__(Result)
        result.__dict__["_make"] = make
        return result

    if not TYPE_CHECKING:
        def __getattr__(self, name: str) -> Any:
            if "_make" not in self.__dict__:
                raise AttributeError(f"'Result' object has no attribute {name!r}")
            self.__dict__ = self.__dict__["_make"]().__dict__
            return getattr(self, name)

    def _has_solution(self) -> bool:
        return self.status in ("optimal", "feasible")

    def _margins(self) -> tuple[Array, Array]:
        if self._other_margins:
            return self._other_margins()
        if not hasattr(self, "_solution"):
            raise ValueError("this result was pickled by cledit 1.0, without margins; pass it to cledit.verify first")
        return self._solution().margins() if self._has_solution() else (np.empty(0), np.empty(0, dtype=np.int64))

    @cached_property
    def _edit_rows(self) -> Array:
        if not self._has_solution():
            return np.empty((0, 3), dtype=np.uint32)
        return self._solution().edits(self._free_edits).reshape(-1, 3)

    @cached_property
    def _svg(self) -> str | None:
        names = [str(name) for name in self.vertices] if len(self.vertices) <= MOST_NAMES_IN_PLOT else []
        return self._solution().plot(names) if self._has_solution() else None

    @cached_property
    def _certificate(self) -> bytes | None:
        try:
            return self._solution().certificate() if self._has_certificate else None
        except RuntimeError as error:
            raise OSError(str(error)) from None

    def __getstate__(self) -> dict[str, Any]:
        """All that needs the library's solution is worked out now. `_format` is the version of this state."""
        state: dict[str, Any] = {"_edit_rows": self._edit_rows, "_svg": self._svg, "_certificate": None}
        with suppress(OSError):
            state["_certificate"] = self._certificate
        state |= self.__dict__
        if not self._other_margins and hasattr(self, "_solution"):
            state["_other_margins"] = partial(tuple, self._margins())
        for name in ("_solution", "edits", "clusters"):
            state.pop(name, None)
        return state | {"_format": 1}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__ = {"techniques": [], "seconds_left": None, "cluster_ids": range(len(state["representatives"])),
                         "start": None, "_columns": {}, "_shows_margins": False, "_other_margins": None} | state

    def _repr_svg_(self) -> str | None:
        return self._svg

    def __repr__(self) -> str:
        count = len(self.representatives)
        return f"<Result {self.status}: cost {self.cost}, lower bound {self.lower_bound}, {count} clusters>"
