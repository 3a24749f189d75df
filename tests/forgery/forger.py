"""Builds proofs step by step, keeping whatever cledit's checker accepts, and holds that against the truth.

Whatever it accepts, the reference checker must accept with the same bound, and no bound may exceed the optimum.
As a program it goes on for the given seconds, from the given seed, and prints each forgery that passes.
"""

import os
import sys
import tempfile
import time
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from random import Random

import reference_checker as reference
import steps
from cledit import _native
from instances import optimum, random_groups, random_instance

OPENERS = ("branch", "part", "block", "region")


class Forgery(Exception):
    """cledit has accepted what it should not."""


def decimal(amount):
    return "-" * (amount < 0) + reference.show(abs(amount))


def mix(x):
    x = (x + 0x9e3779b97f4a7c15) % 2 ** 64
    for shift, factor in ((30, 0xbf58476d1ce4e5b9), (27, 0x94d049bb133111eb)):
        x = (x ^ x >> shift) * factor % 2 ** 64
    return x ^ x >> 31


class Spy(reference.Checker):
    """Keeps the graph as it stands when the line `mark` is read."""

    def __init__(self, instance, text, mark):
        super().__init__(instance, text)
        self.mark, self.open, self.graph = mark, [], None

    def stretch(self, graph, *rest, **named):
        self.open.append(graph)
        bound = super().stretch(graph, *rest, **named)
        self.open.pop()
        return bound

    def read(self):
        words = super().read()
        if self.line == self.mark and self.open:
            self.graph = self.open[-1].copy()
        return words


class Trial:
    """One instance before both checkers."""

    def __init__(self, instance, path, counts, table=None):
        """The optimum goes by the groups of the instance, and each checker by its own reading of the table."""
        self.instance, self.path, self.counts = replace(instance), path, counts
        self.optimum = optimum(instance)
        options = {"network": ""} if instance.resolution else {"missing": decimal(instance.missing)}
        if table:
            self.write(table)
            os.rename(path, path + ".csv")
            options |= {"vertices": path + ".csv", "vertex-column": "id", "one-per": "source"}
            names = {str(v): v for v in range(1, instance.size + 1)}
            reference.read_vertices(path + ".csv", "source", self.instance, names)
        rows = [f"{v} {v} 0" for v in range(1, instance.size + 1)]
        self.write(rows + [f"{u} {v} {decimal(weight)}" for (u, v), weight in instance.weights.items()])
        problem = _native.read(path, options | {"format": "edge-list", "header": "no"}, _native.Control()).problem
        problem = problem.with_constraints(*([(u - 1, v - 1) for u, v in pairs]
                                             for pairs in (instance.together, instance.apart)))
        self.problem = problem.for_modularity(decimal(instance.resolution)) if instance.resolution else problem
        assert self.problem.rounding_error == "0", instance
        # The fingerprint comes from a solve without limits on clusters, which is quicker.
        self.fingerprint = int(self.solve(0)[1].split()[2])
        if instance.most:
            self.problem = self.problem.with_cluster_count(instance.least, instance.most)
            self.fingerprint = (self.fingerprint + mix(mix(instance.least) + instance.most)) % 2 ** 64
        if instance.largest:
            self.problem = self.problem.with_max_cluster_size(instance.largest)
            self.fingerprint = (self.fingerprint + mix(2 ** 64 - 1 - mix(instance.largest))) % 2 ** 64

    def solve(self, time_limit):
        options = _native.Options()
        options.threads, options.certificate, options.time_limit = 1, True, time_limit
        return _native.solve(self.problem, options, _native.Control()).certificate().decode().splitlines()

    def write(self, lines):
        with open(self.path, "w") as file:
            file.write(text := "\n".join(lines) + "\n")
        return text

    def judge(self, lines, head=None):
        """The graph after these steps, or None if cledit rejects them."""
        words = [line.split()[0] for line in lines]
        depth = sum(word in OPENERS for word in words) - words.count("end")
        head = head or ["cledit-certificate 4", f"graph {self.instance.size} {self.fingerprint}"]
        text = self.write([*head, "claim unknown 0", *lines, *["end"] * depth, "qed"])
        try:
            said = _native.check_certificate(self.problem, self.path, _native.Control()).lower_bound
        except _native.Rejection:
            self.counts["rejected"] += 1
            return None
        self.counts.update(["accepted", *{word for line in lines for word in line.split()[:2] if word[0].isalpha()}])
        bound = reference.INF if said == "inf" else Fraction(said)
        case = f"\n{self.instance}\n{text}"
        if bound > self.optimum:
            raise Forgery(f"a false bound: {said}, where the optimum is {self.optimum}{case}")
        spy = Spy(self.instance, text, len(lines) + 4)
        try:
            truth = spy.run()
        except reference.Rejection as rejection:
            raise Forgery(f"a false step: {rejection}{case}") from None
        # The reference knows a little sooner that a bound means that there is no solution.
        if truth != bound and not (truth == self.optimum == reference.INF):
            raise Forgery(f"another bound: {said}, where the reference has {truth}{case}")
        return spy.graph

    def open_proof(self, random):
        lines = []
        for step in steps.openings(random, self.instance):
            if random.random() < (0.8 if self.instance.groups else 0.2) and self.judge(lines + step):
                lines += step
        return lines

    def build_proof(self, random):
        lines, opened = self.open_proof(random), []
        graph = self.judge(lines)
        for _ in range(25):
            if opened and (not graph.vertices or random.random() < 0.25):
                lines.append("end")
                graph = self.judge(lines)
                if opened.pop() != "region":
                    continue
                step = steps.after_region(random, graph)
            elif graph.vertices:
                step = steps.random_step(random, graph)
            else:
                return
            if after := self.judge(lines + step):
                lines, graph = lines + step, after
                opened += [word for word in step[-1].split()[:1] if word in OPENERS]

    def try_prices(self, random):
        graph = reference.starting_graph(self.instance)
        for _ in range(40):
            self.judge(steps.prices(random, graph))

    def try_whole_tree(self, random):
        lines = self.open_proof(random)
        assert self.judge(lines + steps.whole_tree(self.judge(lines), self.instance)), self.instance

    def try_the_solver(self, _):
        lines = self.solve(None)
        assert self.judge(lines[3:-1], lines[:2]), lines
        assert reference.check(self.instance, "\n".join(lines)) == self.optimum, lines


def forge(seed, counts):
    """Raises Forgery. `counts` gets the verdicts, and the kinds of step in the accepted proofs."""
    random = Random(seed)
    instance = random_instance(random)
    plans = [Trial.build_proof] * 3 + [Trial.try_prices] * 3 + [Trial.try_the_solver]
    plan = random.choice(plans + [Trial.try_whole_tree] * (instance.size <= 6))
    table = random_groups(random, instance) if seed % 3 == 0 and plan is not Trial.try_prices else None
    with tempfile.TemporaryDirectory() as folder:
        plan(Trial(instance, os.path.join(folder, "file"), counts, table), random)


def main(seconds, seed=0):
    counts = Counter()
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            forge(seed, counts)
        except Forgery as forgery:
            counts["forgeries"] += 1
            print(f"seed {seed}: {forgery}", flush=True)
        seed += 1
    print(f"up to seed {seed}: {dict(counts.most_common())}")
    return 1 if counts["forgeries"] else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
