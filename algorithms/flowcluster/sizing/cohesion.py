"""Which nodes are still joined to their cluster, and through what."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Nodes, Sparse, renumber
from flowcluster.graphs.components import UnionFind, find_components

# A module's bond is what holds it together: the number of a hub outside it, or one of these.
OWN_EDGES = -1
COMPONENTS = -2  # Its pieces are whole components of the graph.


class Cohesion(NamedTuple):
    """How each cluster holds together."""

    is_stray: Flags
    """Whether each node is cut off from the largest part of its cluster."""
    bonds: Longs
    """The hub outside each cluster that its pieces hang on, OWN_EDGES or COMPONENTS."""


def measure_cohesion(
    graph: Sparse,
    labels: Longs,
    is_pinned: Flags,
    *,
    hub_degree: int | None = None,
    allies: Sequence[Longs] = (),
) -> Cohesion:
    """Find the largest part of each cluster that holds together, and the nodes outside it.

    Args:
        graph: A symmetric matrix.
        labels: The cluster of each node.
        is_pinned: By node, whether a person chose its cluster. Such a node is never a stray.
        hub_degree: For modules, whose pieces may hang on a hub, the neighbours that make one.
        allies: Other groupings. Nodes of a cluster that share a group in one count as joined.
    """
    edges, degrees = Edges.of(graph), np.diff(graph.indptr)
    pieces = _find_pieces(edges, labels, is_pinned, allies)
    sizes = np.bincount(pieces, ~is_pinned).astype(np.int64)
    cluster_of = np.empty(sizes.size, np.int64)
    cluster_of[pieces] = labels

    # A candidate is a set of pieces: one alone, or all those of a cluster that share a bond. These
    # three arrays have a row for each piece of each candidate.
    members = np.arange(sizes.size)
    candidates = np.arange(sizes.size)
    bonds = np.full(sizes.size, OWN_EDGES)
    if hub_degree:
        # Half will do, so that a hub that loses a few children stays one.
        is_hub = degrees >= max(hub_degree // 2, 1)
        bonded, through = _list_bonds(edges.across(labels), pieces, is_hub)
        bond_count = labels.size - COMPONENTS
        groups = renumber(cluster_of[bonded] * bond_count + (through - COMPONENTS))
        members = np.concatenate((members, bonded))
        candidates = np.concatenate((candidates, sizes.size + groups))
        bonds = np.concatenate((bonds, through))

    totals = np.bincount(candidates, sizes[members])[candidates]
    # Among equals a single piece wins, then components, and then the smallest full hub, which says
    # most. The two appended ranks are those that COMPONENTS and OWN_EDGES read.
    bond_ranks = np.append(degrees, (0, -1))[bonds]
    is_half_hub = (bonds >= 0) & (bond_ranks < (hub_degree or 0))
    order = np.lexsort((candidates, bond_ranks, is_half_hub, -totals, cluster_of[members]))
    clusters, first = np.unique(cluster_of[members[order]], return_index=True)
    winners = order[first]

    stays = np.zeros(sizes.size, bool)
    stays[members[np.isin(candidates, candidates[winners])]] = True
    stays[pieces[is_pinned]] = True
    bond_of = np.full(labels.max() + 1, OWN_EDGES)
    bond_of[clusters] = bonds[winners]
    return Cohesion(is_stray=~stays[pieces], bonds=bond_of)


def bonds_for_gathering(
    edges: Edges, pieces: Nodes | Longs, sizes: Longs, *, is_hub: Flags, cap: int
) -> Longs:
    """Return, for each piece, the bond by which it may share a module with others like it.

    That is COMPONENTS if no edge leaves it, or else the smallest hub that it hangs on, which says
    most about it. A piece with neither, or over half the `cap`, gets OWN_EDGES and stays alone.
    """
    degrees = np.bincount(edges.sources, minlength=pieces.size)
    leaving = edges.across(pieces)
    bonds = np.full(sizes.size, COMPONENTS)
    bonds[pieces[leaving.sources]] = OWN_EDGES
    to_hubs = leaving.where(is_hub[leaving.targets])
    smallest_first = np.lexsort((to_hubs.targets, degrees[to_hubs.targets]))
    hanging_pieces = pieces[to_hubs.sources[smallest_first]].astype(np.int64)
    hanging, first = np.unique(hanging_pieces, return_index=True)
    bonds[hanging] = to_hubs.targets[smallest_first[first]]
    bonds[2 * sizes > cap] = OWN_EDGES
    return bonds


def _find_pieces(edges: Edges, labels: Longs, is_pinned: Flags, allies: Sequence[Longs]) -> Nodes:
    """Return each node's connected piece of its cluster."""
    size = labels.size
    pieces, inside = UnionFind(size), edges.inside(labels)
    pieces.join(inside.sources, inside.targets)
    for groups in allies:
        _join_equal(pieces, np.arange(size, dtype=np.int32), labels * size + groups)
    if is_pinned.any():
        # Moving a node by hand cuts nothing off: its old neighbours stay joined through it.
        to_pinned = edges.where(is_pinned[edges.targets])
        among_pinned = to_pinned.where(is_pinned[to_pinned.sources])
        pinned_groups = find_components(size, among_pinned.sources, among_pinned.targets)
        keys = labels[to_pinned.sources] * size + pinned_groups[to_pinned.targets]
        _join_equal(pieces, to_pinned.sources, keys)
    return pieces.components()


def _join_equal(pieces: UnionFind, nodes: Nodes, keys: Longs) -> None:
    """Join the nodes that have the same key."""
    _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
    pieces.join(nodes, nodes[first[groups]])


def _list_bonds(leaving: Edges, pieces: Nodes, is_hub: Flags) -> tuple[Longs, Longs]:
    """Pair each piece with each hub that it hangs on, or with COMPONENTS if no edge leaves it."""
    whole = np.setdiff1d(np.arange(pieces.max() + 1), pieces[leaving.sources])
    to_hubs = leaving.where(is_hub[leaving.targets])
    pairs = np.unique(pieces[to_hubs.sources].astype(np.int64) * pieces.size + to_hubs.targets)
    hanging, hubs = np.divmod(pairs, pieces.size)
    return np.concatenate((hanging, whole)), np.concatenate((hubs, np.full(whole.size, COMPONENTS)))
