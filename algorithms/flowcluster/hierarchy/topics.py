"""A table of contents for a clustering: a tree of groups of whole clusters, each under a head.

The heads of a level are chosen first, so that they cover it once. Each cluster then goes to the
head that covers it, and what no head covers stays together as the rest.
"""

import math
from collections import Counter, deque
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Edges, Longs, Sparse, renumber
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.covers import Candidates, Covers
from flowcluster.hierarchy.grouping import group_by_ties
from flowcluster.hierarchy.levels import Division, choose_subheads, choose_top_heads
from flowcluster.hierarchy.selection import FREE, assign_by_rank, count_covered

# What a reader takes in at a glance: the most subtopics of a topic, and clusters of an unsplit one.
MOST_ENTRIES = 30
FEWEST_AT_THE_TOP, MOST_AT_THE_TOP = 3, 50
# Beside the heads that a user gives, however many, there is room for this many more.
_ROOM_BESIDE_GIVEN = 10
# What the hierarchy does not divide goes into at most this many groups, and subheads leave room for
# at least the second number.
_MOST_GROUPS, _ROOM_FOR_GROUPS = 16, 4
# Groups are uneven, so half as many again are made as would just hold their clusters.
_GROUP_SLACK = 1.5
# A topic is shown with this many examples if its head alone does not say what it holds.
_EXAMPLES = 3
# A cluster that its head does not cover may still follow it into a topic this many times its size.
_DWARFED = 10
# A given head that covers no cluster takes its own, if that is at most this many times as large.
_STRETCH = 4


class Steering(NamedTuple):
    """What a user has chosen, as nodes."""

    heads: tuple[int, ...] = ()
    """The nodes that head the top level."""
    not_heads: tuple[int, ...] = ()
    """The nodes that head nothing."""


class Outline(NamedTuple):
    """One topic, in a list that goes level by level, the largest of siblings first."""

    parent: int
    """The place of its parent in the list; -1 at the top."""
    head: int
    """The node that covers it, or NO_NODE."""
    size: int
    below: int
    """How many nodes its head covers, in any topic."""
    examples: tuple[int, ...]
    """A node for each of its largest pieces, if it is a remainder, or a group with no head."""


class Part(NamedTuple):
    """A topic as its head, and its clusters in the order of their attractors."""

    head: int
    clusters: Longs
    is_other: bool = False
    """Whether it is what fits nowhere at the top level, and has nothing in common."""


def topics_of(
    hierarchy: Sparse,
    clustering: Clustering,
    between: Sparse,
    *,
    depth: int | None,
    steering: Steering,
) -> tuple[list[Outline], Longs]:
    """Return the topics down to any `depth`, and the smallest that holds each cluster.

    `hierarchy` has a row of parents for each node, and `between` the weights between clusters.
    How the clusters are numbered changes nothing.
    """
    splitter = Splitter(hierarchy, clustering, between, steering)
    topic_of = np.empty(clustering.attractors.size, np.int64)
    return splitter.outlines(splitter.top_level(), NO_NODE, topic_of, depth), topic_of


class Splitter:
    """Divides a clustering into topics, and topics into subtopics."""

    def __init__(
        self, hierarchy: Sparse, clustering: Clustering, between: Sparse, steering: Steering
    ) -> None:
        self._labels, self._attractors = clustering.labels, clustering.attractors
        self._sizes, self._between = clustering.sizes, between
        self._hierarchy = hierarchy
        self._given = np.setdiff1d(steering.heads, steering.not_heads).astype(np.int64)
        self.covers = Covers(hierarchy, clustering.labels, needed=self._given)
        self._is_banned = np.zeros(clustering.labels.size, bool)
        self._is_banned[[*steering.not_heads]] = True
        # A given head has its topic at the top, and so heads no other.
        self._is_taken = self._is_banned.copy()
        self._is_taken[self._given] = True

    def top_level(self) -> list[Part]:
        """Divide all clusters: among any given heads, and the others among heads of their own."""
        clusters = np.argsort(self._attractors)
        given, others = self._divide_among_given(clusters)
        parts = self.divide_top(others, max(MOST_AT_THE_TOP - len(given), _ROOM_BESIDE_GIVEN))
        while not given and len(parts) < FEWEST_AT_THE_TOP:
            divisible = [place for place, part in enumerate(parts) if part.clusters.size > 1]
            if not divisible:
                break
            largest = max(divisible, key=lambda place: self.size_of(parts[place]))
            part = parts.pop(largest)
            if part.is_other and not self._is_tied(part.clusters):
                parts += self._largest_clusters(part, MOST_AT_THE_TOP - len(parts))
            else:
                parts += self.split(part, groups=_MOST_GROUPS)
        if len(given + parts) == 1:
            return [part._replace(is_other=False) for part in given + parts]
        return self._in_order(self._reunite_heads(given + parts))

    def split(self, part: Part, *, groups: int | None = None) -> list[Part]:
        """Split a topic of two or more clusters into its subtopics, the largest first.

        If heads cover less than half of it, the rest goes into `groups`, or as many as it needs.
        """
        size, candidates = self.size_of(part), self._candidates(part)
        owners = choose_subheads(Division(candidates, size, MOST_ENTRIES - _ROOM_FOR_GROUPS))
        parts, rest = _gather(part.clusters, candidates.nodes, owners)
        if len(parts) == 1 and not rest.size:
            part, parts, rest = parts[0], [], part.clusters
        if 2 * self._sizes[rest].sum() > size:
            needed = groups or max(
                math.ceil(_GROUP_SLACK * rest.size / MOST_ENTRIES), 2 - len(parts)
            )
            count = min(needed, _MOST_GROUPS, MOST_ENTRIES - len(parts))
            parts += self._group(Part(part.head, rest), count)
        elif rest.size:
            parts.append(Part(part.head, rest))
        reunited = self._reunite_heads(parts)
        return self._in_order(reunited if len(reunited) > 1 else parts)

    def outlines(
        self, parts: Sequence[Part], above: int, topic_of: Longs, depth: int | None
    ) -> list[Outline]:
        """Outline the parts and their subtopics, and fill in `topic_of` for their clusters.

        `above` is the head of the topic that holds the parts, or NO_NODE.
        """
        outlines: list[Outline] = []
        waiting = deque([(-1, above, 1, parts)])
        while waiting:
            parent, above, level, siblings = waiting.popleft()
            for part, outline in zip(
                siblings, self.outline_siblings(siblings, parent, above), strict=True
            ):
                if level != depth and part.clusters.size > MOST_ENTRIES:
                    waiting.append((len(outlines), part.head, level + 1, self.split(part)))
                else:
                    topic_of[part.clusters] = len(outlines)
                outlines.append(outline)
        return outlines

    def outline_siblings(self, parts: Sequence[Part], parent: int, above: int) -> list[Outline]:
        """Describe the subtopics of the topic with the place `parent` and the head `above`.

        One is a remainder if it holds less than half of what its head covers, or shares its head
        with its parent or a sibling.
        """
        uses = Counter([above, *(part.head for part in parts)])
        return [self._outline(parent, part, shares_head=uses[part.head] > 1) for part in parts]

    def _outline(self, parent: int, part: Part, *, shares_head: bool) -> Outline:
        size = self.size_of(part)
        if part.is_other:
            return Outline(parent, NO_NODE, size, below=0, examples=())
        below = 0 if part.head == NO_NODE else int(self.covers.below[part.head])
        held = self.covers.counts_under(part.clusters, np.full(part.clusters.size, part.head)).sum()
        if below and not shares_head and 2 * held >= below:
            return Outline(parent, part.head, size, below, examples=())
        tops, piece_of = self._pieces(part, largest=size / 2)
        largest = np.argsort(-np.bincount(piece_of, self._sizes[part.clusters]), kind="stable")
        return Outline(
            parent, part.head, size, below, examples=tuple(tops[largest[:_EXAMPLES]].tolist())
        )

    def part_of(self, clusters: Longs, *, under: int) -> Part:
        """Put clusters under the lowest node that covers each, or else leave them `under` one."""
        part = Part(under, clusters[np.argsort(self._attractors[clusters])])
        candidates = self._candidates(part)
        common = np.flatnonzero(np.diff(candidates.by_candidate.starts) == clusters.size)
        if not common.size:
            return part
        return part._replace(head=int(candidates.nodes[common[candidates.below[common].argmin()]]))

    def size_of(self, part: Part) -> int:
        """Count the nodes in a part's clusters."""
        return int(self._sizes[part.clusters].sum())

    def _candidates(self, part: Part) -> Candidates:
        return self.covers.among(part.clusters, under=part.head, is_banned=self._is_taken)

    def _in_order(self, parts: list[Part]) -> list[Part]:
        return sorted(
            parts,
            key=lambda part: (
                part.is_other,
                -self.size_of(part),
                self._attractors[part.clusters[0]],
            ),
        )

    def _divide_among_given(self, clusters: Longs) -> tuple[list[Part], Longs]:
        """Give each cluster to the narrowest given head that covers it, and return the others."""
        if not self._given.size:
            return [], clusters
        candidates = self.covers.among(clusters, under=NO_NODE, is_banned=self._is_banned)
        owners = np.full(clusters.size, FREE)
        assign_by_rank(
            candidates, np.isin(candidates.nodes, self._given) / candidates.below, owners
        )
        heads = np.append(candidates.nodes, NO_NODE)[owners]
        # A head with few nodes below it may cover no cluster.
        position_of = np.argsort(clusters)
        for head in np.setdiff1d(self._given, heads).tolist():
            home = self._labels[head]
            rival = heads[position_of[home]]
            is_spare = rival == NO_NODE or (
                self._labels[rival] != home and np.sum(heads == rival) > 1
            )
            if is_spare and self._sizes[home] <= _STRETCH * self.covers.below[head]:
                heads[position_of[home]] = head
        return _gather(clusters, np.arange(self._labels.size), heads)

    def divide_top(self, clusters: Longs, most: int) -> list[Part]:
        """Divide clusters into at most so many top-level topics, of which one may be the rest."""
        if not clusters.size:
            return []
        parts, left = list[Part](), clusters
        if most > 1:
            candidates = self._candidates(Part(NO_NODE, clusters))
            division = Division(candidates, self._labels.size, most - 1)
            parts, left = _gather(
                clusters, candidates.nodes, choose_top_heads(division, self._hierarchy)
            )
        if not left.size:
            return parts
        rest = self.part_of(left, under=NO_NODE)
        if rest.head != NO_NODE and all(part.head != rest.head for part in parts):
            return [*parts, rest]
        # Where the hierarchy says little, the edges say more than one large rest would.
        if 2 * self.size_of(rest) > self._labels.size and self._is_tied(left):
            return parts + self._group(Part(NO_NODE, left), min(_MOST_GROUPS, most - len(parts)))
        return [*parts, Part(NO_NODE, left, is_other=True)]

    def _is_tied(self, clusters: Longs) -> bool:
        """Tell whether most nodes of some clusters are in one that has an edge to another."""
        ties = Edges.of(self._between[clusters][:, clusters]).across(np.arange(clusters.size))
        tied = clusters[np.unique(ties.sources)]
        return bool(2 * self._sizes[tied].sum() > self._sizes[clusters].sum())

    def _largest_clusters(self, part: Part, most: int) -> list[Part]:
        """Make a part of each cluster, or else of the largest, with one more for the others."""
        order = np.argsort(-self._sizes[part.clusters], kind="stable")
        count = order.size if order.size <= most else min(_MOST_GROUPS, most - 1)
        parts = [self.part_of(part.clusters[[place]], under=NO_NODE) for place in order[:count]]
        others = part.clusters[np.sort(order[count:])]
        return [*parts, part._replace(clusters=others)] if others.size else parts

    def _reunite_heads(self, parts: list[Part]) -> list[Part]:
        """Move the cluster that holds a head into that head's part, where little is lost by it."""
        uses = Counter(part.head for part in parts)
        places = np.array(
            [
                place
                for place, part in enumerate(parts)
                if part.head != NO_NODE and uses[part.head] == 1
            ],
            np.int64,
        )
        heads = np.array([parts[place].head for place in places], np.int64)
        homes = self._labels[heads]
        clusters = np.concatenate([part.clusters for part in parts])
        owners = np.repeat(np.arange(len(parts)), [part.clusters.size for part in parts])
        is_home = np.isin(clusters, homes)
        position_of = dict(
            zip(clusters[is_home].tolist(), np.flatnonzero(is_home).tolist(), strict=True)
        )
        is_covered = self.covers.counts_under(homes, heads) > 0
        heads_in, has_moved = Counter(homes.tolist()), False
        # The narrowest head goes last, and so keeps a cluster that holds several.
        for turn in np.argsort(-self.covers.below[heads], kind="stable").tolist():
            home, place = int(homes[turn]), places[turn]
            if home not in position_of or owners[position_of[home]] == place:
                continue
            is_dwarfed = _DWARFED * self._sizes[home] <= self.size_of(parts[place])
            is_last = np.count_nonzero(owners == owners[position_of[home]]) == 1
            if (is_covered[turn] and not is_last) or (is_dwarfed and heads_in[home] == 1):
                owners[position_of[home]], has_moved = place, True
        if not has_moved:
            return parts
        order = np.argsort(self._attractors[clusters])
        clusters, owners = clusters[order], owners[order]
        moved = [
            part._replace(clusters=clusters[owners == place]) for place, part in enumerate(parts)
        ]
        return [part for part in moved if part.clusters.size]

    def _pieces(self, part: Part, *, largest: float) -> tuple[Longs, Longs]:
        """Cut a part into its branches of at most the `largest` size, and single clusters.

        Returns:
            The top of each piece, or a cluster's attractor, and the piece of each cluster.
        """
        candidates, owners = self._candidates(part), np.full(part.clusters.size, FREE)
        counts = count_covered(candidates, owners)
        is_piece = (counts <= largest) & (2 * counts >= candidates.below)
        assign_by_rank(candidates, counts * is_piece, owners)
        nodes = np.append(candidates.nodes, NO_NODE)[owners]
        tops, piece_of = np.unique(
            np.where(owners == FREE, self._attractors[part.clusters], nodes), return_inverse=True
        )
        return tops, piece_of

    def _group(self, part: Part, count: int) -> list[Part]:
        """Divide a part into at most `count` groups of its branches, along the edges between."""
        tops, piece_of = self._pieces(part, largest=self.size_of(part) / max(count, 2))
        if tops.size == 1:
            piece_of = np.arange(part.clusters.size)
        sizes = np.bincount(piece_of, self._sizes[part.clusters]).astype(np.int64)
        edges = Edges.of(self._between[part.clusters][:, part.clusters])
        ties = edges.renumbered(piece_of.astype(np.int32)).to_matrix(sizes.size)
        groups = renumber(group_by_ties(ties, sizes, count)[piece_of])
        return _gather(part.clusters, np.full(groups.max() + 1, part.head), groups)[0]


def _gather(clusters: Longs, heads: Longs, owners: Longs) -> tuple[list[Part], Longs]:
    """Return a part for each of the `heads` that owns clusters, and the clusters that are FREE."""
    used = np.flatnonzero(np.bincount(owners[owners != FREE])).tolist()
    parts = [Part(int(heads[owner]), clusters[owners == owner]) for owner in used]
    return parts, clusters[owners == FREE]
