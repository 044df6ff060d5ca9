"""Modules that follow the topics: whole ones where they fit, and subtopics where they do not."""

import math
from dataclasses import replace

import numpy as np

from flowcluster.arrays import Edges, Floats, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.topics import Part, Splitter, Steering
from flowcluster.metrics.scores import between_clusters
from flowcluster.options import Options
from flowcluster.sizing.assembly import regroup
from flowcluster.sizing.modules import make_modules

# What is left of a topic may join its parent's other children if it is under this share of the cap.
_LEFTOVER = 1 / 4
# The search for a cap ends once its bounds are within one part in this many: each try is slow.
_CAP_PRECISION = 50
# With fewer modules than this for each top-level topic, whole topics must share modules.
_MODULES_TO_KEEP_TOPICS_APART = 1.5
# Pieces with no edge between them count as tied by this share of the strongest tie, so that they
# are joined last, the smallest first.
_NO_TIE = 1e-9
# A module just over its cap would shed a scrap, so these shares of the cap are tried in turn.
_TIGHTER_CAPS = (1, 0.8, 0.6)


def modules_by_topic(
    graph: Sparse, hierarchy: Sparse, flow: Clustering, options: Options, steering: Steering
) -> Clustering:
    """Pack the `flow` clusters into modules of the size or number that the options ask for.

    `graph` is symmetric, and `hierarchy` has a row of parents for each node.
    """
    splitter = Splitter(hierarchy, flow, between_clusters(graph, flow.labels), steering)
    top_level = splitter.top_level()
    if options.max_size:
        labels = _Packer(graph, flow, splitter, options.max_size).assign_modules(top_level)
    else:
        assert options.clusters
        labels = _pack_into_count(graph, flow, splitter, top_level, options.clusters)
    topic_of = np.empty(flow.attractors.size, np.int64)
    for number, topic in enumerate(top_level):
        topic_of[topic.clusters] = number
    modules = regroup(replace(flow, options=options), labels, graph)
    return replace(modules, topics=topic_of[flow.labels[modules.attractors]])


def split_along_subtopics(
    graph: Sparse, hierarchy: Sparse, flow: Clustering, modules: Longs, *, cap: int, least: int
) -> list[list[Longs]]:
    """Return the pieces, as nodes, of each module over the cap. Each `flow` cluster is in one.

    Pieces have at `least` so many nodes where the subtopics allow it.
    """
    splitter = Splitter(hierarchy, flow, between_clusters(graph, flow.labels), Steering())
    packers = [_Packer(graph, flow, splitter, math.ceil(share * cap)) for share in _TIGHTER_CAPS]
    enough, found = max(least, _LEFTOVER * cap), []
    for module in np.flatnonzero(np.bincount(modules) > cap):
        part = splitter.part_of(np.unique(flow.labels[modules == module]), under=NO_NODE)
        tries = (packer.divide(part) for packer in packers)
        found.append(max(tries, key=lambda pieces: min(enough, *map(len, pieces))))
    return found


def _pack_into_count(
    graph: Sparse, flow: Clustering, splitter: Splitter, top_level: list[Part], count: int
) -> Longs:
    """Return each node's module, under the least cap that gives at most `count` modules."""
    low, high = math.ceil(flow.labels.size / count), flow.labels.size
    joins_topics = count < _MODULES_TO_KEEP_TOPICS_APART * len(top_level)
    labels = np.zeros_like(flow.labels)
    while low < high - high // _CAP_PRECISION:
        cap = int(math.sqrt(low * high))
        packer = _Packer(graph, flow, splitter, cap)
        tried = packer.assign_modules(top_level, joins_topics=joins_topics)
        if tried.max() < count:
            labels, high = tried, cap
        else:
            low = cap + 1
    return labels


class _Packer:
    """Packs topics into modules under one cap.

    It deals in units: a cluster, or a chunk of one that is over the cap. A piece is an array of
    units that will stay together.
    """

    def __init__(self, graph: Sparse, flow: Clustering, splitter: Splitter, cap: int) -> None:
        self._splitter, self._cap = splitter, cap
        node_count = flow.labels.size
        keys = flow.labels * node_count + _chunk_large_clusters(graph, flow, cap)
        keys, self._unit_of, self._sizes = np.unique(keys, return_inverse=True, return_counts=True)
        # By cluster. A cluster's units are numbered in a row.
        self._first_unit = np.searchsorted(keys // node_count, np.arange(flow.sizes.size + 1))
        self._between = between_clusters(graph, self._unit_of)
        # Working space by unit, which is all -1 between uses.
        self._piece_of = np.full(keys.size, -1)

    def assign_modules(self, top_level: list[Part], *, joins_topics: bool = False) -> Longs:
        """Return each node's module. Only with `joins_topics` may one span top-level topics."""
        pieces = [piece for topic in top_level for piece in self._cut_into_pieces(topic)]
        if joins_topics:
            pieces = self._join_pieces(pieces)
        module_of = np.empty(self._sizes.size, np.int64)
        for number, piece in enumerate(pieces):
            module_of[piece] = number
        return np.asarray(module_of[self._unit_of])

    def divide(self, topic: Part) -> list[Longs]:
        """Return the nodes of as few pieces of a topic as fit under the cap."""
        pieces = self._join_pieces(self._cut_into_pieces(topic))
        return [np.flatnonzero(np.isin(self._unit_of, piece)) for piece in pieces]

    def _cut_into_pieces(self, topic: Part) -> list[Longs]:
        """Divide a topic along its subtopics, into pieces that fit under the cap."""
        if self._splitter.size_of(topic) <= self._cap:
            return [self._first_unit[topic.clusters]]
        if topic.clusters.size == 1:
            (cluster,) = topic.clusters
            units = range(self._first_unit[cluster], self._first_unit[cluster + 1])
            return [np.array([unit]) for unit in units]
        finished: list[Longs] = []
        joinable: list[Longs] = []
        for subtopic in self._splitter.split(topic):
            pieces = self._cut_into_pieces(subtopic)
            smallest = min(pieces, key=lambda piece: self._sizes[piece].sum())
            if len(pieces) == 1 or self._sizes[smallest].sum() < _LEFTOVER * self._cap:
                joinable.append(smallest)
                finished += [piece for piece in pieces if piece is not smallest]
            else:
                finished += pieces
        return finished + self._join_pieces(joinable)

    def _join_pieces(self, pieces: list[Longs]) -> list[Longs]:
        """Join the two pieces that are most tied for their sizes, while any two fit together."""
        if len(pieces) <= 1:
            return pieces
        ties = self._ties_between(pieces)
        ties += _NO_TIE * (ties.max() or 1)
        sizes = np.array([self._sizes[piece].sum() for piece in pieces], float)
        groups = [[piece] for piece in pieces]
        while True:
            fits = np.triu(np.add.outer(sizes, sizes) <= self._cap, k=1)
            if not fits.any():
                return [np.concatenate(group) for group in groups if group]
            scores = fits * ties / np.sqrt(np.outer(sizes, sizes))
            host, guest = divmod(int(scores.argmax()), sizes.size)
            ties[host] += ties[guest]
            ties[:, host] += ties[:, guest]
            sizes[host] += sizes[guest]
            groups[host] += groups[guest]
            sizes[guest], groups[guest] = np.inf, []

    def _ties_between(self, pieces: list[Longs]) -> Floats:
        """Return a dense matrix of the weight between each two pieces."""
        units = np.concatenate(pieces)
        owners = np.repeat(range(len(pieces)), [piece.size for piece in pieces])
        self._piece_of[units] = owners
        edges = Edges.of(self._between[units])
        edges = edges.where(self._piece_of[edges.targets] >= 0)
        ties = np.zeros((len(pieces), len(pieces)))
        np.add.at(ties, (owners[edges.sources], self._piece_of[edges.targets]), edges.weights)
        self._piece_of[units] = -1
        return ties


def _chunk_large_clusters(graph: Sparse, flow: Clustering, cap: int) -> Longs:
    """Return a number by node, which divides each cluster over the cap into chunks that fit."""
    chunks = np.zeros_like(flow.labels)
    nodes = np.flatnonzero(flow.sizes[flow.labels] > cap)
    if nodes.size:
        clusters = flow.labels[nodes]
        inside = Edges.of(graph[nodes][:, nodes]).inside(clusters).to_matrix(nodes.size)
        chunks[nodes] = make_modules(inside, np.ones_like(nodes), clusters, max_size=cap).labels
    return chunks
