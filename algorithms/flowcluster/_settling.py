"""When a run may stop."""

import numpy as np

from flowcluster._arrays import Nodes

# The assignment often holds still for an iteration or two while flow builds up behind it.
CALM_ITERATIONS = 5
# Below this, the columns of MCL are even to well within the kernel's tie margin.
NO_CHAOS = 1e-9


def count_moves(before: Nodes, after: Nodes) -> int:
    """How many nodes changed cluster, given each node's leader before and after a step.

    Under balance, two near-equal leaders can swap places for ever while their followers stay
    together. So followers who are most of both the old group and the new one have not moved.
    """
    size = before.size
    changed = np.flatnonzero(before != after)
    routes, travellers = np.unique(
        before[changed].astype(np.int64) * size + after[changed], return_counts=True
    )
    larger_group = np.maximum(
        np.bincount(before)[routes // size], np.bincount(after)[routes % size]
    )
    return int(travellers[2 * travellers <= larger_group].sum())


def assignment_settled(moves: list[int], allowed: float) -> bool:
    """Whether, on average, no more than `allowed` nodes moved in each of the last iterations."""
    return (
        len(moves) > CALM_ITERATIONS and sum(moves[-CALM_ITERATIONS:]) <= allowed * CALM_ITERATIONS
    )


def limit_reached(moves: list[int], chaos: float) -> bool:
    """Whether MCL's assignment is final. At low inflation it rests long before that."""
    return len(moves) > 1 and moves[-1] == 0 and chaos < NO_CHAOS
