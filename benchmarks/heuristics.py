"""The heuristics that users of each kind of graph run today. Each is timed from its own graph in memory."""

import random
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# The seconds, and a label for each vertex.
Outcome = tuple[float, Array]


@dataclass
class Instance:
    size: int
    decimals: int
    missing: float
    ends: Array
    weights: Array
    is_modularity: bool

    def loss(self, labels: Array) -> float:
        """The cost, or 1 - Q."""
        is_inside = labels[self.ends[:, 0]] == labels[self.ends[:, 1]]
        if self.is_modularity:
            degrees = np.bincount(labels[self.ends].ravel(), np.repeat(self.weights, 2)) / (2 * self.weights.sum())
            return float(self.weights[~is_inside].sum() / self.weights.sum() + (degrees**2).sum())
        sizes = np.bincount(labels)
        unlisted = (sizes * (sizes - 1) // 2).sum() - is_inside.sum()
        return float(np.maximum(np.where(is_inside, -self.weights, self.weights), 0).sum() - self.missing * unlisted)


def completed(instance: Instance) -> Instance:
    """With the unlisted pairs listed, unless they are free."""
    if instance.missing == 0:
        return instance
    matrix = np.full((instance.size,) * 2, instance.missing)
    matrix[tuple(instance.ends.T)] = instance.weights
    upper = np.triu_indices(instance.size, 1)
    return replace(instance, ends=np.column_stack(upper), weights=matrix[upper])


def timed(solve: Callable[[], Any]) -> Outcome:
    start = time.perf_counter()
    labels = solve()
    return time.perf_counter() - start, np.asarray(labels, dtype=np.int64)


def bioimage(stages: int, instance: Instance) -> Outcome:
    """Each solver starts from the result of the one before it."""
    from bioimage_cpp.graph import UndirectedGraph, multicut

    instance = completed(instance)
    graph = UndirectedGraph.from_edges(instance.size, instance.ends.astype(np.uint64))
    objective = multicut.MulticutObjective(graph, instance.weights)
    chain = [multicut.GreedyAdditiveMulticut(), multicut.KernighanLinMulticut(),
             multicut.FusionMoveMulticut(proposal_generator=multicut.WatershedProposalGenerator())]
    return timed(lambda: multicut.ChainedMulticutSolvers(chain[:stages]).optimize(objective))


def kahip(instance: Instance) -> Outcome:
    """It takes whole weights, whose sum has to fit 32 bits."""
    import chszlablib
    from scipy.sparse import coo_array

    instance = completed(instance)
    scale = min(10**instance.decimals, 2**29 / np.abs(instance.weights).sum())
    upper = coo_array((np.rint(scale * instance.weights).astype(np.int64), instance.ends.T), (instance.size,) * 2)
    matrix = (upper + upper.T).tocsr()
    graph = chszlablib.Graph.from_csr(matrix.indptr, matrix.indices, edge_weights=matrix.data)
    return timed(lambda: chszlablib.Decomposition.correlation_clustering(graph).assignment)


def leiden(instance: Instance) -> Outcome:
    """The constant Potts model at resolution 1/2 has the optima of Cluster Editing. It runs until it converges."""
    import igraph

    random.seed(0)
    graph = igraph.Graph(instance.size, instance.ends.tolist())
    objective, resolution = ("modularity", 1.0) if instance.is_modularity else ("CPM", 0.5)
    weights = instance.weights.tolist()
    return timed(lambda: graph.community_leiden(objective, weights, resolution, n_iterations=-1).membership)


def heuristics_for(instance: Instance) -> dict[str, Callable[[Instance], Outcome]]:
    if instance.is_modularity or (instance.missing == -1 and (instance.weights == 1).all()):
        return {"Leiden": leiden}
    if instance.missing == 0 or 4 * len(instance.weights) > instance.size**2:
        return {"greedy contraction": partial(bioimage, 1), "Kernighan-Lin": partial(bioimage, 2),
                "fusion moves": partial(bioimage, 3), "KaHIP": kahip}
    return {}
