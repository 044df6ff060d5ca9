"""One tree with a leaf for each cluster, under as much of the hierarchy as leads to one."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Longs, Nodes, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, depths_of
from flowcluster.hierarchy.covers import COVER_SHARE, covers_of
from flowcluster.runtime.jit import compiled


class ClusterTree(NamedTuple):
    """A tree, as arrays by vertex.

    Vertices are numbered in preorder from the root, 0, which stands for no node.
    """

    parents: Longs
    ends: Longs
    """A vertex's subtree is the vertices from itself up to, but not including, this one."""
    nodes: Longs
    """The node that a vertex stands for; NO_NODE for the root and the leaves."""
    clusters: Longs
    """The cluster that a leaf stands for, or -1."""
    sizes: Longs
    """How many nodes the clusters below a vertex have."""
    counts: Longs
    """How many clusters lie below a vertex."""


def build_cluster_tree(
    hierarchy: Sparse, labels: Longs, between: Sparse, order: Longs
) -> ClusterTree:
    """Hang each cluster under the node that covers it, and each such node under one parent.

    `between` has the weights between clusters. Clusters under one node come in the given `order`.
    """
    parents, sizes = Columns.from_rows_of(hierarchy), np.bincount(labels)
    depths = depths_of(parents)
    covers = covers_of(parents, depths, labels, sizes, COVER_SHARE)
    parent_of = _pick_one_parent(parents, depths, labels, between)
    nodes = np.flatnonzero(_flag_ancestors(parent_of, covers))
    nodes = nodes[np.argsort(depths[nodes], kind="stable")]

    # At first the root is vertex 0, then come the nodes from the top down, and then the clusters.
    # The extra entry of `vertex_of` makes NO_NODE read as the root.
    vertex_of = np.zeros(labels.size + 1, np.int64)
    vertex_of[nodes] = 1 + np.arange(nodes.size)
    above = vertex_of[np.concatenate(([NO_NODE], parent_of[nodes], covers[order]))]

    places, lengths = _number_in_preorder(above)
    vertices = np.argsort(places)
    ends = (places + lengths)[vertices]
    clusters = np.concatenate((np.full(1 + nodes.size, -1), order))[vertices]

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


def _pick_one_parent(parents: Columns, depths: Nodes, labels: Longs, between: Sparse) -> Longs:
    """Pick one parent for each node: from its cluster, or else the most strongly linked one.

    Among equals the deepest wins, and a root gets NO_NODE.
    """
    children = np.repeat(np.arange(labels.size, dtype=np.int32), np.diff(parents.starts))
    is_upward = depths[parents.rows] < depths[children]
    children, candidates = children[is_upward], parents.rows[is_upward]
    parent_of = np.full(labels.size, NO_NODE)
    parent_of[children] = candidates
    has_rivals = np.bincount(children)[children] > 1
    if has_rivals.any():
        children, candidates = children[has_rivals], candidates[has_rivals]
        child_clusters, parent_clusters = labels[children], labels[candidates]
        ties = np.where(
            child_clusters == parent_clusters, np.inf, between[child_clusters, parent_clusters]
        )
        order = np.lexsort((depths[candidates], ties, children))
        is_last_of_child = np.diff(children[order], append=-1) != 0
        best = order[is_last_of_child]
        parent_of[children[best]] = candidates[best]
    return parent_of


@compiled
def _flag_ancestors(parent_of: Longs, nodes: Longs) -> Flags:
    """Flag the given nodes, and all that lie above them."""
    is_flagged = np.zeros(parent_of.size, np.bool_)
    for node in nodes:
        while node != NO_NODE and not is_flagged[node]:
            is_flagged[node] = True
            node = parent_of[node]
    return is_flagged


@compiled
def _number_in_preorder(above: Longs) -> tuple[Longs, Longs]:
    """Return each vertex's place and the length of its subtree. Parents must come first."""
    lengths, places, used = np.ones_like(above), np.zeros_like(above), np.ones_like(above)
    for vertex in range(above.size - 1, 0, -1):
        lengths[above[vertex]] += lengths[vertex]
    for vertex in range(1, above.size):
        places[vertex] = places[above[vertex]] + used[above[vertex]]
        used[above[vertex]] += lengths[vertex]
    return places, lengths
