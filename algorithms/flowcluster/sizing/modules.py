"""Modules of a chosen size: flow clusters, contracted and refined to cut few edges."""

import math

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes, Sparse
from flowcluster.graphs.ordering import breadth_first
from flowcluster.sizing.cycles import cut_into_pieces
from flowcluster.sizing.levels import Level
from flowcluster.sizing.packing import Modules, gather_pieces

# Cycles are fewer on large graphs: about this many nodes and edge ends in all.
_WORK = 5_000_000
_FEWEST_CYCLES, _MOST_CYCLES = 2, 16
# The search for a cap that gives a number of modules makes this many tries at most.
_SIZES_TRIED = 8
# Modules are seldom full, so the first try is this many times their mean size.
_FIRST_SLACK = 1.2
# The number is met if it is off by at most one in this many.
_COUNT_PRECISION = 25
# A weight counts as at most this many typical edges, and at least as its inverse, so that no sum of
# them loses the small ones.
_WEIGHT_RANGE = 1e6


def make_modules(
    graph: Sparse,
    sizes: Longs,
    groups: Longs,
    *,
    max_size: int | None = None,
    count: int | None = None,
) -> Modules:
    """Divide a graph into modules under `max_size`, or into about `count` of them.

    Each node has a size, and is in one of the `groups` from which the modules grow.
    """
    order, edges = breadth_first(in_typical_edges(graph))
    level, start = Level(edges, sizes[order]), groups[order].astype(np.int32)
    cycles = int(np.clip(_WORK // (order.size + edges.rows.size), _FEWEST_CYCLES, _MOST_CYCLES))
    if count is None:
        assert max_size
        modules = _divide_under_cap(level, start, min(max_size, int(sizes.sum())), cycles)
    else:
        modules = _divide_into_count(level, start, count, cycles)
    labels = np.empty(order.size, np.int64)
    labels[order] = modules.labels
    return Modules(labels, np.where(modules.hubs < 0, -1, order[modules.hubs]), modules.gathered)


def largest_cap(total: int, count: int) -> int:
    """Return the largest size that is allowed when `count` modules of `total` nodes are wanted.

    It is nearly three times the mean. Beyond it, the number would be met by one giant and some tiny
    modules.
    """
    return 3 * total // (count + 2)


def in_typical_edges(graph: Sparse) -> Columns:
    """Divide the weights by their median, the unit of temperatures, costs and penalties."""
    edges = Columns.from_rows_of(graph.sorted_indices())
    if not edges.values.size:
        return edges
    with np.errstate(over="ignore"):
        scaled = edges.values / np.quantile(edges.values, 0.5, method="lower")
        return edges._replace(values=np.clip(scaled, 1 / _WEIGHT_RANGE, _WEIGHT_RANGE))


def _divide_under_cap(level: Level, groups: Nodes, cap: int, cycles: int) -> Modules:
    return gather_pieces(level, cut_into_pieces(level, groups, cap, cycles), groups, cap)


def _divide_into_count(level: Level, groups: Nodes, count: int, cycles: int) -> Modules:
    """Search for the cap that gives the nearest number of modules, and return those."""
    total = int(level.sizes.sum())
    low = max(math.ceil(total / count), int(level.sizes.max()))
    high = max(low, min(largest_cap(total, count), total))
    cap = total if count == 1 else int(low * _FIRST_SLACK)
    tried: dict[int, Modules] = {}
    while low <= high and len(tried) < _SIZES_TRIED:
        cap = min(max(cap, low), high)
        tried[cap] = _divide_under_cap(level, groups, cap, max(cycles // 2, _FEWEST_CYCLES))
        made = tried[cap].hubs.size
        if abs(made - count) <= count // _COUNT_PRECISION:
            break
        if made > count:
            low = cap + 1
        else:
            high = cap - 1
        cap = round(cap * made / count)
        if not low < cap < high:
            cap = (low + high) // 2
    return min(tried.values(), key=lambda modules: abs(modules.hubs.size - count))
