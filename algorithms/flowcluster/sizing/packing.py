"""Gathering small pieces that can join nothing: a hub's children, and whole components."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs, Nodes
from flowcluster.sizing.cohesion import COMPONENTS, OWN_EDGES, bonds_for_gathering
from flowcluster.sizing.levels import Level


class Modules(NamedTuple):
    """Each node's module, and what holds each module together."""

    labels: Longs
    hubs: Longs
    """The node outside each module that its siblings hang on, or -1."""
    gathered: Flags
    """Whether each module is several components of the graph."""


def hangs_on_a_hub(level: Level, cap: int) -> Flags:
    """Flag the nodes that have an edge to a hub."""
    edges = level.edge_list()
    flags = np.zeros(level.sizes.size, bool)
    flags[edges.targets[_is_hub(level, cap)[edges.sources]]] = True
    return flags


def gather_pieces(level: Level, pieces: Nodes, groups: Nodes, cap: int) -> Modules:
    """Pack small pieces that share a bond into modules, those of one group side by side."""
    sizes = np.bincount(pieces, level.sizes).astype(np.int64)
    bonds = bonds_for_gathering(
        level.edge_list(), pieces, sizes, is_hub=_is_hub(level, cap), cap=cap
    )
    _, first_nodes = np.unique(pieces, return_index=True)
    order = np.lexsort((groups[first_nodes], bonds, bonds != OWN_EDGES))
    modules: list[int] = []
    module_bonds: list[int] = []
    room = 0
    for bond, size in zip(bonds[order].tolist(), sizes[order].tolist(), strict=True):
        fits = size <= room and bond != OWN_EDGES and bond == module_bonds[-1]
        if not fits:
            module_bonds.append(bond)
            room = cap
        modules.append(len(module_bonds) - 1)
        room -= size
    module_of = np.empty(sizes.size, np.int64)
    module_of[order] = modules
    # A module of one piece needs no bond.
    shared = np.where(np.bincount(module_of) == 1, OWN_EDGES, module_bonds)
    return Modules(
        labels=module_of[pieces], hubs=np.maximum(shared, -1), gathered=shared == COMPONENTS
    )


def _is_hub(level: Level, cap: int) -> Flags:
    """Flag each single node that, with its neighbours, is too large for a module."""
    return np.asarray((np.diff(level.edges.starts) >= cap) & (level.sizes == 1))
