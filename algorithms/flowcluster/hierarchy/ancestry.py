"""Every walk up or down a hierarchy, which is given as the parents of each node.

A hierarchy may have cycles. A node is said to cover itself and all that lies below it.
"""

import heapq
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from flowcluster.arrays import Columns, Longs, Nodes, Sparse
from flowcluster.runtime.jit import compiled, inlined

Node = TypeVar("Node", bound=Hashable)
Bits: TypeAlias = NDArray[np.uint64]

NO_NODE = -1
WORD_BITS = 64
# What `depths_of` notes for a node until it knows the depth.
_UNSEEN, _ON_PATH = -2, -1


class Climb(NamedTuple):
    """The nodes above a sample, deepest first, up to the first that covers all of it."""

    nodes: Longs
    counts: Longs
    """How many of the sample each of the nodes covers."""
    covered: Bits
    """A row for each of the nodes, with a bit for each of the sample that it covers."""


class Ancestors(NamedTuple):
    """The nodes at or above a sample, in runs that each cover the same nodes of it."""

    nodes: Longs
    run_of: Longs
    """The number of each node's run."""
    lowest: Longs
    """The lowest node of each run."""
    covers: Sparse
    """A row for each of the sample, with a 1 for each run that covers it."""


def find_ancestors(parents: Sparse, sample: Longs) -> Ancestors:
    """Return what lies above a sample of distinct nodes. A long chain costs as one node does."""
    steps = csgraph.dijkstra(parents, indices=sample, unweighted=True, min_only=True)
    nodes = np.flatnonzero(np.isfinite(steps))
    links, starts = parents[nodes][:, nodes].tocoo(), np.searchsorted(nodes, sample)
    # A node with one child among these covers just what that child covers.
    is_lowest = np.bincount(links.col, minlength=nodes.size) != 1
    is_lowest[starts] = True
    below, is_in_run = np.arange(nodes.size), ~is_lowest[links.col]
    below[links.col[is_in_run]] = links.row[is_in_run]
    while not is_lowest[below].all():
        below = below[below]
    run_of, count = np.cumsum(is_lowest)[below] - 1, int(is_lowest.sum())
    ends = run_of[links.row], run_of[links.col]
    above = sparse.csr_array((np.ones(links.nnz), ends), shape=(count, count))
    counts, runs = list_reachable(Columns.from_rows_of(above), run_of[starts])
    entries = np.repeat(np.arange(sample.size), counts), runs
    covers = sparse.csr_array((np.ones(runs.size), entries), shape=(sample.size, count))
    return Ancestors(nodes, run_of, nodes[is_lowest], covers)


def count_below(parents: Sparse, nodes: Longs) -> Longs:
    """Count the nodes that each of some nodes covers."""
    return count_reachable(Columns.from_rows_of(parents.T.tocsr()), nodes, parents.shape[0])


def reachable(starts: Iterable[Node], steps: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """Return the starts and all that `steps` leads to from them.

    This is the walk for links that are no matrix, or that change between walks.
    """
    reached = set(starts)
    waiting = list(reached)
    while waiting:
        for node in steps(waiting.pop()):
            if node not in reached:
                reached.add(node)
                waiting.append(node)
    return reached


@compiled
def depths_of(parents: Columns) -> Nodes:
    """Return the length of the longest way up from each node.

    A parent that comes out no higher than its child closes a cycle.
    """
    starts, rows, _ = parents
    size = starts.size - 1
    depths = np.full(size, _UNSEEN, np.int32)
    path, next_parent = np.empty(size, np.int32), starts.copy()
    for first in range(size):
        if depths[first] != _UNSEEN:
            continue
        path[0], length = first, 1
        while length:
            node = path[length - 1]
            depths[node] = _ON_PATH
            if next_parent[node] < starts[node + 1]:
                parent = rows[next_parent[node]]
                next_parent[node] += 1
                if depths[parent] == _UNSEEN:
                    path[length] = parent
                    length += 1
            else:
                deepest_parent = -1
                for at in range(starts[node], starts[node + 1]):
                    deepest_parent = max(deepest_parent, depths[rows[at]])
                depths[node] = deepest_parent + 1
                length -= 1
    return depths


@compiled
def count_reachable(links: Columns, sources: Longs, limit: int) -> Longs:
    """Count the nodes that each source leads to, itself included, but stop at `limit`."""
    size = links.starts.size - 1
    seen_from, queue = np.full(size, NO_NODE), np.empty(size, np.int64)
    counts = np.empty(sources.size, np.int64)
    for turn in range(sources.size):
        queue[0] = sources[turn]
        counts[turn] = fill_queue(links, queue, seen_from, turn, limit)
    return counts


@compiled
def list_reachable(links: Columns, sources: Longs) -> tuple[Longs, Longs]:
    """Return how many nodes each source leads to, itself included, and those nodes in turn."""
    size = links.starts.size - 1
    counts = count_reachable(links, sources, size)
    seen_from, nodes = np.full(size, NO_NODE), np.empty(counts.sum(), np.int64)
    start = 0
    for turn in range(sources.size):
        nodes[start] = sources[turn]
        start += fill_queue(links, nodes[start:], seen_from, turn, size)
    return counts, nodes


@inlined
def fill_queue(links: Columns, queue: Longs, seen_from: Longs, turn: int, limit: int) -> int:
    """Walk breadth first from `queue[0]`, and return how many nodes are then in the queue.

    A node that is reached is marked with the `turn` in `seen_from`, so that needs no clearing.
    """
    seen_from[queue[0]] = turn
    done, count = 0, 1
    while done < count < limit:
        node = queue[done]
        done += 1
        for at in range(links.starts[node], links.starts[node + 1]):
            other = links.rows[at]
            if seen_from[other] != turn:
                queue[count], seen_from[other] = other, turn
                count += 1
                if count == limit:
                    break
    return count


@compiled
def climb(parents: Columns, depths: Nodes, sample: Longs, workspace: Bits) -> Climb:
    """Walk up from a sample of distinct nodes, noting which of them each node covers.

    `workspace` has a row for each node, with a bit for each of the sample. It is all zeros before
    and after.
    """
    words = workspace.shape[1]
    for bit, node in enumerate(sample):
        workspace[node, bit // WORD_BITS] = np.uint64(1) << np.uint64(bit % WORD_BITS)
    # Deepest first, so a node has heard from all its children when its turn comes.
    waiting = [(-np.int64(depths[node]), node) for node in sample]
    heapq.heapify(waiting)
    nodes, counts = [], []
    while waiting:
        _, node = heapq.heappop(waiting)
        nodes.append(node)
        counts.append(count_bits(workspace, node))
        if counts[-1] == sample.size:
            break
        for at in range(parents.starts[node], parents.starts[node + 1]):
            parent = np.int64(parents.rows[at])
            if depths[parent] >= depths[node]:
                continue
            if not count_bits(workspace, parent):
                heapq.heappush(waiting, (-np.int64(depths[parent]), parent))
            for word in range(words):
                workspace[parent, word] |= workspace[node, word]
    covered = _take_rows(workspace, nodes)
    _take_rows(workspace, [node for _, node in waiting])
    return Climb(np.array(nodes), np.array(counts), covered)


@compiled
def _take_rows(bits: Bits, rows: list[int]) -> Bits:
    """Return some rows, and leave zeros in their place."""
    taken = np.empty((len(rows), bits.shape[1]), np.uint64)
    for place, row in enumerate(rows):
        for word in range(bits.shape[1]):
            taken[place, word] = bits[row, word]
            bits[row, word] = 0
    return taken


@inlined
def count_bits(bits: Bits, row: int | np.int64) -> int:
    """Count the bits that are set in a row."""
    count = 0
    for word in range(bits.shape[1]):
        count += count_in_word(bits[row, word])
    return count


@inlined
def count_in_word(word: np.uint64) -> int:
    """Count the bits that are set in a word."""
    count = 0
    while word:
        word &= word - np.uint64(1)  # Clears the lowest bit that is set.
        count += 1
    return count
