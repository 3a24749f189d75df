"""Small random instances of every kind, with weights at the extremes, and their optima by enumeration."""

import math
from fractions import Fraction
from itertools import combinations

from reference_checker import INF, Instance, pair_weights

# The magnitudes of an instance add up to at most this.
MOST_TOTAL = 2 ** 60
# How a table may say that a vertex is of no group (docs/input.md).
NO_GROUP = ["", "-", "?", "NA", "n/a", "#N/A", "NaN", "-nan", "None", "NULL"]


def palette(random, size):
    """The few magnitudes that an instance uses, so that ties are common."""
    room = min(MOST_TOTAL // size ** 2, 10 ** 18 - 1)
    base = random.choice([1, 1, 2, 8, 2 ** random.randrange(40), Fraction(1, 100)])
    heavy = min(room, int(base * random.choice([12, 100, 2 ** 20, 2 ** 49, 2 ** 60])))
    if isinstance(base, Fraction):
        heavy = min(heavy, 10 ** 6)
    return random.choice([[base], [0, base], [base, 2 * base, 3 * base], [1, base, base, heavy], [heavy - 1, heavy]])


def planted(random, size):
    amounts = palette(random, size)
    labels = [random.randrange(1 + size // 3) for _ in range(size + 1)]
    noise, density = random.choice([0.05, 0.2, 0.5]), random.choice([0.4, 0.7, 1])
    weights = {(u, v): random.choice(amounts) * (1 if (labels[u] == labels[v]) != (random.random() < noise) else -1)
               for u, v in combinations(range(1, size + 1), 2) if random.random() < density}
    return Instance(size, weights, random.choice([0, -1, -max(amounts), -max(amounts), -INF]))


def hubs(random, size):
    """Centres with edges to nearly the same ends, on which stars are tight. Vertex 1 hangs on lightly."""
    edge = random.choice([4, 8, 2 ** random.randrange(30)])
    centres = range(size - random.choice([1, 2, 2]) + 1, size + 1)
    stranger = random.randint(2, 3)
    weights = {}
    for u, v in combinations(range(1, size + 1), 2):
        if u == 1:
            weights[u, v] = 0 if v in centres else -1 if v == stranger else random.choice([0, 1])
        elif u in centres:
            weights[u, v] = 0
        else:
            weights[u, v] = edge if v in centres else -edge
            weights[u, v] *= random.choice([12, 2 ** 20]) if stranger in (u, v) and v not in centres else 1
    return Instance(size, weights, 0)


def network(random, size):
    """Some vertices have no edge, and a heavy edge gives its ends a great bulk."""
    amounts = random.choice([[1], [1], [0, 1, 2], [1, 1000], [1, 10 ** 6]])
    linked = random.sample(range(1, size + 1), random.randint(2, size))
    weights = {uv: Fraction(random.choice(amounts)) for uv in combinations(sorted(linked), 2) if random.random() < 0.5}
    weights[min(linked[:2]), max(linked[:2])] = Fraction(1)
    return Instance(size, weights, resolution=Fraction(random.choice(["1", "1", "2", "0.5", "2.25"])))


def random_instance(random):
    size = random.randint(3, 7)
    kind = random.choice([planted, planted, hubs, network])
    instance = kind(random, size)
    pairs = list(combinations(range(1, size + 1), 2))
    if kind is not network and random.random() < 0.2:
        instance.weights |= {uv: random.choice([INF, -INF, -INF]) for uv in random.sample(pairs, 2)}
    if random.random() < 0.2:
        instance.together = random.sample(pairs, random.randint(0, 1))
        instance.apart = random.sample(pairs, random.randint(0, 2))
    if random.random() < 0.3:
        instance.most = random.choice([2, random.randint(1, size)])
        instance.least = random.choice([0, instance.most])
    elif random.random() < 0.4:
        instance.largest = random.randint(1, size - 1)
    return instance


def random_groups(random, instance):
    """Gives the instance groups, and returns the lines of a table that states them in its column "source"."""
    nothing = random.choice(NO_GROUP)
    cells = random.choices(["x", "X", "nil", nothing, nothing], k=instance.size)
    instance.groups = [[v for v, cell in enumerate(cells, 1) if cell == value] for value in ("x", "X", "nil")]
    return ["id,source", *(f"{v},{cell}" for v, cell in enumerate(cells, 1))]


def optimum(instance):
    """Places one vertex after the other. It uses nothing of either checker but the weight of a pair."""
    weights = pair_weights(instance)
    apart = instance.apart + [uv for group in instance.groups for uv in combinations(group, 2)]

    def cost_of(u, v, is_together):
        if (u, v) in (apart if is_together else instance.together):
            return INF
        return max(0, -weights[u, v] if is_together else weights[u, v])

    def least_from(labels):
        v, count = len(labels) + 1, len(set(labels))
        if v > instance.size:
            return 0 if instance.least <= count <= (instance.most or count) else INF
        costs = []
        for label in range(count + 1):
            own = [cost_of(u, v, other == label) for u, other in enumerate(labels, 1)]
            has_room = labels.count(label) < (instance.largest or math.inf)
            if has_room and INF not in own and (rest := least_from(labels + [label])) != INF:
                costs.append(sum(own) + rest)
        return min(costs, default=math.inf)

    return least_from([])
