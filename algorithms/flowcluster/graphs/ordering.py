"""Renumbering nodes so that neighbours lie together in memory, and siblings side by side."""

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes
from flowcluster.runtime.jit import compiled


def restore_numbers(numbers: Nodes, leaders: Nodes, mass: Longs) -> tuple[Nodes, Longs]:
    """Put leaders and masses back in the caller's numbering, which `numbers` gives by place."""
    restored_leaders, restored_mass = np.empty_like(leaders), np.empty_like(mass)
    restored_leaders[numbers] = numbers[leaders]
    restored_mass[numbers] = mass
    return restored_leaders, restored_mass


@compiled
def breadth_first(matrix: Columns) -> tuple[Nodes, Columns]:
    """Return the nodes in breadth-first order, and the matrix renumbered in that order."""
    starts, rows, values = matrix
    size = starts.size - 1
    order = np.empty(size, np.int32)
    # Counted from 1, so that 0 marks a node that has not been reached.
    place = np.zeros(size, np.int32)
    new_starts = np.zeros(size + 1, np.int64)
    new_rows, new_values = np.empty(rows.size, np.int32), np.empty(rows.size)
    queued = root = used = 0
    for done in range(size):
        if done == queued:
            while place[root]:
                root += 1
            order[queued] = root
            queued += 1
            place[root] = queued
        for at in range(starts[order[done]], starts[order[done] + 1]):
            row = rows[at]
            if not place[row]:
                order[queued] = row
                queued += 1
                place[row] = queued
            new_rows[used], new_values[used] = place[row] - 1, values[at]
            used += 1
        new_starts[done + 1] = used
    return order, Columns(new_starts, new_rows, new_values)


@compiled
def depth_first(forest: Columns) -> Nodes:
    """Return the nodes in an order that keeps each subtree together."""
    size = forest.starts.size - 1
    order, stack = np.empty(size, np.int32), np.empty(size, np.int32)
    seen, done = np.zeros(size, np.bool_), 0
    for root in range(size):
        if seen[root]:
            continue
        stack[0], seen[root] = root, True
        height = 1
        while height:
            height -= 1
            node = stack[height]
            order[done] = node
            done += 1
            for neighbour in forest.rows[forest.starts[node] : forest.starts[node + 1]]:
                if not seen[neighbour]:
                    stack[height], seen[neighbour] = neighbour, True
                    height += 1
    return order
