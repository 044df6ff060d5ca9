"""The compiled step of Markov clustering, on a range of columns at a time.

Every sum is taken in fixed point. Integer addition is associative, so no result depends on the
order of a column's entries, on how columns are shared among threads, or on how nodes are numbered,
and nodes that mirror each other keep exactly equal flow.

Indices are cast to unsigned in the inner loops, which spares Numba's test for a negative one.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Columns, Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled, compiled_in_place, inlined, short_loop

# 1.0 in fixed point, for sums of shares. One spare bit absorbs rounding.
ONE = 2.0**62
# 1.0 in fixed point, for sums that can reach the number of nodes (below 2**31).
MASS_ONE = 2.0**31
# Attractors that share flow only approach equal shares. This close to the largest is a tie.
TIED = 1 - 1e-6
# What underflows to less than this is dropped even with pruning off.
TINY = 1e-300
# Scales by a hair more than 1, so that a column's largest entry comes out as exactly 1.
_ROUND_UP = 1 + 2.0**-50
# 1.0 in fixed point for a sum of up to _SHORT_SUM shares, which then still fits in 62 bits.
_SHORT_SUM_ONE, _SHORT_SUM = 2.0**46, 2**16
# A block starts with room for this many more entries a column than it had.
_ROOM_TO_GROW = 4
# A column's leader is the entry with the least key. From the top, a key has a bit that is set
# unless the entry ties for largest, then the node's number, and then the entry's place.
_PLACE_BITS, _NOT_TIED_BIT = 31, 62

# The three numbers of a column's history, and their values before the first step.
_LEADER, _FORMER_LEADER, _RETURNS = range(3)
NO_HISTORY = (-1, -1, 0)


class PruningParameters(NamedTuple):
    """The options that shape a step."""

    expansion: int
    inflation: float
    threshold: float
    keep: int
    skip_tolerance: float
    """A column is skipped while its drift is below this."""
    max_returns: int
    """A column is frozen once it has gone back to its former leader this often."""


class ColumnStats(NamedTuple):
    """What a step reads and records beside the columns."""

    numbers: Nodes
    """The caller's number for each node, which settles ties."""
    drift: Floats
    """How far each column's inputs have moved since it was last computed."""
    change: Floats
    """The share of each column's flow that the step moved."""
    history: Nodes
    """The numbers of each column's leader and its former one, and how often it went back."""
    chaos: Floats
    """Each column's largest entry less the sum of its squares. It is zero for an even column."""


class Scratch(NamedTuple):
    """One thread's working space: the only place where a column exists unpruned."""

    mass: Longs
    """What this thread's columns add to each row, in fixed point."""
    rows: Nodes
    """The rows of the column being computed, whose values are the `shares`."""
    shares: Floats
    sums: Longs
    """The column before it is inflated and pruned, by row and in fixed point."""
    touched: Nodes
    """The rows whose sums are not zero."""
    spare: Floats
    places: Nodes
    """Each row's place in the last column that held it."""

    @classmethod
    def for_nodes(cls, size: int) -> "Scratch":
        """Make the working space for a graph of that many nodes."""
        # Zeros, which take no memory until a long column reaches them.
        return cls(
            mass=np.zeros(size + 1, np.int64),
            rows=np.zeros(size + 1, np.int32),
            shares=np.zeros(size + 1),
            sums=np.zeros(size + 1, np.int64),
            touched=np.zeros(size + 1, np.int32),
            spare=np.zeros(size + 1),
            places=np.zeros(size + 1, np.int32),
        )


@compiled
def step(
    first: int,
    last: int,
    flow: Columns,
    walk: Columns,
    pruning: PruningParameters,
    scratch: Scratch,
    stats: ColumnStats,
) -> tuple[Longs, Nodes, Floats]:
    """Compute columns first:last of prune(inflate(flow * walk^(expansion - 1))).

    Returns their starts, rows and values. A column begins with its leader, its largest entry.
    """
    room = flow.starts[last] - flow.starts[first] + _ROOM_TO_GROW * (last - first)
    starts = np.zeros(last - first + 1, np.int64)
    rows, values = np.empty(room, np.int32), np.empty(room)
    column = first
    while True:
        block = Columns(starts, rows, values)
        column = _fill(
            block,
            first,
            column,
            flow=flow,
            walk=walk,
            pruning=pruning,
            scratch=scratch,
            stats=stats,
        )
        if column == last:
            return starts, rows[: starts[-1]], values[: starts[-1]]
        # The block is full, so it is doubled.
        rows, values = np.empty(2 * rows.size, np.int32), np.empty(2 * rows.size)
        for at in range(starts[column - first]):
            rows[at], values[at] = block.rows[at], block.values[at]


@compiled_in_place
def _fill(
    block: Columns,
    first: int,
    column: int,
    flow: Columns,
    walk: Columns,
    pruning: PruningParameters,
    scratch: Scratch,
    stats: ColumnStats,
) -> int:
    """Fill a block from `column` on, and return the column at which it ended or was full.

    The block begins at column `first`. Columns that have drifted little are copied as they are.
    """
    last = first + block.starts.size - 1
    while column < last:
        used, end = block.starts[column - first], column
        while end < last and stats.drift[end] < pruning.skip_tolerance:
            block.starts[end - first + 1] = used + flow.starts[end + 1] - flow.starts[column]
            stats.change[end] = 0.0
            end += 1
        if end > column:
            if block.starts[end - first] > block.rows.size:
                return column
            _copy(flow, column, end, block=block, used=used, mass=scratch.mass)
            column = end
            continue
        count = _compute(
            column, flow, walk, pruning=pruning, scratch=scratch, numbers=stats.numbers
        )
        if used + count > block.rows.size:
            return column
        block.starts[column - first + 1] = used + count
        _store(column, count, block=block, used=used, flow=flow, scratch=scratch, stats=stats)
        _freeze_if_oscillating(column, stats.numbers[block.rows[used]], stats, pruning.max_returns)
        column += 1
    return column


@inlined
def _copy(flow: Columns, first: int, last: int, block: Columns, used: int, mass: Longs) -> None:
    """Copy columns first:last into the block, after its `used` entries, and add their mass."""
    start, end = flow.starts[first], flow.starts[last]
    for at in range(index(end - start)):
        row, value = flow.rows[index(start) + at], flow.values[index(start) + at]
        block.rows[index(used) + at], block.values[index(used) + at] = row, value
        mass[np.uint32(row)] += int(value * MASS_ONE)


@inlined
def _compute(
    column: int,
    flow: Columns,
    walk: Columns,
    pruning: PruningParameters,
    scratch: Scratch,
    numbers: Nodes,
) -> int:
    """Leave a pruned column in the scratch space, its largest as 1, and return its length."""
    start, end = walk.starts[column], walk.starts[column + 1]
    sources, weights = walk.rows[start:end], walk.values[start:end]
    for _ in range(pruning.expansion - 2):
        count, _ = _accumulate(walk, sources, weights, scratch)
        for at in range(count):
            row = scratch.touched[at]
            scratch.rows[at], scratch.shares[at] = row, scratch.sums[row] / ONE
            scratch.sums[row] = 0
        sources, weights = scratch.rows[:count], scratch.shares[:count]
    count, largest = _accumulate(flow, sources, weights, scratch)
    count = _inflate_and_prune(count, largest, scratch, pruning)
    if 0 < pruning.keep < count:
        count = _keep_largest(count, scratch, numbers, pruning.keep)
    return count


@inlined
def _accumulate(
    matrix: Columns, sources: Nodes, weights: Floats, scratch: Scratch
) -> tuple[int, int]:
    """Add weighted columns to the sums, and return the rows touched and the largest sum."""
    starts, rows, values = matrix
    sums, touched = scratch.sums, scratch.touched
    touched_count, largest = index(0), 0
    for term in range(index(sources.size)):
        source, scale = index(sources[term]), weights[term] * ONE
        for at in range(index(starts[source]), index(starts[source + index(1)])):
            short_loop()
            row = np.uint32(rows[at])
            before = sums[row]
            # No branch: the slot is overwritten unless the row is new. The low bit marks it seen.
            touched[touched_count] = row
            touched_count += index(before == 0)
            sums[row] = after = before + (int(scale * values[at]) | 1)
            largest = max(largest, after)
    return np.int64(touched_count), largest  # type: ignore[return-value]


@inlined
def _inflate_and_prune(
    count: int, largest: int, scratch: Scratch, pruning: PruningParameters
) -> int:
    """Move the sums that pass the threshold to the rows and shares, and count them."""
    rows, shares, sums = scratch.rows, scratch.shares, scratch.sums
    # Scaling the largest entry to 1 keeps a high inflation from flushing the column to zero.
    scale = _ROUND_UP / largest
    unit, floor = unit_for(count), max(pruning.threshold, TINY)
    total, kept = 0, index(0)
    for at in range(index(count)):
        short_loop()
        row = np.uint32(scratch.touched[at])
        share = min(sums[row] * scale, 1.0)
        sums[row] = 0
        share = share * share if pruning.inflation == 2.0 else share**pruning.inflation
        total += int(share * unit)
        # The sum is at least 1, so most of what will fail can go before it is known.
        rows[kept], shares[kept] = row, share
        kept += index(share >= floor)
    floor = min(pruning.threshold / unit * total, 1.0)
    candidates, kept = kept, index(0)
    for at in range(candidates):
        short_loop()
        share = shares[at]
        rows[kept], shares[kept] = rows[at], share
        kept += index(share >= floor)
    return np.int64(kept)  # type: ignore[return-value]


@inlined
def unit_for(count: int) -> float:
    """Return 1.0 in fixed point, for a sum of this many numbers up to 1."""
    return _SHORT_SUM_ONE if count <= _SHORT_SUM else MASS_ONE


@inlined
def _store(
    column: int,
    count: int,
    block: Columns,
    used: int,
    flow: Columns,
    scratch: Scratch,
    stats: ColumnStats,
) -> None:
    """Normalise the scratch column, write it out, and note its outcome."""
    rows, shares, places = scratch.rows, scratch.shares, scratch.places
    unit = unit_for(count)
    total, squares, least_key = 0, 0, 2**_NOT_TIED_BIT
    for at in range(index(count)):
        short_loop()
        total += int(shares[at] * unit)
        squares += int(shares[at] * shares[at] * unit)
        key = np.int64(stats.numbers[np.uint32(rows[at])]) << _PLACE_BITS | np.int64(at)
        key |= np.int64(shares[at] < TIED) << _NOT_TIED_BIT
        least_key = min(least_key, key)
    leader = index(least_key & (2**_PLACE_BITS - 1))
    rows[0], rows[leader] = rows[leader], rows[0]
    shares[0], shares[leader] = shares[leader], shares[0]
    largest = unit / total
    for at in range(index(count)):
        short_loop()
        row, value = np.uint32(rows[at]), shares[at] * largest
        block.rows[index(used) + at], block.values[index(used) + at] = row, value
        scratch.mass[row] += int(value * MASS_ONE)
        places[row] = at
    # How much of the column's old flow goes where it did.
    stayed = 0
    for at in range(index(flow.starts[column]), index(flow.starts[column + 1])):
        short_loop()
        now = np.uint32(min(places[np.uint32(flow.rows[at])], count - 1))
        overlap = int(min(flow.values[at], shares[now] * largest) * MASS_ONE)
        stayed += overlap * (rows[now] == flow.rows[at])
    stats.drift[column], stats.change[column] = 0.0, 1 - stayed / MASS_ONE
    stats.chaos[column] = largest * largest * (total - squares) / unit


@inlined
def _freeze_if_oscillating(column: int, leader: int, stats: ColumnStats, max_returns: int) -> None:
    """Stop computing a column that keeps going back to its former leader.

    All columns step at once, so two sides that read each other can swap leaders for ever. Each
    stops at the lower-numbered of its two, which puts both sides under the same one.
    """
    history = stats.history
    last_leader = history[column, _LEADER]
    if leader != last_leader:
        if leader == history[column, _FORMER_LEADER]:
            history[column, _RETURNS] += 1
        history[column, _LEADER], history[column, _FORMER_LEADER] = leader, last_leader
        if history[column, _RETURNS] >= max_returns and leader < last_leader:
            stats.drift[column] = -np.inf


@compiled_in_place
def _keep_largest(count: int, scratch: Scratch, numbers: Nodes, keep: int) -> int:
    """Keep at most `keep` entries of a column whose largest is 1.

    Entries that tie at the cut all go, so that no sibling is favoured for its number. Only if
    that would leave nothing do the lowest-numbered stay.
    """
    rows, shares, spare = scratch.rows, scratch.shares, scratch.spare
    for at in range(count):
        spare[at] = shares[at]
    cut = _quickselect(spare, count, keep)
    last_number = -1.0
    if cut == 1.0:
        for at in range(count):
            spare[at] = -numbers[rows[at]] if shares[at] == 1.0 else -np.inf
        last_number = -_quickselect(spare, count, keep - 1)
    kept = 0
    for at in range(count):
        row, share = rows[at], shares[at]
        rows[kept], shares[kept] = row, share
        kept += (share > cut) | ((share == cut) & (numbers[row] <= last_number))
    return kept


@compiled_in_place
def _quickselect(values: Floats, count: int, rank: int) -> float:
    """Return the value that a falling sort of values[:count] puts at `rank`, reordering them."""
    low, high = 0, count - 1
    while low < high:
        pivot = values[(low + high) // 2]
        left, right = low, high
        while left <= right:
            while values[left] > pivot:
                left += 1
            while values[right] < pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left += 1
                right -= 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return float(values[rank])
