"""A table of contents for a clustering: a tree of groups of whole clusters, each under a head.

A topic is split by opening its largest subtrees until each is small enough. The large ones that
result become subtopics, and the rest stay together under the nodes that were opened.
"""

import heapq
import math
from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Edges, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.forest import build_cluster_tree
from flowcluster.hierarchy.grouping import group_by_ties

# What a reader takes in at a glance: the most subtopics of a topic, and clusters of an unsplit one.
MOST_ENTRIES = 30
FEWEST_AT_THE_TOP = 8
# The most of a topic that one subtopic should hold.
_LARGEST = 1 / 4
# What the hierarchy does not divide is grouped into this many parts for the whole topic.
_GROUPS = 16
# A topic is shown with this many examples if its head alone does not say what it holds.
_EXAMPLES = 3
# While the top level has too few topics, the size that shares are taken of shrinks by this factor.
_RELAXING = 0.8
# While a topic has too many subtopics, the size that earns one grows by this factor.
_TIGHTENING = 1.25
# The share of a topic that earns a subtopic. One or two clusters must be far larger to earn one,
# since so few are read at a glance without it.
_LEAST_SHARE, _LEAST_SHARE_OF_FEW = 1 / 500, 1 / 20
_FEW_CLUSTERS = 2
# Groups are uneven, so half as many again are made as would just hold their clusters.
_GROUP_SLACK = 1.5


class Outline(NamedTuple):
    """One topic, in a list that goes level by level, the largest of siblings first."""

    parent: int
    """The place of its parent in the list; -1 at the top."""
    head: int
    """The node that covers it, or NO_NODE."""
    size: int
    examples: tuple[int, ...]
    """A node for each of its largest pieces, if it is only part of what hangs on its head."""


class Part(NamedTuple):
    """A topic as vertices of the cluster tree: its head, and the tops of its subtrees."""

    head: int
    subtrees: list[int]


def topics_of(
    hierarchy: Sparse, clustering: Clustering, between: Sparse, depth: int | None
) -> tuple[list[Outline], Longs]:
    """Return the topics down to any `depth`, and the smallest that holds each cluster.

    `hierarchy` has a row of parents for each node, and `between` the weights between clusters.
    How the clusters are numbered changes nothing.
    """
    splitter = Splitter(hierarchy, clustering, between)
    topic_of = np.empty(clustering.attractors.size, np.int64)
    return splitter.outlines(splitter.top_level(), topic_of, depth), topic_of


class Splitter:
    """Divides a clustering into topics, and topics into subtopics, along its cluster tree."""

    def __init__(self, hierarchy: Sparse, clustering: Clustering, between: Sparse) -> None:
        order = np.argsort(clustering.attractors)
        tree = build_cluster_tree(hierarchy, clustering.labels, between, order)
        # Lists, since these are read one entry at a time, which is slow in NumPy.
        self._parents: list[int] = tree.parents.tolist()
        self._ends: list[int] = tree.ends.tolist()
        self._nodes: list[int] = tree.nodes.tolist()
        self._sizes: list[int] = tree.sizes.tolist()
        self._counts: list[int] = tree.counts.tolist()
        is_leaf = tree.clusters >= 0
        self._leaves = tree.clusters[is_leaf]
        self._vertex_of = np.flatnonzero(is_leaf)[np.argsort(self._leaves)]
        self._first_leaf: Longs = np.cumsum(is_leaf) - is_leaf
        self._example_of = np.where(is_leaf, clustering.attractors[tree.clusters], tree.nodes)
        # The root is its own parent, and comes first.
        self._roots = np.flatnonzero(tree.parents == 0)[1:].tolist()
        self._between = between

    def outlines(self, parts: list[Part], topic_of: Longs, depth: int | None) -> list[Outline]:
        """Outline the parts and their subtopics, and fill in `topic_of` for their clusters."""
        outlines: list[Outline] = []
        waiting = deque((-1, 1, part) for part in parts)
        while waiting:
            parent, level, part = waiting.popleft()
            if level != depth and self.count_of(part.subtrees) > MOST_ENTRIES:
                waiting.extend((len(outlines), level + 1, child) for child in self.split(part))
            else:
                topic_of[self.clusters_of(part.subtrees)] = len(outlines)
            outlines.append(self.outline(parent, part))
        return outlines

    def part_of(self, clusters: Longs) -> Part:
        """Return the part that holds just those clusters, in as few subtrees as can be."""
        subtrees = set(self._vertex_of[clusters].tolist())
        children: defaultdict[int, list[int]] = defaultdict(list)
        # Negated, so that the heap gives the last vertex first: children before their parent.
        waiting = [-vertex for vertex in subtrees]
        heapq.heapify(waiting)
        while waiting:
            vertex = -heapq.heappop(waiting)
            parent = self._parents[vertex]
            siblings = children[parent]
            siblings.append(vertex)
            # The first child is met last, so by then all its siblings are known.
            is_first_child = parent > 0 and vertex == parent + 1
            if is_first_child and self.count_of(siblings) == self._counts[parent]:
                subtrees.difference_update(siblings)
                subtrees.add(parent)
                heapq.heappush(waiting, -parent)
        return self._under_lowest_head(sorted(subtrees))

    def count_of(self, subtrees: list[int]) -> int:
        """Count the clusters in the subtrees."""
        return sum(self._counts[vertex] for vertex in subtrees)

    def clusters_of(self, subtrees: list[int]) -> Longs:
        """List the clusters in the subtrees."""
        if len(subtrees) == 1:
            first = self._first_leaf[subtrees[0]]
            return self._leaves[first : first + self._counts[subtrees[0]]]
        counts = [self._counts[vertex] for vertex in subtrees]
        # Each subtree's leaves are a run, and this lays the runs end to end.
        offsets = np.repeat(self._first_leaf[subtrees] - np.cumsum(counts) + counts, counts)
        return np.asarray(self._leaves[offsets + np.arange(offsets.size)])

    def outline(self, parent: int, part: Part) -> Outline:
        """Describe a part as a topic, whose parent has that place in the list."""
        head, size = self._nodes[part.head], self.size_of(part.subtrees)
        if head != NO_NODE and self.count_of(part.subtrees) == self._counts[part.head]:
            return Outline(parent, head, size, examples=())
        largest = heapq.nlargest(_EXAMPLES, part.subtrees, key=lambda vertex: self._sizes[vertex])
        return Outline(parent, head, size, examples=tuple(self._example_of[largest].tolist()))

    def top_level(self) -> list[Part]:
        """Split the whole tree, opening subtrees further until there are enough topics."""
        whole, size = Part(0, self._roots), float(self._sizes[0])
        wanted = min(FEWEST_AT_THE_TOP, self._counts[0])
        while True:
            parts = self._split(whole, size, few_clusters=1)
            if len(parts) >= wanted:
                return parts
            size *= _RELAXING

    def split(self, part: Part) -> list[Part]:
        """Split a topic into its subtopics, the largest first."""
        return self._split(part, self.size_of(part.subtrees), few_clusters=MOST_ENTRIES)

    def branches(self, part: Part) -> list[Part]:
        """Split a topic of two or more clusters at its first fork."""
        subtrees = part.subtrees
        while len(subtrees) == 1:
            vertex, end = subtrees[0] + 1, self._ends[subtrees[0]]
            subtrees = []
            while vertex < end:
                subtrees.append(vertex)
                vertex = self._ends[vertex]
        return [Part(vertex, [vertex]) for vertex in subtrees]

    def size_of(self, subtrees: list[int]) -> int:
        """Count the nodes in the subtrees' clusters."""
        return sum(self._sizes[vertex] for vertex in subtrees)

    def _split(self, part: Part, size: float, *, few_clusters: int) -> list[Part]:
        """Split a part, taking shares of `size`. A subtree of `few_clusters` is never opened."""
        subtrees = self._open_large(part.subtrees, _LARGEST * size, few_clusters)
        strictness = 1.0
        while True:
            parts = self._divide(part.head, subtrees, size, strictness)
            counts = [self._groups_needed(child, size) for child in parts]
            if sum(counts) <= MOST_ENTRIES:
                break
            strictness *= _TIGHTENING
        children = [
            self._under_lowest_head(group.subtrees)
            for child, count in zip(parts, counts, strict=True)
            for group in self._group(child, count)
        ]
        return sorted(
            children, key=lambda child: (-self.size_of(child.subtrees), min(child.subtrees))
        )

    def _open_large(self, subtrees: list[int], largest: float, few_clusters: int) -> list[int]:
        """Replace each subtree above the `largest` size by its children, as often as it takes."""
        opened = []
        for vertex in subtrees:
            end = self._ends[vertex]
            while vertex < end:
                if self._sizes[vertex] > largest and self._counts[vertex] > few_clusters:
                    vertex += 1
                else:
                    opened.append(vertex)
                    vertex = self._ends[vertex]
        return opened

    def _divide(self, top: int, subtrees: list[int], size: float, strictness: float) -> list[Part]:
        """Make a part of each large subtree, and gather the rest under the nodes above them."""
        parts = []
        rests: defaultdict[int, list[int]] = defaultdict(list)
        for vertex in subtrees:
            if self._sizes[vertex] >= _least_share(self._counts[vertex]) * strictness * size:
                parts.append(Part(vertex, [vertex]))
            else:
                rests[self._parents[vertex]].append(vertex)
        # From the bottom up. A rest that is too small joins its parent's.
        waiting = [-vertex for vertex in rests]
        heapq.heapify(waiting)
        while waiting:
            vertex = -heapq.heappop(waiting)
            rest = rests.pop(vertex)
            parent = self._parents[vertex]
            least = _least_share(self.count_of(rest))
            if vertex == top or self.size_of(rest) >= least * strictness * size:
                parts.append(Part(vertex, rest))
                continue
            if parent not in rests:
                heapq.heappush(waiting, -parent)
            rests[parent] += rest
        return parts

    def _groups_needed(self, part: Part, size: float) -> int:
        """Say into how many groups a part must go, for none to be too large a share of `size`."""
        part_size = self.size_of(part.subtrees)
        if part_size <= _LARGEST * size:
            return 1
        count = math.ceil(_GROUPS * part_size / size)
        if size <= _LARGEST * self._sizes[0]:
            # Below the top level, it is enough that each group can be read at a glance.
            readable = math.ceil(_GROUP_SLACK * self.count_of(part.subtrees) / MOST_ENTRIES)
            count = min(count, readable)
        return min(count, _GROUPS, len(part.subtrees))

    def _group(self, part: Part, count: int) -> list[Part]:
        """Divide a part's subtrees into at most `count` groups, along the edges between them."""
        if count == 1:
            return [part]
        subtrees = sorted(part.subtrees)
        clusters = self.clusters_of(subtrees)
        counts = [self._counts[vertex] for vertex in subtrees]
        owners = np.repeat(np.arange(len(subtrees), dtype=np.int32), counts)
        edges = Edges.of(self._between[clusters][:, clusters])
        ties = edges.renumbered(owners).to_matrix(len(subtrees))
        sizes = np.array([self._sizes[vertex] for vertex in subtrees])
        groups: defaultdict[int, list[int]] = defaultdict(list)
        for vertex, group in zip(subtrees, group_by_ties(ties, sizes, count).tolist(), strict=True):
            groups[group].append(vertex)
        return [Part(part.head, group) for group in groups.values()]

    def _under_lowest_head(self, subtrees: list[int]) -> Part:
        """Put the subtrees under the lowest node that holds them all, or else under the root."""
        head, last = min(subtrees), max(subtrees)
        while head and (self._ends[head] <= last or self._nodes[head] == NO_NODE):
            head = self._parents[head]
        return Part(head, subtrees)


def _least_share(clusters: int) -> float:
    """Return the share of a topic that earns so many clusters a subtopic of their own."""
    return _LEAST_SHARE if clusters > _FEW_CLUSTERS else _LEAST_SHARE_OF_FEW
