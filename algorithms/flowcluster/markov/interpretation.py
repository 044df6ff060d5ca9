"""Reading connected clusters, each with one attractor, out of a flow matrix."""

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, EdgeMapper, Edges, Flags, Longs, Nodes
from flowcluster.graphs.adoption import adopt_strays
from flowcluster.graphs.components import components, join, spanning_forest


def attractor_of_each(map_edges: EdgeMapper, leaders: Nodes, mass: Longs) -> Longs:
    """For each node, the attractor of its cluster."""
    nodes = np.arange(leaders.size, dtype=np.int32)
    # A leader may follow another, and leaders that share flow follow each other.
    join(parents := nodes.copy(), nodes, leaders)
    basins = components(parents)
    attractors = heaviest_of_each(basins, mass)

    parents = nodes.copy()
    for forest in map_edges(_forest_within, basins):
        join(parents, *forest)
    pieces = components(parents)
    # Flow never leaves a component, so each has an attractor and every stray piece finds a home.
    homes = np.full(pieces.max() + 1, -1, np.int64)
    homes[pieces[attractors]] = attractors
    if homes.size > attractors.size:
        ties = Edges.joined(map_edges(_ties_of_strays, pieces, homes < 0))
        # Whole numbers add up the same in any order.
        weights = np.ceil(ties.weights / ties.weights.max() * 2**24)
        summed = sparse.csr_array((weights, ties[:2]), (homes.size, homes.size))
        adopt_strays(Columns.from_rows_of(summed), homes, mass, np.zeros(homes.size, bool))
    return np.asarray(homes[pieces])


def _forest_within(edges: Edges, basins: Nodes) -> tuple[Nodes, Nodes]:
    inside = edges.where(basins[edges.sources] == basins[edges.targets])
    return spanning_forest(basins.size, inside.sources, inside.targets)


def _ties_of_strays(edges: Edges, pieces: Nodes, is_stray: Flags) -> Edges:
    between = Edges(pieces[edges.sources], pieces[edges.targets], edges.weights)
    return between.where(is_stray[between.sources] & (between.sources != between.targets))


def heaviest_of_each(groups: Nodes | Longs, mass: Longs) -> Longs:
    """The node of each group that draws most flow; among equals, the lowest-numbered."""
    most = np.zeros(groups.max() + 1, np.int64)
    np.maximum.at(most, groups, mass)
    candidates = np.flatnonzero(mass == most[groups])
    _, first = np.unique(groups[candidates], return_index=True)
    return candidates[first]
