#!/usr/bin/env python3
"""An ILP baseline: HiGHS with lazy rows.

Where unlisted pairs are free, there is a variable for each listed pair, and the rows are conflict cycles. Otherwise
there is one for each pair of a component, and the rows are triangles. Rows are
added to the relaxation until none is violated, each LP starting from the last basis. Only if that ends fractional do
the variables become integers, and then rows are added for each solution that is no clustering.

For at most two clusters it solves the usual model of the frustration index instead, with a binary side for each vertex
and two rows for each pair.
"""

import time

import highspy
import numpy as np

from ilp import Component, Floats, Ints, Rows, main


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


def solve(part: Component, deadline: float) -> tuple[Ints, bool]:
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
        if rows := part.violated_cycles(x) if part.lacks_pairs() else part.violated_triangles(x):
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


if __name__ == "__main__":
    main(solve, solve_for_two_sides, takes_cycles=True)
