"""Growing one set by BorderFlow's rule, with every sum kept up to date as nodes join.

Weights are whole numbers, so that ties are exact and do not depend on the order of joining.
The state is two plain arrays, which cost far less than a tuple to pass from Python at each step.
"""

import numpy as np

from flowcluster.arrays import Longs, Nodes
from flowcluster.runtime.jit import compiled, compiled_in_place

# The columns of `state`, which has a row for each node.
DEGREE = 0
KEY = 1  # A random number. A set's key is the XOR of its members' keys.
INSIDE = 2  # 1 for a member of the set.
TIE = 3  # The weight of its edges to the set.
OPEN = 4  # For a member, how many of its neighbours are outside.
LAST_OPEN = 5  # The XOR of those neighbours' numbers, so the last one left can be read off.
CLOSES = 6  # The degree of the members that would leave the border if this node joined.
_STATE_COLUMNS = 7

# The rows of `lists`.
MEMBERS = 0
FRONTIER = 1  # Nodes outside the set that have an edge to it.
CHOSEN = 2  # The best candidates of the current step.
TOTALS = 3
_LIST_ROWS = 4

# The places in the row TOTALS.
SIZE = 0
KEPT = 1  # How many members the set had when its ratio last held.
FRONTIER_SIZE = 2
INNER = 3  # The flow from the border into the set.
CUT = 4  # The flow from the border out of the set.
SET_KEY = 5
_TOTAL_COUNT = 6

# What `grow` returns in place of a key, once the first KEPT members are the cluster.
FINISHED = -1


def new_state(degrees: Longs) -> tuple[Longs, Longs]:
    """Make the `state` and `lists` that the other functions work on."""
    state = np.zeros((degrees.size, _STATE_COLUMNS), np.int64)
    state[:, DEGREE] = degrees
    state[:, KEY] = np.random.default_rng(0).integers(2**63, size=degrees.size)
    return state, np.zeros((_LIST_ROWS, degrees.size + _TOTAL_COUNT), np.int64)


@compiled_in_place
def begin(starts: Longs, rows: Nodes, weights: Longs, state: Longs, lists: Longs, seed: int) -> int:
    """Start a new set from one node, and return its key."""
    for row, count in ((MEMBERS, lists[TOTALS, SIZE]), (FRONTIER, lists[TOTALS, FRONTIER_SIZE])):
        for place in range(count):
            for column in range(INSIDE, CLOSES + 1):
                state[lists[row, place], column] = 0
    for total in range(_TOTAL_COUNT):
        lists[TOTALS, total] = 0
    _join(starts, rows, weights, state, lists, node=seed)
    lists[TOTALS, KEPT] = 1
    return int(lists[TOTALS, SET_KEY])


@compiled_in_place
def grow(
    starts: Longs, rows: Nodes, weights: Longs, state: Longs, lists: Longs, heuristic: bool
) -> int:
    """Add the best candidates to the set, and return its new key or FINISHED."""
    inner, cut = lists[TOTALS, INNER], lists[TOTALS, CUT]
    best, chosen_count, frontier_size = -np.inf, 0, 0
    for place in range(lists[TOTALS, FRONTIER_SIZE]):
        node = lists[FRONTIER, place]
        if state[node, INSIDE]:
            continue
        lists[FRONTIER, frontier_size] = node
        frontier_size += 1
        tie = state[node, TIE]
        outward = state[node, DEGREE] - tie
        if heuristic:
            rating = -outward / tie
        else:
            gained = tie * (2 if outward else 1) - state[node, CLOSES]
            rating = _ratio(inner + gained, cut - tie + outward)
        if rating > best:
            best, chosen_count = rating, 0
        if rating == best:
            lists[CHOSEN, chosen_count] = node
            chosen_count += 1
    lists[TOTALS, FRONTIER_SIZE] = frontier_size
    if chosen_count > 1:
        chosen_count = _break_ties(starts, rows, weights, state, lists[CHOSEN, :chosen_count])
    for place in range(chosen_count):
        _join(starts, rows, weights, state, lists, node=lists[CHOSEN, place])
    has_worsened = _ratio(lists[TOTALS, INNER], lists[TOTALS, CUT]) < _ratio(inner, cut)
    if chosen_count == 0 or has_worsened:
        return FINISHED
    lists[TOTALS, KEPT] = lists[TOTALS, SIZE]
    return int(lists[TOTALS, SET_KEY])


@compiled_in_place
def _ratio(inner: int, cut: int) -> float:
    """Return the border flow ratio, which is infinite for a whole component."""
    return inner / cut if cut else np.inf


@compiled_in_place
def _break_ties(starts: Longs, rows: Nodes, weights: Longs, state: Longs, chosen: Longs) -> int:
    """Move the candidates with most weight to the frontier to the front, and count them."""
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
    """Add one node to the set, and update every sum."""
    totals, tie = lists[TOTALS], state[node, TIE]
    lists[MEMBERS, totals[SIZE]] = node
    state[node, INSIDE] = 1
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
def harden(starts: Longs, rows: Nodes, weights: Longs, bounds: Longs, members: Nodes) -> Longs:
    """Give each node to the set that has most weight to it for its size.

    Set i is `members[bounds[i]:bounds[i + 1]]`. Among equals the last wins, and a node in no set
    gets -1.
    """
    size = starts.size - 1
    owner, latest_set, best_share = np.full(size, -1), np.full(size, -1), np.zeros(size)
    for number in range(bounds.size - 1):
        nodes = members[bounds[number] : bounds[number + 1]]
        for node in nodes:
            latest_set[node] = number
        for node in nodes:
            tie = 0
            for at in range(starts[node], starts[node + 1]):
                if latest_set[rows[at]] == number:
                    tie += weights[at]
            if tie / nodes.size >= best_share[node]:
                owner[node], best_share[node] = number, tie / nodes.size
    return owner
