"""The compiled arithmetic of Markov clustering, on a range of columns at a time.

Every sum is taken in fixed point. Integer addition is associative, so no result depends on the
order of a column's entries, on how columns are shared among threads, or on how nodes are numbered,
and nodes that mirror each other keep exactly equal flow.
"""

from typing import NamedTuple

import numpy as np

from flowcluster._arrays import Columns, Floats, Longs, Nodes
from flowcluster._jit import compiled

# 1.0 in fixed point, for sums of shares. One spare bit absorbs rounding.
ONE = 2.0**62
# 1.0 in fixed point, for sums that can reach the number of nodes (below 2**31).
MASS_ONE = 2.0**31
# Attractors that share flow only approach equal shares. This close to the largest is a tie.
TIED = 1 - 1e-6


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
    first: int,
    last: int,
    flow: Columns,
    walk: Columns,
    expansion: int,
    inflation: float,
    threshold: float,
    keep: int,
    scratch: Scratch,
    mass: Longs,
    leaders: Nodes,
) -> tuple[Longs, Nodes, Floats, float]:
    """Columns first:last of prune(inflate(flow * walk^(expansion - 1))), one at a time.

    Adds the new columns to `mass`, and notes the row of each one's largest entry in `leaders`.
    Returns their lengths, rows and values, and the largest chaos among them.
    """
    rows, shares, sums, touched, spare = scratch
    lengths = np.empty(last - first, np.int64)
    out_rows = np.empty(flow.starts[last] - flow.starts[first] + 4 * (last - first), np.int32)
    out_values = np.empty(out_rows.size, np.float64)
    used = 0
    chaos = 0.0
    for column in range(first, last):
        start = walk.starts[column]
        count = walk.starts[column + 1] - start
        for at in range(count):
            rows[at] = walk.rows[start + at]
            shares[at] = walk.values[start + at]
        for _ in range(expansion - 2):
            count = _multiply(walk, count, rows, shares, sums, touched)
        count = _multiply(flow, count, rows, shares, sums, touched)
        count = _inflate_and_prune(count, rows, shares, spare, inflation, threshold, keep)

        if used + count > out_rows.size:
            out_rows = np.concatenate((out_rows, np.empty(used + count, np.int32)))
            out_values = np.concatenate((out_values, np.empty(used + count, np.float64)))
        largest, squares = 0.0, 0
        for at in range(count):
            row, share = rows[at], shares[at]
            out_rows[used + at] = row
            out_values[used + at] = share
            mass[row] += int(share * MASS_ONE)
            squares += int(share * share * ONE)
            largest = max(largest, share)
        leader = leaders.size
        for at in range(count):
            leader = min(leader, rows[at] if shares[at] >= largest * TIED else leader)
        used += count
        lengths[column - first] = count
        leaders[column] = leader
        chaos = max(chaos, largest - squares / ONE)
    return lengths, out_rows[:used], out_values[:used], chaos


@compiled
def _multiply(
    matrix: Columns, count: int, rows: Nodes, shares: Floats, sums: Longs, touched: Nodes
) -> int:
    """Replace the sparse column (rows, shares) by `matrix` times it. Returns its new length."""
    found = 0
    for term in range(count):
        source = rows[term]
        scale = shares[term] * ONE
        for at in range(matrix.starts[source], matrix.starts[source + 1]):
            row = matrix.rows[at]
            before = sums[row]
            # No branch: the slot is overwritten unless the row is new. The low bit marks it seen.
            touched[found] = row
            found += before == 0
            sums[row] = before + (int(scale * matrix.values[at]) | 1)
    for at in range(found):
        row = touched[at]
        rows[at], shares[at] = row, sums[row] / ONE
        sums[row] = 0
    return found


@compiled
def _inflate_and_prune(
    count: int,
    rows: Nodes,
    shares: Floats,
    spare: Floats,
    inflation: float,
    threshold: float,
    keep: int,
) -> int:
    """Inflate, prune and normalise one column in place. Its largest entry always stays."""
    largest = 0.0
    for at in range(count):
        largest = max(largest, shares[at])
    # Scaling the largest entry to 1 keeps a high inflation from flushing the column to zero.
    for at in range(count):
        share = shares[at] / largest
        shares[at] = share * share if inflation == 2.0 else share**inflation
    floor = min(threshold * _sum_of_fractions(shares, count), 1.0)
    kept = 0
    for at in range(count):
        rows[kept], shares[kept] = rows[at], shares[at]
        kept += (shares[at] >= floor) & (shares[at] > 0.0)
    if 0 < keep < kept:
        kept = _keep_largest(kept, rows, shares, spare, keep)
    total = _sum_of_fractions(shares, kept)
    for at in range(kept):
        shares[at] /= total
    return kept


@compiled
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


@compiled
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


@compiled
def _sum_of_fractions(values: Floats, count: int) -> float:
    """The sum of values[:count], each in [0, 1]."""
    unit = ONE / count
    total = 0
    for at in range(count):
        total += int(values[at] * unit)
    return total / unit


@compiled
def normalise(first: int, last: int, matrix: Columns, penalty: Floats, out: Floats) -> None:
    """Columns first:last of normalise(diag(penalty) * matrix), as values for the same rows."""
    for column in range(first, last):
        start, end = matrix.starts[column], matrix.starts[column + 1]
        largest = 0.0
        for at in range(start, end):
            out[at] = matrix.values[at] * penalty[matrix.rows[at]]
            largest = max(largest, out[at])
        unit = ONE / (end - start)
        total = 0
        for at in range(start, end):
            out[at] /= largest
            total += int(out[at] * unit)
        scale = unit / total
        for at in range(start, end):
            out[at] *= scale


@compiled
def propensity(first: int, last: int, flow: Columns, mass: Longs, out: Floats) -> None:
    """For columns first:last, the mean mass of the nodes that each one flows to."""
    for column in range(first, last):
        total = 1  # Never zero, since it is raised to a negative power.
        for at in range(flow.starts[column], flow.starts[column + 1]):
            total += int(flow.values[at] * mass[flow.rows[at]])
        out[column] = total / MASS_ONE
