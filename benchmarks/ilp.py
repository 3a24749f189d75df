"""What the ILP baselines share. Each reads what cledit-weights prints, solves each component on its own and on one
thread, and writes a report. Its time leaves out the start of Python."""

import argparse
import json
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_matrix

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
# x is 1 for a pair that is apart. A row says that x of its first pair is at most the sum of the others.
Rows = list[list[int]]
VIOLATION = 1e-6
# A tiny length for each step prefers short cycles.
STEP = 1e-9
SOURCES_AT_ONCE = 256


@dataclass
class Component:
    size: int
    u: Ints
    v: Ints
    weight: Floats

    def clusters(self, joined: NDArray[np.bool_]) -> Ints:
        graph = csr_matrix((np.ones(joined.sum()), (self.u[joined], self.v[joined])), (self.size, self.size))
        return np.asarray(csgraph.connected_components(graph, directed=False)[1], dtype=np.int64)

    def lacks_pairs(self) -> bool:
        return 2 * len(self.weight) < self.size * (self.size - 1)

    def pair_numbers(self) -> Ints:
        """As a matrix, if it has all pairs."""
        pair = np.zeros((self.size, self.size), dtype=np.int64)
        pair[self.u, self.v] = pair[self.v, self.u] = np.arange(len(self.weight))
        return pair

    def cost(self, labels: Ints) -> float:
        is_edited = (labels[self.u] == labels[self.v]) != (self.weight > 0)
        return float(np.abs(self.weight[is_edited]).sum())

    def violated_cycles(self, x: Floats) -> Rows:
        """For each non-edge, the shortest path of edges between its ends."""
        usable = np.flatnonzero((self.weight > 0) & (x < 1 - VIOLATION))
        ends = (np.r_[self.u[usable], self.v[usable]], np.r_[self.v[usable], self.u[usable]])
        graph = csr_matrix((np.tile(np.maximum(x[usable], 0) + STEP, 2), ends), (self.size, self.size))
        pair_of = dict(zip(zip(ends[0].tolist(), ends[1].tolist()), usable.tolist() * 2))
        reach = csgraph.connected_components(graph, directed=False)[1]
        closers = np.flatnonzero((self.weight < 0) & (x > VIOLATION) & (reach[self.u] == reach[self.v]))
        sources = np.unique(self.u[closers])
        rows = []
        for first in range(0, len(sources), SOURCES_AT_ONCE):
            some = sources[first:first + SOURCES_AT_ONCE]
            distance, before = csgraph.dijkstra(graph, indices=some, limit=1, return_predecessors=True)
            own = closers[np.isin(self.u[closers], some)]
            place = np.searchsorted(some, self.u[own])
            is_violated = distance[place, self.v[own]] < x[own] - VIOLATION
            for closer, source in zip(own[is_violated].tolist(), place[is_violated].tolist()):
                row, at, tree = [closer], int(self.v[closer]), before[source]
                while (step := int(tree[at])) >= 0:
                    row.append(pair_of[at, step])
                    at = step
                rows.append(row)
        return rows

    def violated_triangles(self, x: Floats) -> Rows:
        """For each pair, its most violated triangle."""
        pair = self.pair_numbers()
        apart = x[pair]
        np.fill_diagonal(apart, 1)
        rows = []
        for u in range(self.size):
            detours = apart[u + 1:] + apart[u]
            via = detours.argmin(axis=1)
            for i in np.flatnonzero(detours.min(axis=1) < apart[u, u + 1:] - VIOLATION):
                rows.append([int(pair[u, u + 1 + i]), int(pair[u, via[i]]), int(pair[u + 1 + i, via[i]])])
        return rows


# It is given a deadline, and returns the best clustering that it has seen, and whether that is optimal.
Solver: TypeAlias = Callable[[Component, float], tuple[Ints, bool]]


def with_all_pairs(part: Component, missing: float) -> Component:
    matrix = np.full((part.size, part.size), missing)
    matrix[part.u, part.v] = part.weight
    u, v = np.triu_indices(part.size, 1)
    return Component(part.size, u, v, matrix[u, v])


def components_of(whole: Component, missing: float, takes_cycles: bool) -> list[Component]:
    """Each has all its pairs, unless those are mostly free and the solver `takes_cycles` as rows."""
    component = whole.clusters(whole.weight > 0)
    parts = []
    for label in np.flatnonzero(np.bincount(component) > 2):
        members = np.flatnonzero(component == label)
        own = (component[whole.u] == label) & (component[whole.v] == label)
        part = Component(len(members), np.searchsorted(members, whole.u[own]), np.searchsorted(members, whole.v[own]),
                         whole.weight[own])
        is_sparse = takes_cycles and missing == 0 and 4 * len(part.weight) < part.size ** 2
        parts.append(part if is_sparse else with_all_pairs(part, missing))
    return parts


def main(solve: Solver, solve_for_two_sides: Solver | None = None, takes_cycles: bool = False) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("weights", type=Path)
    parser.add_argument("--time-limit", type=float, required=True)
    parser.add_argument("--report", type=Path, required=True)
    parser.add_argument("--two-clusters", action="store_true")
    arguments = parser.parse_args()
    start = time.perf_counter()
    table = np.loadtxt(arguments.weights, ndmin=2)
    size, decimals, missing = int(table[0, 0]), int(table[0, 1]), float(table[0, 2])
    whole = Component(size, table[1:, 0].astype(np.int64), table[1:, 1].astype(np.int64), table[1:, 2])
    if not arguments.two_clusters:
        parts = components_of(whole, missing, takes_cycles)
    elif solve_for_two_sides:
        solve, parts = solve_for_two_sides, [whole if missing == 0 else with_all_pairs(whole, missing)]
    else:
        parser.error("this baseline has no model for two clusters")
    results = [solve(part, start + arguments.time_limit) for part in parts]
    report = {"status": "optimal" if all(is_optimal for _, is_optimal in results) else "feasible",
              "cost": round(sum(part.cost(labels) for part, (labels, _) in zip(parts, results)), decimals),
              "seconds": time.perf_counter() - start}
    arguments.report.write_text(json.dumps(report))
