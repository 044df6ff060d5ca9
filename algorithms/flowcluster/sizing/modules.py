"""Modules of a chosen size: flow clusters, contracted and refined to cut few edges."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Longs, Nodes, Sparse
from flowcluster.graphs.ordering import breadth_first
from flowcluster.sizing.cycles import connected_pieces
from flowcluster.sizing.levels import Level
from flowcluster.sizing.packing import gathered

# Cycles are fewer on large graphs: about this many nodes and edge ends in all.
_WORK = 5_000_000
_FEWEST_CYCLES, _MOST_CYCLES = 2, 16
_SIZES_TRIED = 8


class Modules(NamedTuple):
    labels: Longs
    hubs: Longs
    """By module, the node outside it that its siblings hang on, or -1."""
    gathered: Flags
    """By module, whether it is several components of the graph."""


def modules_of(
    graph: Sparse, sizes: Longs, groups: Longs, max_size: int | None, count: int | None
) -> Modules:
    """Modules under `max_size`, or about `count` of them. They grow from the `groups`."""
    names, edges = breadth_first(in_typical_edges(graph))
    level, start = Level(edges, sizes[names]), groups[names].astype(np.int32)
    cycles = int(np.clip(_WORK // (names.size + edges.rows.size), _FEWEST_CYCLES, _MOST_CYCLES))
    if count is None:
        assert max_size
        found = _under(level, start, min(max_size, int(sizes.sum())), cycles)
    else:
        found = _about(level, start, count, cycles)
    labels = np.empty(names.size, np.int64)
    labels[names] = found.labels
    return Modules(labels, np.where(found.hubs < 0, -1, names[found.hubs]), found.gathered)


def in_typical_edges(graph: Sparse) -> Columns:
    """Temperatures, costs and penalties are in units of a typical edge."""
    edges = Columns.from_rows_of(graph.sorted_indices())
    if not edges.values.size:
        return edges
    with np.errstate(over="ignore"):
        typical = np.quantile(edges.values, 0.5, method="lower")
        return edges._replace(values=np.clip(edges.values / typical, 1e-6, 1e6))


def _under(level: Level, groups: Nodes, cap: int, cycles: int) -> Modules:
    return Modules(*gathered(level, connected_pieces(level, groups, cap, cycles), groups, cap))


def _about(level: Level, groups: Nodes, count: int, cycles: int) -> Modules:
    """Bisects on the size, since modules are seldom full."""
    total, tried = int(level.sizes.sum()), dict[int, Modules]()
    low = max(-(-total // count), int(level.sizes.max()))
    # Beyond this, the number would be met by one giant and some crumbs.
    high = max(low, min(3 * total // (count + 2), total))
    cap = total if count == 1 else int(low * 1.2)
    while low <= high and len(tried) < _SIZES_TRIED:
        cap = min(max(cap, low), high)
        tried[cap] = _under(level, groups, cap, max(cycles // 2, _FEWEST_CYCLES))
        found = tried[cap].hubs.size
        if abs(found - count) <= count // 25:
            break
        low, high = (cap + 1, high) if found > count else (low, cap - 1)
        cap = round(cap * found / count)
        if not low < cap < high:
            cap = (low + high) // 2
    return min(tried.values(), key=lambda modules: abs(modules.hubs.size - count))
