"""Giving what is in no cluster to a neighbour's."""

import numpy as np

from flowcluster.arrays import Columns, Flags, Longs
from flowcluster.runtime.jit import compiled


@compiled
def adopt_strays(ties: Columns, homes: Longs, mass: Longs, queued: Flags) -> None:
    """Give each piece without a home (-1) to the neighbouring cluster it is most tied to.

    Works outwards from the clusters in rounds. A round's pieces all choose before any of them
    joins, so their order does not matter.
    """
    queue = np.empty(homes.size, np.int64)
    choices = np.empty(homes.size, np.int64)
    pull = np.zeros(mass.size)
    done = end = 0
    for piece in range(homes.size):
        for at in range(ties.starts[piece], ties.starts[piece + 1]):
            if homes[ties.rows[at]] >= 0 and not queued[piece]:
                queue[end], queued[piece] = piece, True
                end += 1
    while done < end:
        round_end = end
        for place in range(done, round_end):
            start, stop = ties.starts[queue[place]], ties.starts[queue[place] + 1]
            for at in range(start, stop):
                other = ties.rows[at]
                if homes[other] >= 0:
                    pull[homes[other]] += ties.values[at]
                elif not queued[other]:
                    queue[end], queued[other] = other, True
                    end += 1
            best = (0.0, 0, 0)
            for at in range(start, stop):
                home = homes[ties.rows[at]]
                if home >= 0 and pull[home] > 0:
                    # Between equal pulls, the lighter cluster wins.
                    rank = (pull[home], -mass[home], -home)
                    if rank > best:
                        best = rank
                    pull[home] = 0.0
            choices[place] = -best[2]
        for place in range(done, round_end):
            homes[queue[place]] = choices[place]
        done = round_end
