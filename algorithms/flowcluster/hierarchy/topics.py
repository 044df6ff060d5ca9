"""A table of contents for a clustering: a tree of groups of whole clusters, each under a head.

A topic is split by opening its largest subtrees until each is small enough. The large ones that
result become subtopics, and the rest stay together under the nodes that were opened.
"""

import heapq
import math
from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.forest import cluster_tree
from flowcluster.hierarchy.grouping import grouped

# What a reader takes in at a glance: the most subtopics of a topic, and clusters of an unsplit one.
MOST_ENTRIES = 30
FEWEST_AT_THE_TOP = 8
# The most of a topic that one subtopic should hold.
_LARGEST = 1 / 4
# What the hierarchy does not divide is grouped into this many parts for the whole topic.
_GROUPS = 16


class Outline(NamedTuple):
    """One topic. They come level by level, and among siblings the largest first."""

    parent: int
    """Its place in the list; -1 at the top."""
    head: int
    """The node that covers it, or NO_NODE."""
    size: int
    examples: tuple[int, ...]
    """If it is only part of what hangs on its head: a node for each of its largest pieces."""


class Part(NamedTuple):
    head: int
    subtrees: list[int]
    """All are vertices of the tree."""


def topics_of(
    hierarchy: Sparse, clustering: Clustering, between: Sparse, depth: int | None
) -> tuple[list[Outline], Longs]:
    """The topics, down to any `depth`, and for each cluster the smallest that holds it.

    `hierarchy` has a row of parents for each node, and `between` the weights between clusters.
    How the clusters are numbered changes nothing.
    """
    splitter = Splitter(hierarchy, clustering, between)
    topic_of = np.empty(clustering.attractors.size, np.int64)
    return splitter.outlines(splitter.top_level(), topic_of, depth), topic_of


class Splitter:
    def __init__(self, hierarchy: Sparse, clustering: Clustering, between: Sparse) -> None:
        order = np.argsort(clustering.attractors)
        tree = cluster_tree(hierarchy, clustering.labels, between, order)
        self._parents, self._ends, self._nodes, _, self._sizes, self._counts = (
            column.tolist() for column in tree
        )
        is_leaf = tree.clusters >= 0
        self._leaves = tree.clusters[is_leaf]
        self._vertex_of = np.flatnonzero(is_leaf)[np.argsort(self._leaves)]
        self._first_leaf: Longs = np.cumsum(is_leaf) - is_leaf
        self._names = np.where(is_leaf, clustering.attractors[tree.clusters], tree.nodes)
        self._roots, self._between = np.flatnonzero(tree.parents == 0)[1:].tolist(), between

    def outlines(self, parts: list[Part], topic_of: Longs, depth: int | None) -> list[Outline]:
        """Of those parts and their subtopics. `topic_of` is filled in for their clusters."""
        outlines: list[Outline] = []
        waiting = deque((-1, 1, part) for part in parts)
        while waiting:
            parent, level, part = waiting.popleft()
            if level != depth and self.count_of(part.subtrees) > MOST_ENTRIES:
                waiting += ((len(outlines), level + 1, own) for own in self.split(part))
            else:
                topic_of[self.clusters_of(part.subtrees)] = len(outlines)
            outlines.append(self.outline(parent, part))
        return outlines

    def part_of(self, clusters: Longs) -> Part:
        """Just those clusters, in as few subtrees as can be."""
        subtrees, children = (
            set(self._vertex_of[clusters].tolist()),
            defaultdict[int, list[int]](list),
        )
        heapq.heapify(waiting := [-vertex for vertex in subtrees])
        while waiting:
            vertex = -heapq.heappop(waiting)
            (siblings := children[parent := self._parents[vertex]]).append(vertex)
            # The first child comes last.
            if parent and vertex == parent + 1 and self.count_of(siblings) == self._counts[parent]:
                subtrees.difference_update(siblings)
                subtrees.add(parent)
                heapq.heappush(waiting, -parent)
        return self._under_lowest_head(sorted(subtrees))

    def count_of(self, subtrees: list[int]) -> int:
        return sum(map(self._counts.__getitem__, subtrees))

    def clusters_of(self, subtrees: list[int]) -> Longs:
        if len(subtrees) == 1:
            first = self._first_leaf[subtrees[0]]
            return self._leaves[first : first + self._counts[subtrees[0]]]
        counts = [self._counts[vertex] for vertex in subtrees]
        offsets = np.repeat(self._first_leaf[subtrees] - np.cumsum(counts) + counts, counts)
        return np.asarray(self._leaves[offsets + np.arange(offsets.size)])

    def outline(self, parent: int, part: Part) -> Outline:
        head, size = self._nodes[part.head], self.size_of(part.subtrees)
        if head != NO_NODE and self.count_of(part.subtrees) == self._counts[part.head]:
            return Outline(parent, head, size, ())
        largest = heapq.nlargest(3, part.subtrees, key=self._sizes.__getitem__)
        return Outline(parent, head, size, tuple(self._names[largest].tolist()))

    def top_level(self) -> list[Part]:
        """Subtrees are opened further, and smaller ones admitted, until there are enough."""
        whole, size = Part(0, self._roots), self._sizes[0]
        wanted = min(FEWEST_AT_THE_TOP, self._counts[0])
        while len(parts := self._split(whole, size, 1)) < wanted:
            size *= 0.8
        return parts

    def split(self, part: Part) -> list[Part]:
        return self._split(part, self.size_of(part.subtrees), MOST_ENTRIES)

    def branches(self, part: Part) -> list[Part]:
        """Its subtrees, or if it is only one, those below the first fork. It has two clusters."""
        subtrees = part.subtrees
        while len(subtrees) == 1:
            vertex, end = subtrees[0] + 1, self._ends[subtrees[0]]
            subtrees = []
            while vertex < end:
                subtrees.append(vertex)
                vertex = self._ends[vertex]
        return [Part(vertex, [vertex]) for vertex in subtrees]

    def size_of(self, subtrees: list[int]) -> int:
        return sum(map(self._sizes.__getitem__, subtrees))

    def _split(self, part: Part, size: float, few_clusters: int) -> list[Part]:
        """Shares are of `size`. A subtree of `few_clusters` is not opened, however large."""
        subtrees = self._opened(part.subtrees, _LARGEST * size, few_clusters)
        strictness = 1.0
        while True:
            parts = self._divided(part.head, subtrees, size, strictness)
            counts = [self._groups_needed(own, size) for own in parts]
            if sum(counts) <= MOST_ENTRIES:
                break
            strictness *= 1.25
        parts = [
            p for own, count in zip(parts, counts, strict=True) for p in self._grouped(own, count)
        ]
        parts = [self._under_lowest_head(own.subtrees) for own in parts]
        return sorted(parts, key=lambda own: (-self.size_of(own.subtrees), min(own.subtrees)))

    def _opened(self, subtrees: list[int], largest: float, few_clusters: int) -> list[int]:
        found = []
        for vertex in subtrees:
            end = self._ends[vertex]
            while vertex < end:
                if self._sizes[vertex] > largest and self._counts[vertex] > few_clusters:
                    vertex += 1
                else:
                    found.append(vertex)
                    vertex = self._ends[vertex]
        return found

    def _divided(self, top: int, subtrees: list[int], size: float, strictness: float) -> list[Part]:
        parts, rests = [], defaultdict[int, list[int]](list)
        for vertex in subtrees:
            if self._sizes[vertex] >= _least(self._counts[vertex]) * strictness * size:
                parts.append(Part(vertex, [vertex]))
            else:
                rests[self._parents[vertex]].append(vertex)
        # From the bottom up. A rest that is too small joins its parent's.
        heapq.heapify(waiting := [-vertex for vertex in rests])
        while waiting:
            rest = rests.pop(vertex := -heapq.heappop(waiting))
            parent = self._parents[vertex]
            least = _least(self.count_of(rest))
            if vertex == top or self.size_of(rest) >= least * strictness * size:
                parts.append(Part(vertex, rest))
                continue
            if parent not in rests:
                heapq.heappush(waiting, -parent)
            rests[parent] += rest
        return parts

    def _groups_needed(self, part: Part, size: float) -> int:
        own = self.size_of(part.subtrees)
        if own <= _LARGEST * size:
            return 1
        by_size = math.ceil(_GROUPS * own / size)
        if size <= self._sizes[0] / 4:
            by_size = min(by_size, math.ceil(1.5 * self.count_of(part.subtrees) / MOST_ENTRIES))
        return min(by_size, _GROUPS, len(part.subtrees))

    def _grouped(self, part: Part, count: int) -> list[Part]:
        if count == 1:
            return [part]
        subtrees = sorted(part.subtrees)
        clusters = self.clusters_of(subtrees)
        owners = np.repeat(np.arange(len(subtrees)), [self._counts[v] for v in subtrees])
        inside = self._between[clusters][:, clusters].tocoo()
        ends = owners[inside.row], owners[inside.col]
        ties = sparse.csr_array((inside.data, ends), (len(subtrees), len(subtrees)))
        groups = defaultdict[int, list[int]](list)
        found = grouped(ties, np.array([self._sizes[v] for v in subtrees]), count)
        for vertex, group in zip(subtrees, found.tolist(), strict=True):
            groups[group].append(vertex)
        return [Part(part.head, own) for own in groups.values()]

    def _under_lowest_head(self, subtrees: list[int]) -> Part:
        head, last = min(subtrees), max(subtrees)
        while head and (self._ends[head] <= last or self._nodes[head] == NO_NODE):
            head = self._parents[head]
        return Part(head, subtrees)


def _least(clusters: int) -> float:
    """The share of a topic that earns so many clusters a subtopic of their own."""
    return 1 / 500 if clusters > 2 else 1 / 20
