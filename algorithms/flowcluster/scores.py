"""How good a clustering is. Graphs are taken as undirected, without self-loops."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from flowcluster._graph import Graph


def modularity(adjacency: Any, labels: ArrayLike) -> float:
    """Newman's Q. Zero for a graph without edges."""
    edges = Graph.of(adjacency).undirected.tocoo()
    if edges.nnz == 0:
        return 0.0
    labels = np.asarray(labels)
    shares = edges.data / edges.data.sum()
    inside = shares[labels[edges.row] == labels[edges.col]].sum()
    return float(inside - (np.bincount(labels[edges.row], shares) ** 2).sum())


def cut(adjacency: Any, labels: ArrayLike) -> float:
    """The share of edge weight that runs between clusters."""
    edges = Graph.of(adjacency).undirected.tocoo()
    if edges.nnz == 0:
        return 0.0
    labels = np.asarray(labels)
    return float(edges.data[labels[edges.row] != labels[edges.col]].sum() / edges.data.sum())
