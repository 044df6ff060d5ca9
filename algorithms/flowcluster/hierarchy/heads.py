"""Finding the nodes of the hierarchy that say truly what a module or a cluster holds."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Floats, Longs, Nodes, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import (
    NO_NODE,
    WORD_BITS,
    Bits,
    Climb,
    climb,
    count_bits,
    count_in_word,
    depths_of,
    fill_queue,
)
from flowcluster.runtime.jit import compiled, inlined

# A module is judged by at most this many of its members, which bounds the cost of a large one.
_SAMPLE_SIZE = 256
# A name must cover this share of its module to count as true of it.
_COVERED = 0.9
# A third head lengthens the name, so it must cover this much more of the module.
_WORTH_NAMING = 0.05
_MOST_HEADS = 3
# A node with this many times the largest module below it says little of any one.
_BROAD = 4
# For a cover, being true of all members matters more than holding all that lies below it. At this
# power, covering a tenth fewer members costs as much as halving the purity.
_COVERAGE_POWER = 6
# A module that holds this share of its cover is named by the cover alone.
_PURE_ENOUGH = 1 / 2
# The columns in which the kernel returns a module's heads. Its main ones come last.
_IS_NAMED, _COVER, _IS_WHOLE, _MAIN = range(4)


class Heads(NamedTuple):
    """The nodes after which one module can be named."""

    cover: int
    """The node that nearly all members are below, or NO_NODE."""
    main: list[int]
    """The tops of its largest parts. None is needed if it holds half of its cover."""
    is_whole: bool
    """Whether nearly all members are below the main ones."""


class _Hierarchy(NamedTuple):
    parents: Columns
    children: Columns
    depths: Nodes
    broad: int
    """A node that covers this many is too broad to name anything."""


def heads_of(
    hierarchy: Sparse, clustering: Clustering, *, trusts_attractors: bool = False
) -> dict[int, Heads]:
    """Find the heads of each cluster by number, in a `hierarchy` with a row of parents by node.

    With `trusts_attractors`, a cluster is left out if its attractor covers all of it.
    """
    parents, sizes = Columns.from_rows_of(hierarchy), clustering.sizes
    children = Columns.from_rows_of(hierarchy.T.tocsr())
    table = _find_heads(
        _Hierarchy(parents, children, depths_of(parents), _BROAD * int(sizes.max())),
        np.argsort(clustering.labels, kind="stable"),
        sizes,
        clustering.attractors.astype(np.int64),
        trusts_attractors,
    )
    named = np.flatnonzero(table[:, _IS_NAMED] == 1)
    return {
        number: Heads(
            row[_COVER], [node for node in row[_MAIN:] if node != NO_NODE], row[_IS_WHOLE] == 1
        )
        for number, row in zip(named.tolist(), table[named].tolist(), strict=True)
    }


@compiled
def _find_heads(
    hierarchy: _Hierarchy, members: Longs, sizes: Longs, attractors: Longs, trusts_attractors: bool
) -> Longs:
    """Return a row for each cluster, given the `members` of one cluster after another."""
    size = members.size
    table = np.full((sizes.size, _MAIN + _MOST_HEADS), NO_NODE)
    workspace = np.zeros((size, _SAMPLE_SIZE // WORD_BITS), np.uint64)
    below, seen_from, queue = (
        np.zeros(size, np.int64),
        np.full(size, NO_NODE),
        np.empty(size, np.int64),
    )
    start = 0
    for cluster in range(sizes.size):
        sample = np.empty(min(sizes[cluster], _SAMPLE_SIZE), np.int64)
        for place in range(sample.size):
            sample[place] = members[start + place * (sizes[cluster] - 1) // max(sample.size - 1, 1)]
        start += sizes[cluster]
        above = climb(hierarchy.parents, hierarchy.depths, sample, workspace)
        # The climb ends at the first node that covers all.
        if (
            trusts_attractors
            and above.nodes[-1] == attractors[cluster]
            and above.counts[-1] == sample.size
        ):
            continue
        purities = np.zeros(above.nodes.size, np.float64)
        for place, node in enumerate(above.nodes):
            if not below[node]:
                queue[0] = node
                below[node] = fill_queue(
                    hierarchy.children, queue, seen_from, node, hierarchy.broad
                )
            if below[node] < hierarchy.broad:
                purities[place] = min(
                    sizes[cluster] / sample.size * above.counts[place] / below[node], 1
                )
        _choose_heads(above, purities, sample.size, attractors[cluster], table[cluster])
    return table


@compiled
def _choose_heads(
    above: Climb, purities: Floats, sample_size: int, attractor: int, row: Longs
) -> None:
    """Fill in a module's row. A purity is the share of all below a node that the module holds."""
    row[_IS_NAMED], nearly_all = 1, _COVERED * sample_size
    scores = np.empty(purities.size, np.float64)
    for place, count in enumerate(above.counts):
        scores[place] = count**_COVERAGE_POWER * purities[place] if count >= nearly_all else -1
    cover = _best(scores, above.nodes, attractor)
    if scores[cover] >= 0:
        row[_COVER] = above.nodes[cover]
        if purities[cover] >= _PURE_ENOUGH:
            return

    covered = np.zeros((1, above.covered.shape[1]), np.uint64)
    main = [0][:0]  # An empty list whose type Numba can tell.
    while len(main) < _MOST_HEADS and count_bits(covered, 0) < nearly_all:
        for place, count in enumerate(above.counts):
            is_part = count < nearly_all
            scores[place] = (
                is_part * purities[place] * _count_beyond(above.covered, place, covered, 0)
            )
        best = _best(scores, above.nodes, attractor)
        gain = _count_beyond(above.covered, best, covered, 0)
        if not scores[best] or (len(main) > 1 and gain < _WORTH_NAMING * sample_size):
            break
        # A head that lies wholly below the new one is no longer needed.
        main = [head for head in main if _count_beyond(above.covered, head, above.covered, best)]
        larger = len([head for head in main if above.counts[head] >= above.counts[best]])
        main.insert(larger, best)
        for word in range(covered.shape[1]):
            covered[0, word] |= above.covered[best, word]
    for rank, head in enumerate(main):
        row[_MAIN + rank] = above.nodes[head]
    row[_IS_WHOLE] = count_bits(covered, 0) >= nearly_all


@inlined
def _best(scores: Floats, nodes: Longs, attractor: int) -> int:
    """Return the place of the highest score. Among equals the attractor wins, or else the first."""
    best = 0
    for place in range(scores.size):
        if scores[place] > scores[best] or (
            scores[place] == scores[best] and nodes[place] == attractor
        ):
            best = place
    return best


@inlined
def _count_beyond(bits: Bits, row: int, others: Bits, other_row: int) -> int:
    """Count the bits that are set in one row and not in another."""
    count = 0
    for word in range(bits.shape[1]):
        count += count_in_word(bits[row, word] & ~others[other_row, word])
    return count
