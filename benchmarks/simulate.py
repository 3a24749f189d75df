#!/usr/bin/env python3
"""Replays a tree from cledit-record-tree on many ranks of one thread each, under the rules of cledit-mpi.

The first rank only serves. Packing, unpacking, sending and spooling take its time, one message after the other.
"""

import argparse
import heapq
import statistics
from dataclasses import dataclass, field
from pathlib import Path

# As in branching/tuning.hpp, at a nanosecond for each unit of work.
TASK_SHARE, SHORTEST_TASK, LONGEST_TASK, TASK_PER_RANK = 0.03, 0.02, 5.0, 0.001
# As in solver/mpi/main.cpp.
PAUSE, PAUSE_PER_RANK = 500e-6, 20e-6


@dataclass
class Node:
    gap: float
    seconds: float
    parent_gap: float = 0
    children: list["Node"] = field(default_factory=list)

    def __lt__(self, other: "Node") -> bool:
        return self.parent_gap > other.parent_gap


@dataclass
class Costs:
    """In seconds of the first rank."""

    request: float
    returned_branch: float
    proof_of_node: float


def read_tree(rows: list[list[float]]) -> Node:
    nodes = [Node(row[0], row[1]) for row in rows]
    waiting: list[Node] = []
    for node in nodes:
        if waiting:
            waiting[-1].children.append(node)
            node.parent_gap = waiting[-1].gap
            if len(waiting[-1].children) == 2:
                waiting.pop()
        if node.gap > 0:
            waiting.append(node)
    return nodes[0]


def run_task(branch: Node, quota: float) -> tuple[float, int, list[Node]]:
    """Returns its seconds, its nodes, and the branches that it leaves."""
    stack, seconds, count = [branch], 0.0, 0
    while stack and seconds < quota:
        node = stack.pop()
        seconds, count = seconds + node.seconds, count + 1
        stack += reversed(node.children)
    return seconds, count, stack


def simulate(root: Node, copies: int, ranks: int, costs: Costs) -> tuple[float, float, float]:
    """Returns the seconds in all, those in which the first rank is busy, and the mean of those without work."""
    shelf = sorted(root.children * copies)
    now, done, busy, starved, idle = root.seconds, root.seconds, 0.0, root.seconds * (ranks - 1), ranks - 1
    answers: list[tuple[float, float, int, list[Node]]] = []
    while shelf or answers:
        if shelf and idle:
            quota = min(max(TASK_SHARE * done / ranks, TASK_PER_RANK * ranks, SHORTEST_TASK), LONGEST_TASK)
            branch = heapq.heappop(shelf)
            seconds, count, left = run_task(branch, max(SHORTEST_TASK, quota / 8) if len(shelf) < ranks else quota)
            now, busy, idle = now + costs.request, busy + costs.request, idle - 1
            delay = (PAUSE + max(PAUSE, ranks * PAUSE_PER_RANK)) / 2 + (len(left) + 1) * costs.returned_branch
            heapq.heappush(answers, (now + seconds + delay, seconds, count, left))
            continue
        arrival, seconds, count, left = heapq.heappop(answers)
        handling = len(left) * costs.returned_branch + count * costs.proof_of_node
        starved += idle * (max(now, arrival) + handling - now)
        now, busy, done, idle = max(now, arrival) + handling, busy + handling, done + seconds, idle + 1
        for branch in left:
            heapq.heappush(shelf, branch)
    return now, busy, starved / (ranks - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tree", type=Path)
    parser.add_argument("--ranks", type=int, nargs="+", default=[16, 64, 256])
    parser.add_argument("--bandwidth", type=float, default=1e9, metavar="BYTES", help="a second (default: 1e9)")
    parser.add_argument("--proof-bytes", type=float, default=0, metavar="BYTES", help="of certificate for each node")
    parser.add_argument("--disk", type=float, default=1e9, metavar="BYTES", help="written a second (default: 1e9)")
    parser.add_argument("--copies", type=int, default=1, help="hang so many copies of the tree below its root")
    arguments = parser.parse_args()

    rows = [[float(word) for word in line.split()] for line in arguments.tree.read_text().splitlines()]
    size, packing, unpacking = (statistics.mean(row[i] for row in rows if len(row) > 2) for i in (2, 3, 4))
    costs = Costs(packing + size / arguments.bandwidth, unpacking + size / arguments.bandwidth,
                  arguments.proof_bytes * (1 / arguments.bandwidth + 1 / arguments.disk))
    total = rows[0][1] + arguments.copies * sum(row[1] for row in rows[1:])
    print(f"The tree takes {total:.0f} s, and its root {rows[0][1]:.2f} s. A branch is {size / 1000:.0f} kB, "
          f"packed in {1000 * packing:.2f} ms and unpacked in {1000 * unpacking:.2f} ms.")
    for ranks in arguments.ranks:
        seconds, busy, starved = simulate(read_tree(rows), arguments.copies, ranks, costs)
        print(f"{ranks} ranks: {seconds:.2f} s, efficiency {total / seconds / ranks:.0%}; the first rank is busy "
              f"{busy / seconds:.0%} of the time, and the others lack a branch {starved / seconds:.0%}")


if __name__ == "__main__":
    main()
