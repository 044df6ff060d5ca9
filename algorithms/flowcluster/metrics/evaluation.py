"""Describing a clustering, and comparing it with known groups."""

import math
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import Longs, renumber
from flowcluster.errors import GraphError
from flowcluster.graphs.graph import Graph
from flowcluster.metrics.scores import contract_clusters, cut_of, modularity_of


class Scores(NamedTuple):
    """The sizes and scores of a clustering."""

    clusters: int
    smallest: int
    median: float
    largest: int
    singletons: int
    balanced: float
    """The share of clusters whose size is between half and twice the mean."""
    connected: float
    """The share of clusters that are connected."""
    modularity: float
    cut: float
    conductance: float
    """The mean, over clusters with an edge, of their cut over the smaller side's volume."""


class Agreement(NamedTuple):
    """How well a clustering agrees with known groups."""

    adjusted_rand: float | None
    """This and `nmi` are over the nodes in exactly one group, and None if there is none."""
    nmi: float | None
    sensitivity: float
    ppv: float
    accuracy: float
    separation: float


def evaluate(adjacency: Any, labels: ArrayLike) -> Scores:
    """Measure the sizes and scores of any labelling of a graph's nodes.

    Args:
        adjacency: As for `cluster`.
        labels: The cluster of each node.

    Raises:
        GraphError: There are not as many labels as nodes.

    Examples:
        >>> flowcluster.evaluate(two_triangles, [0, 0, 0, 1, 1, 1]).largest
        3
    """
    edges = Graph.of(adjacency).undirected.tocoo()
    _, clusters, sizes = np.unique(labels, return_inverse=True, return_counts=True)
    if clusters.shape != edges.shape[:1] or not sizes.size:
        raise GraphError(f"there are {clusters.size} labels for {edges.shape[0]} nodes.")
    between = contract_clusters(edges, clusters)
    volumes = between.sum(axis=1)
    leaving = volumes - between.diagonal()
    smaller_sides = np.minimum(volumes, volumes.sum() - volumes)
    conductances = (leaving / np.maximum(smaller_sides, np.finfo(float).tiny))[volumes > 0]
    # Without the edges between clusters, each component is a piece of one cluster.
    edges.data[clusters[edges.row] != clusters[edges.col]] = 0
    edges.eliminate_zeros()
    _, pieces = connected_components(edges)
    _, first_of_pieces = np.unique(pieces, return_index=True)
    return Scores(
        clusters=sizes.size,
        smallest=int(sizes.min()),
        median=float(np.median(sizes)),
        largest=int(sizes.max()),
        singletons=int((sizes == 1).sum()),
        balanced=float(((2 * sizes >= sizes.mean()) & (sizes <= 2 * sizes.mean())).mean()),
        connected=float((np.bincount(clusters[first_of_pieces]) == 1).mean()),
        modularity=modularity_of(between),
        cut=cut_of(between),
        conductance=float(conductances.mean()) if conductances.size else 0.0,
    )


def agreement(labels: ArrayLike, groups: Iterable[Collection[int]]) -> Agreement:
    """Compare labels with known groups of nodes, which may overlap and leave nodes out.

    The last four measures are those of Brohée and van Helden (2006).

    Raises:
        GraphError: Every group is empty.

    Examples:
        >>> flowcluster.agreement([0, 0, 0, 1, 1, 1], [{0, 1}, {3, 4, 5}]).accuracy
        1.0
    """
    clusters = renumber(labels)
    known = [sorted(set(group)) for group in groups if len(group)]
    if not known:
        raise GraphError("there is no known group to compare with.")
    nodes = np.concatenate(known)
    owners = np.repeat(np.arange(len(known)), [len(group) for group in known])
    cluster_count = clusters.max() + 1
    # How many nodes each group, in a row, shares with each cluster, in a column.
    shared = sparse.csr_array(
        (np.ones(nodes.size), (owners, clusters[nodes])), shape=(len(known), cluster_count)
    ).tocoo()
    sensitivity = float(shared.max(axis=1).sum() / nodes.size)
    ppv = float(shared.max(axis=0).sum() / nodes.size)
    separations = shared.data**2 / shared.sum(axis=1)[shared.row] / shared.sum(axis=0)[shared.col]
    rand_index = nmi = None
    is_in_one_group = np.bincount(nodes)[nodes] == 1
    if is_in_one_group.any():
        true_labels, found_labels = owners[is_in_one_group], clusters[nodes[is_in_one_group]]
        rand_index = adjusted_rand(true_labels, found_labels)
        nmi = _normalised_mutual_information(true_labels, found_labels)
    return Agreement(
        adjusted_rand=rand_index,
        nmi=nmi,
        sensitivity=sensitivity,
        ppv=ppv,
        accuracy=math.sqrt(sensitivity * ppv),
        separation=float(separations.sum() / math.sqrt(len(known) * cluster_count)),
    )


def adjusted_rand(one: Longs, other: Longs) -> float:
    """Return the adjusted Rand index of two labellings of the same nodes."""
    in_one, in_other = _count_pairs(one), _count_pairs(other)
    in_both = _count_pairs(_combine(one, other))
    if in_both == in_one == in_other:
        return 1.0
    expected = in_one * in_other / max(math.comb(one.size, 2), 1)
    return (in_both - expected) / ((in_one + in_other) / 2 - expected)


def _normalised_mutual_information(one: Longs, other: Longs) -> float:
    apart = _entropy(one) + _entropy(other)
    if not apart:
        return 1.0
    return max(2 - 2 * _entropy(_combine(one, other)) / apart, 0.0)


def _combine(one: Longs, other: Longs) -> Longs:
    """Return labels that are equal only where both labellings are."""
    return np.asarray(one * (other.max() + 1) + other)


def _count_pairs(labels: Longs) -> int:
    """Count the pairs of nodes that have the same label."""
    _, sizes = np.unique(labels, return_counts=True)
    return int((sizes * (sizes - 1) // 2).sum())


def _entropy(labels: Longs) -> float:
    _, sizes = np.unique(labels, return_counts=True)
    shares = sizes / labels.size
    return float(-(shares * np.log(shares)).sum())
