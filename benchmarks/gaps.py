#!/usr/bin/env python3
"""Solves each graph in turn, and draws its gap over time."""

import argparse
import subprocess
from pathlib import Path

from plots import Course, gap_plot


def trace(build: Path, graph: Path, options: list[str], time_limit: float, threads: int = 1) -> Course:
    command = [str(build / "cledit-trace"), str(graph), *options, f"--time-limit={time_limit}", f"--threads={threads}"]
    lines = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.splitlines()
    return [(float(seconds), float(cost), float(bound)) for seconds, cost, bound in map(str.split, lines)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, nargs="+")
    parser.add_argument("--plot", type=Path, required=True, metavar="FILE.svg")
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parent.parent / "build")
    parser.add_argument("--time-limit", type=float, default=60, metavar="SECONDS")
    parser.add_argument("--threads", type=int, default=1)
    arguments = parser.parse_args()
    if arguments.plot.suffix != ".svg":
        parser.error("--plot takes a file that ends in .svg")
    series = {}
    for graph in arguments.graphs:
        course = trace(arguments.build.resolve(), graph, [], arguments.time_limit, arguments.threads)
        series[graph.stem] = [(seconds, 1 - bound / cost if cost else 0) for seconds, cost, bound in course]
        seconds, gap = series[graph.stem][-1]
        print(f"{graph.name}: gap {gap:.4%} after {seconds:.1f} s", flush=True)
    arguments.plot.write_text(gap_plot(series, arguments.time_limit))


if __name__ == "__main__":
    main()
