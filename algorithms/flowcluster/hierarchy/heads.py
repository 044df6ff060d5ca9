"""Which nodes of the hierarchy say truly what a module holds."""

import heapq
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE, counts_reached, depths_of

# A module is judged by this many of its members, a bit for each.
_SAMPLE = 256
# The share of a module that its name must cover, and that each further head must add.
_COVERED, _WORTH_NAMING = 0.9, 0.05
_MOST_HEADS = 3
# A node with this many times the largest module below it says little of any one.
_BROAD = 4


class Heads(NamedTuple):
    cover: int
    """The node that nearly all members are below, or NO_NODE."""
    main: list[int]
    """The tops of its largest parts. None is needed if it holds half of its cover."""
    is_whole: bool
    """Whether nearly all members are below the main ones."""


class _Candidate(NamedTuple):
    node: int
    members: int
    """A bit for each of the sample that is below it."""
    purity: float
    """The share of all below it that the module holds; 0 if it is broad."""


def heads_of(hierarchy: Sparse, clustering: Clustering) -> list[Heads]:
    """By module. `hierarchy` has a row of parents for each node."""
    parents, sizes = Columns.from_rows_of(hierarchy), clustering.sizes
    broad = _BROAD * int(sizes.max())
    below = counts_reached(Columns.from_rows_of(hierarchy.T.tocsr()), broad)
    # These give Python's integers, without the room that lists take.
    starts, rows, depths, counts = (c.data for c in (*parents[:2], depths_of(parents), below))
    order, found = np.argsort(clustering.labels, kind="stable"), []
    for nodes, attractor in zip(
        np.split(order, np.cumsum(sizes)[:-1]), clustering.attractors.tolist(), strict=True
    ):
        sample = nodes[np.linspace(0, nodes.size - 1, min(nodes.size, _SAMPLE)).astype(int)]
        members = {node: 1 << bit for bit, node in enumerate(sample.tolist())}
        heapq.heapify(waiting := [(-depths[node], node) for node in members])
        candidates, weight = [], nodes.size / sample.size
        # Deepest first, so a node has heard from all its children when its turn comes.
        while waiting:
            _, node = heapq.heappop(waiting)
            count = members[node].bit_count()
            purity = min(weight * count / counts[node], 1) if counts[node] < broad else 0
            candidates.append(_Candidate(node, members[node], purity))
            if count == sample.size:
                break
            for parent in rows[starts[node] : starts[node + 1]]:
                if depths[parent] < depths[node]:
                    if parent not in members:
                        heapq.heappush(waiting, (-depths[parent], parent))
                    members[parent] = members.get(parent, 0) | members[node]
        candidates.sort(key=lambda own: own.node != attractor)
        found.append(_chosen(candidates, sample.size))
    return found


def _chosen(candidates: list[_Candidate], size: int) -> Heads:
    """Among equals, the first candidate wins."""

    def gain(own: _Candidate) -> int:
        return (own.members & ~covered).bit_count()

    def score(own: _Candidate) -> float:
        return gain(own) * own.purity

    covered, main = 0, list[_Candidate]()
    covers = (own for own in candidates if gain(own) >= _COVERED * size)
    # To be true of all its members matters more than to hold all that is below it.
    cover = max(covers, key=lambda own: gain(own) ** 6 * own.purity, default=None)
    if cover and cover.purity >= 1 / 2:
        return Heads(cover.node, [], is_whole=False)
    parts = [own for own in candidates if own.purity and gain(own) < _COVERED * size]
    while parts and len(main) < _MOST_HEADS:
        best = max(parts, key=score)
        if not gain(best) or (len(main) > 1 and gain(best) < _WORTH_NAMING * size):
            break
        main = [*(own for own in main if own.members & ~best.members), best]
        covered |= best.members
    nodes = [own.node for own in sorted(main, key=lambda own: -own.members.bit_count())]
    return Heads(cover.node if cover else NO_NODE, nodes, covered.bit_count() >= _COVERED * size)
