"""Which cluster carries on which, judged by their members."""

import numpy as np

from flowcluster.arrays import Flags, Longs

NONE = -1


def overlaps(old: Longs, new: Longs) -> tuple[Longs, Longs, Longs]:
    """Return each old and new cluster that share nodes, and how many. Both are given by node."""
    width = new.max(initial=0) + 1
    cells, counts = np.unique((old * width + new)[(old >= 0) & (new >= 0)], return_counts=True)
    olds, news = np.divmod(cells, width)
    return olds, news, counts


def predecessors(
    old: Longs, new: Longs, *, claims: Flags | None = None, favoured: Flags | None = None
) -> Longs:
    """Return an old cluster or NONE for each new one, pairing first those that share most.

    A pair with a node of the `claims` goes before all others, and one with a `favoured` node
    before its equals.
    """
    olds, news, counts = overlaps(old, new)
    is_favoured = np.zeros(olds.size, bool)
    if favoured is not None:
        width = new.max(initial=0) + 1
        is_favoured = np.isin(olds * width + news, (old * width + new)[favoured])
    pairs = np.column_stack((olds, news))[np.lexsort((~is_favoured, -counts))].tolist()
    if claims is not None:
        pairs = np.column_stack((old[claims], new[claims])).tolist() + pairs
    predecessor_of = [NONE] * int(new.max(initial=NONE) + 1)
    taken = set()
    for old_cluster, new_cluster in pairs:
        if predecessor_of[new_cluster] == NONE and old_cluster not in taken:
            predecessor_of[new_cluster] = old_cluster
            taken.add(old_cluster)
    return np.array(predecessor_of, np.int64)
