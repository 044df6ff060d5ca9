"""One tree with a leaf for each cluster, under as much of the hierarchy as leads to one."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Longs, Nodes, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, anchors_of, depths_of
from flowcluster.runtime.jit import compiled

# A cluster hangs as deep as it can while this share of it stays below.
ANCHOR_SHARE = 0.75


class ClusterTree(NamedTuple):
    """Vertices are numbered in preorder from the root, 0, which stands for no node."""

    parents: Longs
    ends: Longs
    """A vertex's subtree is the numbers from its own up to this."""
    nodes: Longs
    """The node that a vertex stands for; NO_NODE for the root and the leaves."""
    clusters: Longs
    """The cluster that a leaf stands for, or -1."""
    sizes: Longs
    """The nodes in the clusters below."""
    counts: Longs
    """The clusters below."""


def cluster_tree(hierarchy: Sparse, labels: Longs, between: Sparse, order: Longs) -> ClusterTree:
    """Clusters on one node come in the given `order`."""
    parents, sizes = Columns.from_rows_of(hierarchy), np.bincount(labels)
    depths = depths_of(parents)
    anchors = anchors_of(parents, depths, labels, sizes, ANCHOR_SHARE)
    parent_of = _one_parent_each(parents, depths, labels, between)
    nodes = np.flatnonzero(_above(parent_of, anchors))
    nodes = nodes[np.argsort(depths[nodes], kind="stable")]
    # For now the root comes first, then the nodes from the top down, then the clusters.
    vertex_of = np.zeros(labels.size + 1, np.int64)
    vertex_of[nodes] = 1 + np.arange(nodes.size)
    above = vertex_of[np.concatenate(([NO_NODE], parent_of[nodes], anchors[order]))]
    places, lengths = _preorder(above)
    vertices = np.argsort(places)
    ends, inner = (places + lengths)[vertices], np.full(1 + nodes.size, -1)
    clusters = np.concatenate((inner, order))[vertices]

    def subtree_sums(values: Longs | Flags) -> Longs:
        running = np.concatenate(([0], np.cumsum(values)))
        return np.asarray(running[ends] - running[:-1])

    return ClusterTree(
        parents=places[above][vertices],
        ends=ends,
        nodes=np.concatenate(([NO_NODE], nodes, np.full(order.size, NO_NODE)))[vertices],
        clusters=clusters,
        sizes=subtree_sums(np.append(sizes, 0)[clusters]),
        counts=subtree_sums(clusters >= 0),
    )


def _one_parent_each(parents: Columns, depths: Nodes, labels: Longs, between: Sparse) -> Longs:
    """The one in its own cluster, or else in the cluster that its own is most tied to."""
    children = np.repeat(np.arange(labels.size, dtype=np.int32), np.diff(parents.starts))
    is_upward = depths[parents.rows] < depths[children]
    children, candidates = children[is_upward], parents.rows[is_upward]
    parent_of = np.full(labels.size, NO_NODE)
    parent_of[children] = candidates
    has_rivals = np.bincount(children)[children] > 1
    if has_rivals.any():
        children, candidates = children[has_rivals], candidates[has_rivals]
        own, other = labels[children], labels[candidates]
        ties = np.where(own == other, np.inf, between[own, other])
        order = np.lexsort((depths[candidates], ties, children))
        best = order[np.diff(children[order], append=-1) != 0]
        parent_of[children[best]] = candidates[best]
    return parent_of


@compiled
def _above(parent_of: Longs, anchors: Longs) -> Flags:
    reached = np.zeros(parent_of.size, np.bool_)
    for node in anchors:
        while node != NO_NODE and not reached[node]:
            reached[node], node = True, parent_of[node]
    return reached


@compiled
def _preorder(above: Longs) -> tuple[Longs, Longs]:
    """Each vertex's place, and the length of its subtree. Parents must come before children."""
    lengths, places, used = np.ones_like(above), np.zeros_like(above), np.ones_like(above)
    for vertex in range(above.size - 1, 0, -1):
        lengths[above[vertex]] += lengths[vertex]
    for vertex in range(1, above.size):
        places[vertex] = places[above[vertex]] + used[above[vertex]]
        used[above[vertex]] += lengths[vertex]
    return places, lengths
