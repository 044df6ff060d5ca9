"""Merging small modules into others that have room."""

from collections import defaultdict

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Sparse
from flowcluster.metrics.scores import between_clusters
from flowcluster.sizing.cohesion import COMPONENTS, OWN_EDGES


def gather(graph: Sparse, labels: Longs, bonds: Longs, first_new: int, cap: int) -> None:
    """A new module that hangs on a hub, or is a component, joins a small one like it.

    `bonds` are by module, as `cohesion` finds them.
    """
    sizes, degrees = np.bincount(labels), np.diff(graph.indptr)
    edges = Edges.of(graph)
    leaving = edges.where(labels[edges.sources] != labels[edges.targets])
    anchors = np.full(sizes.size, COMPONENTS)
    anchors[labels[leaving.sources]] = OWN_EDGES
    to_hubs = leaving.where(degrees[leaving.targets] >= cap)
    smallest_last = np.lexsort((-to_hubs.targets, -degrees[to_hubs.targets]))
    anchors[labels[to_hubs.sources[smallest_last]]] = to_hubs.targets[smallest_last]
    anchors[2 * sizes > cap] = OWN_EDGES
    anchors = np.where(bonds == OWN_EDGES, anchors, bonds)
    target, open_ = np.arange(sizes.size), defaultdict[int, list[int]](list)
    for module in np.flatnonzero((anchors != OWN_EDGES) & (sizes > 0) & (sizes < cap)).tolist():
        others = open_[anchors[module]]
        fitting = (other for other in reversed(others) if sizes[other] + sizes[module] <= cap)
        if module < first_new or (other := next(fitting, None)) is None:
            others.append(module)
            continue
        target[module] = other
        sizes[other] += sizes[module]
        if sizes[other] == cap:
            others.remove(other)
    labels[:] = target[labels]


def absorb(
    graph: Sparse, labels: Longs, is_settled: Flags, may_go: Flags, cap: int, budget: int
) -> None:
    """Smallest first, each module that `may_go` joins the neighbour that it is most tied to.

    Together they must fit the `cap`, and at most `budget` nodes that are settled may move.
    """
    sizes, costs = np.bincount(labels), np.bincount(labels, is_settled)
    between, target = between_clusters(graph, labels), np.arange(sizes.size)
    has_grown = np.zeros(sizes.size, bool)
    for module in sorted(np.flatnonzero(may_go).tolist(), key=sizes.__getitem__):
        row = slice(*between.indptr[module : module + 2])
        others = target[between.indices[row]]
        fits = (others != module) & (sizes[others] + sizes[module] <= cap)
        if fits.any() and costs[module] <= budget and not has_grown[module]:
            target[module] = other = others[np.argmax(between.data[row] * fits)]
            sizes[other] += sizes[module]
            has_grown[other], budget = True, budget - costs[module]
    labels[:] = target[labels]
