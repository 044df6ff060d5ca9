"""Ever coarser graphs, whose nodes stand for groups of the nodes below."""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Columns, Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled

# Ratings are blurred by up to this share, so that each cycle tries other groups.
_JITTER = 0.7
# A node whose best partner is taken waits, unless the next is at least this good.
_LEAST_SHARE_OF_BEST = 0.7


class Level(NamedTuple):
    edges: Columns
    sizes: Longs
    """By node, how many of the caller's nodes it stands for."""


def coarsened(
    level: Level, groups: Nodes, cap: int, rng: np.random.Generator, *, crossing: bool = True
) -> tuple[list[Level], list[Nodes]]:
    """Levels from this one up, and each one's node in the next.

    Nodes first merge only within their groups, and then if `crossing` with any neighbour. None
    grows beyond `cap`.
    """
    levels, parents, limit = [level], [], 2
    for is_confined in (True, False)[: 1 + crossing]:
        while True:
            limit, size = min(2 * limit, cap), level.sizes.size
            within = groups if is_confined else np.zeros(size, np.int32)
            order = rng.permutation(size).astype(np.int32)
            parent, count = _merge(
                *level, within, limit, order, rng.integers(2**30, size=size) / 2**30
            )
            if count < size:
                level = contracted(level, parent, count)
                (coarse := np.empty(count, np.int32))[parent] = groups
                groups = coarse
                levels.append(level)
                parents.append(parent)
            if limit == cap and size - count <= count / (50 * cap):
                break
    return levels, parents


def contracted(level: Level, parent: Nodes, count: int) -> Level:
    sizes = np.bincount(parent, level.sizes, count).astype(np.int64)
    return Level(Columns(*_contract(level.edges, parent, count)), sizes)


@compiled
def _merge(
    edges: Columns, sizes: Longs, groups: Nodes, limit: int, order: Nodes, jitter: Floats
) -> tuple[Nodes, int]:
    """Each node that is still alone joins the neighbour that takes most of its edges for its size.

    Many may join one node, or a star would take as many levels as it has leaves.
    """
    starts, rows, weights = edges
    size = sizes.size
    head, load, degree = np.arange(size).astype(np.int32), sizes.copy(), np.zeros(size)
    # Jitters have 30 bits, so their sum is exact, and names a set of neighbours.
    signature, waiting = np.zeros(size), np.full(size, -1, np.int32)
    for node in range(size):
        signature[node] = jitter[groups[node] % size] / 2
        for at in range(index(starts[node]), index(starts[node + 1])):
            degree[node] += weights[at]
            signature[node] += jitter[np.uint32(rows[at])]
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
            rating = tie / np.sqrt(load[head[other]]) * (1 + _JITTER * jitter[other])
            if rating > best and load[head[other]] + sizes[node] <= limit:
                best, choice = rating, head[other]
        if choice >= 0 and best >= _LEAST_SHARE_OF_BEST * strongest:
            head[node], load[node] = choice, 0
            load[choice] += sizes[node]
        elif starts[node + 1] > starts[node]:
            # Nodes that have the same neighbours and cannot join any of them join each other.
            slot = int(signature[node] * 2**31) % size
            twin = waiting[slot]
            if (
                twin >= 0
                and signature[twin] == signature[node]
                # Among a million leaves, signatures collide at every level, and it would never end.
                and groups[twin] == groups[node]
                and load[twin] + sizes[node] <= limit
            ):
                head[node], load[node] = head[twin], 0
                load[head[twin]] += sizes[node]
            else:
                waiting[slot] = node
    number, count = np.empty(size, np.int32), 0
    for node in range(size):
        number[node] = count
        count += head[node] == node
    for node in range(size):
        head[node] = number[head[node]]
    return head, count


@compiled
def _contract(edges: Columns, parent: Nodes, count: int) -> tuple[Longs, Nodes, Floats]:
    starts, rows, weights = edges
    first, following = np.full(count, -1, np.int32), np.empty(parent.size, np.int32)
    for node in range(parent.size - 1, -1, -1):
        following[node], first[parent[node]] = first[parent[node]], node
    new_starts, place = np.zeros(count + 1, np.int64), np.full(count, -1, np.int64)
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
