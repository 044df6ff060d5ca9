"""Which nodes are still joined to their cluster, and through what."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Nodes, Sparse
from flowcluster.graphs.components import components, join

# What holds a module together, if no hub does: its own edges, or being whole components.
OWN_EDGES, COMPONENTS = -1, -2


class Cohesion(NamedTuple):
    is_stray: Flags
    """By node, whether it is cut off from the largest part of its cluster."""
    bonds: Longs
    """By cluster: the hub outside it that its pieces hang on, OWN_EDGES or COMPONENTS."""


def cohesion(
    graph: Sparse,
    labels: Longs,
    is_pinned: Flags,
    *,
    hub_degree: int | None = None,
    allies: Sequence[Longs] = (),
) -> Cohesion:
    """Only modules have a `hub_degree`. Nodes of a cluster that agree in `allies` are joined."""
    edges = Edges.of(graph)
    pieces = _pieces(edges, labels, is_pinned, allies)
    sizes = np.bincount(pieces, ~is_pinned).astype(np.int64)
    cluster_of = np.empty(sizes.size, np.int64)
    cluster_of[pieces] = labels
    # A candidate is a set of pieces: one alone, or all those of a cluster that share a bond.
    members, bonds = np.arange(sizes.size), np.full(sizes.size, OWN_EDGES)
    candidates, width = members, labels.size + 2
    if hub_degree:
        # Half will do, so that a hub that loses a few children stays one.
        shared, through = _bonds(graph, edges, labels, pieces, max(hub_degree // 2, 1))
        groups = np.unique(cluster_of[shared] * width + through + 2, return_inverse=True)[1]
        candidates = np.concatenate((members, sizes.size + groups))
        members, bonds = np.concatenate((members, shared)), np.concatenate((bonds, through))
    totals = np.bincount(candidates, sizes[members])[candidates]
    # Among equals a single piece wins, and then the smallest full hub, which says most.
    degrees = np.append(np.diff(graph.indptr), (0, -1))[bonds]
    is_half_hub = (bonds >= 0) & (degrees < (hub_degree or 0))
    order = np.lexsort((candidates, degrees, is_half_hub, -totals, cluster_of[members]))
    present, first = np.unique(cluster_of[members[order]], return_index=True)
    stays = np.zeros(sizes.size, bool)
    stays[members[np.isin(candidates, candidates[order[first]])]] = True
    stays[pieces[is_pinned]] = True
    by_cluster = np.full(labels.max() + 1, OWN_EDGES)
    by_cluster[present] = bonds[order[first]]
    return Cohesion(~stays[pieces], by_cluster)


def _pieces(edges: Edges, labels: Longs, is_pinned: Flags, allies: Sequence[Longs]) -> Nodes:
    """The connected pieces of each cluster. Moving a node by hand cuts nothing off."""
    nodes = np.arange(labels.size, dtype=np.int32)
    join(parents := nodes.copy(), *edges.where(labels[edges.sources] == labels[edges.targets])[:2])
    for groups in allies:
        _join_equal(parents, nodes, labels * labels.size + groups)
    if is_pinned.any():
        near = edges.where(is_pinned[edges.targets])
        join(pinned := nodes.copy(), *near.where(is_pinned[near.sources])[:2])
        keys = labels[near.sources] * labels.size + components(pinned)[near.targets]
        _join_equal(parents, near.sources, keys)
    return components(parents)


def _join_equal(parents: Nodes, nodes: Nodes, keys: Longs) -> None:
    _, first, groups = np.unique(keys, return_index=True, return_inverse=True)
    join(parents, nodes, nodes[first[groups]])


def _bonds(
    graph: Sparse, edges: Edges, labels: Longs, pieces: Nodes, hub_degree: int
) -> tuple[Longs, Longs]:
    """Each piece with each hub that it hangs on, or with COMPONENTS if no edge leaves it."""
    leaving = edges.where(labels[edges.sources] != labels[edges.targets])
    whole = np.setdiff1d(np.arange(pieces.max() + 1), pieces[leaving.sources])
    to_hubs = leaving.where(np.diff(graph.indptr)[leaving.targets] >= hub_degree)
    pairs = np.unique(pieces[to_hubs.sources].astype(np.int64) * labels.size + to_hubs.targets)
    hanging, hubs = np.divmod(pairs, labels.size)
    return np.concatenate((hanging, whole)), np.concatenate((hubs, np.full(whole.size, COMPONENTS)))
