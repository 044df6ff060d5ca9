"""The array types that the modules pass to each other."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Longs: TypeAlias = NDArray[np.int64]
Nodes: TypeAlias = NDArray[np.int32]
Flags: TypeAlias = NDArray[np.bool_]
# SciPy ships no type information.
Sparse: TypeAlias = Any


class Columns(NamedTuple):
    """A sparse matrix by columns: column j is `rows` and `values` at starts[j]:starts[j + 1]."""

    starts: Longs
    rows: Nodes
    values: Floats

    @classmethod
    def from_rows_of(cls, matrix: Sparse) -> "Columns":
        """The transpose of a CSR matrix, in the exact types that the kernels are compiled for."""
        return cls(
            matrix.indptr.astype(np.int64),
            matrix.indices.astype(np.int32),
            matrix.data.astype(np.float64),
        )

    @classmethod
    def joined(cls, blocks: Sequence[tuple[Longs, Nodes, Floats]]) -> "Columns":
        """Blocks of columns, side by side."""
        starts, rows, values = zip(*blocks, strict=True)
        offsets = accumulate((part.size for part in rows), initial=0)
        ends = (part[1:] + offset for part, offset in zip(starts, offsets, strict=False))
        return cls(np.concatenate((starts[0][:1], *ends)), *map(np.concatenate, (rows, values)))


class Edges(NamedTuple):
    sources: Nodes
    targets: Nodes
    weights: Floats

    @classmethod
    def of(cls, matrix: Sparse) -> "Edges":
        entries = matrix.tocoo()
        return cls(entries.row.astype(np.int32), entries.col.astype(np.int32), entries.data)

    @classmethod
    def joined(cls, parts: Iterable["Edges"]) -> "Edges":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def where(self, chosen: Flags) -> "Edges":
        return Edges(self.sources[chosen], self.targets[chosen], self.weights[chosen])


# Calls function(edges, *arguments) on each part of an undirected graph, whose edges run both ways.
EdgeMapper: TypeAlias = Callable[..., Iterable[Any]]
