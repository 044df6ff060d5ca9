"""How good a clustering is. Graphs are taken as undirected, without self-loops."""

from typing import Any

from numpy.typing import ArrayLike
from scipy import sparse

from flowcluster.arrays import Longs, Sparse, renumber
from flowcluster.graphs.graph import Graph


def modularity(adjacency: Any, labels: ArrayLike) -> float:
    """Return Newman's Q, which is zero for a graph without edges.

    Args:
        adjacency: As for `cluster`.
        labels: The cluster of each node.

    Examples:
        >>> round(flowcluster.modularity(two_triangles, [0, 0, 0, 1, 1, 1]), 3)
        0.357
    """
    return modularity_of(contract_clusters(adjacency, labels))


def cut(adjacency: Any, labels: ArrayLike) -> float:
    """Return the share of edge weight that runs between clusters.

    The arguments are those of `modularity`.

    Examples:
        >>> round(flowcluster.cut(two_triangles, [0, 0, 0, 1, 1, 1]), 3)
        0.143
    """
    return cut_of(contract_clusters(adjacency, labels))


def contract_clusters(adjacency: Any, labels: ArrayLike) -> Sparse:
    """Return `between_clusters` for any adjacency matrix, in the order of any labels."""
    return between_clusters(Graph.of(adjacency).undirected, renumber(labels))


def between_clusters(undirected: Sparse, clusters: Longs) -> Sparse:
    """Return the weight between each two clusters, with the weight inside them on the diagonal.

    The matrix must be symmetric, so each edge counts both ways. Clusters are numbered from 0.
    """
    edges, count = undirected.tocoo(), clusters.max(initial=-1) + 1
    ends = (clusters[edges.row], clusters[edges.col])
    return sparse.csr_array((edges.data, ends), shape=(count, count))


def modularity_of(between: Sparse) -> float:
    """Return the modularity, from the weights between clusters."""
    total = between.sum()
    if not total:
        return 0.0
    expected = ((between.sum(axis=1) / total) ** 2).sum()
    return float(between.trace() / total - expected)


def cut_of(between: Sparse) -> float:
    """Return the share of weight that is cut, from the weights between clusters."""
    return float(2 * sparse.triu(between, k=1).sum() / between.sum()) if between.nnz else 0.0
