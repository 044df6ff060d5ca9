"""Modules that follow the topics: whole ones where they fit, and subtopics where they do not."""

from dataclasses import replace
from itertools import chain

import numpy as np
from scipy import sparse

from flowcluster.arrays import Edges, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.topics import MOST_ENTRIES, Part, Splitter
from flowcluster.metrics.scores import between_clusters
from flowcluster.options import Options
from flowcluster.sizing.assembly import regrouped
from flowcluster.sizing.modules import modules_of

# What is left of a topic may join its parent's other children if it is under this share of the cap.
_LEFTOVER = 1 / 4


def modules_by_topic(
    graph: Sparse, hierarchy: Sparse, flow: Clustering, options: Options
) -> Clustering:
    """From `flow` clusters of the symmetric `graph`, in the size or number of the `options`."""
    splitter = Splitter(hierarchy, flow, between_clusters(graph, flow.labels))
    tops, count = splitter.top_level(), options.clusters
    if options.max_size:
        labels = _Packer(graph, flow, splitter, options.max_size).modules(tops)
    else:
        assert count
        # The least size that gives no more than that number.
        low, high = -(-flow.labels.size // count), flow.labels.size
        labels = np.zeros_like(flow.labels)
        while low < high - high // 50:
            cap = int((low * high) ** 0.5)
            packer = _Packer(graph, flow, splitter, cap)
            tried = packer.modules(tops, packs_tops=count < 1.5 * len(tops))
            if tried.max() < count:
                labels, high = tried, cap
            else:
                low = cap + 1
    topic_of = np.empty(flow.attractors.size, np.int64)
    for number, top in enumerate(tops):
        topic_of[splitter.clusters_of(top.subtrees)] = number
    modules = regrouped(replace(flow, options=options), labels, graph)
    return replace(modules, topics=topic_of[flow.labels[modules.attractors]])


class _Packer:
    """It deals in units: a cluster, or a chunk of one that is over the cap. A piece lists some."""

    def __init__(self, graph: Sparse, flow: Clustering, splitter: Splitter, cap: int) -> None:
        self._splitter, self._cap = splitter, cap
        cells = flow.labels * flow.labels.size + _chunks(graph, flow, cap)
        cells, self._unit_of, self._sizes = np.unique(
            cells, return_inverse=True, return_counts=True
        )
        self._firsts = np.searchsorted(cells // flow.labels.size, np.arange(flow.sizes.size + 1))
        self._between = between_clusters(graph, self._unit_of)
        self._piece_of = np.full(cells.size, -1)

    def modules(self, tops: list[Part], *, packs_tops: bool = False) -> Longs:
        """By node."""
        pieces = [piece for top in tops for piece in self._pieces(top)]
        module_of = np.empty(self._sizes.size, np.int64)
        for number, piece in enumerate(self._packed(pieces) if packs_tops else pieces):
            module_of[piece] = number
        return np.asarray(module_of[self._unit_of])

    def _pieces(self, part: Part) -> list[Longs]:
        splitter, count = self._splitter, self._splitter.count_of(part.subtrees)
        if (fits := splitter.size_of(part.subtrees) <= self._cap) or count == 1:
            clusters = splitter.clusters_of(part.subtrees)
            units = self._firsts[clusters]
            return [units] if fits else list(np.arange(*self._firsts[clusters[0] :][:2])[:, None])
        children = splitter.split(part) if count > MOST_ENTRIES else splitter.branches(part)
        closed, open_ = list[Longs](), list[Longs]()
        for pieces in map(self._pieces, children):
            least = min(pieces, key=lambda piece: self._sizes[piece].sum())
            may_join = len(pieces) == 1 or self._sizes[least].sum() < _LEFTOVER * self._cap
            open_ += [least] * int(may_join)
            closed += (piece for piece in pieces if not (may_join and piece is least))
        return closed + self._packed(open_)

    def _packed(self, pieces: list[Longs]) -> list[Longs]:
        """While any two fit together, those most tied for their sizes are joined."""
        if len(pieces) < 2:
            return pieces
        units = np.concatenate(pieces)
        self._piece_of[units] = owners = np.repeat(range(len(pieces)), list(map(len, pieces)))
        edges, ties = Edges.of(self._between[units]), np.zeros((len(pieces), len(pieces)))
        edges = edges.where(self._piece_of[edges.targets] >= 0)
        np.add.at(ties, (owners[edges.sources], self._piece_of[edges.targets]), edges.weights)
        self._piece_of[units] = -1
        # Those with no ties are joined last, the smallest first.
        ties += 1e-9 * (ties.max() or 1)
        sizes, groups = np.bincount(owners, self._sizes[units]), [[piece] for piece in pieces]
        while (fits := np.triu(np.add.outer(sizes, sizes) <= self._cap, 1)).any():
            scores = fits * ties / np.sqrt(np.outer(sizes, sizes))
            one, other = divmod(int(scores.argmax()), sizes.size)
            ties[one] += ties[other]
            ties[:, one] += ties[:, other]
            sizes[one], sizes[other] = sizes[one] + sizes[other], np.inf
            groups[one], groups[other] = list(chain(groups[one], groups[other])), []
        return [np.concatenate(group) for group in groups if group]


def _chunks(graph: Sparse, flow: Clustering, cap: int) -> Longs:
    """By node, a number that divides each cluster over the cap into parts that fit."""
    chunks = np.zeros_like(flow.labels)
    if (nodes := np.flatnonzero(flow.sizes[flow.labels] > cap)).size:
        edges, clusters = Edges.of(graph[nodes][:, nodes]), flow.labels[nodes]
        edges = edges.where(clusters[edges.sources] == clusters[edges.targets])
        inside = sparse.csr_array((edges.weights, edges[:2]), (nodes.size, nodes.size))
        chunks[nodes] = modules_of(inside, np.ones_like(nodes), clusters, cap, None).labels
    return chunks
