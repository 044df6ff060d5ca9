"""Which cluster carries on which, judged by their members."""

import numpy as np

from flowcluster.arrays import Flags, Longs

NONE = -1


def overlaps(old: Longs, new: Longs) -> tuple[Longs, Longs, Longs]:
    """Each old and new cluster that share nodes, and how many. Both are given by node."""
    width = new.max(initial=0) + 1
    cells, counts = np.unique((old * width + new)[(old >= 0) & (new >= 0)], return_counts=True)
    return *np.divmod(cells, width), counts


def predecessors(
    old: Longs, new: Longs, *, claims: Flags | None = None, favoured: Flags | None = None
) -> Longs:
    """For each new cluster an old one, or NONE. Pairs that share most are made first.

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
        pairs[:0] = np.column_stack((old[claims], new[claims])).tolist()
    found, taken = [NONE] * int(new.max(initial=NONE) + 1), set()
    for one, other in pairs:
        if found[other] == NONE and one not in taken:
            found[other] = one
            taken.add(one)
    return np.array(found, np.int64)
