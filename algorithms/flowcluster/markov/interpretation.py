"""Reading connected clusters, each with one attractor, out of a flow matrix."""

import numpy as np

from flowcluster.arrays import Columns, EdgeMapper, Edges, Flags, Longs, Nodes
from flowcluster.graphs.adoption import adopt_strays
from flowcluster.graphs.components import UnionFind, find_components, spanning_forest

# Ties are rounded to whole numbers up to this, which add up the same in any order.
_TIE_STEPS = 2**24


def attractor_of_each(map_edges: EdgeMapper, leaders: Nodes, mass: Longs) -> Longs:
    """Return, for each node, the attractor of its cluster.

    The nodes that follow the same leaders are a basin. Its connected piece that holds the attractor
    is a cluster, and its other pieces join the clusters that they are most tied to.
    """
    size = leaders.size
    # A leader may follow another, and leaders that share flow follow each other.
    basins = find_components(size, np.arange(size, dtype=np.int32), leaders)
    attractors = heaviest_of_each(basins, mass)

    connected = UnionFind(size)
    for sources, targets in map_edges(_forest_within, basins):
        connected.join(sources, targets)
    pieces = connected.components()
    # Flow never leaves a component, so each has an attractor and every stray piece finds a home.
    homes = np.full(pieces.max() + 1, -1, np.int64)
    homes[pieces[attractors]] = attractors
    if homes.size > attractors.size:
        ties = Edges.concatenate(map_edges(_ties_of_strays, pieces, homes[pieces] < 0))
        ties = ties._replace(weights=np.ceil(ties.weights / ties.weights.max() * _TIE_STEPS))
        summed = Columns.from_rows_of(ties.to_matrix(homes.size))
        adopt_strays(summed, homes, mass, np.zeros(homes.size, bool))
    return np.asarray(homes[pieces])


def _forest_within(edges: Edges, nodes: Nodes, basins: Nodes) -> tuple[Nodes, Nodes]:
    inside = edges.inside(basins)
    sources, targets = spanning_forest(nodes.size, inside.sources, inside.targets)
    return nodes[sources], nodes[targets]


def _ties_of_strays(edges: Edges, _: Nodes, pieces: Nodes, is_stray: Flags) -> Edges:
    return edges.where(is_stray[edges.sources]).across(pieces).renumbered(pieces)


def heaviest_of_each(groups: Nodes | Longs, mass: Longs) -> Longs:
    """Return the node of each group that has most mass; among equals, the lowest-numbered."""
    most = np.zeros(groups.max() + 1, np.int64)
    np.maximum.at(most, groups, mass)
    candidates = np.flatnonzero(mass == most[groups])
    _, first = np.unique(groups[candidates], return_index=True)
    return candidates[first]
