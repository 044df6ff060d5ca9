"""From whatever matrix the caller has to a checked graph."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster._arrays import Columns, Sparse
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
        edges = _checked_edges(adjacency)
        undirected = edges.maximum(edges.T).tocsr()
        if direction == "undirected":
            return cls(undirected, undirected)
        return cls(edges if direction == "natural" else edges.T.tocsr(), undirected)

    @property
    def size(self) -> int:
        return int(self.outgoing.shape[0])

    def with_loops(self, loop_weight: float | None) -> Columns:
        """The papers' A + I, with a column for the edges out of each node."""
        if loop_weight is None:
            heaviest = self.outgoing.max(axis=1).toarray().ravel()
            loops = np.where(heaviest > 0, heaviest, 1.0)
        else:
            loops = np.full(self.size, loop_weight)
        return Columns.from_rows_of(self.outgoing + sparse.diags_array(loops, format="csr"))


def _checked_edges(adjacency: Any) -> Sparse:
    matrix = adjacency if sparse.issparse(adjacency) else np.asarray(adjacency)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise GraphError(f"an adjacency matrix is square, but this one has shape {matrix.shape}.")
    if matrix.dtype.kind not in "biuf":
        raise GraphError(f"edge weights must be real numbers, not {matrix.dtype}.")
    entries = sparse.coo_array(matrix.astype(np.float64, copy=False))
    sources, targets, weights = entries.row, entries.col, entries.data
    if (bad := np.flatnonzero(~np.isfinite(weights) | (weights < 0))).size:
        at = bad[0]
        raise GraphError(
            f"the edge from node {sources[at]} to node {targets[at]} has weight {weights[at]}. "
            "Weights must be finite and not negative."
        )
    real = (sources != targets) & (weights > 0)
    return sparse.csr_array((weights[real], (sources[real], targets[real])), shape=matrix.shape)
