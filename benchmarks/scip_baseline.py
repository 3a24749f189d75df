#!/usr/bin/env python3
"""An ILP baseline: SCIP with lazy triangle rows.

A constraint handler adds the most violated triangle of each pair, to fractional and to integer solutions alike. SCIP's
own cuts, heuristics and branching are left as they are.
"""

import time
from typing import Any

import numpy as np
from pyscipopt import SCIP_RESULT, Conshdlr, Model, quicksum

from ilp import Component, Floats, Ints, main


class Triangles(Conshdlr):  # type: ignore[misc]
    def __init__(self, part: Component, apart: list[Any]) -> None:
        self.part, self.apart = part, apart

    def point(self, solution: Any) -> Floats:
        return np.array([self.model.getSolVal(solution, variable) for variable in self.apart])

    def add_violated(self, otherwise: Any) -> dict[str, Any]:
        rows = self.part.violated_triangles(self.point(None))
        for far, one, other in rows:
            self.model.addCons(self.apart[far] <= self.apart[one] + self.apart[other], removable=True)
        return {"result": SCIP_RESULT.CONSADDED if rows else otherwise}

    def conssepalp(self, *_: Any) -> dict[str, Any]:
        return self.add_violated(SCIP_RESULT.DIDNOTFIND)

    def consenfolp(self, *_: Any) -> dict[str, Any]:
        return self.add_violated(SCIP_RESULT.FEASIBLE)

    consenfops = consenfolp

    def conscheck(self, _constraints: Any, solution: Any, *_: Any) -> dict[str, Any]:
        is_violated = bool(self.part.violated_triangles(self.point(solution).round()))
        return {"result": SCIP_RESULT.INFEASIBLE if is_violated else SCIP_RESULT.FEASIBLE}

    def conslock(self, _constraint: Any, kind: Any, down: int, up: int) -> None:
        """Without these locks, presolving would set each pair as its weight prefers."""
        for variable in self.apart:
            self.model.addVarLocksType(self.model.getTransformedVar(variable), kind, down + up, down + up)


def solve(part: Component, deadline: float) -> tuple[Ints, bool]:
    model = Model()
    model.hideOutput()
    apart = [model.addVar(vtype="B") for _ in part.weight]
    model.setObjective(quicksum(weight * variable for weight, variable in zip(part.weight.tolist(), apart)))
    model.includeConshdlr(Triangles(part, apart), "triangles", "lazy triangle rows", sepapriority=1, enfopriority=-1,
                          chckpriority=-1, sepafreq=1, needscons=False)
    # Neither sees the rows that are still to come.
    model.setParams({"misc/usesymmetry": 0, "constraints/components/maxprerounds": 0,
                     "limits/time": max(deadline - time.perf_counter(), 0)})
    model.optimize()
    best = model.getBestSol() if model.getNSols() > 0 else None
    joined = np.array([best is not None and best[variable] < 0.5 for variable in apart])
    return part.clusters(joined), model.getStatus() == "optimal"


if __name__ == "__main__":
    main(solve)
