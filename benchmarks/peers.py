#!/usr/bin/env python3
"""Races cledit against heuristics on a folder of instances, on one thread. No time includes reading.

For each heuristic it prints how much dearer cledit's solution is after the time that the heuristic took, and after ten
times that. With --plots cledit gets the whole time limit, so it also prints how far each heuristic is from the optimum.
Under modularity the cost is 1 - Q.
"""

import argparse
import math
import multiprocessing
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np

from gaps import trace
from heuristics import Instance, heuristics_for
from plots import Course, race_plot
from run import find_instances


def read_instance(build: Path, path: Path, options: list[str]) -> Instance:
    is_modularity = "modularity" in options
    command = [str(build / "cledit-weights"), str(path), *([] if is_modularity else options)]
    head, body = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.split("\n", 1)
    size, decimals, missing = head.split()
    rows = np.array(body.split(), dtype=float).reshape(-1, 3)
    return Instance(int(size), int(decimals), float(missing), rows[:, :2].astype(np.int64), rows[:, 2].copy(),
                    is_modularity)


def run_heuristics(instance: Instance, time_limit: float) -> dict[str, tuple[float, float]]:
    """The seconds and the cost of each that ends in time."""
    points = {}
    for name, heuristic in heuristics_for(instance).items():
        with multiprocessing.Pool(1) as pool:
            try:
                seconds, labels = pool.apply_async(heuristic, (instance,)).get(time_limit)
                points[name] = seconds, instance.loss(labels)
            except multiprocessing.TimeoutError:
                print(f"  {name:20} takes over {time_limit:g} s")
    return points


def against_the_end(course: Course, points: dict[str, tuple[float, float]]) -> str:
    seconds, cost, bound = course[-1]
    end = f"proven in {seconds:.2f} s" if bound >= cost else f"gap {1 - bound / cost:.2%} after {seconds:.1f} s"
    return f"cledit: {end}; above its cost: " + ", ".join(
        f"{peer} {own / cost - 1 if cost else own:.3%}" for peer, (_, own) in points.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--build", type=Path, default=Path(__file__).resolve().parent.parent / "build")
    parser.add_argument("--time-limit", type=float, default=20, metavar="SECONDS", help="for each run (default: 20)")
    parser.add_argument("--only", default="", metavar="REGEX", help="the instances whose name matches")
    parser.add_argument("--plots", type=Path, metavar="FOLDER", help="draw each race into this folder")
    arguments = parser.parse_args()
    if arguments.plots and not arguments.plots.is_dir():
        parser.error(f"{arguments.plots} is no folder")

    excesses = []
    for name, row in find_instances(arguments.folder).items():
        if not re.search(arguments.only, name):
            continue
        print(name, flush=True)
        path, options = arguments.folder / row["file"], shlex.split(row.get("options") or "")
        points = run_heuristics(read_instance(arguments.build, path, options), arguments.time_limit)
        if not points:
            continue
        longest = min(10 * max(seconds for seconds, _ in points.values()), arguments.time_limit)
        course = trace(arguments.build, path, options, arguments.time_limit if arguments.plots else longest)
        for peer, (seconds, cost) in points.items():
            ours = [min((own for at, own, _ in course if at <= factor * seconds), default=math.inf)
                    for factor in (1, 10)]
            excesses.append([own / cost - 1 if cost else own for own in ours])
            print(f"  {peer:20} {seconds:7.3f} s, cost {cost:<14.8g} cledit:",
                  *(f"{excess:+9.3%}" if excess < math.inf else " none yet" for excess in excesses[-1]))
        if arguments.plots and course:
            print(f"  {against_the_end(course, points)}")
            (arguments.plots / f"{Path(name).name.split('.')[0]}.svg").write_text(race_plot(course, points))
    print(f"Of {len(excesses)} races, cledit is over 0.1% dearer in {sum(now > 1e-3 for now, _ in excesses)} at equal "
          f"time, and dearer in {sum(later > 1e-5 for _, later in excesses)} at ten times that.")


if __name__ == "__main__":
    main()
