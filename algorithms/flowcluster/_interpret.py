"""Reading connected clusters, each with one attractor, out of a flow matrix."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster._arrays import Columns, Flags, Longs, Nodes, Sparse
from flowcluster._jit import compiled


def attractor_of_each(graph: Sparse, leaders: Nodes, mass: Longs) -> Longs:
    """For each node of an undirected graph, the attractor of its cluster."""
    size = leaders.size
    follows = sparse.csr_array((np.ones(size, bool), leaders, np.arange(size + 1)), (size, size))
    # A leader may follow another, and leaders that share flow follow each other.
    _, basins = connected_components(follows, directed=False)
    attractors = _heaviest_of_each(basins, mass)

    edges = graph.tocoo()
    inside = basins[edges.row] == basins[edges.col]
    within_basins = (edges.data[inside], (edges.row[inside], edges.col[inside]))
    count, pieces = connected_components(
        sparse.csr_array(within_basins, graph.shape), directed=False
    )
    # Flow never leaves a component, so each has an attractor and every stray piece finds a home.
    homes = np.full(count, -1, np.int64)
    homes[pieces[attractors]] = attractors
    from_stray = (homes[pieces[edges.row]] < 0) & ~inside
    if from_stray.any():
        # Whole numbers add up the same in any order.
        weights = np.ceil(edges.data[from_stray] / edges.data.max() * 2**24)
        ends = (pieces[edges.row[from_stray]], pieces[edges.col[from_stray]])
        ties = Columns.from_rows_of(sparse.csr_array((weights, ends), (count, count)))
        _adopt_strays(ties, homes, mass, np.zeros(count, bool))
    return np.asarray(homes[pieces])


def _heaviest_of_each(groups: Nodes, mass: Longs) -> Longs:
    """The node of each group that draws most flow; among equals, the lowest-numbered."""
    most = np.zeros(groups.max() + 1, np.int64)
    np.maximum.at(most, groups, mass)
    candidates = np.flatnonzero(mass == most[groups])
    _, first = np.unique(groups[candidates], return_index=True)
    return candidates[first]


@compiled
def _adopt_strays(ties: Columns, homes: Longs, mass: Longs, queued: Flags) -> None:
    """Give each piece without a home (-1) to the neighbouring cluster it is most tied to.

    Works outwards from the clusters in rounds. A round's pieces all choose before any of them
    joins, so their order does not matter.
    """
    queue = np.empty(homes.size, np.int64)
    choices = np.empty(homes.size, np.int64)
    pull = np.zeros(mass.size)
    done = end = 0
    for piece in range(homes.size):
        for at in range(ties.starts[piece], ties.starts[piece + 1]):
            if homes[ties.rows[at]] >= 0 and not queued[piece]:
                queue[end], queued[piece] = piece, True
                end += 1
    while done < end:
        round_end = end
        for place in range(done, round_end):
            start, stop = ties.starts[queue[place]], ties.starts[queue[place] + 1]
            for at in range(start, stop):
                other = ties.rows[at]
                if homes[other] >= 0:
                    pull[homes[other]] += ties.values[at]
                elif not queued[other]:
                    queue[end], queued[other] = other, True
                    end += 1
            best = (0.0, 0, 0)
            for at in range(start, stop):
                home = homes[ties.rows[at]]
                if home >= 0 and pull[home] > 0:
                    # Between equal pulls, the lighter cluster wins.
                    rank = (pull[home], -mass[home], -home)
                    if rank > best:
                        best = rank
                    pull[home] = 0.0
            choices[place] = -best[2]
        for place in range(done, round_end):
            homes[queue[place]] = choices[place]
        done = round_end
