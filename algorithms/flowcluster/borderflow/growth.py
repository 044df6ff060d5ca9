"""Growing one set by BorderFlow's rule, with every sum kept up to date as nodes join.

Weights are whole numbers, so that ties are exact and do not depend on the order of joining.
The state is two plain arrays, which cost far less than a tuple to pass from Python at each step.
"""

import numpy as np

from flowcluster.arrays import Longs, Nodes
from flowcluster.runtime.jit import compiled, compiled_in_place

# Columns of the state, by node.
DEGREE, KEY, INSIDE, TIE, OPEN, LAST_OPEN, CLOSES = range(7)
# TIE is its weight to the set. A member has OPEN neighbours outside, and LAST_OPEN is the XOR of
# their numbers. CLOSES is the degree of the members that would leave the border if it joined.

# Rows of the lists. The first of TOTALS holds the numbers below.
MEMBERS, FRONTIER, CHOSEN, TOTALS = range(4)
SIZE, KEPT, FRONTIER_SIZE, INNER, CUT, SET_KEY = range(6)


def new_state(degrees: Longs) -> tuple[Longs, Longs]:
    state = np.zeros((degrees.size, 7), np.int64)
    state[:, DEGREE] = degrees
    state[:, KEY] = np.random.default_rng(0).integers(2**63, size=degrees.size)
    return state, np.zeros((4, degrees.size + 6), np.int64)


@compiled_in_place
def begin(starts: Longs, rows: Nodes, weights: Longs, state: Longs, lists: Longs, seed: int) -> int:
    """Start again from one node. Returns the set's key."""
    for row, count in ((MEMBERS, lists[TOTALS, SIZE]), (FRONTIER, lists[TOTALS, FRONTIER_SIZE])):
        for place in range(count):
            for column in range(INSIDE, CLOSES + 1):
                state[lists[row, place], column] = 0
    for total in range(6):
        lists[TOTALS, total] = 0
    _join(starts, rows, weights, state, lists, seed)
    lists[TOTALS, KEPT] = 1
    return int(lists[TOTALS, SET_KEY])


@compiled_in_place
def grow(
    starts: Longs, rows: Nodes, weights: Longs, state: Longs, lists: Longs, heuristic: bool
) -> int:
    """Add the best candidates. Returns the new key, or -1 if the first KEPT members are final."""
    inner, cut = lists[TOTALS, INNER], lists[TOTALS, CUT]
    best, count, waiting = -np.inf, 0, 0
    for place in range(lists[TOTALS, FRONTIER_SIZE]):
        node = lists[FRONTIER, place]
        if state[node, INSIDE]:
            continue
        lists[FRONTIER, waiting] = node
        waiting += 1
        tie = state[node, TIE]
        outward = state[node, DEGREE] - tie
        if heuristic:
            value = -outward / tie
        else:
            gained = tie * (2 if outward else 1) - state[node, CLOSES]
            value = _ratio(inner + gained, cut - tie + outward)
        if value > best:
            best, count = value, 0
        if value == best:
            lists[CHOSEN, count] = node
            count += 1
    lists[TOTALS, FRONTIER_SIZE] = waiting
    if count > 1:
        count = _most_tied_to_the_frontier(starts, rows, weights, state, lists[CHOSEN, :count])
    for place in range(count):
        _join(starts, rows, weights, state, lists, lists[CHOSEN, place])
    if count == 0 or _ratio(lists[TOTALS, INNER], lists[TOTALS, CUT]) < _ratio(inner, cut):
        return -1
    lists[TOTALS, KEPT] = lists[TOTALS, SIZE]
    return int(lists[TOTALS, SET_KEY])


@compiled_in_place
def _ratio(inner: int, cut: int) -> float:
    """The border flow ratio. Nothing flows out of a whole component."""
    return inner / cut if cut else np.inf


@compiled_in_place
def _most_tied_to_the_frontier(
    starts: Longs, rows: Nodes, weights: Longs, state: Longs, chosen: Longs
) -> int:
    most, count = -1, 0
    for place in range(chosen.size):
        node, total = chosen[place], 0
        for at in range(starts[node], starts[node + 1]):
            if state[rows[at], TIE] and not state[rows[at], INSIDE]:
                total += weights[at]
        if total > most:
            most, count = total, 0
        if total == most:
            chosen[count] = node
            count += 1
    return count


@compiled_in_place
def _join(
    starts: Longs, rows: Nodes, weights: Longs, state: Longs, lists: Longs, node: int
) -> None:
    totals, tie = lists[TOTALS], state[node, TIE]
    lists[MEMBERS, totals[SIZE]], state[node, INSIDE] = node, 1
    totals[SIZE] += 1
    totals[SET_KEY] ^= state[node, KEY]
    totals[CUT] += state[node, DEGREE] - 2 * tie
    totals[INNER] += tie * (2 if state[node, DEGREE] > tie else 1) - state[node, CLOSES]
    for at in range(starts[node], starts[node + 1]):
        other = rows[at]
        if state[other, INSIDE]:
            state[other, OPEN] -= 1
            state[other, LAST_OPEN] ^= node
            if state[other, OPEN] == 1:
                state[state[other, LAST_OPEN], CLOSES] += state[other, DEGREE]
            continue
        if not state[other, TIE]:
            lists[FRONTIER, totals[FRONTIER_SIZE]] = other
            totals[FRONTIER_SIZE] += 1
        state[other, TIE] += weights[at]
        state[node, OPEN] += 1
        state[node, LAST_OPEN] ^= other
    if state[node, OPEN] == 1:
        state[state[node, LAST_OPEN], CLOSES] += state[node, DEGREE]


@compiled
def hardened(starts: Longs, rows: Nodes, weights: Longs, bounds: Longs, members: Nodes) -> Longs:
    """For each node, the set with most weight to it for its size; the last of equals; or -1."""
    size = starts.size - 1
    owner, latest, best = np.full(size, -1), np.full(size, -1), np.zeros(size)
    for number in range(bounds.size - 1):
        nodes = members[bounds[number] : bounds[number + 1]]
        for node in nodes:
            latest[node] = number
        for node in nodes:
            tie = 0
            for at in range(starts[node], starts[node + 1]):
                tie += weights[at] * (latest[rows[at]] == number)
            if tie / nodes.size >= best[node]:
                owner[node], best[node] = number, tie / nodes.size
    return owner
