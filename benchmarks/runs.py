"""Runs one solver on one instance, and has its answer verified."""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

SOLVERS = {"cledit": "cledit", "disjoint": "cledit --bound disjoint", "cbc": "Cbc, lazy triangle rows",
           "highs": "HiGHS, lazy rows", "scip": "SCIP, lazy triangle rows", "cpsat": "CP-SAT"}
# The baselines in Python, each with the package that it needs.
PACKAGES = {"highs": "highspy", "scip": "pyscipopt", "cpsat": "ortools"}
# These run cledit too: from another build, and with the switch that follows the prefix off.
OTHER_BUILD = "other"
WITHOUT = "no-"
# A command of the user's.
OWN = "own"
# A solver that overruns its time limit by this many seconds is killed.
GRACE = 10.0


@dataclass
class Setup:
    build: Path
    time_limit: float
    threads: int
    seed: int
    heuristic: bool
    certificates: bool
    input_options: list[str]
    other_build: Path | None = None
    tune: list[str] = field(default_factory=list)
    gaps_at: list[float] = field(default_factory=list)
    own_command: list[str] = field(default_factory=list)
    own_is_exact: bool = False


@dataclass
class Run:
    instance: str
    solver: str
    status: str = "unknown"
    cost: Decimal | None = None
    lower_bound: Decimal | None = None
    seconds: float = 0.0
    mebibytes: float = 0.0
    nodes: int = 0
    certificate_bytes: int = 0
    check_seconds: float = 0.0
    gaps: list[float] = field(default_factory=list)  # At the times of Setup.gaps_at.
    faults: list[str] = field(default_factory=list)

    def is_proven(self, time_limit: float) -> bool:
        return self.status == "optimal" and self.seconds <= time_limit and not self.faults


@dataclass
class Process:
    exit_status: int
    seconds: float
    mebibytes: float
    output: str


def execute(command: list[str], kill_after: float = threading.TIMEOUT_MAX) -> Process:
    """Measures the whole process: its wall-clock time and its peak memory."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output) as process:
            killer = threading.Timer(kill_after, process.kill)
            killer.daemon = True
            killer.start()
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            killer.cancel()
        output.seek(0)
        return Process(os.waitstatus_to_exitcode(status), seconds, usage.ru_maxrss / 1024, output.read().strip())


def without_free_edits(setup: Setup) -> list[str]:
    """Under modularity or a count of clusters, those edits belong to the solution."""
    are_needed = re.search(r"\b(modularity|clusters)\b", " ".join(setup.input_options))
    return [] if are_needed else ["--no-free-edits"]


def gaps_in(log: str, times: list[float]) -> list[float]:
    """The gap in percent at each time, from the lines of --verbose."""
    moves = re.findall(r"^[a-z-]+: .*gap ([0-9.]+)%.*, ([0-9.]+) s$", log, re.MULTILINE)
    return [min([float(gap) for gap, seconds in moves if float(seconds) <= time], default=100) for time in times]


def solver_command(solver: str, path: Path, setup: Setup, scratch: Path) -> list[str]:
    edits, report = str(scratch / "edits"), str(scratch / "report")
    common = [str(path), "--time-limit", str(setup.time_limit), "--output", edits, "--report", report]
    if solver == "cbc":
        return [str(setup.build / "cledit-cbc"), *common, *setup.input_options]
    build = setup.other_build if solver == OTHER_BUILD and setup.other_build else setup.build
    command = [str(build / "cledit"), "solve", *common, *setup.input_options, *without_free_edits(setup)]
    command += ["--threads", str(setup.threads), "--seed", str(setup.seed)]
    if solver != OTHER_BUILD:
        off = [solver.removeprefix(WITHOUT) + "=off"] if solver.startswith(WITHOUT) else []
        command += [f"--tune={setting}" for setting in setup.tune + off] + (["--verbose"] if setup.gaps_at else [])
    command += ["--bound", "disjoint"] if solver == "disjoint" else []
    command += ["--heuristic"] if setup.heuristic else []
    return command + (["--certificate", str(scratch / "certificate")] if setup.certificates else [])


def verify(run: Run, path: Path, setup: Setup, scratch: Path, modularity: Decimal | None) -> None:
    command = [str(setup.build / "cledit"), "verify", str(path), str(scratch / "edits"), *setup.input_options]
    command += without_free_edits(setup)
    certificate = scratch / "certificate"
    wanted = 0
    if certificate.exists():
        command += ["--certificate", str(certificate)]
        run.certificate_bytes = certificate.stat().st_size
        wanted = 0 if run.status == "optimal" else 3
    check = execute(command)
    run.check_seconds = check.seconds
    stated = re.search(r"(?:cost|modularity) (-?[0-9.]+)", check.output)
    is_same = stated and (Decimal(stated[1]) == run.cost if modularity is None
                          else abs(Decimal(stated[1]) - modularity) < Decimal("1e-6"))
    if check.exit_status not in (0, wanted) or not is_same:
        run.faults.append(f"verify does not confirm the cost {run.cost}: {check.output}")


def run_baseline(solver: str, name: str, path: Path, setup: Setup) -> Run:
    """It works in floating point and prints no edits, so its cost is only compared with the others'.

    Of the limits on clusters, only HiGHS knows one: --max-clusters 2.
    """
    run = Run(name, solver)
    with tempfile.TemporaryDirectory() as folder:
        weights, report = Path(folder) / "weights", Path(folder) / "report"
        with weights.open("w") as out:
            subprocess.run([setup.build / "cledit-weights", path, *setup.input_options], stdout=out, check=True)
        command = [sys.executable, str(Path(__file__).with_name(f"{solver}_baseline.py")), str(weights)]
        if count := re.search(r"--(max-)?cluster\S*[ =]\S+", " ".join(setup.input_options)):
            if (solver, count[0].replace("=", " ")) != ("highs", "--max-clusters 2"):
                return run
            command.append("--two-clusters")
        process = execute([*command, "--time-limit", str(setup.time_limit), "--report", str(report)],
                          setup.time_limit + GRACE)
        run.seconds, run.mebibytes = process.seconds, process.mebibytes
        if report.exists():
            result = json.loads(report.read_text(), parse_float=Decimal)
            run.status, run.cost, run.seconds = result["status"], result["cost"], float(result["seconds"])
            run.lower_bound = run.cost if run.status == "optimal" else None
        elif process.seconds < setup.time_limit:
            run.faults.append(f"exit status {process.exit_status}: {process.output}")
    return run


def run_own(name: str, path: Path, setup: Setup) -> Run:
    """By the rules of PACE: the graph comes on standard input, and SIGTERM at the time limit."""
    run = Run(name, OWN)
    with tempfile.TemporaryDirectory() as folder:
        edits = Path(folder) / "edits"
        limit = ["timeout", "--preserve-status", f"--kill-after={GRACE}", str(setup.time_limit)]
        script = 'graph=$1 edits=$2; shift 2; exec "$@" <"$graph" >"$edits"'
        process = execute([*limit, "sh", "-c", script, "sh", str(path), str(edits), *setup.own_command])
        run.seconds, run.mebibytes = process.seconds, process.mebibytes
        check = execute([str(setup.build / "cledit"), "verify", str(path), str(edits), *setup.input_options])
    is_stopped = process.seconds >= setup.time_limit
    if process.exit_status != 0 and not is_stopped:
        run.faults.append(f"exit status {process.exit_status}: {process.output}")
    elif stated := re.search(r"^valid: cost ([0-9.]+)", check.output, re.MULTILINE):
        run.status, run.cost = "feasible", Decimal(stated[1])
        if setup.own_is_exact and not is_stopped:
            run.status, run.lower_bound = "optimal", run.cost
    elif not is_stopped:
        run.faults.append(f"verify does not confirm a cost: {check.output}")
    return run


def run_solver(solver: str, name: str, path: Path, setup: Setup) -> Run:
    if solver in PACKAGES:
        return run_baseline(solver, name, path, setup)
    if solver == OWN:
        return run_own(name, path, setup)
    run = Run(name, solver)
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        process = execute(solver_command(solver, path, setup, scratch), setup.time_limit + GRACE)
        run.seconds, run.mebibytes = process.seconds, process.mebibytes
        if not (scratch / "report").exists():
            # Cbc does not look at its clock inside an LP, so being killed is its way to time out.
            if solver != "cbc" or process.seconds < setup.time_limit:
                run.faults.append(f"exit status {process.exit_status}: {process.output}")
            return run
        report = json.loads((scratch / "report").read_text(), parse_float=Decimal, parse_int=Decimal)
        run.status, run.cost, run.lower_bound = report["status"], report["cost"], report["lower_bound"]
        run.nodes = int(report["nodes"])
        run.gaps = gaps_in(process.output, setup.gaps_at) if solver != OTHER_BUILD else []
        if run.cost is not None:
            verify(run, path, setup, scratch, report.get("modularity"))
    return run
