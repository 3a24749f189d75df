#!/usr/bin/env python3
"""An ILP baseline: CP-SAT, with a clause for each triangle row that `export-ilp --fewer-rows` keeps.

CP-SAT takes no lazy rows from its caller, but adds clauses to its own relaxation only once they are violated.
"""

import time

import numpy as np
from ortools.sat.python import cp_model

from ilp import Component, Ints, main


def solve(part: Component, deadline: float) -> tuple[Ints, bool]:
    model = cp_model.CpModel()
    apart = [model.new_bool_var("") for _ in part.weight]
    model.minimize(cp_model.LinearExpr.weighted_sum(apart, part.weight.tolist()))
    alone = np.arange(part.size, dtype=np.int64)
    pair = part.pair_numbers()
    ends = np.triu_indices(part.size, 1)
    for centre in range(part.size):
        if time.perf_counter() >= deadline:
            return alone, False
        is_near = part.weight[pair[centre]] >= 0
        one, other = (end[(is_near[ends[0]] | is_near[ends[1]]) & (ends[0] != centre) & (ends[1] != centre)]
                      for end in ends)
        # In the model's own form, the negation of variable i is -1 - i.
        for clause in np.column_stack([pair[centre, one], pair[centre, other], -1 - pair[one, other]]).tolist():
            model.proto.constraints.add().bool_or.literals.extend(clause)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_time_in_seconds = max(deadline - time.perf_counter(), 0)
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return alone, False
    joined = np.array([not solver.boolean_value(variable) for variable in apart])
    return part.clusters(joined & (part.weight >= 0)), bool(status == cp_model.OPTIMAL)


if __name__ == "__main__":
    main(solve)
