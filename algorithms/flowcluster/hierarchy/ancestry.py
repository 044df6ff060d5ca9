"""Walks over a hierarchy, given as the parents of each node. It may have cycles."""

import heapq

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes
from flowcluster.runtime.jit import compiled

NO_NODE = -1
# A cluster is judged by this many of its members, a bit for each.
_SAMPLE = 63


@compiled
def depths_of(parents: Columns) -> Nodes:
    """The longest way up from each node. A parent no higher than its child closes a cycle."""
    starts, rows, _ = parents
    size, unseen, entered = starts.size - 1, -2, -1
    depths, path, cursor = np.full(size, unseen, np.int32), np.empty(size, np.int32), starts.copy()
    for first in range(size):
        path[0], length = first, int(depths[first] == unseen)
        while length:
            node = path[length - 1]
            depths[node] = entered
            if cursor[node] < starts[node + 1]:
                parent = rows[cursor[node]]
                cursor[node] += 1
                if depths[parent] == unseen:
                    path[length], length = parent, length + 1
            else:
                highest = entered
                for at in range(starts[node], starts[node + 1]):
                    highest = max(highest, depths[rows[at]])
                depths[node], length = highest + 1, length - 1
    return depths


@compiled
def anchors_of(parents: Columns, depths: Nodes, labels: Longs, sizes: Longs, share: float) -> Longs:
    """For each cluster, the deepest node that covers `share` of the most members that any does.

    A node covers itself and all below it. NO_NODE if none covers more than half.
    """
    # Of each cluster, a list of evenly spaced members.
    first, following = np.full(sizes.size, NO_NODE), np.empty(labels.size, np.int32)
    credit = sizes - 1
    for node in range(labels.size):
        cluster = labels[node]
        credit[cluster] += _SAMPLE
        if credit[cluster] >= sizes[cluster] + _SAMPLE - 1:
            credit[cluster] -= sizes[cluster]
            following[node], first[cluster] = first[cluster], node

    anchors, below = np.full(sizes.size, NO_NODE), np.zeros(labels.size, np.int64)
    deepest, waiting = np.empty(_SAMPLE + 1, np.int64), [np.int64(0)]
    waiting.clear()
    for cluster in range(sizes.size):
        node, sampled, most = first[cluster], 0, 0
        while node != NO_NODE and sampled < _SAMPLE:
            below[node] = 1 << sampled
            heapq.heappush(waiting, -(np.int64(depths[node]) << 32) + node)
            node, sampled = following[node], sampled + 1
        # Deepest first, so a node has heard from all its children when its turn comes.
        while waiting:
            node = int(heapq.heappop(waiting)) & (2**32 - 1)
            members, below[node] = below[node], 0
            if most == sampled:
                continue
            while most < _count_bits(members):
                most += 1
                deepest[most] = node
            for at in range(parents.starts[node], parents.starts[node + 1]):
                parent = parents.rows[at]
                if depths[parent] < depths[node]:
                    if not below[parent]:
                        heapq.heappush(waiting, -(np.int64(depths[parent]) << 32) + parent)
                    below[parent] |= members
        if 2 * most > sampled:
            anchors[cluster] = deepest[max(int(np.ceil(share * most)), sampled // 2 + 1)]
    return anchors


@compiled
def _count_bits(bits: int) -> int:
    count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count


@compiled
def reached(links: Columns, sources: Longs, listed: bool) -> tuple[Longs, Longs]:
    """How many nodes each source leads to, itself included, and if `listed` which, in turn."""
    starts, rows, _ = links
    seen_from, queue = np.full(starts.size - 1, -1), np.empty(starts.size - 1, np.int64)
    counts, found = np.empty_like(sources), [np.int64(0)]
    for number, source in enumerate(sources):
        queue[0], seen_from[source], done, count = source, number, 0, 1
        while done < count:
            node, done = queue[done], done + 1
            if listed:
                found.append(node)
            for at in range(starts[node], starts[node + 1]):
                if seen_from[rows[at]] != number:
                    queue[count], seen_from[rows[at]] = rows[at], number
                    count += 1
        counts[number] = count
    return counts, np.array(found)[1:]


@compiled
def counts_reached(links: Columns, limit: int) -> Longs:
    """How many nodes each one leads to, itself included. Counting stops at `limit`."""
    starts, rows, _ = links
    seen_from, queue = np.full(starts.size - 1, -1), np.empty(limit + 1, np.int64)
    counts = np.empty(starts.size - 1, np.int64)
    for source in range(counts.size):
        queue[0], seen_from[source], done, count = source, source, 0, 1
        while done < count < limit:
            node, done = queue[done], done + 1
            for at in range(starts[node], starts[node + 1]):
                if seen_from[rows[at]] != source:
                    queue[count], seen_from[rows[at]] = rows[at], source
                    count += 1
                    if count == limit:
                        break
        counts[source] = count
    return counts
