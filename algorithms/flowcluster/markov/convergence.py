"""When a run may stop."""

import numpy as np

from flowcluster.arrays import Nodes
from flowcluster.runtime.jit import compiled

# The assignment often holds still for an iteration or two while flow builds up behind it.
CALM_ITERATIONS = 5
# Below this, the columns of MCL are even to well within the kernel's tie margin.
NO_CHAOS = 1e-9


@compiled
def count_moves(before: Nodes, after: Nodes) -> int:
    """Count the nodes that changed cluster, given each one's leader before and after a step.

    Under balance, two near-equal leaders can swap places for ever while their followers stay
    together. So followers who are most of both the old group and the new one have not moved.
    """
    size = before.size
    old_sizes, new_sizes = np.zeros(size, np.int32), np.zeros(size, np.int32)
    # Only one route out of a group can take most of it, and a majority vote finds that one.
    route, votes = np.zeros(size, np.int32), np.zeros(size, np.int32)
    movers, count = np.empty(size + 1, np.int32), 0
    for node in range(size):
        old_sizes[np.uint32(before[node])] += 1
        new_sizes[np.uint32(after[node])] += 1
        movers[count] = node
        # No branch: the slot is overwritten unless the node has a new leader.
        count += before[node] != after[node]
    for node in movers[:count]:
        if votes[before[node]] == 0:
            route[before[node]] = after[node]
        votes[before[node]] += 1 if route[before[node]] == after[node] else -1
    travellers = np.zeros(size, np.int32)
    for node in movers[:count]:
        if route[before[node]] == after[node]:
            travellers[before[node]] += 1
    moves = 0
    for node in movers[:count]:
        old, new = before[node], after[node]
        is_majority = 2 * travellers[old] > max(old_sizes[old], new_sizes[new])
        if route[old] != new or not is_majority:
            moves += 1
    return moves


def assignment_settled(moves: list[int], allowed: float) -> bool:
    """Say whether, on average, at most `allowed` nodes moved in each of the last iterations."""
    return (
        len(moves) > CALM_ITERATIONS and sum(moves[-CALM_ITERATIONS:]) <= allowed * CALM_ITERATIONS
    )


def limit_reached(moves: list[int], chaos: float) -> bool:
    """Say whether MCL's assignment is final. At low inflation it rests long before that."""
    return len(moves) > 1 and moves[-1] == 0 and chaos < NO_CHAOS
