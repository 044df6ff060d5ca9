"""Grouping what the hierarchy does not: a hub's many children, or a plain graph's clusters."""

import heapq

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Longs, Nodes, Sparse
from flowcluster.sizing.levels import Level, coarsen

# A group may grow along its ties to this many times the mean size: room to follow the ties, without
# letting one group take most.
_SLACK = 1.5


def group_by_ties(ties: Sparse, sizes: Longs, count: int) -> Longs:
    """Put pieces into at most `count` groups, by their ties first and then for balance."""
    between = sparse.triu(ties, k=1)
    level = Level(Columns.from_rows_of((between + between.T).tocsr()), sizes)
    groups: Nodes = np.arange(sizes.size, dtype=np.int32)
    if between.nnz:
        cap = max(int(_SLACK * sizes.sum() / count), 1)
        one_group = np.zeros(sizes.size, np.int32)
        levels, parents = coarsen(level, one_group, cap, np.random.default_rng(0))
        for parent in parents:
            groups = parent[groups]
        level = levels[-1]
    # The largest stay apart, and each of the others joins whichever is then the smallest.
    bins: list[tuple[int, int]] = []
    bin_of = np.empty(level.sizes.size, np.int64)
    for group in np.argsort(-level.sizes, kind="stable").tolist():
        if len(bins) == count:
            load, number = heapq.heappop(bins)
        else:
            load, number = 0, len(bins)
        bin_of[group] = number
        heapq.heappush(bins, (load + int(level.sizes[group]), number))
    return np.asarray(bin_of[groups])
