"""Clusters for the regular stretches of a graph, such as a long chain, a ring or a grid.

There every node looks like its neighbours, so flow has no reason to gather anywhere, and each node
is left as its own attractor. The tie is broken by node number, as all ties are.
"""

import numpy as np

from flowcluster.arrays import Columns, EdgeMapper, Edges, Flags, Longs, Nodes
from flowcluster.graphs.components import find_components
from flowcluster.runtime.jit import compiled

# Two or three neighbours may well be alone for reasons of their own.
SMALLEST_STRETCH = 4
_FREE = -1


def cluster_stretches(attractor_of: Longs, map_edges: EdgeMapper) -> Longs:
    """Return each node's attractor, once the regular stretches are cut into small clusters.

    A stretch is a connected set of lone nodes that have equally many neighbours.
    """
    size = attractor_of.size
    is_alone = np.bincount(attractor_of)[attractor_of] == 1
    if np.count_nonzero(is_alone) < SMALLEST_STRETCH:
        return attractor_of
    edges = Edges.concatenate(map_edges(_edges_from, is_alone))
    degrees = np.bincount(edges.sources, minlength=size)
    edges = edges.where(degrees[edges.sources] == degrees[edges.targets])
    # The smallest stretch is a chain, whose edges each count from both ends.
    if edges.sources.size < 2 * (SMALLEST_STRETCH - 1):
        return attractor_of
    stretches = find_components(size, edges.sources, edges.targets)
    edges = edges.where(np.bincount(stretches)[stretches[edges.sources]] >= SMALLEST_STRETCH)
    centres = _choose_centres(Columns.from_rows_of(edges.to_matrix(size).sorted_indices()))
    return np.where(centres == _FREE, attractor_of, centres)


def _edges_from(edges: Edges, nodes: Nodes, is_source: Flags) -> Edges:
    return edges.where(is_source[edges.sources]).renumbered(nodes)


@compiled
def _choose_centres(graph: Columns) -> Longs:
    """Return each node's centre, or _FREE if it has no edge.

    A node whose neighbours are all free becomes their centre. Each node that is left over then
    joins a neighbour's group.
    """
    starts, rows, _ = graph
    centres = np.full(starts.size - 1, _FREE)
    for node in range(centres.size):
        is_free = starts[node + 1] > starts[node] and centres[node] == _FREE
        for at in range(starts[node], starts[node + 1]):
            is_free &= centres[rows[at]] == _FREE
        if is_free:
            centres[node] = node
            for at in range(starts[node], starts[node + 1]):
                centres[rows[at]] = node
    # A copy, so that no group grows through a node that was itself left over.
    final_centres = centres.copy()
    for node in range(centres.size):
        for at in range(starts[node], starts[node + 1]):
            if final_centres[node] == _FREE:
                final_centres[node] = centres[rows[at]]
    return final_centres
