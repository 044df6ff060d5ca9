"""Steps back towards a fresh run, for a clustering that has drifted from it."""

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.metrics.scores import between_clusters, modularity_of
from flowcluster.updating.succession import overlaps

# As shares of the fresh run's modularity: a gap up to the first is left alone, and a wider one is
# narrowed to the second, so that the next release does not at once cross it again.
TOLERATED_GAP, _NARROWED_GAP = 0.02, 0.01


def modularity(graph: Sparse, labels: Longs) -> float:
    """Return the modularity of a symmetric graph's clusters, which are numbered from 0."""
    return modularity_of(between_clusters(graph, labels))


def adopt_fresh_clusters(
    graph: Sparse,
    labels: Longs,
    fresh: Clustering,
    *,
    is_settled: Flags,
    is_pinned: Flags,
    budget: int,
) -> None:
    """Adopt the fresh clusters that narrow the gap most for each settled node that they move.

    `labels` is changed in place, and at most `budget` settled nodes get a new cluster.
    """
    wanted = modularity(graph, fresh.labels)
    gap = wanted - modularity(graph, labels)
    if abs(gap) <= TOLERATED_GAP * abs(wanted):
        return
    edges = Edges.of(graph)
    fresh_sources = fresh.labels[edges.sources]
    was_inside = labels[edges.sources] == labels[edges.targets]
    # An edge inside a fresh cluster is met from both its ends, and one that leaves it only once.
    changes = np.where(fresh_sources == fresh.labels[edges.targets], ~was_inside, -2.0 * was_inside)
    weight_gained = np.bincount(fresh_sources, changes * edges.weights, fresh.attractors.size)
    gains = np.sign(gap) * weight_gained / edges.weights.sum()
    costs = np.bincount(fresh.labels, is_settled) - _count_stayers(labels, fresh.labels, is_settled)

    useful = np.flatnonzero((gains > 0) & (np.bincount(fresh.labels, is_pinned) == 0))
    useful = useful[np.argsort(-gains[useful] / (costs[useful] + 1), kind="stable")]
    needed = np.searchsorted(np.cumsum(gains[useful]), abs(gap) - _NARROWED_GAP * abs(wanted)) + 1
    affordable = np.searchsorted(np.cumsum(costs[useful]), budget, side="right")
    is_taken = np.isin(fresh.labels, useful[: min(needed, affordable)])
    labels[is_taken] = labels.max() + 1 + fresh.labels[is_taken]


def _count_stayers(labels: Longs, fresh: Longs, is_settled: Flags) -> Longs:
    """Count, for each fresh cluster, the nodes that would keep their ids if it were adopted."""
    fresh_clusters, clusters, shared = overlaps(fresh[is_settled], labels[is_settled])
    is_majority = 2 * shared > np.bincount(labels, is_settled)[clusters]
    stayers = np.zeros(fresh.max() + 1, np.int64)
    np.maximum.at(stayers, fresh_clusters[is_majority], shared[is_majority])
    return stayers
