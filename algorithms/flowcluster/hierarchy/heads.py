"""Finding the nodes of the hierarchy that say truly what a module holds."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Sparse, split_by_group
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE, WORD_BITS, climb, count_reachable, depths_of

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


class Heads(NamedTuple):
    """The nodes after which one module can be named."""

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

    @property
    def coverage(self) -> int:
        """How many of the sample are below it."""
        return self.members.bit_count()


def heads_of(hierarchy: Sparse, clustering: Clustering) -> list[Heads]:
    """Find the heads of each module. `hierarchy` has a row of parents for each node."""
    parents = Columns.from_rows_of(hierarchy)
    children = Columns.from_rows_of(hierarchy.T.tocsr())
    size, depths = hierarchy.shape[0], depths_of(parents)
    broad = _BROAD * int(clustering.sizes.max())
    counts_below = count_reachable(children, np.arange(size), broad)
    workspace = np.zeros((size, _SAMPLE_SIZE // WORD_BITS), np.uint64)
    modules = split_by_group(clustering.labels)
    heads = []
    for members, attractor in zip(modules, clustering.attractors.tolist(), strict=True):
        places = np.linspace(0, members.size - 1, min(members.size, _SAMPLE_SIZE))
        sample = members[places.astype(int)]
        above = climb(parents, depths, sample, workspace)
        below = counts_below[above.nodes]
        members_below = members.size / sample.size * above.counts
        purities = np.where(below < broad, np.minimum(members_below / below, 1), 0)
        candidates = [
            _Candidate(node, int.from_bytes(bits.tobytes(), "little"), purity)
            for node, bits, purity in zip(
                above.nodes.tolist(), above.covered, purities.tolist(), strict=True
            )
        ]
        # The attractor goes first, and so wins among equals.
        candidates.sort(key=lambda candidate: candidate.node != attractor)
        heads.append(_choose_heads(candidates, sample.size))
    return heads


def _choose_heads(candidates: list[_Candidate], sample_size: int) -> Heads:
    """Choose a module's cover and main heads. Among equals, the first candidate wins."""
    nearly_all = _COVERED * sample_size
    cover = max(
        (candidate for candidate in candidates if candidate.coverage >= nearly_all),
        key=lambda candidate: candidate.coverage**_COVERAGE_POWER * candidate.purity,
        default=None,
    )
    if cover and cover.purity >= _PURE_ENOUGH:
        return Heads(cover.node, main=[], is_whole=False)

    covered = 0

    def gain(part: _Candidate) -> int:
        return (part.members & ~covered).bit_count()

    parts = [part for part in candidates if part.purity and part.coverage < nearly_all]
    main: list[_Candidate] = []
    while parts and len(main) < _MOST_HEADS:
        best = max(parts, key=lambda part: gain(part) * part.purity)
        if not gain(best) or (len(main) > 1 and gain(best) < _WORTH_NAMING * sample_size):
            break
        # A head that lies wholly below the new one is no longer needed.
        main = [head for head in main if head.members & ~best.members]
        main.append(best)
        covered |= best.members
    main.sort(key=lambda head: -head.coverage)
    return Heads(
        cover=cover.node if cover else NO_NODE,
        main=[head.node for head in main],
        is_whole=covered.bit_count() >= nearly_all,
    )
