"""Clusters for the regular stretches of a graph, such as a long chain, a ring or a grid.

There every node looks like its neighbours, so flow has no reason to gather anywhere, and each node
is left as its own attractor. The tie is broken by node number, as all ties are.
"""

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, EdgeMapper, Edges, Flags, Longs
from flowcluster.graphs.components import components, join
from flowcluster.runtime.jit import compiled_in_place

# Two or three neighbours may well be alone for reasons of their own.
SMALLEST_STRETCH = 4


def with_runs(attractor_of: Longs, map_edges: EdgeMapper) -> Longs:
    """A stretch is a connected set of lone nodes that have equally many neighbours."""
    is_alone = np.bincount(attractor_of)[attractor_of] == 1
    if np.count_nonzero(is_alone) < SMALLEST_STRETCH:
        return attractor_of
    edges, size = Edges.joined(map_edges(_leaving, is_alone)), attractor_of.size
    degrees = np.bincount(edges.sources, minlength=size)
    edges = edges.where(degrees[edges.sources] == degrees[edges.targets])
    if edges.sources.size < 2 * (SMALLEST_STRETCH - 1):
        return attractor_of
    join(parents := np.arange(size, dtype=np.int32), edges.sources, edges.targets)
    stretches = components(parents)
    edges = edges.where(np.bincount(stretches)[stretches[edges.sources]] >= SMALLEST_STRETCH)
    graph = sparse.csr_array((edges.weights, edges[:2]), (size, size)).sorted_indices()
    _gather(Columns.from_rows_of(graph), centres := np.full(size, -1))
    return np.where(centres < 0, attractor_of, centres)


def _leaving(edges: Edges, is_alone: Flags) -> Edges:
    return edges.where(is_alone[edges.sources])


@compiled_in_place
def _gather(graph: Columns, centres: Longs) -> None:
    """A node whose neighbours are all free takes them. What is left lies beside such a group."""
    starts, rows, _ = graph
    for node in range(centres.size):
        is_free = starts[node + 1] > starts[node] and centres[node] < 0
        for at in range(starts[node], starts[node + 1]):
            is_free &= centres[rows[at]] < 0
        if is_free:
            centres[node] = node
            for at in range(starts[node], starts[node + 1]):
                centres[rows[at]] = node
    for node in range(centres.size):
        for at in range(starts[node], starts[node + 1]):
            # Marked apart, so that no run grows by a node that was itself left over.
            if centres[node] == -1 and centres[rows[at]] >= 0:
                centres[node] = -2 - centres[rows[at]]
    for node in range(centres.size):
        if centres[node] < -1:
            centres[node] = -2 - centres[node]
