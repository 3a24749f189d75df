#!/usr/bin/env python3
"""Runs solvers on a folder of instances, verifies each answer, and prints the figures.

If the folder has an expected.csv, its "file" column lists the instances, and costs and bounds are checked
against "best" and "lower". Its "options" say how to read each.
The exit status is 1 if any answer is wrong or two solvers disagree.
"""

import argparse
import csv
import importlib.util
import re
import shlex
import subprocess
import sys
from collections import Counter
from dataclasses import asdict, fields, replace
from pathlib import Path

from figures import Expected, check_agreement, check_expected, describe, summarize
from plots import cactus_plot
from runs import OTHER_BUILD, OWN, PACKAGES, SOLVERS, WITHOUT, Run, Setup, run_solver


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--optima", type=Path, metavar="TABLE", help="run the files of this table, as in optima/")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parent.parent / "build")
    parser.add_argument("--compare", nargs="*", choices=list(SOLVERS)[1:], help="also run these (default: all)")
    parser.add_argument("--against", type=Path, metavar="BUILD", help="also run the cledit of this build folder")
    parser.add_argument("--solver", metavar="COMMAND", help="also run this, from standard input to edits on its output")
    parser.add_argument("--exact", action="store_true", help="--solver claims an optimum if it ends in time")
    parser.add_argument("--ablation", nargs="*", metavar="SWITCH", help="also run with each off in turn (default: all)")
    parser.add_argument("--tune", action="append", default=[], metavar="NAME=VALUE", help="for this build's runs")
    parser.add_argument("--gaps-at", nargs="+", type=float, default=[], metavar="SECONDS", help="show the gap then")
    parser.add_argument("--time-limit", type=float, default=10, metavar="SECONDS", help="for each run (default: 10)")
    parser.add_argument("--threads", type=int, default=1, help="(default: 1)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--heuristic", action="store_true")
    parser.add_argument("--certificates", action="store_true", help="write and check a certificate for each run")
    parser.add_argument("--only", default="", metavar="REGEX", help="the instances whose name or evidence matches")
    parser.add_argument("--input-options", default="", metavar="TEXT", help="as in --input-options='--threshold 0.5'")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write a row for each run")
    parser.add_argument("--plot", type=Path, metavar="FILE.svg", help="draw a cactus plot")
    return parser.parse_args()


def find_instances(folder: Path) -> dict[str, Expected]:
    """By name. That of a file with several rows has its options too."""
    table = folder / "expected.csv"
    if not table.exists():
        files = (path for path in sorted(folder.rglob("*")) if path.is_file() and path.suffix not in (".md", ".svg"))
        names = [str(path.relative_to(folder)) for path in files if not path.name.startswith(".")]
        return {name: {"file": name} for name in names}
    with table.open(newline="", encoding="utf-8-sig") as lines:
        reader = csv.DictReader(lines)
        if "file" not in (reader.fieldnames or []):
            sys.exit(f"{table}:1: the header has no column named file")
        rows = list(reader)
    uses = Counter(row["file"] for row in rows)
    return {row["file"] if uses[row["file"]] == 1 else f"{row['file']} {row.get('options')}": row for row in rows}


def find_listed(folder: Path, table: Path) -> dict[str, Expected]:
    """The files of a table of optima, wherever they are below the folder. They may be gzipped."""
    paths = {path.name.removesuffix(".gz"): str(path.relative_to(folder)) for path in sorted(folder.rglob("*"))}
    with table.open(newline="") as lines:
        rows = list(csv.DictReader(lines))
    if not all(row.get("file") and row.get("optimum") for row in rows):
        sys.exit(f"{table}: each row needs a file and an optimum")
    found = {row["file"]: {"file": paths[row["file"]], "best": row["optimum"], "lower": row["optimum"]}
             for row in rows if row["file"] in paths}
    print(f"{len(found)} of the {len(rows)} files of {table} are in {folder}")
    return found


def choose_solvers(build: Path, compare: list[str] | None) -> list[str]:
    if not (build / "cledit").exists():
        sys.exit(f"{build / 'cledit'} does not exist: build it, or give --build")
    rivals = [] if compare is None else compare or list(SOLVERS)[1:]
    has_weights = (build / "cledit-weights").exists()
    are_there = {rival: has_weights and bool(importlib.util.find_spec(package)) for rival, package in PACKAGES.items()}
    for rival, is_there in (are_there | {"cbc": (build / "cledit-cbc").exists()}).items():
        if rival in rivals and not is_there:
            print(f"The baseline {rival} is not set up, and is left out: see docs/benchmarks.md")
            rivals.remove(rival)
    return ["cledit", *rivals]


def choose_switches(build: Path, ablation: list[str] | None) -> list[str]:
    if ablation is None:
        return []
    listed = subprocess.run([build / "cledit", "--tune", "help"], stdout=subprocess.PIPE, text=True, check=True).stdout
    known = re.findall(r"^([a-z-]+)=on ", listed, re.MULTILINE)
    if unknown := set(ablation) - set(known):
        sys.exit(f"there is no switch {min(unknown)}: see cledit --tune help")
    return ablation or known


def write_csv(path: Path, runs: list[Run]) -> None:
    with path.open("w", newline="") as out:
        rows = csv.DictWriter(out, [field.name for field in fields(Run)])
        rows.writeheader()
        rows.writerows(asdict(run) | {"faults": "; ".join(run.faults), "gaps": " ".join(map(str, run.gaps))}
                       for run in runs)


def write_plot(path: Path, runs: list[Run], expected: dict[str, Expected], time_limit: float) -> None:
    series: dict[str, list[float]] = {SOLVERS.get(run.solver, run.solver): [] for run in runs}
    for run in runs:
        if run.is_proven(time_limit):
            series[SOLVERS.get(run.solver, run.solver)].append(run.seconds)
    if recorded := [float(row["kapoce_seconds"]) for row in expected.values() if row.get("kapoce_seconds")]:
        series["KaPoCE, recorded earlier"] = [seconds for seconds in recorded if seconds <= time_limit]
    path.write_text(cactus_plot(series, len(expected), time_limit))


def main() -> int:
    arguments = parse_arguments()
    known = find_listed(arguments.folder, arguments.optima) if arguments.optima else find_instances(arguments.folder)
    expected = {name: row for name, row in known.items() if re.search(arguments.only, f"{name} {row.get('evidence')}")}
    if not expected:
        sys.exit(f"{arguments.folder}: no instances found")
    files = [row["file"] for row in known.values()]
    inputs = {(arguments.folder / name).resolve() for name in [*files, "expected.csv"]}
    inputs |= {arguments.optima.resolve()} if arguments.optima else set()
    for output in (arguments.csv, arguments.plot):
        if output and (output.resolve() in inputs or not output.parent.is_dir()):
            sys.exit(f"{output}: this is an input, or its folder does not exist")
    solvers = choose_solvers(arguments.build, arguments.compare) + ([OTHER_BUILD] if arguments.against else [])
    if arguments.against and not (arguments.against / "cledit").exists():
        sys.exit(f"{arguments.against / 'cledit'} does not exist")
    solvers += [OWN] if arguments.solver else []
    solvers += [WITHOUT + switch for switch in choose_switches(arguments.build, arguments.ablation)]
    setup = Setup(arguments.build.resolve(), arguments.time_limit, arguments.threads, arguments.seed,
                  arguments.heuristic, arguments.certificates, shlex.split(arguments.input_options),
                  arguments.against, arguments.tune, arguments.gaps_at, shlex.split(arguments.solver or ""),
                  arguments.exact)

    runs: list[Run] = []
    for name, row in expected.items():
        own = replace(setup, input_options=setup.input_options + shlex.split(row.get("options") or ""))
        rivals = [run_solver(solver, name, arguments.folder / row["file"], own) for solver in solvers]
        check_agreement(rivals)
        for run in rivals:
            check_expected(run, row)
            print(describe(run, row), flush=True)
        runs += rivals
    print(summarize(runs, expected, setup.time_limit))
    if arguments.csv:
        write_csv(arguments.csv, runs)
    if arguments.plot:
        write_plot(arguments.plot, runs, expected, setup.time_limit)
    return 1 if any(run.faults for run in runs) else 0


if __name__ == "__main__":
    sys.exit(main())
