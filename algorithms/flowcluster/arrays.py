"""The array types that the modules pass to each other, and small routines on them."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

Floats: TypeAlias = NDArray[np.float64]
Longs: TypeAlias = NDArray[np.int64]
Nodes: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
# SciPy ships no type information.
Sparse: TypeAlias = Any

# Nodes are numbered in 32 bits, so a graph has fewer than this.
MOST_NODES = 2**31


class Columns(NamedTuple):
    """A sparse matrix by columns: column j is `rows` and `values` at starts[j]:starts[j + 1]."""

    starts: Longs
    rows: Nodes
    values: Floats

    @classmethod
    def from_rows_of(cls, matrix: Sparse) -> "Columns":
        """Return the transpose of a CSR matrix, in the types that kernels are compiled for."""
        return cls(
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int32),
            matrix.data.astype(np.float64),
        )

    @classmethod
    def concatenate(cls, blocks: Sequence[tuple[Longs, Nodes, Floats]]) -> "Columns":
        """Put blocks of columns side by side."""
        starts, rows, values = zip(*blocks, strict=True)
        offsets = accumulate((block_rows.size for block_rows in rows), initial=0)
        ends = [block[1:] + offset for block, offset in zip(starts, offsets, strict=False)]
        return cls(
            starts=np.concatenate((starts[0][:1], *ends)),
            rows=np.concatenate(rows),
            values=np.concatenate(values),
        )


class Edges(NamedTuple):
    """A list of weighted edges, as three arrays of one length."""

    sources: Nodes
    targets: Nodes
    weights: Floats

    @classmethod
    def of(cls, matrix: Sparse) -> "Edges":
        """List the entries of a sparse matrix as edges from row to column."""
        entries = matrix.tocoo()
        return cls(entries.row.astype(np.int32), entries.col.astype(np.int32), entries.data)

    @classmethod
    def concatenate(cls, parts: Iterable["Edges"]) -> "Edges":
        """Put several lists of edges end to end."""
        sources, targets, weights = zip(*parts, strict=True)
        return cls(np.concatenate(sources), np.concatenate(targets), np.concatenate(weights))

    def where(self, chosen: Flags) -> "Edges":
        """Return only the edges whose flag is set."""
        return Edges(self.sources[chosen], self.targets[chosen], self.weights[chosen])

    def inside(self, groups: Nodes | Longs) -> "Edges":
        """Return the edges whose ends are in the same group. `groups` is by node."""
        return self.where(groups[self.sources] == groups[self.targets])

    def across(self, groups: Nodes | Longs) -> "Edges":
        """Return the edges whose ends are in different groups. `groups` is by node."""
        return self.where(groups[self.sources] != groups[self.targets])

    def renumbered(self, numbers: Nodes) -> "Edges":
        """Return the edges with each end replaced by its entry in `numbers`."""
        return Edges(numbers[self.sources], numbers[self.targets], self.weights)

    def to_matrix(self, size: int) -> Sparse:
        """Build a square CSR matrix. The weights of repeated edges are added."""
        return sparse.csr_array((self.weights, (self.sources, self.targets)), shape=(size, size))


# Takes a function and some vectors with an entry a node. For each part of an undirected graph,
# whose edges run both ways, it calls function(edges, nodes, *vectors). There `nodes` are the
# numbers of the part's nodes, and both the edges and the vectors go by the place in `nodes`.
EdgeMapper: TypeAlias = Callable[..., Iterable[Any]]


def renumber(values: ArrayLike) -> Longs:
    """Replace each value by its rank among the distinct values, counted from 0."""
    _, ranks = np.unique(values, return_inverse=True)
    return ranks


def split_by_group(groups: Longs) -> list[Longs]:
    """List the positions of each group's members, for groups that are numbered from 0."""
    ends = np.cumsum(np.bincount(groups))
    return np.split(np.argsort(groups, kind="stable"), ends[:-1])
