#!/usr/bin/env python3
"""The second ILP baseline: HiGHS with lazy rows, on one thread.

Where unlisted pairs are free, there is a variable for each listed pair, and the rows are conflict cycles. Otherwise
there is one for each pair of a component, and the rows are triangles. Each component is solved on its own. Rows are
added to the relaxation until none is violated, each LP starting from the last basis. Only if that ends fractional do
the variables become integers, and then rows are added for each solution that is no clustering.

For at most two clusters it solves the usual model of the frustration index instead, with a binary side for each vertex
and two rows for each pair.

It reads what cledit-weights prints, and writes a report. Its time leaves out the start of Python.
"""

import argparse
import json
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import highspy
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
        pair = np.zeros((self.size, self.size), dtype=np.int64)
        pair[self.u, self.v] = pair[self.v, self.u] = np.arange(len(x))
        apart = x[pair]
        np.fill_diagonal(apart, 1)
        rows = []
        for u in range(self.size):
            detours = apart[u + 1:] + apart[u]
            via = detours.argmin(axis=1)
            for i in np.flatnonzero(detours.min(axis=1) < apart[u, u + 1:] - VIOLATION):
                rows.append([int(pair[u, u + 1 + i]), int(pair[u, via[i]]), int(pair[u + 1 + i, via[i]])])
        return rows


def new_model(costs: Floats) -> highspy.Highs:
    """With a variable from 0 to 1 for each cost."""
    model = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, value)
    model.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    return model


def add_rows(model: highspy.Highs, rows: Rows) -> None:
    starts = np.cumsum([0] + [len(row) for row in rows[:-1]], dtype=np.int32)
    indices = np.concatenate(rows).astype(np.int32)
    values = np.ones(len(indices))
    values[starts] = -1
    model.addRows(len(rows), np.zeros(len(rows)), np.full(len(rows), np.inf), len(indices), starts, indices, values)


def solve(part: Component, by_cycles: bool, deadline: float) -> tuple[Ints, bool]:
    """Returns the best clustering that it saw, and whether that is optimal."""
    count = len(part.weight)
    columns = np.arange(count, dtype=np.int32)
    model = new_model(part.weight)
    constant = float(-part.weight[part.weight < 0].sum())
    best = np.arange(part.size, dtype=np.int64)
    x = np.where(part.weight > 0, 0.0, 1.0)
    is_integer = False
    while True:
        best = min(best, part.clusters((part.weight > 0) & (x < 0.5)), key=part.cost)
        if part.cost(best) <= constant + float(part.weight @ x) + 1e-7:
            return best, True
        if rows := part.violated_cycles(x) if by_cycles else part.violated_triangles(x):
            add_rows(model, rows)
        elif is_integer:
            return best, True
        else:
            is_integer = True
            model.changeColsIntegrality(count, columns, np.ones(count, dtype=np.uint8))
        if is_integer:
            model.setSolution(count, columns, (best[part.u] != best[part.v]).astype(np.float64))
        if time.perf_counter() >= deadline:
            return best, False
        model.setOptionValue("time_limit", deadline - time.perf_counter() + (0 if is_integer else model.getRunTime()))
        model.run()
        if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return best, False
        x = np.array(model.getSolution().col_value)
        x = np.round(x) if is_integer else x


def solve_for_two_sides(part: Component, deadline: float) -> tuple[Ints, bool]:
    """A pair's variable is 1 if it is edited."""
    count = len(part.weight)
    model = new_model(np.r_[np.zeros(part.size), np.abs(part.weight)])
    model.changeColsIntegrality(part.size, np.arange(part.size, dtype=np.int32), np.ones(part.size, dtype=np.uint8))
    model.changeColBounds(int(np.bincount(np.r_[part.u, part.v]).argmax()), 0, 0)
    is_edge = part.weight > 0
    indices = np.column_stack([part.size + np.arange(count), part.u, part.v]).astype(np.int32).ravel()
    for sign in (1, -1):
        values = np.column_stack([np.ones(count), np.full(count, sign), np.where(is_edge, -sign, sign)]).ravel()
        model.addRows(count, np.where(is_edge, 0.0, sign), np.full(count, np.inf), len(indices),
                      np.arange(0, len(indices), 3, dtype=np.int32), indices, values)
    model.setOptionValue("time_limit", max(deadline - time.perf_counter(), 0))
    model.run()
    sides = np.round(model.getSolution().col_value[:part.size]).astype(np.int64)
    return sides, model.getModelStatus() == highspy.HighsModelStatus.kOptimal


def with_all_pairs(part: Component, missing: float) -> Component:
    matrix = np.full((part.size, part.size), missing)
    matrix[part.u, part.v] = part.weight
    u, v = np.triu_indices(part.size, 1)
    return Component(part.size, u, v, matrix[u, v])


def solve_components(whole: Component, missing: float, deadline: float) -> tuple[float, bool]:
    component = whole.clusters(whole.weight > 0)
    cost, is_optimal = 0.0, True
    for label in np.flatnonzero(np.bincount(component) > 2):
        members = np.flatnonzero(component == label)
        own = (component[whole.u] == label) & (component[whole.v] == label)
        part = Component(len(members), np.searchsorted(members, whole.u[own]), np.searchsorted(members, whole.v[own]),
                         whole.weight[own])
        by_cycles = missing == 0 and 4 * len(part.weight) < part.size ** 2
        part = part if by_cycles else with_all_pairs(part, missing)
        labels, is_proven = solve(part, by_cycles, deadline)
        cost += part.cost(labels)
        is_optimal = is_optimal and is_proven
    return cost, is_optimal


def main() -> None:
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
    deadline = start + arguments.time_limit
    if arguments.two_clusters:
        whole = whole if missing == 0 else with_all_pairs(whole, missing)
        labels, is_optimal = solve_for_two_sides(whole, deadline)
        cost = whole.cost(labels)
    else:
        cost, is_optimal = solve_components(whole, missing, deadline)
    report = {"status": "optimal" if is_optimal else "feasible", "cost": round(cost, decimals),
              "seconds": time.perf_counter() - start}
    arguments.report.write_text(json.dumps(report))


if __name__ == "__main__":
    main()
