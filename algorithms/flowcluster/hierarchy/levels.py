"""The heads of one level of topics: what a head is worth, and what the ontology's shape adds."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Edges, Flags, Floats, Longs, Sparse
from flowcluster.hierarchy.covers import Candidates
from flowcluster.hierarchy.selection import (
    FREE,
    add_remainders,
    assign_by_rank,
    assign_clusters,
    choose_heads,
    count_covered,
)

# A head loses this for each node below it that its topic does not hold, and earns 1 for each other.
_MISSING = 0.5
# A head is worth its members in full up to this share of what is divided: at the top, and below.
_TOP_CAP, _CAP = 1 / 3, 1 / 4
# The editors' own first division is kept whole up to this share, as GO's three roots are.
_ROOT_CAP = 3 / 4
# Above its cap a head's worth falls, to nothing at this share. So a large class stays whole only if
# its parts would leave much of it uncovered.
_NEARLY_ALL = 0.9
# Each head costs this share of what is divided.
_HEAD_PRICE = 1 / 200
# In a small ontology that would let every cluster be a topic. So a head costs at least so many
# nodes, but never more than this share.
_LEAST_PRICE, _HIGHEST_PRICE = 12, 1 / 25
# Remainders cost this share of a head's price, since they only name what would be nameless.
_REMAINDER_PRICE = 1 / 2
# A remainder with more of a topic than this would only put off dividing it.
_LARGEST_REMAINDER = 1 / 2
# Whole heads leave this many places for remainders.
_KEPT_FOR_REMAINDERS = 4
# A family is the children of one node, such as HPO's organ systems. It is the main one if so many
# of
# them are heads, and together cover this share of the ontology.
_FAMILY_HEADS, _FAMILY_SHARE = 5, 1 / 2
# Only so many families are tried, those of the broadest nodes.
_FAMILIES_TRIED = 12
# A child in the main family is worth this much more.
_FAMILY_BONUS = 0.3
# Where a forest has too many roots, one must hold this share to be a topic.
_LEAST_ROOT = 1 / 500
# Small siblings of the heads are added if they are no more than the heads, or than this.
_FEW_SIBLINGS = 5
# They are added only if their parent then has no more than this share left without a head.
_LEFT_OF_PARENT = 1 / 50


class Division(NamedTuple):
    """What is to be divided among heads."""

    candidates: Candidates
    size: int
    """The nodes of the whole level, of which shares are taken."""
    most: int
    """How many heads there may be."""

    @property
    def price(self) -> float:
        """What a head costs, in nodes."""
        return max(_HEAD_PRICE * self.size, min(_HIGHEST_PRICE * self.size, _LEAST_PRICE))

    def all_free(self) -> Longs:
        """Return the owners of the clusters before any head is chosen."""
        return np.full(self.candidates.by_cluster.starts.size - 1, FREE)

    def room_beside(self, owners: Longs) -> int:
        """Count the heads that may still be added."""
        return self.most - _heads_of(owners).size


def choose_subheads(division: Division) -> Longs:
    """Return the candidate that heads each cluster of a topic, or FREE."""
    owners = _choose_whole_heads(division, _fullness(division, _CAP))
    _add_remainders(division, owners, largest=_LARGEST_REMAINDER * division.size)
    _add_hub(division, owners)
    return owners


def choose_top_heads(division: Division, hierarchy: Sparse) -> Longs:
    """Return the candidate that heads each cluster at the top level, or FREE."""
    nodes = division.candidates.nodes
    is_root = np.diff(hierarchy.indptr)[nodes] == 0
    links = Edges.of(hierarchy[nodes][:, nodes])
    fullness = _fullness(division, np.where(is_root, _ROOT_CAP, _TOP_CAP))
    owners = _choose_whole_heads(division, fullness)
    if is_root[_heads_of(owners)].all():
        _add_roots(division, is_root, owners)
    else:
        # A root, or a node with a long list of children, also gets whatever fits nowhere else.
        is_division = (
            np.bincount(hierarchy.indices, minlength=hierarchy.shape[0])[nodes] <= division.most
        )
        is_family = _main_family(
            division, links.where((is_division & ~is_root)[links.targets]), fullness
        )
        if is_family.any():
            owners = _choose_whole_heads(division, fullness * (1 + _FAMILY_BONUS * is_family))
        _add_siblings(division, links, is_root, owners)
    _add_remainders(division, owners, largest=division.size)
    return owners


def _heads_of(owners: Longs) -> Longs:
    return np.flatnonzero(np.bincount(owners[owners != FREE]))


def _fullness(division: Division, caps: Floats | float) -> Floats:
    """Return what each candidate earns for a member: 1 up to its cap, and less above."""
    shares = count_covered(division.candidates, division.all_free()) / division.size
    return np.minimum((_NEARLY_ALL - shares) / (_NEARLY_ALL - caps), 1)


def _choose_whole_heads(division: Division, fullness: Floats) -> Longs:
    """Choose the heads that hold most of what is below them, and return each cluster's."""
    candidates, most = division.candidates, max(division.most - _KEPT_FOR_REMAINDERS, 1)
    # All that is below a head is paid for as missing, and its members earn that back.
    worths, prices = fullness + _MISSING, _MISSING * candidates.below + division.price
    return assign_clusters(candidates, worths, choose_heads(candidates, worths, prices, most))


def _add_remainders(division: Division, owners: Longs, *, largest: float) -> None:
    least = _REMAINDER_PRICE * division.price
    add_remainders(division.candidates, owners, least, float(largest), division.room_beside(owners))


def _add_hub(division: Division, owners: Longs) -> None:
    """Make a head of the lowest node that covers over half of a topic, if that much is FREE."""
    candidates = division.candidates
    hubs = np.flatnonzero(2 * count_covered(candidates, owners) > division.size)
    if hubs.size and division.room_beside(owners):
        ranks = np.zeros(candidates.nodes.size)
        ranks[_broadest_first(candidates, hubs)[-1]] = 1
        assign_by_rank(candidates, ranks, owners)


def _main_family(division: Division, links: Edges, fullness: Floats) -> Flags:
    """Flag the children of the node whose own division covers most of the ontology, if any does.

    Heads of one kind read better than a mixture that scores a little more.
    """
    candidates = division.candidates
    is_large = candidates.below[links.sources] >= division.price
    parents = np.flatnonzero(np.bincount(links.targets[is_large]) >= _FAMILY_HEADS)
    main, most_covered = np.zeros(fullness.size, bool), _FAMILY_SHARE * division.size
    for parent in _broadest_first(candidates, parents)[:_FAMILIES_TRIED]:
        if candidates.below[parent] < most_covered:
            break
        is_child = np.zeros(fullness.size, bool)
        is_child[links.sources[links.targets == parent]] = True
        owners = _choose_whole_heads(division, fullness * is_child)
        heads = _heads_of(owners)
        held = count_covered(candidates, np.where(owners == FREE, 0, FREE))
        if heads.size >= _FAMILY_HEADS and held[parent] > most_covered:
            main, most_covered = is_child, held[parent]
    return main


def _broadest_first(candidates: Candidates, places: Longs) -> Longs:
    return places[np.lexsort((candidates.nodes[places], -candidates.below[places]))]


def _add_roots(division: Division, is_root: Flags, owners: Longs) -> None:
    """Make the other roots of a forest heads: all if they fit, and else the largest."""
    candidates, room = division.candidates, division.room_beside(owners)
    counts = count_covered(candidates, owners) * is_root
    # If every cluster gets a head, the place that is kept for the rest is free too.
    is_rest_empty = FREE not in _with_heads(candidates, owners, counts)
    if np.count_nonzero(counts) > room + is_rest_empty:
        # The reader is spared a long tail, unless the tail is most of the ontology.
        is_tail = counts < _LEAST_ROOT * division.size
        if 2 * counts[is_tail].sum() < division.size:
            counts[is_tail] = 0
        counts[candidates.below == 1] = 0
        counts[np.argsort(-counts, kind="stable")[room:]] = 0
    assign_by_rank(candidates, counts, owners)


def _with_heads(candidates: Candidates, owners: Longs, ranks: Floats) -> Longs:
    """Return the owners that there would be if each candidate with a rank were a head."""
    owners = owners.copy()
    assign_by_rank(candidates, ranks, owners)
    return owners


def _add_siblings(division: Division, links: Edges, is_root: Flags, owners: Longs) -> None:
    """Make heads of a few small siblings where they complete a family, which a reader expects."""
    candidates, heads = division.candidates, _heads_of(owners)
    parents = np.setdiff1d(links.targets[np.isin(links.sources, heads)], heads)
    families = [
        (parent, links.sources[links.targets == parent])
        for parent in _broadest_first(candidates, parents)[::-1]
    ]
    for parent, family in [*families, (None, np.flatnonzero(is_root))]:
        counts, others = count_covered(candidates, owners), np.setdiff1d(family, heads)
        # A class that is linked to nothing is more likely a stray than a branch.
        small = others[(2 * counts[others] > candidates.below[others]) & (counts[others] > 1)]
        most = max(family.size - others.size, _FEW_SIBLINGS)
        if not 0 < small.size <= min(most, division.room_beside(owners) - _KEPT_FOR_REMAINDERS):
            continue
        ranks = np.zeros(counts.size)
        ranks[small] = counts[small]
        completed = _with_heads(candidates, owners, ranks)
        if (
            parent is None
            or count_covered(candidates, completed)[parent]
            <= _LEFT_OF_PARENT * candidates.below[parent]
        ):
            owners[:] = completed
