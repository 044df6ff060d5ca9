"""Giving each node that is in no cluster to a neighbour's cluster."""

import numpy as np

from flowcluster.arrays import Columns, Flags, Floats, Longs
from flowcluster.runtime.jit import compiled, inlined


@compiled
def adopt_strays(ties: Columns, homes: Longs, mass: Longs, queued: Flags) -> None:
    """Give each piece without a home (-1) to the neighbouring cluster it is most tied to.

    It works outwards from the clusters in rounds. A round's pieces all choose before any of them
    joins, so their order does not matter. `homes` is changed in place. `mass` is by cluster, and
    the pieces that are `queued` at the start are left alone.
    """
    queue = np.empty(homes.size, np.int64)
    choices = np.empty(homes.size, np.int64)
    pull = np.zeros(mass.size)
    round_start = queue_end = 0
    for piece in range(homes.size):
        for at in range(ties.starts[piece], ties.starts[piece + 1]):
            if homes[ties.rows[at]] >= 0 and not queued[piece]:
                queue[queue_end], queued[piece] = piece, True
                queue_end += 1
    while round_start < queue_end:
        round_end = queue_end
        for place in range(round_start, round_end):
            piece = queue[place]
            choices[place] = _strongest_home(piece, ties, homes, mass, pull)
            for at in range(ties.starts[piece], ties.starts[piece + 1]):
                neighbour = ties.rows[at]
                if homes[neighbour] < 0 and not queued[neighbour]:
                    queue[queue_end], queued[neighbour] = neighbour, True
                    queue_end += 1
        for place in range(round_start, round_end):
            homes[queue[place]] = choices[place]
        round_start = round_end


@inlined
def _strongest_home(piece: int, ties: Columns, homes: Longs, mass: Longs, pull: Floats) -> int:
    """Return the cluster that a piece is most tied to; among equals, the lighter.

    `pull` is working space by cluster, which is all zeros before and after.
    """
    start, end = ties.starts[piece], ties.starts[piece + 1]
    for at in range(start, end):
        home = homes[ties.rows[at]]
        if home >= 0:
            pull[home] += ties.values[at]
    best_rank, best_home = (0.0, 0, 0), 0
    for at in range(start, end):
        home = homes[ties.rows[at]]
        if home >= 0 and pull[home] > 0:
            rank = (pull[home], -mass[home], -home)
            if rank > best_rank:
                best_rank, best_home = rank, home
            pull[home] = 0.0
    return best_home
