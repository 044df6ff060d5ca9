"""Grouping what the hierarchy does not: a hub's many children, or a plain graph's clusters."""

import heapq

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Longs, Nodes, Sparse
from flowcluster.sizing.levels import Level, coarsened

# How far above the mean a group may grow along its ties.
_SLACK = 1.5


def grouped(ties: Sparse, sizes: Longs, count: int) -> Longs:
    """Each one's group, of at most `count`: by their ties first, and then for balance."""
    between = sparse.triu(ties, k=1)
    level = Level(Columns.from_rows_of((between + between.T).tocsr()), sizes)
    groups: Nodes = np.arange(sizes.size, dtype=np.int32)
    if between.nnz:
        cap = max(int(_SLACK * sizes.sum() / count), 1)
        levels, parents = coarsened(
            level, np.zeros(sizes.size, np.int32), cap, np.random.default_rng(0)
        )
        for parent in parents:
            groups = parent[groups]
        level = levels[-1]
    # The largest stay apart, and each of the others joins whichever is then the smallest.
    bins: list[tuple[int, int]] = []
    bin_of = np.empty(level.sizes.size, np.int64)
    for group in np.argsort(-level.sizes, kind="stable").tolist():
        load, bin_of[group] = heapq.heappop(bins) if len(bins) == count else (0, len(bins))
        heapq.heappush(bins, (load + int(level.sizes[group]), int(bin_of[group])))
    return np.asarray(bin_of[groups])
