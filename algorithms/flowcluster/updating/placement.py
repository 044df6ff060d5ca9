"""Clusters for the nodes that have none: new ones, and those that were cut off from theirs."""

import numpy as np

from flowcluster.arrays import Columns, Edges, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.graphs.adoption import adopt_strays
from flowcluster.graphs.components import find_components

# The label of a node that is in no cluster yet.
LOOSE = -1


def place_loose_nodes(graph: Sparse, labels: Longs, guide: Clustering | None) -> None:
    """Put each LOOSE node in the cluster that it is most tied to, or else in a new one.

    A cluster of the `guide` that is mostly loose is started first, and a node would rather join
    those that it is with there. `labels` is changed in place.
    """
    is_loose = labels == LOOSE
    if not is_loose.any():
        return
    if guide:
        # More than half must be loose, and more than one node.
        is_new = 2 * np.bincount(guide.labels, is_loose) > np.maximum(guide.sizes, 2)
        founders = guide.attractors[is_new & is_loose[guide.attractors]]
        labels[founders] = labels.max() + 1 + np.arange(founders.size)
        adopt_loose_nodes(graph, labels, within=guide.labels)
    adopt_loose_nodes(graph, labels)
    unreached = np.flatnonzero(labels == LOOSE)
    if unreached.size:
        edges = Edges.of(graph[unreached][:, unreached])
        components = find_components(unreached.size, edges.sources, edges.targets)
        labels[unreached] = labels.max() + 1 + components


def adopt_loose_nodes(graph: Sparse, labels: Longs, within: Longs | None = None) -> None:
    """Spread the clusters to LOOSE nodes along the edges, or only along those `within` a group."""
    has_home = labels != LOOSE
    ties = graph.copy()
    sources = np.repeat(np.arange(labels.size), np.diff(ties.indptr))
    ties.data[has_home[sources]] = 0
    if within is not None:
        ties.data[within[sources] != within[ties.indices]] = 0
    ties.eliminate_zeros()
    adopt_strays(Columns.from_rows_of(ties), labels, np.bincount(labels[has_home]), has_home)
