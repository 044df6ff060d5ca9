"""Ever coarser graphs, whose nodes stand for groups of the nodes below."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Columns, Edges, Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled

# Ratings are blurred by up to this share, so that each cycle tries other groups.
_JITTER = 0.7
# A node whose best partner is taken waits, unless the next is at least this good.
_LEAST_SHARE_OF_BEST = 0.7
# Jitters have this many bits, so that sums of them are exact.
_JITTER_BITS = 30
# Coarsening ends once a round merges less than one node in this many times the cap.
_FUTILE_ROUND = 50


class Level(NamedTuple):
    """A graph whose nodes each stand for one or more of the caller's."""

    edges: Columns
    sizes: Longs
    """How many of the caller's nodes each node stands for."""

    def edge_list(self) -> Edges:
        """List the edges, each from both its ends."""
        nodes = np.arange(self.sizes.size, dtype=np.int32)
        sources = np.repeat(nodes, np.diff(self.edges.starts))
        return Edges(sources, self.edges.rows, self.edges.values)

    def inherit(self, parent: Nodes, values: Nodes) -> Nodes:
        """Give each node the value of its nodes in the level below, whose `parent` it is."""
        inherited = np.empty(self.sizes.size, np.int32)
        inherited[parent] = values
        return inherited


def coarsen(
    level: Level, groups: Nodes, cap: int, rng: np.random.Generator, *, crossing: bool = True
) -> tuple[list[Level], list[Nodes]]:
    """Return the levels from this one up, and for each but the last its nodes' parents.

    Nodes first merge only within their groups, and then if `crossing` with any neighbour. None
    grows beyond `cap`.
    """
    levels, parents = [level], []
    # The size limit doubles with each round, so that groups grow evenly.
    limit = 2
    for is_confined in (True, False) if crossing else (True,):
        while True:
            limit, size = min(2 * limit, cap), level.sizes.size
            within = groups if is_confined else np.zeros(size, np.int32)
            order = rng.permutation(size).astype(np.int32)
            jitter = rng.integers(2**_JITTER_BITS, size=size) / 2**_JITTER_BITS
            parent, count = _merge(level, within, limit, order, jitter)
            if count < size:
                level = contract(level, parent, count)
                groups = level.inherit(parent, groups)
                levels.append(level)
                parents.append(parent)
            if limit == cap and size - count <= count / (_FUTILE_ROUND * cap):
                break
    return levels, parents


def contract(level: Level, parent: Nodes, count: int) -> Level:
    """Merge the nodes that have the same `parent`, into a level of `count` nodes."""
    sizes = np.bincount(parent, level.sizes, count).astype(np.int64)
    return Level(Columns(*_contract_edges(level.edges, parent, count)), sizes)


@compiled
def _merge(
    level: Level, groups: Nodes, limit: int, order: Nodes, jitter: Floats
) -> tuple[Nodes, int]:
    """Join each lone node to the neighbour that takes most of its edges for its size.

    Many may join one node, or a star would take as many levels as it has leaves.

    Returns:
        Each node's parent in the next level, and the number of those parents.
    """
    starts, rows, weights = level.edges
    sizes, size = level.sizes, level.sizes.size
    host, load = np.arange(size).astype(np.int32), sizes.copy()
    degree, signature = _degrees_and_signatures(level.edges, groups, jitter)
    # A hash table, by signature, of nodes that found no partner.
    unmatched = np.full(size, -1, np.int32)
    for node in order:
        if load[node] != sizes[node]:
            continue
        best, choice, strongest = 0.0, -1, 0.0
        for at in range(index(starts[node]), index(starts[node + 1])):
            other = np.uint32(rows[at])
            if groups[other] != groups[node] or sizes[other] + sizes[node] > limit:
                continue
            tie = weights[at] * weights[at] / min(degree[node], degree[other])
            strongest = max(strongest, tie / np.sqrt(sizes[other]))
            rating = tie / np.sqrt(load[host[other]]) * (1 + _JITTER * jitter[other])
            if rating > best and load[host[other]] + sizes[node] <= limit:
                best, choice = rating, host[other]
        if choice >= 0 and best >= _LEAST_SHARE_OF_BEST * strongest:
            host[node], load[node] = choice, 0
            load[choice] += sizes[node]
        elif starts[node + 1] > starts[node]:
            # Nodes that have the same neighbours and cannot join any of them join each other.
            slot = int(signature[node] * 2 ** (_JITTER_BITS + 1)) % size
            twin = unmatched[slot]
            if (
                twin >= 0
                and signature[twin] == signature[node]
                # Among a million leaves, signatures collide at every level, and it would never end.
                and groups[twin] == groups[node]
                and load[twin] + sizes[node] <= limit
            ):
                host[node], load[node] = host[twin], 0
                load[host[twin]] += sizes[node]
            else:
                unmatched[slot] = node
    return _number_hosts(host)


@compiled
def _degrees_and_signatures(edges: Columns, groups: Nodes, jitter: Floats) -> tuple[Floats, Floats]:
    """Return each node's weight, and a sum that is equal for equal groups and neighbours."""
    starts, rows, weights = edges
    size = groups.size
    degree, signature = np.zeros(size), np.zeros(size)
    for node in range(size):
        signature[node] = jitter[groups[node] % size] / 2
        for at in range(index(starts[node]), index(starts[node + 1])):
            degree[node] += weights[at]
            signature[node] += jitter[np.uint32(rows[at])]
    return degree, signature


@compiled
def _number_hosts(host: Nodes) -> tuple[Nodes, int]:
    """Renumber the hosts from 0, in place, and count them."""
    number, count = np.empty(host.size, np.int32), 0
    for node in range(host.size):
        number[node] = count
        if host[node] == node:
            count += 1
    for node in range(host.size):
        host[node] = number[host[node]]
    return host, count


@compiled
def _contract_edges(edges: Columns, parent: Nodes, count: int) -> tuple[Longs, Nodes, Floats]:
    """Add up the edges between the nodes of each two parents, as the fields of Columns."""
    starts, rows, weights = edges
    # A linked list of each parent's nodes.
    first, following = np.full(count, -1, np.int32), np.empty(parent.size, np.int32)
    for node in range(parent.size - 1, -1, -1):
        following[node] = first[parent[node]]
        first[parent[node]] = node
    new_starts = np.zeros(count + 1, np.int64)
    # By parent, its entry in the latest column that has one for it.
    place = np.full(count, -1, np.int64)
    new_rows, new_weights, used = np.empty(rows.size, np.int32), np.empty(rows.size), 0
    for coarse in range(count):
        node = first[coarse]
        while node >= 0:
            for at in range(index(starts[node]), index(starts[node + 1])):
                other = np.uint32(parent[np.uint32(rows[at])])
                if other == coarse:
                    continue
                if place[other] < new_starts[coarse]:
                    place[other], new_rows[used], new_weights[used] = used, other, 0.0
                    used += 1
                new_weights[place[other]] += weights[at]
            node = following[node]
        new_starts[coarse + 1] = used
    return new_starts, new_rows[:used].copy(), new_weights[:used].copy()
