"""Describing a clustering, and comparing it with known groups."""

import math
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import Longs
from flowcluster.errors import GraphError
from flowcluster.graphs.graph import Graph
from flowcluster.metrics.scores import contracted, cut_of, modularity_of


class Scores(NamedTuple):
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
    adjusted_rand: float | None
    """This and `nmi` are over the nodes in exactly one group, and None if there is none."""
    nmi: float | None
    sensitivity: float
    ppv: float
    accuracy: float
    separation: float


def evaluate(adjacency: Any, labels: ArrayLike) -> Scores:
    """Sizes and scores of any labelling of a graph's nodes.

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
    between = contracted(edges, clusters)
    volumes = between.sum(axis=1)
    leaving, smaller = volumes - between.diagonal(), np.minimum(volumes, volumes.sum() - volumes)
    conductances = (leaving / np.maximum(smaller, np.finfo(float).tiny))[volumes > 0]
    edges.data[clusters[edges.row] != clusters[edges.col]] = 0
    edges.eliminate_zeros()
    first_of_pieces = np.unique(connected_components(edges)[1], return_index=True)[1]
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
    """Against known groups of node numbers, which may overlap and leave nodes out.

    The last four measures are those of Brohée and van Helden (2006).

    Raises:
        GraphError: Every group is empty.

    Examples:
        >>> flowcluster.agreement([0, 0, 0, 1, 1, 1], [{0, 1}, {3, 4, 5}]).accuracy
        1.0
    """
    clusters = np.unique(labels, return_inverse=True)[1]
    known = [sorted(set(group)) for group in groups if len(group)]
    if not known:
        raise GraphError("there is no known group to compare with.")
    nodes, owners = np.concatenate(known), np.repeat(np.arange(len(known)), list(map(len, known)))
    shape = (len(known), clusters.max() + 1)
    table = sparse.csr_array((np.ones(nodes.size), (owners, clusters[nodes])), shape).tocoo()
    sensitivity, ppv = (float(table.max(axis=axis).sum() / nodes.size) for axis in (1, 0))
    apart = table.data**2 / table.sum(axis=1)[table.row] / table.sum(axis=0)[table.col]
    once = np.bincount(nodes)[nodes] == 1
    pair = (owners[once], clusters[nodes[once]])
    return Agreement(
        adjusted_rand=adjusted_rand(*pair) if once.any() else None,
        nmi=_normalised_mutual_information(*pair) if once.any() else None,
        sensitivity=sensitivity,
        ppv=ppv,
        accuracy=math.sqrt(sensitivity * ppv),
        separation=float(apart.sum() / math.sqrt(shape[0] * shape[1])),
    )


def adjusted_rand(one: Longs, other: Longs) -> float:
    both, first, second = (int((n * (n - 1) // 2).sum()) for n in _counts(one, other))
    expected = first * second / max(math.comb(one.size, 2), 1)
    return 1.0 if both == first == second else (both - expected) / ((first + second) / 2 - expected)


def _normalised_mutual_information(one: Longs, other: Longs) -> float:
    shares = (counts / one.size for counts in _counts(one, other))
    both, first, second = (float(-(share * np.log(share)).sum()) for share in shares)
    return max(2 - 2 * both / (first + second), 0.0) if first + second else 1.0


def _counts(one: Longs, other: Longs) -> list[Longs]:
    """The sizes of the groups that the two make together, and of each one's own."""
    both = one * (other.max() + 1) + other
    return [np.unique(labels, return_counts=True)[1] for labels in (both, one, other)]
