"""Proposes steps for the graph at hand. Most are valid or nearly so, and a checker has to tell which."""

import math
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations

from reference_checker import Packing, edges, finite, pair_weights, show, subsets, total

LARGEST = 2 ** 63 - 1


def line(*words):
    return " ".join(map(str, words))


def some(random, vertices, least=1):
    return sorted(random.sample(vertices, random.randint(max(0, min(least, len(vertices))), len(vertices))))


def neighbours(graph, u):
    return [v for v in graph.vertices if v != u and graph.weight(u, v) > 0]


def uses_limits(random, graph):
    """Now and then also where there are none, or a rule has lifted them."""
    return random.random() < (0.8 if graph.limits.most or graph.limits.largest else 0.1)


def random_shift(random, graph):
    """Often one that takes the heaviest edge to the brink of a power of two at which some type ends."""
    heaviest = max([1, *graph.table.values()]).bit_length()
    brink = random.choice([31, 49, 50, 50, 50, 53, 60, 61, 62, 63, 64]) - heaviest
    return min(62, max(0, random.choice([0, 1, 62, random.randrange(63), brink, brink, brink])))


def random_vector(random, graph, vertices):
    centre = random.choice(vertices)
    if random.random() < 0.8:
        ends = [v for v in neighbours(graph, centre) if v in vertices]
        return Counter({centre: -random.choice([1, 1, 1, 2])} | dict.fromkeys(some(random, ends, len(ends) - 1), 1))
    return Counter({v: random.choice([-2, -1, 1, 1, 2, 40]) for v in some(random, vertices)})


def random_conflicts(random, packing, vertices, only_vectors):
    """Each is a multiplier, and a vector or the path of a cycle. Most use up what is left of some pair."""
    for _ in range(random.randrange(5)):
        path = random.choices(vertices, k=random.randint(3, 5))
        is_cycle = not only_vectors and random.random() < 0.3 and all(map(int.__ne__, path, path[1:] + path[:1]))
        conflict = path if is_cycle else random_vector(random, packing.graph, vertices)
        left = [abs(packing.r.get(uv, 0)) for uv in combinations(sorted(set(conflict)), 2)]
        y = int(random.choice([min(filter(None, left), default=1)] * 3 + left) * packing.scale)
        yield random.choice([y] * 8 + [y // 2, y + 1, LARGEST]), conflict


def tight_conflicts(random, packing, vertices, _):
    """Whole stars, as long as edges are left. Then single pairs, which share what they are worth between their ends."""
    for centre in reversed(vertices):
        left = {v: packing.r.get((min(v, centre), max(v, centre)), 0) for v in neighbours(packing.graph, centre)}
        if ends := [v for v in vertices if left.get(v, 0) > 0]:
            yield int(min(left[v] for v in ends) * packing.scale), {centre: -1} | dict.fromkeys(ends, 1)
    for (u, v), left in packing.r.items():
        if left > 0 and u in vertices and v in vertices:
            yield int(left * packing.scale * random.randrange(5) / 4), {u: -1, v: 1}


def limited_conflicts(random, packing, vertices):
    """The lines of odd cycles, rooms and cliques, which mostly suit the limits in force."""
    limits = packing.graph.limits
    for _ in range(random.randrange(4) if len(vertices) > 2 else 0):
        y = min(LARGEST, int(abs(random.choice([*packing.r.values(), 1])) * packing.scale))
        chosen = random.sample(vertices, random.randint(3, len(vertices)))
        kind = random.choice(["odd", "room"] + ["room" if limits.largest else "odd", "" if limits.most else "room"] * 4)
        if kind == "odd":
            walk = [v if packing.graph.weight(v, u) > 0 else -v for v, u in zip(chosen, chosen[1:] + chosen[:1])]
            add, words = partial(packing.add_odd, y, walk), ["odd", *walk]
        elif kind == "room":
            others = sorted(chosen[1:] + random.choice([[]] * 8 + [chosen[-1:]]))
            add, words = partial(packing.add_room, y, chosen[0], others), ["room", chosen[0], *others]
        else:
            add, words = partial(packing.add_vector, y, dict.fromkeys(chosen, 1)), chosen
        if kind != "room" or packing.limits.largest:
            add()
        yield line(y, *words)


def random_packing(random, graph, vertices, only_vectors=False, is_of_core=False, is_limited=False):
    """Its lines, what it makes of the graph, and what each vertex owes for its vectors. A packing that
    `is_of_core` has semidefinite vectors."""
    shift = random.choice([0, random_shift(random, graph)])
    packing, owed = Packing(graph, shift, limited=is_limited), Counter()
    lines = list(limited_conflicts(random, packing, vertices)) if is_limited or random.random() < 0.02 else []
    for y, b in random.choice([random_conflicts, tight_conflicts])(random, packing, vertices, only_vectors):
        y = min(y, LARGEST)
        if isinstance(b, list):
            packing.add_cycle(y, b)
            lines.append(line(y, "cycle", *b))
        else:
            packing.add_vector(y, b)
            owed.update({v: Fraction(y * x * (x - 1), 2 * packing.scale) for v, x in b.items()})
            lines.append(line(y, *(v if x > 0 else -v for v, x in b.items() for _ in range(abs(x)))))
    head = ["limited-packing" if is_limited else "core-packing" if is_of_core else "packing", shift, len(lines)]
    if is_of_core or (not only_vectors and random.random() < 0.2):
        rank, most = random.randint(1, 3), random.choice([1, 2 ** (shift // 2), 2 ** 31 - 1])
        rows = {v: [random.randint(-most, most) for _ in range(rank)] for v in some(random, vertices)}
        for column in zip(*rows.values()):
            packing.add_semidefinite(dict(zip(rows, column)))
        owed.update({v: Fraction(sum(x * x for x in row), packing.scale) for v, row in rows.items()})
        head += [len(rows), rank]
        lines += [line(v, *row) for v, row in rows.items()]
    return [line(*head), *lines], packing, owed


def prices(random, graph):
    """The least valid prices for a random order, tolls and core. Then one of them may be cut."""
    shift = random_shift(random, graph)
    order = random.choice([graph.vertices, random.sample(graph.vertices, len(graph.vertices))])
    core = order[random.choice([0, 1, 1, random.randrange(len(order)), len(order), len(order)]):]
    heaviest = max([1, *graph.table.values()]) << shift
    tolls = [(min(LARGEST, random.choice([heaviest, heaviest // 2, 1, LARGEST])), some(random, order, 3))
             for _ in range(random.choice([0, 0, 1, 2]))]
    price, ending, is_limited = {}, [], uses_limits(random, graph)
    if core:
        ending, packing, owed = random_packing(random, graph, core, True, is_of_core=random.random() < 0.4,
                                               is_limited=random.random() < 0.03)
        for place, v in enumerate(core):
            earlier = (packing.r.get((min(u, v), max(u, v)), 0) for u in core[:place])
            price[v] = math.ceil((owed[v] + edges(earlier)) * 2 ** shift)
    for v in reversed(order[:len(order) - len(core)]):
        values = ((rest, total(graph.inside([v, *rest]))) for rest in subsets(list(price))
                  if not is_limited or graph.fits([v, *rest]))
        price[v] = max([0] + [(value << shift) - sum(price[u] for u in rest)
                              - sum(toll * (len({v, *rest}.intersection(odd)) // 2) for toll, odd in tolls)
                              for rest, value in values if finite(value)])
    if random.random() < 0.7:
        v = random.choice([order[0], random.choice(order)])
        price[v] = max(0, price[v] - random.choice([1, 1 << shift, price[v]]))
    word = "limited-prices" if is_limited and random.random() < 0.9 else "prices"
    return [line(word, shift, len(tolls), *([len(core)] if core else [])),
            *(line(min(price[v], LARGEST), v) for v in order), *(line(toll, *odd) for toll, odd in tolls), *ending]


def target_near(random, packing):
    reach = packing.L + abs(random.choice([0, *packing.r.values()]))
    return min(2 ** 61, max(0, random.choice([math.ceil(reach)] * 4 + [math.ceil(reach) + 1, 0, 2 ** 61])))


def packing_and_more(random, graph):
    lines, packing, _ = random_packing(random, graph, graph.vertices, is_limited=uses_limits(random, graph))
    target = target_near(random, packing)
    named = some(random, packing.fixed(target) if random.random() < 0.8 else list(graph.table), 0)
    return lines + random.choice([[], [line("fix", target)], [line("fix-pairs", target, *sum(named, ()))],
                                  [line("region", *some(random, graph.vertices, 3))]])


def component(graph, start, is_link, without=()):
    found = [start]
    for u in found:
        found += [v for v in graph.outside([*found, *without]) if is_link(graph.weight(u, v))]
    return sorted(found)


def reduction(random, graph):
    u, v = random.choices(graph.vertices, k=2)
    near = random.choice([sorted([u, *neighbours(graph, u)]), some(random, graph.vertices)])
    heaviest = [(t, max(graph.outside([t]), key=lambda other: graph.weight(t, other), default=t))
                for t in some(random, graph.vertices)[:random.randint(1, 3)]]
    part = random.choice([component(graph, u, lambda weight: weight > 0)] * 3 + [near])
    block = sorted({v, *random.choice([component(graph, u, bool, [v])] * 3 + [near])})
    return random.choice([
        lambda: [line("twins", *sorted({u, v, *near[:random.randrange(3)]}))],
        lambda: [line("neighbourhood", u)],
        lambda: [line("heavy", u, *random.choices(graph.vertices, k=random.randint(1, 2)))],
        lambda: [line("dominant", *sum(heaviest, ()))],
        lambda: [line("isolate", *near), *random_packing(random, graph, sorted({v, *near}), random.random() < 0.9)[0]],
        lambda: [line("part", *part)],
        lambda: [line("block", v, *block)],
    ])()


def structure(random, graph):
    return [random.choice([line("branch", *some(random, graph.vertices, 2)[:2])] * 3
                          + ["renumber", "few", line("apart", *some(random, graph.vertices))]
                          + [line("oversize", *random.choices(graph.vertices, k=random.randint(2, 3)))] * 2)]


def after_region(random, graph):
    target = random.randrange(2 + 2 * min(2 ** 59, edges(graph.table.values())))
    return [random.choice([line("region", *some(random, graph.vertices, 2)), line("fix", target),
                           line("fix-pairs", target, *some(random, graph.vertices, 2)[:2])])]


def random_step(random, graph):
    return random.choice([prices, packing_and_more, packing_and_more, reduction, reduction, structure])(random, graph)


def openings(random, instance):
    """A `cap`, and then a `separate`, which may name a pair that is of no group."""
    weights = pair_weights(instance)
    amounts = [abs(weight) for weight in weights.values() if finite(weight)] + [1]
    cap = Fraction(random.choice(amounts)) * random.choice([1, 1, 1, 2, Fraction(1, 2)])
    yield [line("cap", show(cap), *sum(some(random, list(weights), 0)[:random.randrange(4)], ()))]
    grouped = some(random, [uv for group in instance.groups for uv in combinations(group, 2)], 0)
    yield [line("separate", *sum(grouped + random.sample(list(weights), random.choice([0, 1])), ()))]


def whole_tree(graph, instance):
    """Branches on every pair, so that it proves the optimum of the instance as the checker has it."""
    if len(graph.vertices) < instance.least:
        return ["few"]
    lines = []
    for u, v in [uv for uv, weight in graph.table.items() if finite(weight)]:
        merged = graph.copy()
        merged.merge([u, v])
        lines += [line("branch", u, v), *whole_tree(merged, instance), "end"]
        graph.forbid(u, v)
    return lines + ([line("apart", *graph.vertices)] if len(graph.vertices) > (instance.most or math.inf) else [])
