#!/usr/bin/env python3
"""Check a cledit certificate for a small graph, by docs/certificates.md alone.

This shares no code with cledit, and is written to be audited: it keeps a full table of weights and enumerates every
set. Amounts are unbounded integers or fractions, and the only floats are the two infinities.

Exits 0 with the proven bound, 1 if the certificate is rejected, and 2 if the input is unreadable or too large.
"""
from __future__ import annotations

import argparse
import csv
import gzip
import math
import re
import sys
import zlib
from collections import Counter
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, combinations
from typing import Iterable, Iterator, Sequence, Union

INF = math.inf
MOST_VERTICES = 1000
MOST_ENUMERATED = 18
MOST_SHIFT = 10000
DECIMAL = re.compile(r"[-+]?([0-9]{1,99}(\.[0-9]{0,99})?|\.[0-9]{1,99})([eE][-+]?[0-9]{1,3})?")
EMPTY_CELLS = {"", "-", "?", "na", "n/a", "#n/a", "nan", "-nan", "none", "null"}

Amount = Union[int, Fraction, float]
Pair = tuple[int, int]


class Rejection(Exception):
    """The certificate does not hold. The message starts with the number of the line."""


class Refusal(Exception):
    """There is no verdict, because the input is unreadable or too large."""


@dataclass
class Instance:
    size: int
    weights: dict[Pair, Amount]  # The listed pairs, with 1 <= u < v <= size.
    missing: Amount = -1
    together: list[Pair] = field(default_factory=list)
    apart: list[Pair] = field(default_factory=list)
    least: int = 0  # The least and the most clusters.
    most: int | None = None
    resolution: Fraction | None = None  # Set for modularity, where the weights are the network's.
    loops: dict[int, Amount] = field(default_factory=dict)  # They count for modularity alone.
    groups: list[list[int]] = field(default_factory=list)  # No two of one share a cluster.
    cap: Amount = 0  # Set by the step of that name.
    largest: int | None = None  # The most members of a cluster.


@dataclass(frozen=True)
class Limits:
    """The limits on clusters that are in force, named as in Instance."""
    least: int = 0
    most: int | None = None
    largest: int | None = None


def pair(u: int, v: int) -> Pair:
    return min(u, v), max(u, v)


def finite(amount: Amount) -> bool:
    return abs(amount) != INF


def total(amounts: Iterable[Amount]) -> Amount:
    """A sum that never converts a finite term to a float. No caller mixes the two infinities."""
    terms = list(amounts)
    return next((term for term in terms if not finite(term)), 0) or sum(terms)


def edges(weights: Iterable[Amount]) -> Amount:
    return total(w for w in weights if w > 0)


def non_edges(weights: Iterable[Amount]) -> Amount:
    return total(-w for w in weights if w < 0)


def magnitudes(weights: Iterable[Amount]) -> Amount:
    return total(w if w > 0 else -w for w in weights)


def gcd(amounts: Iterable[Amount]) -> Fraction:
    """The greatest common divisor of the finite amounts, or 1 if they are all 0."""
    terms = [Fraction(amount) for amount in set(amounts) if finite(amount)]
    return Fraction(math.gcd(*(t.numerator for t in terms)) or 1, math.lcm(*(t.denominator for t in terms)))


def even_split(amount: int, parts: int) -> int:
    """The least sum of t (t - 1) / 2 over that many integers t that add up to the amount."""
    t, greater = divmod(amount, parts)
    return parts * t * (t - 1) // 2 + greater * t


def subsets(vertices: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """All subsets but the empty one."""
    if len(vertices) > MOST_ENUMERATED:
        raise Refusal(f"{len(vertices)} vertices are too many to enumerate their sets; the most is {MOST_ENUMERATED}")
    for size in range(1, len(vertices) + 1):
        yield from combinations(vertices, size)


@dataclass
class Graph:
    vertices: list[int]  # Ascending.
    table: dict[Pair, Amount]  # An integer or -INF for every pair of the vertices.
    sizes: dict[int, int]  # How many members, which are vertices of the input, each vertex has.
    limits: Limits = Limits()
    paid: Amount = 0

    def weight(self, u: int, v: int) -> Amount:
        return self.table[pair(u, v)]

    def inside(self, members: Iterable[int]) -> list[Amount]:
        return [self.weight(u, v) for u, v in combinations(members, 2)]

    def between(self, these: Iterable[int], those: Sequence[int]) -> list[Amount]:
        return [self.weight(u, v) for u in these for v in those]

    def outside(self, members: Iterable[int]) -> list[int]:
        return sorted(set(self.vertices) - set(members))

    def leaving(self, members: Sequence[int]) -> list[Amount]:
        return self.between(members, self.outside(members))

    def size(self, members: Iterable[int]) -> int:
        return sum(self.sizes[v] for v in members)

    def fits(self, members: Iterable[int]) -> bool:
        return self.limits.largest is None or self.size(members) <= self.limits.largest

    def lift(self, keep_size: bool = False) -> None:
        self.limits = Limits(largest=self.limits.largest if keep_size else None)

    def copy(self) -> Graph:
        return Graph(list(self.vertices), dict(self.table), dict(self.sizes), self.limits, self.paid)

    def induced(self, members: Sequence[int]) -> Graph:
        """An ascending set as a graph of its own, numbered from 1, with the same limits and nothing paid."""
        numbers = list(range(1, len(members) + 1))
        sizes = {number: self.sizes[v] for number, v in zip(numbers, members)}
        return Graph(numbers, dict(zip(combinations(numbers, 2), self.inside(members))), sizes, self.limits)

    def pay(self, amount: Amount) -> None:
        self.paid = total([self.paid, amount])

    def remove(self, members: Iterable[int]) -> None:
        for u in members:
            self.vertices.remove(u)
            del self.sizes[u]
            for v in self.vertices:
                del self.table[pair(u, v)]

    def forbid(self, u: int, v: int) -> None:
        self.pay(max(0, self.weight(u, v)))
        self.table[pair(u, v)] = -INF

    def merge(self, members: Iterable[int]) -> None:
        group = sorted(set(members))
        if len(group) < 2:
            return
        self.pay(non_edges(self.inside(group)) if self.fits(group) else INF)
        self.sizes[group[0]] = self.size(group)
        for v in self.outside(group):
            row = self.between([v], group)
            self.pay(min(edges(row), non_edges(row)))
            self.table[pair(group[0], v)] = total(row)
        self.remove(group[1:])

    def merge_pairs(self, pairs: Iterable[Pair]) -> None:
        """Merge each pair, following the vertices that an earlier one has merged away."""
        home = {v: v for v in self.vertices}
        for u, v in pairs:
            kept, gone = pair(home[u], home[v])
            self.merge([kept, gone])
            home = {x: kept if at == gone else at for x, at in home.items()}


def pair_weights(instance: Instance) -> dict[Pair, Amount]:
    """The weight of every pair, before it is divided by the unit."""
    if instance.size > MOST_VERTICES:
        raise Refusal(f"{instance.size} vertices are too many for a full table; the most is {MOST_VERTICES}")
    vertices = range(1, instance.size + 1)
    if instance.resolution is None:
        return {uv: instance.weights.get(uv, instance.missing) for uv in combinations(vertices, 2)}
    listed = instance.weights | {(v, v): w for v, w in instance.loops.items()}
    if not all(0 <= w < INF for w in listed.values()):
        raise Refusal("modularity needs finite weights of at least 0")
    divisor = gcd(listed.values())
    a = {uv: w / divisor for uv, w in listed.items()}
    d = {v: sum(w * uv.count(v) for uv, w in a.items()) for v in vertices}
    two_m, p, q = sum(d.values()), instance.resolution.numerator, instance.resolution.denominator
    return {(u, v): two_m * q * a.get((u, v), 0) - p * d[u] * d[v] for u, v in combinations(vertices, 2)}


def unit_of(instance: Instance) -> Fraction:
    return gcd([*pair_weights(instance).values(), instance.cap,
                instance.resolution.numerator if instance.resolution else 0])


def starting_graph(instance: Instance) -> Graph:
    weights, unit = pair_weights(instance), unit_of(instance)
    table = {uv: w // unit if finite(w) else min(w, 0) for uv, w in weights.items()}
    vertices = list(range(1, instance.size + 1))
    graph = Graph(vertices, table, dict.fromkeys(vertices, 1), Limits(instance.least, instance.most, instance.largest))
    for u, v in instance.apart:
        graph.forbid(u, v)
    graph.merge_pairs([uv for uv, w in weights.items() if w == INF] + instance.together)
    return graph


class Packing:
    """The bound L and the reduced weights r of a packing. Forbidden pairs have no r."""

    def __init__(self, graph: Graph, shift: int, limited: bool = False) -> None:
        self.graph = graph.copy()
        self.limits = graph.limits if limited else Limits()  # Those that the conflicts may use.
        self.scale = 1 << shift
        self.r = {uv: Fraction(w) for uv, w in graph.table.items() if finite(w)}
        self.constant = Fraction(0)  # The sum of y c(b).
        self.raised: Amount = 0  # What the regions have added to L.
        self.in_regions: set[Pair] = set()

    def add(self, y: int, products: Iterable[tuple[Pair, int]], c: int) -> None:
        self.constant += Fraction(y * c, self.scale)
        for uv, product in products:
            if uv in self.r:
                self.r[uv] += Fraction(y * product, self.scale)

    def add_vector(self, y: int, b: dict[int, int]) -> None:
        products = [(pair(u, v), b[u] * b[v]) for u, v in combinations(b, 2)]
        saved = even_split(sum(b.values()), self.limits.most) if self.limits.most else 0
        self.add(y, products, sum(x * (x - 1) // 2 for x in b.values()) - saved)

    def add_cycle(self, y: int, path: Sequence[int]) -> None:
        steps = [(pair(u, v), -1) for u, v in zip(path, path[1:])]
        self.add(y, steps + [(pair(path[0], path[-1]), 1)], len(steps) - 1)

    def add_odd(self, y: int, walk: Sequence[int]) -> None:
        """The step from a negative entry crosses."""
        steps = [(pair(abs(u), abs(v)), 1 if u < 0 else -1) for u, v in zip(walk, [*walk[1:], walk[0]])]
        self.add(y, steps, sum(u > 0 for u in walk) - 1)

    def add_room(self, y: int, u: int, others: Sequence[int]) -> None:
        assert self.limits.largest is not None
        self.add(y, [(pair(u, v), -self.graph.sizes[v]) for v in others], self.limits.largest - self.graph.sizes[u])

    def add_semidefinite(self, b: dict[int, int]) -> None:
        products = [(pair(u, v), 2 * b[u] * b[v]) for u, v in combinations(b, 2)]
        saved = sum(b.values()) ** 2 // self.limits.most if self.limits.most else 0
        self.add(1, products, sum(x * x for x in b.values()) - saved)

    def bound_on(self, pairs: Iterable[Pair]) -> Amount:
        """L without regions, for pairs that include all that the conflicts touch."""
        return total(edges([self.graph.table[uv]]) - edges([self.r[uv]]) for uv in pairs) - self.constant

    @property
    def L(self) -> Amount:
        return total([self.bound_on(self.r), self.raised])

    def fixed(self, target: int) -> list[Pair]:
        bound = self.L
        return [uv for uv, r in self.r.items() if r and uv not in self.in_regions and bound > target - 1 - abs(r)]

    def take_region(self, members: Sequence[int]) -> Graph:
        """The graph of a region, whose pairs weigh 0 in all later ones. It has no limits."""
        graph = self.graph.copy()
        graph.lift()
        for uv in combinations(members, 2):
            if uv in self.r:
                graph.table[uv] = 0 if uv in self.in_regions else int(self.r[uv] * self.scale)
                self.in_regions.add(uv)
        return graph.induced(members)


class Checker:
    """Reads a certificate line by line, and replays its steps."""

    def __init__(self, instance: Instance, text: str) -> None:
        self.instance = instance
        self.lines: Iterator[tuple[int, str]] = enumerate(text.split("\n"), 1)
        self.line = 0
        self.version = 0

    def require(self, condition: object, cause: str) -> None:
        if not condition:
            raise Rejection(f"{self.line}: {cause}")

    def read(self) -> list[str]:
        for self.line, text in self.lines:
            if text.split():
                return text.split()
        raise Rejection(f"{self.line}: the certificate ends before qed")

    def integers(self, words: Sequence[str], *counts: int, signed: bool = False) -> list[int]:
        self.require(not counts or len(words) in counts, "the line has too few or too many numbers")
        for word in words:
            self.require(re.fullmatch(r"-?[0-9]{1,999}", word), f"'{word}' is no integer")
            self.require(signed or int(word) >= 0, f"{word} is negative")
        return [int(word) for word in words]

    def vertices(self, graph: Graph, words: Sequence[str], *counts: int) -> list[int]:
        vertices = self.integers(words, *counts)
        for v in vertices:
            self.require(v in graph.vertices, f"there is no vertex {v}")
        return vertices

    def members(self, graph: Graph, words: Sequence[str]) -> list[int]:
        members = self.vertices(graph, words)
        self.require(members == sorted(set(members)), "the vertices do not ascend")
        return members

    def entries(self, graph: Graph, words: Sequence[str]) -> list[int]:
        """Vertices, each perhaps with a minus."""
        self.vertices(graph, [word.removeprefix("-") for word in words])
        return [int(word) for word in words]

    def pairs(self, graph: Graph, words: Sequence[str]) -> list[Pair]:
        ends = self.vertices(graph, words)
        pairs = list(zip(ends[::2], ends[1::2]))
        self.require(len(ends) % 2 == 0 and all(u != v for u, v in pairs), "a pair needs two different vertices")
        return pairs

    def shift(self, shift: int) -> int:
        if shift > MOST_SHIFT:
            raise Refusal(f"the shift {shift} is too large; the most is {MOST_SHIFT}")
        return shift

    def packing(self, graph: Graph, words: Sequence[str], around: Sequence[int] | None = None,
                of_core: bool = False) -> Packing:
        """Load a packing. One `around` a set has only vectors, each with at most one vertex outside the set."""
        core_packing = of_core and words[0] == "core-packing"
        limited = around is None and words[0] == "limited-packing"
        self.require(words[0] == "packing" or core_packing or limited, "a packing must follow")
        self.require(not limited or graph.limits != Limits(), "no limit is in force")
        self.require(not core_packing or self.version >= 4, "core-packing needs version 4")
        shift, count, rows, rank = (self.integers(words[1:], 2, 4) + [0, 0])[:4]
        self.require(around is None or core_packing or rows * rank == 0,
                     "this packing may have no semidefinite vectors")
        packing = Packing(graph, self.shift(shift), limited)
        for _ in range(count):
            first, *entries = self.read()
            y, = self.integers([first])
            if entries[:1] == ["cycle"]:
                self.require(around is None, "this packing may have no cycles")
                path = self.vertices(graph, entries[1:])
                self.require(len(path) >= 3, "a cycle needs two steps")
                self.require(all(u != v for u, v in zip(path, path[1:] + path[:1])), "a cycle has a loop")
                packing.add_cycle(y, path)
            elif entries[:1] == ["odd"]:
                self.require(packing.limits.most in (1, 2), "odd needs a limited packing with at most two clusters")
                walk = self.entries(graph, entries[1:])
                self.require(len(walk) >= 3, "a walk needs three steps")
                self.require(all(abs(u) != abs(v) for u, v in zip(walk, walk[1:] + walk[:1])), "a walk has a loop")
                self.require(sum(u < 0 for u in walk) % 2, "an even number of steps cross")
                packing.add_odd(y, walk)
            elif entries[:1] == ["room"]:
                self.require(packing.limits.largest is not None, "room needs a limited packing with a limit on size")
                u, = self.vertices(graph, entries[1:2], 1)
                others = self.members(graph, entries[2:])
                self.require(u not in others, f"vertex {u} is in its own room")
                packing.add_room(y, u, others)
            else:
                b: Counter[int] = Counter()
                for entry in self.entries(graph, entries):
                    b[abs(entry)] += -1 if entry < 0 else 1
                self.require(around is None or sum(b[v] != 0 for v in b if v not in around) <= 1,
                             "the vector has two entries outside the set")
                packing.add_vector(y, b)
        real: dict[int, list[int]] = {}
        for _ in range(rows):
            first, *entries = self.read()
            v, = self.vertices(graph, [first])
            self.require(v not in real, f"vertex {v} has two rows")
            real[v] = self.integers(entries, rank, signed=True)
        for column in zip(*real.values()):
            packing.add_semidefinite(dict(zip(real, column)))
        return packing

    def prices(self, graph: Graph, words: Sequence[str], limited: bool = False) -> Amount:
        """Confirm the prices on every set, or if `limited` on all that fit, also in the core. Return their bound."""
        self.require(not limited or graph.limits.largest is not None, "no limit on size is in force")
        shift, count, *core = self.integers(words, 2, 3)
        scale, line = 1 << self.shift(shift), self.line
        price: dict[int, int] = {}
        for _ in graph.vertices:
            amount, v = self.integers(self.read(), 2)
            self.require(v in graph.vertices and v not in price, f"vertex {v} is absent or has two prices")
            price[v] = amount
        tolls = []
        for _ in range(count):
            first, *rest = self.read()
            tolls.append((self.integers([first])[0], set(self.members(graph, rest))))
        if core:
            self.packing(graph, self.read(), around=graph.vertices, of_core=True)

        def charge(members: Sequence[int]) -> int:
            return sum(price[v] for v in members) + sum(toll * (len(t.intersection(members)) // 2) for toll, t in tolls)

        for members in subsets(graph.vertices):
            if (not limited or graph.fits(members)) and total(graph.inside(members)) > Fraction(charge(members), scale):
                raise Rejection(f"{line}: the set {list(members)} is worth more than its charge")
        return edges(graph.table.values()) - Fraction(charge(graph.vertices), scale)

    def fix(self, packing: Packing, graph: Graph, step: str, words: Sequence[str]) -> Amount:
        """Fix pairs, and return the bound of the solutions that this excludes."""
        target, = self.integers(words if step == "fix" else words[:1], 1, signed=True)
        pairs = packing.fixed(target)
        if step == "fix-pairs":
            named = self.pairs(graph, words[1:])
            for u, v in named:
                self.require(u < v, f"the pair {u} {v} does not ascend")
                self.require((u, v) in pairs or graph.weight(u, v) == -INF, f"the pair {u} {v} is not fixed")
            pairs = [uv for uv in pairs if uv in named]
        aside = total([graph.paid, target])
        for uv in pairs:
            if packing.r[uv] < 0:
                graph.forbid(*uv)
        graph.merge_pairs(uv for uv in pairs if packing.r[uv] > 0)
        return aside

    def reduce(self, graph: Graph, step: str, words: Sequence[str]) -> None:
        """Apply a step that keeps a cheapest solution, and first lift the limits within which it may not."""
        if step == "twins":
            members = self.members(graph, words)
            self.require(all(len(set(graph.between(members, [v]))) <= 1 for v in graph.outside(members)),
                         "the rows differ")
            self.require(all(w >= 0 for w in graph.inside(members)), "a pair of the twins is negative")
            graph.lift()
            graph.merge(members)
        elif step == "neighbourhood":
            u, = self.vertices(graph, words, 1)
            members = [v for v in graph.vertices if v == u or graph.weight(u, v) > 0]
            rho = total(2 * [non_edges(graph.inside(members))] + [edges(graph.leaving(members))])
            for side in subsets(members[1:]):
                cut = graph.between(side, [v for v in members if v not in side])
                self.require(magnitudes(cut) >= rho, f"the cut around {list(side)} weighs less than {rho}")
            graph.lift(keep_size=graph.fits(members))
            graph.merge(members)
            if edges(graph.leaving(members[:1])) == 0:
                graph.remove(members[:1])
        elif step == "heavy":
            u, = self.vertices(graph, words[:1], 1)
            graph.lift(keep_size=True)
            for v in self.vertices(graph, words[1:]):
                self.require(v != u and -graph.weight(u, v) >= edges(graph.leaving([u])), f"{u} {v} is not heavy")
                graph.forbid(u, v)
        elif step == "dominant":
            pairs = self.pairs(graph, words)
            self.members(graph, words[::2])
            for u, v in pairs:
                rest = magnitudes(graph.between([u], graph.outside([u, v])))
                self.require(graph.weight(u, v) >= rest, f"{u} {v} is not dominant")
            graph.lift()
            graph.merge_pairs(pairs)
        elif step == "isolate":
            members = self.members(graph, words)
            cost = total([non_edges(graph.inside(members)), edges(graph.leaving(members))])
            packing = self.packing(graph, self.read(), around=members)
            bound = math.ceil(packing.bound_on((u, v) for u, v in packing.r if u in members or v in members))
            self.require(max(bound, 0) >= cost, f"the packing reaches {bound}, but the cluster costs {cost}")
            graph.lift(keep_size=graph.fits(members))
            graph.pay(cost)
            graph.remove(members)
        elif step == "part":
            members = self.members(graph, words)
            self.require(edges(graph.leaving(members)) == 0, "an edge leaves the part")
            graph.lift(keep_size=True)
            graph.pay(self.stretch(graph.induced(members)))
            graph.remove(members)
        elif step == "block":
            joint, = self.vertices(graph, words[:1], 1)
            members = self.members(graph, words[1:])
            self.require(joint in members, f"vertex {joint} is not in the block")
            others = [v for v in members if v != joint]
            self.require(not any(graph.between(others, graph.outside(members))), "a pair leaves the block")
            graph.lift()
            graph.pay(self.stretch(graph.induced(members)))
            graph.remove(others)
        else:
            raise Rejection(f"{self.line}: '{step}' is no step here")

    def stretch(self, graph: Graph, closer: str = "end", in_branch: bool = False) -> Amount:
        """Replay steps up to the closer, and return their bound."""
        best = graph.paid
        cap: Amount = INF  # The least bound that was set aside.
        packing = None
        while (line := self.read()) != [closer]:
            step, *words = line
            bound: Amount = 0  # What the step proves beyond the amount paid.
            self.require(self.version >= 4 or step not in ("limited-packing", "limited-prices", "oversize"),
                         f"{step} needs version 4")
            if step in ("packing", "limited-packing"):
                packing = self.packing(graph, line)
                bound = packing.L
            elif step in ("region", "fix", "fix-pairs"):
                if packing is None or packing.graph != graph:
                    raise Rejection(f"{self.line}: {step} needs a packing of the graph as it stands")
                if step == "region":
                    gain = self.stretch(packing.take_region(self.members(graph, words)))
                    packing.raised = total([packing.raised, Fraction(gain) / packing.scale if finite(gain) else INF])
                    bound = packing.L
                else:
                    cap = min(cap, self.fix(packing, graph, step, words))
            elif step in ("prices", "limited-prices"):
                bound = self.prices(graph, words, limited=step == "limited-prices")
            elif step == "branch":
                self.integers(words, 2)
                (u, v), = self.pairs(graph, words)
                merged = graph.copy()  # What the branch lifts, it lifts in this copy alone.
                merged.merge([u, v])
                cap = min(cap, self.stretch(merged, in_branch=True))
                graph.forbid(u, v)
            elif line == ["renumber"]:
                self.require(not in_branch, "renumber stands in a branch")
                renumbered = graph.induced(graph.vertices)
                graph.vertices, graph.table, graph.sizes = renumbered.vertices, renumbered.table, renumbered.sizes
            elif line == ["few"]:
                self.require(graph.limits.least, "no least count of clusters is in force")
                self.require(len(graph.vertices) < graph.limits.least, "enough vertices are left")
                bound = INF
            elif step == "apart":
                members, most = self.members(graph, words), graph.limits.most
                self.require(most is not None, "no count of clusters is in force")
                self.require(all(w == -INF for w in graph.inside(members)), "a pair of the set is not forbidden")
                self.require(most is not None and len(members) > most, "there may be that many clusters")
                bound = INF
            elif step == "oversize":
                self.require(graph.limits.largest is not None, "no limit on size is in force")
                u, = self.vertices(graph, words[:1], 1)
                for v in self.vertices(graph, words[1:]):
                    self.require(v != u and not graph.fits([u, v]), f"{u} {v} is not oversize")
                    graph.forbid(u, v)
            else:
                self.reduce(graph, step, words)
            best = max(best, min(cap, total([graph.paid, math.ceil(bound) if finite(bound) else INF])))
        return best

    def relaxed(self, of_groups: list[Pair]) -> Instance:
        """The instance that the opening lines, from version 3 on, put in place of the given one."""
        instance, words = self.instance, self.read()
        names = Graph(list(range(1, instance.size + 1)), {}, {})
        if words[0] == "cap":
            self.require(words[1:] and DECIMAL.fullmatch(words[1]) and Fraction(words[1]) > 0,
                         "the cap is not positive")
            self.require(instance.resolution is None, "modularity takes no cap")
            cap, kept = Fraction(words[1]), set(self.pairs(names, words[2:]))
            weights = {uv: w if uv in kept or w == -INF else max(w, -cap) for uv, w in pair_weights(instance).items()}
            instance, words = replace(instance, weights=weights, cap=cap), self.read()
        if words[0] != "separate":
            self.lines = chain([(self.line, " ".join(words))], self.lines)
            return instance if self.version == 3 else replace(instance, apart=instance.apart + of_groups)
        named = self.pairs(names, words[1:])
        self.require(set(named) <= set(of_groups), "a pair is of no group")
        return replace(instance, apart=instance.apart + named)

    def run(self) -> Amount:
        instance, head = self.instance, self.read()
        self.require(head in (["cledit-certificate", version] for version in "1234"),
                     "this is no certificate of version 1 to 4")
        self.version = int(head[1])
        words = self.read()
        self.require(len(words) == 3 and words[0] == "graph", "expected 'graph N FINGERPRINT'")
        self.require(self.integers(words[1:2]) == [instance.size], f"the graph has {instance.size} vertices")
        words = self.read()
        self.require(len(words) == 3 and words[0] == "claim", "expected 'claim STATUS BOUND'")
        self.require(words[2] == "inf" or DECIMAL.fullmatch(words[2]), f"'{words[2]}' is no bound")
        claim = INF if words[2] == "inf" else Fraction(words[2])
        of_groups = [uv for group in instance.groups for uv in combinations(sorted(group), 2)]
        instance = self.relaxed(of_groups) if self.version >= 3 else replace(instance, apart=instance.apart + of_groups)
        units = self.stretch(starting_graph(instance), closer="qed")
        bound = units * unit_of(instance) if finite(units) else INF
        if bound > magnitudes(filter(finite, pair_weights(instance).values())):
            bound = INF
        self.require(bound >= claim, f"the proof reaches {show(bound)}, but claims {words[2]}")
        for self.line, text in self.lines:
            self.require(not text.split(), "text follows qed")
        return bound


def check(instance: Instance, text: str) -> Amount:
    """The bound that a certificate proves, in the units of the input: a Fraction or INF."""
    checker = Checker(instance, text)
    try:
        return checker.run()
    except RecursionError:
        raise Refusal(f"line {checker.line} of the certificate nests too deeply") from None
    except Refusal as refusal:
        raise Refusal(f"line {checker.line} of the certificate: {refusal}") from None


def show(amount: Amount) -> str:
    """An exact decimal where there is a short one."""
    for places in range(40 if finite(amount) else 0):
        if (scaled := amount * 10 ** places) % 1 == 0:
            whole, rest = divmod(int(scaled), 10 ** places)
            return f"{whole}.{rest:0{places}}" if places else str(whole)
    return str(amount)


def weight(word: str, place: str) -> Amount:
    if word not in ("inf", "+inf", "-inf") and not DECIMAL.fullmatch(word):
        raise Refusal(f"{place}: '{word}' is no decimal number")
    if word.endswith("inf") or abs(Fraction(word)) >= 10 ** 20:
        return -INF if word.startswith("-") else INF
    return Fraction(word)


def read_text(path: str) -> str:
    try:
        with (gzip.open if path.endswith(".gz") else open)(path, "rt", encoding="utf-8-sig") as file:
            return str(file.read())
    except (OSError, EOFError, UnicodeError, zlib.error) as error:
        raise Refusal(f"{path}: {error}") from None


def read_rows(path: str) -> list[tuple[str, list[str]]]:
    """The place and the words of each line that is neither blank nor a comment."""
    lines = enumerate(map(str.strip, read_text(path).split("\n")), 1)
    return [(f"{path}:{n}", line.split()) for n, line in lines if line and not line.startswith(("#", "%", "//"))]


def read_graph(path: str, loops: str | None = None) -> tuple[Instance, dict[str, int]]:
    """A PACE file or a plain edge list without a header, and the number of each name."""
    rows = read_rows(path)
    pace = [(place, words) for place, words in rows if not words[0].startswith("c")]
    if is_pace := bool(pace) and pace[0][1][:2] == ["p", "cep"]:
        (place, words), *rows = pace
        if not re.fullmatch(rf"[0-9]{{1,9}} {len(rows)}", " ".join(words[2:])):
            raise Refusal(f"{place}: expected 'p cep N {len(rows)}'")
        if int(words[2]) > MOST_VERTICES:
            raise Refusal(f"{place}: too many vertices for a full table; the most is {MOST_VERTICES}")
        names = [str(v) for v in range(1, int(words[2]) + 1)]
    else:
        names = list(dict.fromkeys(name for _, words in rows for name in words[:2]))
        if all(re.fullmatch("[0-9]{1,999}", name) for name in names):
            names.sort(key=int)
    number = {name: v for v, name in enumerate(names, 1)}
    weights: dict[Pair, Amount] = {}
    self_pairs: dict[int, Amount] = {}
    for place, words in rows:
        if is_pace and (len(words) != 2 or not all(name in number for name in words)):
            raise Refusal(f"{place}: expected two vertices from 1 to {len(names)}")
        if len(words) not in (2, 3) or re.search('[,;"]', "".join(words)):
            raise Refusal(f"{place}: expected 'u v' or 'u v weight', separated by spaces")
        uv, w = pair(number[words[0]], number[words[1]]), weight(words[2], place) if words[2:] else 1
        if words[0] == words[1]:
            if loops == "count" or (is_pace and loops is None):
                self_pairs.setdefault(uv[0], w)
            elif words[2:] and loops is None:
                raise Refusal(f"{place}: a row that declares a vertex has no weight; for a loop give --loops")
        elif weights.setdefault(uv, w) != w:
            raise Refusal(f"{place}: the pair has two weights")
    return Instance(len(names), weights, 0 if any(w < 0 for w in weights.values()) else -1, loops=self_pairs), number


def read_constraints(path: str, instance: Instance, number: dict[str, int]) -> None:
    kinds = {"together": instance.together, "must-link": instance.together,
             "apart": instance.apart, "cannot-link": instance.apart}
    for place, words in read_rows(path):
        words = re.split("[ ,;]+", " ".join(words))
        if len(words) != 3 or words[2] not in kinds:
            raise Refusal(f"{place}: expected two names and 'together' or 'apart'")
        if words[0] == words[1] or words[0] not in number or words[1] not in number:
            raise Refusal(f"{place}: expected two different vertices of the graph")
        kinds[words[2]].append(pair(number[words[0]], number[words[1]]))


def read_vertices(path: str, column: str | None, instance: Instance, number: dict[str, int]) -> dict[str, int]:
    """Renumbers the instance by a plain CSV with a header and the names first, and returns the new numbers."""
    header, *rows = [row for row in csv.reader(read_text(path).split("\n")) if row] or [[]]
    place = {row[0]: v for v, row in enumerate(rows, 1)}
    if len(place) < len(rows) or not number.keys() <= place.keys() or any(len(row) != len(header) for row in rows):
        raise Refusal(f"{path}: expected a header, and one whole row for each vertex that starts with its name")
    moved = {v: place[name] for name, v in number.items()}
    instance.size = len(rows)
    instance.weights = {pair(moved[u], moved[v]): w for (u, v), w in instance.weights.items()}
    instance.loops = {moved[v]: w for v, w in instance.loops.items()}
    if column is not None:
        if column not in header or column.isdigit():
            raise Refusal(f"{path}: no column is headed '{column}'")
        cells = [row[header.index(column)] for row in rows]
        if any(cell != cell.strip(" \t\xa0\ufeff") for cell in cells):
            raise Refusal(f"{path}: a cell of '{column}' starts or ends with a blank")
        instance.groups = [[v for v, cell in enumerate(cells, 1) if cell == value]
                           for value in sorted(set(cells)) if value.lower() not in EMPTY_CELLS]
    return place


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("graph", help="a PACE file, or lines 'u v' or 'u v weight' without a header")
    parser.add_argument("certificate")
    parser.add_argument("--missing", metavar="W", help="the weight of unlisted pairs; write --missing=-inf for -inf")
    parser.add_argument("--constraints", metavar="FILE", help="rows of two names and 'together' or 'apart'")
    parser.add_argument("--vertices", metavar="FILE", help="a CSV with a header, whose first column names the vertices")
    parser.add_argument("--one-per", metavar="COLUMN", help="no two vertices with one value there share a cluster")
    limit = parser.add_mutually_exclusive_group()
    limit.add_argument("--clusters", metavar="K", type=int, help="exactly K clusters")
    limit.add_argument("--max-clusters", metavar="K", type=int, help="at most K clusters")
    limit.add_argument("--max-cluster-size", metavar="N", type=int, help="at most N vertices in a cluster")
    parser.add_argument("--objective", choices=["modularity"])
    parser.add_argument("--resolution", metavar="R", help="the resolution of modularity (default: 1)")
    parser.add_argument("--loops", choices=["count", "ignore"], help="in modularity (default: only in a PACE file)")
    options = parser.parse_args()
    most = options.max_clusters if options.clusters is None else options.clusters
    if most is not None and most < 1:
        parser.error("K must be at least 1")
    if options.max_cluster_size is not None and options.max_cluster_size < 1:
        parser.error("N must be at least 1")
    if (options.missing if options.objective else options.resolution) is not None:
        parser.error("--resolution needs --objective modularity, and --missing has no use with that")
    if options.one_per is not None and options.vertices is None:
        parser.error("--one-per needs --vertices")
    try:
        instance, number = read_graph(options.graph, options.loops)
        if options.vertices is not None:
            number = read_vertices(options.vertices, options.one_per, instance, number)
        instance.least, instance.most, instance.largest = options.clusters or 0, most, options.max_cluster_size
        if options.missing is not None:
            instance.missing = weight(options.missing, "--missing")
        if options.constraints is not None:
            read_constraints(options.constraints, instance, number)
        if options.objective:
            resolution = weight("1" if options.resolution is None else options.resolution, "--resolution")
            if not 0 <= resolution < INF:
                raise Refusal("--resolution: it must be finite and at least 0")
            instance.resolution = Fraction(resolution)
        print(f"proven bound: {show(check(instance, read_text(options.certificate)))}")
    except Rejection as rejection:
        print(f"rejected: {options.certificate}:{rejection}")
        return 1
    except Refusal as refusal:
        print(f"error: {refusal}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
