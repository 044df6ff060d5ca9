"""Gathering small pieces that can join nothing: a hub's children, and whole components."""

import numpy as np

from flowcluster.arrays import Flags, Longs, Nodes
from flowcluster.sizing.levels import Level

_ON_ITS_OWN, _COMPONENT = -2, -1


def hangs_on_a_hub(level: Level, cap: int) -> Flags:
    flags = np.zeros(level.sizes.size, bool)
    flags[level.edges.rows[np.repeat(_is_hub(level, cap), np.diff(level.edges.starts))]] = True
    return flags


def gathered(level: Level, pieces: Nodes, groups: Nodes, cap: int) -> tuple[Longs, Longs, Flags]:
    """The fields of Modules. Pieces from one of the `groups` are packed side by side."""
    sizes = np.bincount(pieces, level.sizes).astype(np.int64)
    anchors = _anchors(level, pieces, cap)
    anchors[2 * sizes > cap] = _ON_ITS_OWN
    first_nodes = np.unique(pieces, return_index=True)[1]
    order = np.lexsort((groups[first_nodes], anchors))
    packed, last, room = [-1], _ON_ITS_OWN, 0
    for anchor, size in zip(anchors[order].tolist(), sizes[order].tolist(), strict=True):
        fits = anchor == last != _ON_ITS_OWN and size <= room
        packed.append(packed[-1] + (not fits))
        last, room = anchor, (room if fits else cap) - size
    module = np.empty(sizes.size, np.int64)
    module[order] = packed[1:]
    shared = np.empty(packed[-1] + 1, np.int64)
    shared[module] = anchors
    shared[np.bincount(module) == 1] = _ON_ITS_OWN
    return module[pieces], np.maximum(shared, -1), shared == _COMPONENT


def _is_hub(level: Level, cap: int) -> Flags:
    """One node that, with its neighbours, is too large for a module."""
    return np.asarray((np.diff(level.edges.starts) >= cap) & (level.sizes == 1))


def _anchors(level: Level, pieces: Nodes, cap: int) -> Longs:
    """For each piece, the smallest hub that it hangs on, which says most about it."""
    degrees = np.diff(level.edges.starts)
    sources, targets = np.repeat(pieces, degrees), level.edges.rows
    leaves = sources != pieces[targets]
    anchors = np.full(pieces.max() + 1, _COMPONENT)
    anchors[sources[leaves]] = _ON_ITS_OWN
    to_hubs = np.flatnonzero(leaves & _is_hub(level, cap)[targets])
    to_hubs = to_hubs[np.lexsort((targets[to_hubs], degrees[targets[to_hubs]]))]
    hanging, first = np.unique(sources[to_hubs], return_index=True)
    anchors[hanging] = targets[to_hubs[first]]
    return anchors
