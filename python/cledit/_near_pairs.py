"""Clusters points from their near pairs. The solve asks for the few far ones that matter."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from . import _native
from ._columns import Array
from ._errors import InputError
from ._points import Points, in_chunks
from ._problem import Problem, Vertices, with_limits
from ._result import Result
from ._solving import Timer, solve, solve_problem

# Where a cap would leave many pairs listed, up to this many points are solved faster with all their distances.
MOST_POINTS_WITH_ALL_PAIRS = 2048
# The library takes weights whose magnitudes add up to at most twice this.
MOST_TOTAL = 2.0 ** 59
# Gives the keywords of the solve, with the time that is left then.
Settings = Callable[[], Any]


@dataclass
class Scale:
    """A pair weighs the threshold less its distance, in units of 10^-decimals. Those may be tens or more."""

    threshold: float
    decimals: int

    def weights(self, distances: Array) -> Array:
        factor = 10.0 ** self.decimals
        units = round(self.threshold * factor) - np.minimum(np.rint(distances * factor), 2.0 ** 62)
        return np.asarray(units.astype(np.int64))

    def differ(self, one: Array, other: Array) -> Array:
        return np.asarray(self.weights(one) != self.weights(other))

    def value(self, weights: Array | int) -> Array:
        return np.asarray(weights / 10.0 ** self.decimals if self.decimals >= 0 else weights * 10.0 ** -self.decimals)

    def fits_a_matrix(self, distances: Array) -> bool:
        """The weights of a matrix count in whole numbers at the coarsest."""
        total = float(distances.sum()) + abs(self.threshold) * len(distances)
        return bool(total * 10.0 ** max(0, self.decimals) <= MOST_TOTAL)


def margins_of(points: Points, scale: Scale, labels: Array, keeps_count: bool,
               largest: int | None = None) -> tuple[Array, Array]:
    """As the library gives them, but from the true weights of all pairs."""
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    rises, others = np.empty(len(labels)), np.empty(len(labels), dtype=np.int64)
    for rows in in_chunks(np.arange(len(labels)), 1 + (1 << 21) // len(labels)):
        weights = scale.weights(points.distances(rows, order, scale.differ)).astype(np.float64)
        weights[rows[:, None] == order] = 0
        pulls = np.add.reduceat(weights, sizes.cumsum() - sizes, axis=1)
        each, is_alone = np.arange(len(rows)), sizes[labels[rows]] == 1
        own = pulls[each, labels[rows]]
        pulls[each, labels[rows]] = -math.inf
        pulls[is_alone & keeps_count] = -math.inf
        pulls[:, sizes >= (largest or math.inf)] = -math.inf
        pulls = np.column_stack([np.where(is_alone | keeps_count, -math.inf, 0), pulls])
        rises[rows], others[rows] = scale.value(own - pulls.max(axis=1)), pulls.argmax(axis=1) - 1
    return rises, others


def solve_points(points: Points, scale: Scale, deadline: float, keywords: Settings) -> Result:
    weights = scale.weights(points.sample())
    cap, cap_pays = _native.cap_for_sample(weights)
    if (weights > 0).sum() <= 8:  # Too few for a typical edge.
        cap = max(1, int(scale.weights(np.zeros(1))[0]) // 4)
    has_count = keywords().get("clusters") is not None
    takes_all = points.count <= MOST_POINTS_WITH_ALL_PAIRS and (has_count or not cap_pays)
    radius = max(0.0, scale.threshold + float(scale.value(cap)))
    u, v, distances, is_whole = points.near_pairs(math.inf if takes_all else radius, deadline)
    # Only a number of clusters makes a solution join pairs so far apart that it is worth rounding the others.
    if takes_all and is_whole and (scale.fits_a_matrix(distances) or (has_count and scale.decimals >= 0)):
        matrix = np.zeros((points.count, points.count))
        matrix[u, v] = matrix[v, u] = np.round(distances, scale.decimals)
        return solve(matrix, threshold=scale.threshold, values="distance", **keywords())
    if takes_all:
        u, v, distances = (column[distances <= radius] for column in (u, v, distances))
    total = 0.0

    def weigh(first: list[int], second: list[int]) -> list[int]:
        nonlocal total
        asked = scale.weights(points.of_pairs(np.array(first, dtype=np.int64), np.array(second, dtype=np.int64)))
        total += float(np.abs(asked).sum(dtype=np.float64))
        if total > MOST_TOTAL:
            raise InputError("the clusters would join samples so far beyond the threshold that their cost overflows")
        return list(asked.tolist())

    native = _native.near_pairs(points.count, u, v, scale.weights(distances), scale.decimals, cap, weigh)
    del u, v, distances
    own = keywords()
    problem = Problem(with_limits(native, own), Vertices(range(points.count)),
                      [f"a weight is {scale.threshold:g} minus the distance"])
    result = solve_problem(problem, Timer(own).options(), own)
    if result.cost == math.inf and len(result.labels) > 0:
        raise InputError("the cost is 1e20 or more, which counts as infinite; give the samples in a larger unit")
    result._other_margins = partial(margins_of, points, scale, result.labels, has_count, own.get("max_cluster_size"))
    if not is_whole:
        result.status, result.cost, result.lower_bound = "feasible", math.inf, 0
        result.notes.append("the time ran out before all near pairs were found, so the cost and some edits are unknown")
    return result
