"""Cutting clusters down to a largest size."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from flowcluster._arrays import EdgeMapper, Edges, Flags, Longs


def cap_sizes(map_edges: EdgeMapper, attractor_of: Longs, max_size: int) -> Longs:
    """Cut each cluster above `max_size` along a breadth-first tree from its attractor.

    A piece is a subtree, or several subtrees under one parent: a hub's children have no other
    way to stay together.
    """
    capped = attractor_of.copy()
    by_cluster = np.argsort(attractor_of, kind="stable")
    sizes = np.bincount(attractor_of)
    ends = np.cumsum(sizes)
    edges = Edges.joined(map_edges(_edges_within, attractor_of, sizes > max_size))
    graph = sparse.csr_array((edges.weights, edges[:2]), (attractor_of.size, attractor_of.size))
    for attractor in np.flatnonzero(sizes > max_size):
        members = by_cluster[ends[attractor] - sizes[attractor] : ends[attractor]]
        cluster = graph[members][:, members].sorted_indices()
        order, parents = breadth_first_order(cluster, np.searchsorted(members, attractor))
        capped[members] = members[_cut_tree(order.tolist(), parents.tolist(), max_size)]
    return capped


def _edges_within(edges: Edges, attractor_of: Longs, is_chosen: Flags) -> Edges:
    clusters = attractor_of[edges.sources]
    return edges.where(is_chosen[clusters] & (clusters == attractor_of[edges.targets]))


def _cut_tree(order: list[int], parents: list[int], max_size: int) -> list[int]:
    """For each node of a tree, listed parents first, the top node of its piece."""
    children: list[list[int]] = [[] for _ in order]
    for node in order[1:]:
        children[parents[node]].append(node)
    held = [1] * len(order)
    tops = {order[0]: order[0]}
    for node in reversed(order):
        top, room = node, 0
        for child in sorted(children[node], key=held.__getitem__):
            if held[node] + held[child] <= max_size:
                held[node] += held[child]
                continue
            if held[child] > room:
                top, room = child, max_size
            tops[child] = top
            room -= held[child]
    for node in order:
        if node not in tops:
            tops[node] = tops[parents[node]]
    return [tops[node] for node in range(len(order))]
