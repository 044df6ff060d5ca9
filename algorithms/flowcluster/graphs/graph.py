"""Turning whatever matrix the caller has into a checked graph."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Edges, Sparse
from flowcluster.errors import GraphError
from flowcluster.options import Direction


@dataclass(frozen=True)
class Graph:
    """Both views of a graph as CSR arrays, without self-loops or explicit zeros."""

    outgoing: Sparse
    """Row i holds the edges that flow may take out of node i."""
    undirected: Sparse
    """Each edge both ways, at the larger of its two weights."""

    @classmethod
    def of(cls, adjacency: Any, direction: Direction = "undirected") -> "Graph":
        """Check an adjacency matrix, and orient its edges for the flow."""
        edges = _check_edges(adjacency)
        undirected = edges.maximum(edges.T).tocsr()
        if direction == "undirected":
            return cls(undirected, undirected)
        return cls(edges if direction == "natural" else edges.T.tocsr(), undirected)

    @property
    def size(self) -> int:
        """The number of nodes."""
        return int(self.outgoing.shape[0])

    def map_edges(self, function: Callable[..., Any], *vectors: Any) -> list[Any]:
        """Call a function on all edges at once. This is an EdgeMapper."""
        return [function(Edges.of(self.undirected), np.arange(self.size, dtype=np.int32), *vectors)]


def add_loops(outgoing: Sparse, loop_weight: float | None, *, first: int = 0) -> Columns:
    """Build the papers' A + I, with a column for the edges out of each node.

    Row 0 of `outgoing` is node `first`. With no `loop_weight`, a loop weighs as much as its node's
    heaviest edge.
    """
    if loop_weight is None:
        heaviest = outgoing.max(axis=1).toarray().ravel()
        weights = np.where(heaviest > 0, heaviest, 1.0)
    else:
        weights = np.full(outgoing.shape[0], loop_weight)
    places = np.arange(weights.size + 1)
    loops = sparse.csr_array((weights, places[:-1] + first, places), outgoing.shape)
    return Columns.from_rows_of(outgoing + loops)


def _check_edges(adjacency: Any) -> Sparse:
    """Return the matrix as CSR without loops or zeros, or raise a GraphError."""
    matrix = adjacency if sparse.issparse(adjacency) else np.asarray(adjacency)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GraphError(f"an adjacency matrix is square, but this one has shape {matrix.shape}.")
    if matrix.dtype.kind not in "biuf":
        raise GraphError(f"edge weights must be real numbers, not {matrix.dtype}.")
    entries = sparse.coo_array(matrix.astype(np.float64, copy=False))
    sources, targets, weights = entries.row, entries.col, entries.data
    bad_entries = np.flatnonzero(~np.isfinite(weights) | (weights < 0))
    if bad_entries.size:
        at = bad_entries[0]
        raise GraphError.bad_weight(f"node {sources[at]}", f"node {targets[at]}", weights[at])
    is_edge = (sources != targets) & (weights > 0)
    return sparse.csr_array(
        (weights[is_edge], (sources[is_edge], targets[is_edge])), shape=matrix.shape
    )
