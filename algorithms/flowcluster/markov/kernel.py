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

    names: Nodes
    """By node: the caller's number for it, which settles ties."""
    drift: Floats
    """By column: how far its inputs have moved since it was last computed."""
    change: Floats
    """By column: the share of its flow that the step moved."""
    history: Nodes
    """By column, three numbers: the names of its leader and its former one, and its returns."""
    chaos: Floats
    """By column: its largest entry less the sum of its squares. Zero if it is even."""


class Scratch(NamedTuple):
    """One thread's working space: the only place where a column exists unpruned."""

    mass: Longs
    """By row, in fixed point: what this thread's columns add."""
    rows: Nodes
    shares: Floats
    sums: Longs
    touched: Nodes
    spare: Floats
    places: Nodes
    """By row: its place in the last column that held it."""

    @classmethod
    def for_nodes(cls, size: int) -> "Scratch":
        # Zeros, which take no memory until a long column reaches them.
        kinds = (np.int64, np.int32, np.float64, np.int64, np.int32, np.float64, np.int32)
        return cls._make(np.zeros(size + 1, kind) for kind in kinds)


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
    """Columns first:last of prune(inflate(flow * walk^(expansion - 1))), one at a time.

    Returns their starts, rows and values. A column begins with its leader, its largest entry.
    """
    room = flow.starts[last] - flow.starts[first] + 4 * (last - first)
    starts = np.zeros(last - first + 1, np.int64)
    rows, values = np.empty(room, np.int32), np.empty(room)
    column = first
    while True:
        block = Columns(starts, rows, values)
        column = _fill(block, first, column, flow, walk, pruning, scratch, stats)
        if column == last:
            return starts, rows[: starts[-1]], values[: starts[-1]]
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
    """Fill a block that begins at column `first`, from `column` on. Returns where it stopped."""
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
            _copy(flow, flow.starts[column], flow.starts[end], block, used, scratch.mass)
            column = end
            continue
        count = _compute(column, flow, walk, pruning, scratch, stats.names)
        if used + count > block.rows.size:
            return column
        block.starts[column - first + 1] = used + count
        _store(column, count, block, used, flow, scratch, stats)
        _freeze_if_oscillating(column, stats.names[block.rows[used]], stats, pruning.max_returns)
        column += 1
    return column


@inlined
def _copy(flow: Columns, start: int, end: int, block: Columns, used: int, mass: Longs) -> None:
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
    names: Nodes,
) -> int:
    """Leave a pruned column in the scratch rows and shares, its largest as 1. Says how long."""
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
        count = _keep_largest(count, scratch, names, pruning.keep)
    return count


@inlined
def _accumulate(
    matrix: Columns, sources: Nodes, weights: Floats, scratch: Scratch
) -> tuple[int, int]:
    """Add up weighted columns in the sums. Returns how many rows that touched, and the largest."""
    starts, rows, values = matrix
    sums, touched = scratch.sums, scratch.touched
    found, largest = index(0), 0
    for term in range(index(sources.size)):
        source, scale = index(sources[term]), weights[term] * ONE
        for at in range(index(starts[source]), index(starts[source + index(1)])):
            short_loop()
            row = np.uint32(rows[at])
            before = sums[row]
            # No branch: the slot is overwritten unless the row is new. The low bit marks it seen.
            touched[found] = row
            found += index(before == 0)
            sums[row] = after = before + (int(scale * values[at]) | 1)
            largest = max(largest, after)
    return np.int64(found), largest  # type: ignore[return-value]


@inlined
def _inflate_and_prune(
    count: int, largest: int, scratch: Scratch, pruning: PruningParameters
) -> int:
    """Move the sums that pass the threshold to the rows and shares, the largest as 1."""
    rows, shares, sums = scratch.rows, scratch.shares, scratch.sums
    # Scaling the largest entry to 1 keeps a high inflation from flushing the column to zero.
    # It is rounded up, so that the largest comes out as exactly 1.
    scale, unit, floor = (1 + 2.0**-50) / largest, unit_for(count), max(pruning.threshold, TINY)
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
    floor, candidates, kept = min(pruning.threshold / unit * total, 1.0), kept, index(0)
    for at in range(candidates):
        short_loop()
        share = shares[at]
        rows[kept], shares[kept] = rows[at], share
        kept += index(share >= floor)
    return np.int64(kept)  # type: ignore[return-value]


@inlined
def unit_for(count: int) -> float:
    """1.0 in fixed point, for a sum of this many numbers up to 1."""
    return 2.0**46 if count <= 2**16 else MASS_ONE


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
    rows, shares, places, unit = scratch.rows, scratch.shares, scratch.places, unit_for(count)
    total, squares, leader = 0, 0, 2**62
    for at in range(index(count)):
        short_loop()
        total += int(shares[at] * unit)
        squares += int(shares[at] * shares[at] * unit)
        key = np.int64(stats.names[np.uint32(rows[at])]) << 31 | np.int64(at)
        leader = min(leader, key | np.int64(shares[at] < TIED) << 62)  # type: ignore[assignment]
    place = index(leader & (2**31 - 1))
    rows[0], rows[place], shares[0], shares[place] = rows[place], rows[0], shares[place], shares[0]
    largest = unit / total
    for at in range(index(count)):
        short_loop()
        row, value = np.uint32(rows[at]), shares[at] * largest
        block.rows[index(used) + at], block.values[index(used) + at] = row, value
        scratch.mass[row] += int(value * MASS_ONE)
        places[row] = at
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
    """All columns step at once, so two sides that read each other can swap leaders for ever.

    Each stops at the lower-numbered of its two, which puts both sides under the same one.
    """
    last, former, returns = stats.history[column]
    if leader != last:
        returns += leader == former
        stats.history[column, 0], stats.history[column, 1] = leader, last
        stats.history[column, 2] = returns
        if returns >= max_returns and leader < last:
            stats.drift[column] = -np.inf


@compiled_in_place
def _keep_largest(count: int, scratch: Scratch, names: Nodes, keep: int) -> int:
    """Keep at most `keep` entries of a column whose largest is 1.

    Entries that tie at the cut all go, so that no sibling is favoured for its number. Only if
    that would leave nothing do the lowest-numbered stay.
    """
    rows, shares, spare = scratch.rows, scratch.shares, scratch.spare
    for at in range(count):
        spare[at] = shares[at]
    cut = _ranked(spare, count, keep)
    last_name = -1.0
    if cut == 1.0:
        for at in range(count):
            spare[at] = -names[rows[at]] if shares[at] == 1.0 else -np.inf
        last_name = -_ranked(spare, count, keep - 1)
    kept = 0
    for at in range(count):
        row, share = rows[at], shares[at]
        rows[kept], shares[kept] = row, share
        kept += (share > cut) | ((share == cut) & (names[row] <= last_name))
    return kept


@compiled_in_place
def _ranked(values: Floats, count: int, rank: int) -> float:
    """The value that a falling sort of values[:count] would put at `rank`. Reorders them."""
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
