"""The compiled arithmetic of Markov clustering, on a range of columns at a time.

Every sum is taken in fixed point. Integer addition is associative, so no result depends on the
order of a column's entries, on how columns are shared among threads, or on how nodes are numbered,
and nodes that mirror each other keep exactly equal flow.

Indices are cast to unsigned in the inner loops, which spares Numba's test for a negative one.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from flowcluster._arrays import Columns, Floats, Longs, Nodes
from flowcluster._jit import compiled, compiled_in_place

# 1.0 in fixed point, for sums of shares. One spare bit absorbs rounding.
ONE = 2.0**62
# 1.0 in fixed point, for sums that can reach the number of nodes (below 2**31).
MASS_ONE = 2.0**31
# Attractors that share flow only approach equal shares. This close to the largest is a tie.
TIED = 1 - 1e-6
# What underflows to less than this is dropped even with pruning off.
TINY = 1e-300


class Rule(NamedTuple):
    """The options that shape a step."""

    expansion: int
    inflation: float
    threshold: float
    keep: int


class Outcome(NamedTuple):
    """What a step notes beside the new columns."""

    mass: Longs
    """By row, in fixed point. It is added to, so each thread needs its own."""
    leaders: Nodes
    """By column: the row of its largest entry."""
    chaos: Floats
    """By column: its largest entry less the sum of its squares. Zero if it is even."""


class Scratch(NamedTuple):
    """One thread's working space: the only place where a column exists unpruned."""

    rows: Nodes
    shares: Floats
    sums: Longs
    touched: Nodes
    spare: Floats

    @classmethod
    def for_nodes(cls, size: int) -> "Scratch":
        rows, touched = np.empty(size, np.int32), np.empty(size + 1, np.int32)
        return cls(rows, np.empty(size), np.zeros(size, np.int64), touched, np.empty(size))


@compiled
def step(
    first: int, last: int, flow: Columns, walk: Columns, rule: Rule, scratch: Scratch, out: Outcome
) -> tuple[Longs, Nodes, Floats]:
    """Columns first:last of prune(inflate(flow * walk^(expansion - 1))), one at a time.

    Returns their lengths, rows and values.
    """
    room = flow.starts[last] - flow.starts[first] + 4 * (last - first)
    starts = np.zeros(last - first + 1, np.int64)
    rows, values = np.empty(room, np.int32), np.empty(room)
    column = first
    while True:
        column = _fill(Columns(starts, rows, values), first, column, flow, walk, rule, scratch, out)
        if column == last:
            return starts[1:] - starts[:-1], rows[: starts[-1]], values[: starts[-1]]
        rows = np.concatenate((rows, np.empty(rows.size, np.int32)))
        values = np.concatenate((values, np.empty(values.size)))


@compiled_in_place
def _fill(
    block: Columns,
    first: int,
    resume: int,
    flow: Columns,
    walk: Columns,
    rule: Rule,
    scratch: Scratch,
    out: Outcome,
) -> int:
    """Fill a block that begins at column `first`, from `resume` on. Returns where it stopped."""
    rows, shares, sums, touched, spare = scratch
    last = first + block.starts.size - 1
    for column in range(resume, last):
        start, end = walk.starts[column], walk.starts[column + 1]
        sources, weights = walk.rows[start:end], walk.values[start:end]
        for _ in range(rule.expansion - 2):
            count = _accumulate(walk, sources, weights, sums, touched)
            for at in range(count):
                rows[at], shares[at] = touched[at], sums[touched[at]] / ONE
                sums[touched[at]] = 0
            sources, weights = rows[:count], shares[:count]
        count = _accumulate(flow, sources, weights, sums, touched)
        count = _inflate_and_prune(count, sums, touched, rows, shares, rule)
        if 0 < rule.keep < count:
            count = _keep_largest(count, rows, shares, spare, rule.keep)
        used = block.starts[column - first]
        if used + count > block.rows.size:
            return column
        block.starts[column - first + 1] = used + count
        _store(column, rows[:count], shares, block.rows[used:], block.values[used:], out)
    return int(last)


@compiled_in_place
def _accumulate(
    matrix: Columns, sources: Nodes, weights: Floats, sums: Longs, touched: Nodes
) -> int:
    """Add up weighted columns of `matrix` in `sums`. Returns how many rows are in `touched`."""
    starts, rows, values = matrix
    found = index(0)
    for term in range(sources.size):
        source, scale = index(sources[term]), weights[term] * ONE
        for at in range(index(starts[source]), index(starts[source + index(1)])):
            row = np.uint32(rows[at])
            before = sums[row]
            # No branch: the slot is overwritten unless the row is new. The low bit marks it seen.
            touched[found] = row
            found += index(before == 0)
            sums[row] = before + (int(scale * values[at]) | 1)
    return np.int64(found)  # type: ignore[return-value]


@compiled_in_place
def _inflate_and_prune(
    count: int, sums: Longs, touched: Nodes, rows: Nodes, shares: Floats, rule: Rule
) -> int:
    """Move the entries that pass the threshold from `sums` to (rows, shares), the largest as 1."""
    largest = 0
    for at in range(index(count)):
        largest = max(largest, sums[np.uint32(touched[at])])
    # Scaling the largest entry to 1 keeps a high inflation from flushing the column to zero.
    scale, unit, floor = 1.0 / largest, ONE / count, max(rule.threshold, TINY)
    total, kept = 0, index(0)
    for at in range(index(count)):
        row = np.uint32(touched[at])
        share = 1.0 if sums[row] == largest else min(sums[row] * scale, 1.0)
        sums[row] = 0
        share = share * share if rule.inflation == 2.0 else share**rule.inflation
        total += int(share * unit)
        # The sum is at least 1, so most of what will fail can go before it is known.
        rows[kept], shares[kept] = row, share
        kept += index(share >= floor)
    floor, candidates, kept = min(rule.threshold * total / unit, 1.0), kept, index(0)
    for at in range(candidates):
        share = shares[at]
        rows[kept], shares[kept] = rows[at], share
        kept += index(share >= floor)
    return np.int64(kept)  # type: ignore[return-value]


@compiled_in_place
def _store(
    column: int, rows: Nodes, shares: Floats, out_rows: Nodes, out_values: Floats, out: Outcome
) -> None:
    """Normalise a column whose largest entry is 1, write it out, and note its outcome."""
    unit = ONE / rows.size
    total, squares, leader = 0, 0, 2**31
    for at in range(index(rows.size)):
        total += int(shares[at] * unit)
        squares += int(shares[at] * shares[at] * unit)
        leader = min(leader, rows[at] if shares[at] >= TIED else leader)
    largest = unit / total
    for at in range(index(rows.size)):
        out_rows[at], out_values[at] = rows[at], shares[at] * largest
        out.mass[np.uint32(rows[at])] += int(shares[at] * largest * MASS_ONE)
    out.leaders[column] = leader
    out.chaos[column] = largest * (total - squares) / total


@compiled_in_place
def _keep_largest(count: int, rows: Nodes, shares: Floats, spare: Floats, keep: int) -> int:
    """Keep at most `keep` entries of a column whose largest is 1.

    Entries that tie at the cut all go, so that no sibling is favoured for its number. Only if
    that would leave nothing do the lowest-numbered stay.
    """
    for at in range(count):
        spare[at] = shares[at]
    cut = _ranked(spare, count, keep)
    last_row = -1.0
    if cut == 1.0:
        for at in range(count):
            spare[at] = -rows[at] if shares[at] == 1.0 else -np.inf
        last_row = -_ranked(spare, count, keep - 1)
    kept = 0
    for at in range(count):
        row, share = rows[at], shares[at]
        rows[kept], shares[kept] = row, share
        kept += (share > cut) | ((share == cut) & (row <= last_row))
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


@compiled_in_place
def normalise(first: int, last: int, matrix: Columns, penalty: Floats, out: Floats) -> None:
    """Columns first:last of normalise(diag(penalty) * matrix), as values for the same rows."""
    starts, rows, values = matrix
    for column in range(first, last):
        entries = range(index(starts[column]), index(starts[column + 1]))
        largest = 0.0
        for at in entries:
            out[at] = values[at] * penalty[np.uint32(rows[at])]
            largest = max(largest, out[at])
        unit = ONE / (starts[column + 1] - starts[column])
        total = 0
        for at in entries:
            out[at] /= largest
            total += int(out[at] * unit)
        scale = unit / total
        for at in entries:
            out[at] *= scale


@compiled_in_place
def propensity(
    first: int, last: int, flow: Columns, mass: Longs, power: float, out: Floats
) -> None:
    """For columns first:last, the mean mass of the nodes that each one flows to, to a power."""
    starts, rows, values = flow
    for column in range(first, last):
        total = 1  # Never zero, since it is raised to a negative power.
        for at in range(index(starts[column]), index(starts[column + 1])):
            total += int(values[at] * mass[np.uint32(rows[at])])
        mean = total / MASS_ONE
        out[column] = 1 / np.sqrt(mean) if power == -0.5 else mean**power
