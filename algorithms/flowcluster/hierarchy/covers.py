"""The node of the hierarchy that each cluster hangs under."""

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes
from flowcluster.hierarchy.ancestry import NO_NODE, climb
from flowcluster.runtime.jit import compiled

# A cluster hangs as deep as it can while this share of it stays below, so that a few stray members
# do not lift it to the root.
COVER_SHARE = 0.75
# A cluster is judged by at most this many of its members, whose bits fit in one word.
_SAMPLE_SIZE = 63


@compiled
def covers_of(parents: Columns, depths: Nodes, labels: Longs, sizes: Longs, share: float) -> Longs:
    """Find, for each cluster, the deepest node that covers most of it.

    That node covers more than half of the cluster, and at least `share` of what the best node does.
    It is NO_NODE if none covers more than half.
    """
    first_sampled, next_sampled = _sample_evenly(labels, sizes)
    covers = np.full(sizes.size, NO_NODE)
    workspace = np.zeros((labels.size, 1), np.uint64)
    sample = np.empty(_SAMPLE_SIZE, np.int64)
    for cluster in range(sizes.size):
        node, sampled = first_sampled[cluster], 0
        while node != NO_NODE and sampled < _SAMPLE_SIZE:
            sample[sampled] = node
            sampled += 1
            node = next_sampled[node]
        if not sampled:
            continue
        above = climb(parents, depths, sample[:sampled], workspace)
        needed = max(int(np.ceil(share * above.counts.max())), sampled // 2 + 1)
        for place in range(above.nodes.size):
            if above.counts[place] >= needed:
                covers[cluster] = above.nodes[place]
                break
    return covers


@compiled
def _sample_evenly(labels: Longs, sizes: Longs) -> tuple[Longs, Nodes]:
    """Pick evenly spaced members of each cluster, as linked lists.

    Returns:
        The first of each cluster, and for each that is picked the next, or NO_NODE.
    """
    first_sampled, next_sampled = np.full(sizes.size, NO_NODE), np.empty(labels.size, np.int32)
    # Each member earns its cluster credit, and picking one costs the cluster's size.
    credit = sizes - 1
    for node in range(labels.size):
        cluster = labels[node]
        credit[cluster] += _SAMPLE_SIZE
        if credit[cluster] >= sizes[cluster] + _SAMPLE_SIZE - 1:
            credit[cluster] -= sizes[cluster]
            next_sampled[node] = first_sampled[cluster]
            first_sampled[cluster] = node
    return first_sampled, next_sampled
