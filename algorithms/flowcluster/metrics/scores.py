"""How good a clustering is. Graphs are taken as undirected, without self-loops."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from flowcluster.arrays import Longs, Sparse
from flowcluster.graphs.graph import Graph


def modularity(adjacency: Any, labels: ArrayLike) -> float:
    """Newman's Q. Zero for a graph without edges.

    Args:
        adjacency: As for `cluster`.
        labels: The cluster of each node.

    Examples:
        >>> round(flowcluster.modularity(two_triangles, [0, 0, 0, 1, 1, 1]), 3)
        0.357
    """
    return modularity_of(contracted(adjacency, labels))


def cut(adjacency: Any, labels: ArrayLike) -> float:
    """The share of edge weight that runs between clusters.

    The arguments are those of `modularity`.

    Examples:
        >>> round(flowcluster.cut(two_triangles, [0, 0, 0, 1, 1, 1]), 3)
        0.143
    """
    return cut_of(contracted(adjacency, labels))


def contracted(adjacency: Any, labels: ArrayLike) -> Sparse:
    """The weight between each two clusters, in the order of their labels. Edges count both ways."""
    return between_clusters(
        Graph.of(adjacency).undirected, np.unique(labels, return_inverse=True)[1]
    )


def between_clusters(undirected: Sparse, clusters: Longs) -> Sparse:
    """As `contracted`, for a symmetric matrix and clusters that are numbered from 0."""
    edges, count = undirected.tocoo(), clusters.max(initial=-1) + 1
    ends = (clusters[edges.row], clusters[edges.col])
    return sparse.csr_array((edges.data, ends), shape=(count, count))


def modularity_of(between: Sparse) -> float:
    total = between.sum()
    return (
        float(between.trace() / total - ((between.sum(axis=1) / total) ** 2).sum())
        if total
        else 0.0
    )


def cut_of(between: Sparse) -> float:
    return float(2 * sparse.triu(between, k=1).sum() / between.sum()) if between.nnz else 0.0
