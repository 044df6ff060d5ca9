"""Steps back towards a fresh run, for a clustering that has drifted from it."""

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.metrics.scores import between_clusters, modularity_of

# Shares of the fresh run's modularity: the gap that is let be, and that to which it is narrowed.
TOLERATED, _NARROWED = 0.02, 0.01


def modularity(graph: Sparse, labels: Longs) -> float:
    return modularity_of(between_clusters(graph, labels))


def take_over(
    graph: Sparse,
    labels: Longs,
    fresh: Clustering,
    is_settled: Flags,
    is_pinned: Flags,
    budget: int,
) -> None:
    """Adopt the fresh clusters that narrow the gap most for each settled node that they move."""
    wanted = modularity(graph, fresh.labels)
    gap = wanted - modularity(graph, labels)
    if abs(gap) <= TOLERATED * abs(wanted):
        return
    edges, count = Edges.of(graph), fresh.attractors.size
    own, was_inside = fresh.labels[edges.sources], labels[edges.sources] == labels[edges.targets]
    # An edge inside a fresh cluster is met from both its ends, and one that leaves it only once.
    changes = np.where(own == fresh.labels[edges.targets], ~was_inside, -2.0 * was_inside)
    gains = np.sign(gap) * np.bincount(own, changes * edges.weights, count) / edges.weights.sum()
    homes, stayers = _homes(labels, fresh.labels, is_settled)
    costs = np.bincount(fresh.labels, is_settled) - stayers
    useful = np.flatnonzero((gains > 0) & (np.bincount(fresh.labels, is_pinned) == 0))
    useful = useful[np.argsort(-gains[useful] / (costs[useful] + 1), kind="stable")]
    needed = np.searchsorted(np.cumsum(gains[useful]), abs(gap) - _NARROWED * abs(wanted)) + 1
    chosen = useful[: min(needed, np.searchsorted(np.cumsum(costs[useful]), budget, "right"))]
    is_taken = np.isin(fresh.labels, chosen)
    labels[is_taken] = homes[fresh.labels[is_taken]]


def _homes(labels: Longs, fresh: Longs, is_settled: Flags) -> tuple[Longs, Longs]:
    """For each fresh cluster a number of its own, and how many nodes will keep their ids in it."""
    width = labels.max() + 1
    cells, overlaps = np.unique((fresh * width + labels)[is_settled], return_counts=True)
    owners, clusters = np.divmod(cells, width)
    is_most = 2 * overlaps > np.bincount(labels, is_settled)[clusters]
    stayers = np.zeros(fresh.max() + 1, np.int64)
    np.maximum.at(stayers, owners[is_most], overlaps[is_most])
    return width + np.arange(stayers.size), stayers
