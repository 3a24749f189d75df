"""Checks runs against known results and each other, and sums them up."""

from decimal import Decimal
from statistics import geometric_mean, median

from runs import OTHER_BUILD, OWN, SOLVERS, Run

# A row of expected.csv.
Expected = dict[str, str]
# Below this, a process's time is mostly its start.
FLOOR_SECONDS = 0.02


def check_expected(run: Run, expected: Expected) -> None:
    if expected.get("best") and run.lower_bound is not None and run.lower_bound > Decimal(expected["best"]):
        run.faults.append(f"the bound {run.lower_bound} exceeds the known cost {expected['best']}")
    is_optimum = expected.get("evidence") in ("published", "packing", "proven")
    lower = expected.get("lower") or (expected.get("best") if is_optimum else None)
    if lower and run.cost is not None and run.cost < Decimal(lower):
        run.faults.append(f"the cost {run.cost} is below the known bound {lower}")


def check_agreement(runs: list[Run]) -> None:
    """No solver's bound may exceed another's cost, on one instance."""
    for run in runs:
        for other in runs:
            if run.lower_bound is not None and other.cost is not None and run.lower_bound > other.cost:
                run.faults.append(f"the bound {run.lower_bound} exceeds the cost {other.cost} of {other.solver}")


def describe(run: Run, expected: Expected) -> str:
    line = f"{run.instance:30} {run.solver:12} {run.status:9} cost {run.cost!s:>9} bound {run.lower_bound!s:>9}"
    line += f" {run.seconds:8.3f} s {run.mebibytes:5.0f} MiB {run.nodes:8} nodes"
    if run.cost and run.lower_bound is not None and run.status != "optimal":
        line += f", gap {1 - run.lower_bound / run.cost:.3%}"
    if run.cost is not None and (best := Decimal(expected.get("best") or 0)) not in (0, run.cost):
        line += f", {run.cost / best - 1:+.3%} from best"
    if run.gaps:
        line += ", gaps on the way " + " ".join(f"{gap:.2f}%" for gap in run.gaps)
    return line + "".join(f"\n  FAULT: {fault}" for fault in run.faults)


def against_kapoce(proven: list[Run], expected: dict[str, Expected]) -> list[str]:
    pairs = [(run, float(text)) for run in proven if (text := expected.get(run.instance, {}).get("kapoce_seconds"))]
    ratios = [recorded / run.seconds for run, recorded in pairs if recorded > 1]
    quick = [(run, recorded) for run, recorded in pairs if recorded <= 1]
    slower = [run.instance for run, recorded in quick if run.seconds > max(recorded, FLOOR_SECONDS)]
    lines = []
    if ratios:
        lines.append(f"where KaPoCE's recorded time is over 1 s ({len(ratios)}): "
                     f"{geometric_mean(ratios):.0f} times faster, geometric mean")
    if quick:
        lines.append(f"where it is not ({len(quick)}): {len(slower)} slower than both it and 20 ms {' '.join(slower)}")
    return lines


def summarize(runs: list[Run], expected: dict[str, Expected], time_limit: float) -> str:
    lines = []
    own_seconds = {run.instance: run.seconds for run in runs if run.solver == "cledit" and run.is_proven(time_limit)}
    for solver in dict.fromkeys(run.solver for run in runs):
        own = [run for run in runs if run.solver == solver]
        proven = [run for run in own if run.is_proven(time_limit)]
        lines.append(f"{SOLVERS.get(solver, solver)}: {len(proven)} of {len(own)} proven in {time_limit:g} s each, "
                     f"{sum(bool(run.faults) for run in own)} faults, peak {max(r.mebibytes for r in own):.0f} MiB")
        details = []
        if proven:
            slowest = max(proven, key=lambda run: run.seconds)
            details.append(f"the proven took {sum(run.seconds for run in proven):.2f} s in total, "
                           f"at most {slowest.seconds:.2f} s ({slowest.instance})")
        known = [(run, Decimal(best)) for run in own if (best := expected.get(run.instance, {}).get("best"))]
        if known:
            reached = sum(run.cost is not None and run.cost <= best for run, best in known)
            details.append(f"at or below the best known cost on {reached} of {len(known)}")
        if sizes := [run.certificate_bytes / 1e6 for run in own if run.certificate_bytes]:
            details.append(f"certificates: {sum(sizes):.1f} MB in total, median {median(sizes):.3f} MB, at most "
                           f"{max(sizes):.1f} MB, checked in {sum(run.check_seconds for run in own):.2f} s")
        if solver == OWN:
            optima = {run.instance: run.cost for run in runs if run.solver == "cledit" and run.status == "optimal"}
            details.append(f"reaches the optimum on {sum(run.cost == optima.get(run.instance, -1) for run in own)} "
                           f"of the {len(optima)} that cledit proves")
        if solver == "cledit":
            details += against_kapoce(proven, expected)
        elif ratios := [run.seconds / own_seconds[run.instance] for run in proven if run.instance in own_seconds]:
            details.append(f"where both finish ({len(ratios)}), cledit is {geometric_mean(ratios):.2f} times faster, "
                           "geometric mean")
            nodes = {run.instance: run.nodes for run in runs if run.solver == "cledit"}
            if solver == OTHER_BUILD:
                differing = [run.instance for run in proven if run.nodes != nodes[run.instance]]
                details.append(f"the nodes differ on {len(differing)}: {' '.join(differing)}")
        lines += [f"  {detail}" for detail in details]
    return "\n".join(lines)
