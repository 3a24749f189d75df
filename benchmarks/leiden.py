#!/usr/bin/env python3
"""Compares cledit with Leiden on a folder of PACE graphs, at equal time on one thread.

Under the constant Potts model at resolution 1/2, Leiden minimizes the cost of Cluster Editing. It iterates until it
finds nothing, and restarts while there is time. Its last iteration may overrun, so cledit gets the time that it took.
"""

import argparse
import csv
import statistics
import time
from pathlib import Path

import igraph
import leidenalg

import cledit


def read_graph(path: Path) -> igraph.Graph:
    rows = [line.split() for line in path.read_text().splitlines() if line.strip() and not line.startswith("c")]
    return igraph.Graph(int(rows[0][2]), [(int(u) - 1, int(v) - 1) for u, v in rows[1:]])


def run_leiden(graph: igraph.Graph, seconds: float) -> list[int]:
    deadline = time.perf_counter() + seconds
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(0)
    best = None
    while best is None or time.perf_counter() < deadline:
        partition = leidenalg.CPMVertexPartition(graph, resolution_parameter=0.5)
        while optimiser.optimise_partition(partition, n_iterations=1) > 0 and time.perf_counter() < deadline:
            pass
        if best is None or partition.quality() > best.quality():
            best = partition
    return list(best.membership)


def read_bounds(path: Path | None) -> dict[str, float]:
    if path is None:
        return {}
    with path.open(newline="") as lines:
        rows = [row for row in csv.DictReader(lines) if row["solver"] == "cledit"]
    return {row["instance"]: float(row["lower_bound"]) for row in rows}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--time-limit", type=float, default=2, metavar="SECONDS", help="for each run (default: 2)")
    parser.add_argument("--bounds", type=Path, metavar="FILE", help="lower bounds from a longer run.py --csv FILE")
    arguments = parser.parse_args()
    bounds = read_bounds(arguments.bounds)

    print(f"{'graph':14}{'seconds':>8}{'Leiden':>9}{'cledit':>9}{'bound':>9}  Leiden above the optimum")
    leads, excesses = [], []
    for path in sorted(arguments.folder.glob("*.gr")):
        graph = read_graph(path)
        start = time.perf_counter()
        labels = run_leiden(graph, arguments.time_limit)
        seconds = time.perf_counter() - start
        theirs = cledit.verify(graph, labels).cost
        ours = cledit.solve(graph, time_limit=seconds, threads=1)
        bound = max(ours.lower_bound, bounds.get(path.name, 0))
        least, most = (100 * (theirs / max(cost, 1) - 1) for cost in (min(ours.cost, theirs), bound))
        print(f"{path.name:14}{seconds:8.1f}{theirs:9}{ours.cost:9}{bound:9.0f}  {least:.3f}% to {most:.3f}%")
        leads.append(theirs - ours.cost)
        excesses.append(most)
    if not leads:
        parser.error(f"{arguments.folder} holds no .gr files")
    print(f"cledit is cheaper on {sum(lead > 0 for lead in leads)}, equal on {leads.count(0)} and dearer on "
          f"{sum(lead < 0 for lead in leads)}. Leiden is proven optimal on {excesses.count(0)}, and within "
          f"{statistics.median(excesses):.3f}% in the median.")


if __name__ == "__main__":
    main()
