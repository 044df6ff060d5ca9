"""Clusters for the nodes that have none: new ones, and those that were cut off from theirs."""

import numpy as np

from flowcluster.arrays import Columns, Edges, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.graphs.adoption import adopt_strays
from flowcluster.graphs.components import components, join

LOOSE = -1


def place(graph: Sparse, labels: Longs, guide: Clustering | None) -> None:
    """Each LOOSE node joins the cluster that it is most tied to, or else founds one.

    A cluster of the `guide` that is mostly loose is founded first, and a node would rather join
    those that it is with there.
    """
    if not (is_loose := labels == LOOSE).any():
        return
    if guide:
        is_new = 2 * np.bincount(guide.labels, is_loose) > np.maximum(guide.sizes, 2)
        found(labels, guide.attractors[is_new & is_loose[guide.attractors]])
        adopt(graph, labels, within=guide.labels)
    adopt(graph, labels)
    if (rest := np.flatnonzero(labels == LOOSE)).size:
        join(parents := np.arange(rest.size, dtype=np.int32), *Edges.of(graph[rest][:, rest])[:2])
        labels[rest] = labels.max() + 1 + components(parents)


def found(labels: Longs, nodes: Longs) -> None:
    """A new cluster for each."""
    labels[nodes] = labels.max() + 1 + np.arange(nodes.size)


def adopt(graph: Sparse, labels: Longs, within: Longs | None = None) -> None:
    """Outwards from the clusters, along the edges or only those `within` a group."""
    has_home = labels != LOOSE
    ties = graph.copy()
    sources = np.repeat(np.arange(labels.size), np.diff(ties.indptr))
    ties.data[has_home[sources]] = 0
    if within is not None:
        ties.data[within[sources] != within[ties.indices]] = 0
    ties.eliminate_zeros()
    adopt_strays(Columns.from_rows_of(ties), labels, np.bincount(labels[has_home]), has_home)
