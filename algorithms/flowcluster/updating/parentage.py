"""Placing nodes in modules by the hierarchy alone, so that people can foresee where each goes."""

from collections import Counter, deque

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Sparse
from flowcluster.updating.placement import LOOSE


def follow_parents(hierarchy: Sparse, before: Longs, may_follow: Flags, guide: Longs) -> Longs:
    """Return each node's module, given those `before`, in which a new node is LOOSE.

    A new node joins its children if it has any that are placed, and else its parents. A node that
    `may_follow` joins its parents if none of them is in its module, unless that empties the module.
    The modules of the `guide` break ties, and take in the nodes that have no relative.
    """
    placed = _place(hierarchy, before, guide)
    links = Edges.of(hierarchy)
    is_leaving = may_follow & (np.diff(hierarchy.indptr) > 0)
    is_leaving[links.sources[placed[links.sources] == placed[links.targets]]] = False
    is_leaving &= np.isin(before, before[~is_leaving])
    if not is_leaving.any():
        return placed
    # A new class below one that leaves goes with it.
    is_below = np.zeros(before.size, bool)
    is_below[links.sources] = True
    is_redone = is_leaving | ((before == LOOSE) & is_below & ~_has_placed_child(links, before))
    labels = np.where(is_redone, LOOSE, placed)
    _descend(hierarchy, labels, guide)
    # Only a cycle of such nodes is left.
    return np.where(labels == LOOSE, placed, labels)


def find_tops(hierarchy: Sparse, labels: Longs) -> Longs:
    """Return the nodes that have no parent in their own module."""
    return np.setdiff1d(np.arange(labels.size), Edges.of(hierarchy).inside(labels).sources)


def _has_placed_child(links: Edges, labels: Longs) -> Flags:
    return np.bincount(links.targets[labels[links.sources] != LOOSE], minlength=labels.size) > 0


def _place(hierarchy: Sparse, before: Longs, guide: Longs) -> Longs:
    """Return the labels with a module for each LOOSE node."""
    labels, children = before.copy(), hierarchy.T.tocsr()
    is_above_placed = _has_placed_child(Edges.of(hierarchy), before)
    for node in np.flatnonzero((before == LOOSE) & is_above_placed).tolist():
        below = _row(children, node)
        below = below[before[below] != LOOSE]
        beside_a_parent = below[np.isin(before[below], before[_row(hierarchy, node)])]
        labels[node] = _vote(
            node, beside_a_parent if beside_a_parent.size else below, before, guide
        )
    _descend(hierarchy, labels, guide)
    for group in np.unique(guide[labels == LOOSE]):
        members = np.flatnonzero(guide == group)
        homes = labels[members][labels[members] != LOOSE]
        home = np.bincount(homes).argmax() if homes.size else labels.max() + 1
        labels[members[labels[members] == LOOSE]] = home
    return labels


def _descend(hierarchy: Sparse, labels: Longs, guide: Longs) -> None:
    """Give each LOOSE node below a placed one the module of its parents, in place."""
    children, waiting = hierarchy.T.tocsr(), deque(np.flatnonzero(labels == LOOSE).tolist())
    while waiting:
        node = waiting.popleft()
        parents = _row(hierarchy, node)
        parents = parents[labels[parents] != LOOSE]
        if labels[node] == LOOSE and parents.size:
            labels[node] = _vote(node, parents, labels, guide)
            below = _row(children, node)
            waiting.extend(below[labels[below] == LOOSE].tolist())


def _vote(node: int, voters: Longs, labels: Longs, guide: Longs) -> int:
    """Return the module with most voters. One that the guide puts with the node counts twice."""
    allies = voters[guide[voters] == guide[node]]
    return int(Counter(labels[np.append(allies, voters)].tolist()).most_common(1)[0][0])


def _row(matrix: Sparse, node: int) -> Longs:
    return np.asarray(matrix.indices[matrix.indptr[node] : matrix.indptr[node + 1]])
