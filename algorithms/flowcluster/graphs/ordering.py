"""Renumbering nodes so that neighbours lie together in memory, and siblings side by side."""

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes
from flowcluster.runtime.jit import compiled


def by_name(names: Nodes, leaders: Nodes, mass: Longs) -> tuple[Nodes, Longs]:
    """Back from places to the nodes' own numbers."""
    own_leaders, own_mass = np.empty_like(leaders), np.empty_like(mass)
    own_leaders[names], own_mass[names] = names[leaders], mass
    return own_leaders, own_mass


@compiled
def breadth_first(matrix: Columns) -> tuple[Nodes, Columns]:
    """The nodes in breadth-first order, and the matrix with rows and columns in that order."""
    starts, rows, values = matrix
    size = starts.size - 1
    order, place = np.empty(size, np.int32), np.zeros(size, np.int32)
    new_starts = np.zeros(size + 1, np.int64)
    new_rows, new_values = np.empty(rows.size, np.int32), np.empty(rows.size)
    queued = root = used = 0
    for done in range(size):
        if done == queued:
            while place[root]:
                root += 1
            order[queued], queued = root, queued + 1
            place[root] = queued
        for at in range(starts[order[done]], starts[order[done] + 1]):
            row = rows[at]
            if not place[row]:
                order[queued], queued = row, queued + 1
                place[row] = queued
            new_rows[used], new_values[used] = place[row] - 1, values[at]
            used += 1
        new_starts[done + 1] = used
    return order, Columns(new_starts, new_rows, new_values)


@compiled
def depth_first(forest: Columns) -> Nodes:
    """The nodes in an order that keeps each subtree together."""
    size = forest.starts.size - 1
    order, waiting = np.empty(size, np.int32), np.empty(size, np.int32)
    seen, done = np.zeros(size, np.bool_), 0
    for root in range(size):
        waiting[0], count = root, int(not seen[root])
        seen[root] = True
        while count:
            count -= 1
            order[done] = node = waiting[count]
            done += 1
            for other in forest.rows[forest.starts[node] : forest.starts[node + 1]]:
                if not seen[other]:
                    waiting[count], seen[other] = other, True
                    count += 1
    return order
