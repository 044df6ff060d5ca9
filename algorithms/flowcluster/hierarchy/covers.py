"""Which nodes of the hierarchy could head which clusters.

A node can head a cluster if more than half of the cluster is that node or lies below it. It is then
called a cover of the cluster.
"""

import math
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from flowcluster.arrays import Columns, Edges, Flags, Floats, Longs, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, depths_of, fill_queue
from flowcluster.runtime.jit import compiled

Number = TypeVar("Number", bound=np.generic)

# Real hierarchies are less deep than this. In a deeper one, only about so many levels offer heads,
# or a long chain would take the square of its length in time and memory.
_MOST_LEVELS = 128
# What `_list_candidates` notes for a node that it has met but not yet numbered.
_MET = -2


class Candidates(NamedTuple):
    """The covers of some clusters. Both are numbered by their place here."""

    nodes: Longs
    """The node that each candidate is."""
    below: Longs
    """How many nodes of the whole hierarchy each candidate covers."""
    by_cluster: Columns
    """A column for each cluster: its candidates, and how many of its members each covers."""
    by_candidate: Columns
    """The same, with a column for each candidate."""


class Covers:
    """The covers of every cluster."""

    def __init__(self, hierarchy: Sparse, labels: Longs, needed: Longs) -> None:
        """Walk up from each node. The `needed` nodes are covers however deep they lie."""
        hierarchy, self._is_skipped = _shorten_chains(hierarchy, needed)
        if not hierarchy.nnz:
            # Each node covers itself, but that says nothing of a plain graph.
            self._is_skipped[:] = True
        self._children = Columns.from_rows_of(hierarchy.T.tocsr())
        members = np.argsort(labels, kind="stable")
        self._by_cluster, self.below = _find_covers(
            Columns.from_rows_of(hierarchy), members, np.bincount(labels), self._is_skipped
        )
        # Working space by node, which is all NO_NODE between uses.
        self._place_of = np.full(labels.size, NO_NODE)

    def among(self, clusters: Longs, *, under: int, is_banned: Flags) -> Candidates:
        """Return the covers of some clusters that lie `under` a node, or all for NO_NODE."""
        nodes = _list_candidates(self._by_cluster, clusters, self._children, under, self._place_of)
        nodes = nodes[~is_banned[nodes]]
        self._place_of[nodes] = np.arange(nodes.size)
        by_cluster = _select(self._by_cluster, clusters, self._place_of)
        self._place_of[nodes] = NO_NODE
        return Candidates(nodes, self.below[nodes], by_cluster, _transpose(by_cluster, nodes.size))

    def of_cluster(self, cluster: int) -> set[int]:
        """Return the covers of one cluster."""
        starts, rows, _ = self._by_cluster
        return set(rows[starts[cluster] : starts[cluster + 1]].tolist())

    def counts_under(self, clusters: Longs, heads: Longs) -> Floats:
        """Count the members of each cluster under its head, which is 0 if that is no cover."""
        return _look_up(self._by_cluster, clusters, heads)


def _shorten_chains(hierarchy: Sparse, needed: Longs) -> tuple[Sparse, Flags]:
    """Return a hierarchy that passes over most levels of a very deep one, and what it skips."""
    parents = Columns.from_rows_of(hierarchy)
    depths = depths_of(parents)
    stride = math.ceil(depths.max(initial=1) / _MOST_LEVELS)
    if stride <= 1:
        return hierarchy, np.zeros(depths.size, bool)
    is_skipped = (np.diff(parents.starts) == 1) & (depths > _MOST_LEVELS) & (depths % stride != 0)
    is_skipped[needed] = False
    stand_ins = np.arange(depths.size, dtype=np.int32)
    stand_ins[is_skipped] = parents.rows[parents.starts[:-1][is_skipped]]
    # Each round doubles how far up a skipped node points.
    for _ in range(stride.bit_length()):
        stand_ins = stand_ins[stand_ins]
    links = Edges.of(hierarchy)
    return links._replace(targets=stand_ins[links.targets]).to_matrix(depths.size), is_skipped


@compiled
def _find_covers(
    parents: Columns, members: Longs, sizes: Longs, is_skipped: Flags
) -> tuple[Columns, Longs]:
    """Return the covers of each cluster, and how many nodes each node covers.

    `members` lists the nodes cluster by cluster.
    """
    size = members.size
    seen_from, above = np.full(size, NO_NODE), np.empty(size, np.int64)
    below, counts, met = (
        np.zeros(size, np.int64),
        np.zeros(size, np.int64),
        np.empty(size, np.int64),
    )
    starts = np.zeros(sizes.size + 1, np.int64)
    rows, values = np.empty(size, np.int32), np.empty(size, np.float64)
    turn = 0
    for cluster in range(sizes.size):
        met_count = 0
        for _ in range(sizes[cluster]):
            above[0] = members[turn]
            for place in range(fill_queue(parents, above, seen_from, turn, size)):
                node = above[place]
                if not counts[node]:
                    met[met_count] = node
                    met_count += 1
                counts[node] += 1
            turn += 1
        end = starts[cluster]
        if end + met_count > rows.size:
            rows, values = _doubled(rows), _doubled(values)
        for node in met[:met_count]:
            if 2 * counts[node] > sizes[cluster] and not is_skipped[node]:
                rows[end], values[end] = node, counts[node]
                end += 1
            below[node] += counts[node]
            counts[node] = 0
        starts[cluster + 1] = end
    return Columns(starts, rows[: starts[-1]], values[: starts[-1]]), below


@compiled
def _doubled(array: NDArray[Number]) -> NDArray[Number]:
    longer = np.empty(2 * array.size, array.dtype)
    for place in range(array.size):
        longer[place] = array[place]
    return longer


@compiled
def _list_candidates(
    covers: Columns, clusters: Longs, children: Columns, under: int, marks: Longs
) -> Longs:
    """List the covers of some clusters that lie under a node, itself left out."""
    total = 0
    for cluster in clusters:
        total += covers.starts[cluster + 1] - covers.starts[cluster]
    met, met_count = np.empty(total, np.int64), 0
    for cluster in clusters:
        for at in range(covers.starts[cluster], covers.starts[cluster + 1]):
            if marks[covers.rows[at]] != _MET:
                marks[covers.rows[at]], met[met_count] = _MET, covers.rows[at]
                met_count += 1
    found = met[:met_count]
    if under != NO_NODE:
        # All that lies above a cover is one too, so the way down passes through covers alone.
        queue, done, count = np.empty(met_count + 1, np.int64), 0, 1
        queue[0], marks[under] = under, NO_NODE
        while done < count:
            for at in range(children.starts[queue[done]], children.starts[queue[done] + 1]):
                if marks[children.rows[at]] == _MET:
                    marks[children.rows[at]], queue[count] = NO_NODE, children.rows[at]
                    count += 1
            done += 1
        found = queue[1:count]
    for node in met[:met_count]:
        marks[node] = NO_NODE
    return found


@compiled
def _select(matrix: Columns, columns: Longs, new_rows: Longs) -> Columns:
    """Return some columns with their rows renumbered, without the rows that become NO_NODE."""
    total = 0
    for column in columns:
        total += matrix.starts[column + 1] - matrix.starts[column]
    starts = np.zeros(columns.size + 1, np.int64)
    rows, values, end = np.empty(total, np.int32), np.empty(total, np.float64), 0
    for place, column in enumerate(columns):
        for at in range(matrix.starts[column], matrix.starts[column + 1]):
            if new_rows[matrix.rows[at]] != NO_NODE:
                rows[end], values[end] = new_rows[matrix.rows[at]], matrix.values[at]
                end += 1
        starts[place + 1] = end
    return Columns(starts, rows[:end], values[:end])


@compiled
def _transpose(matrix: Columns, row_count: int) -> Columns:
    """Swap rows and columns. SciPy's checks would cost more than this, for most topics."""
    starts = np.zeros(row_count + 2, np.int64)
    for row in matrix.rows:
        starts[row + 2] += 1
    for row in range(row_count):
        starts[row + 2] += starts[row + 1]
    rows, values = np.empty(matrix.rows.size, np.int32), np.empty(matrix.rows.size, np.float64)
    # Each start is one place late, and moves to its column's end as that is filled.
    for column in range(matrix.starts.size - 1):
        for at in range(matrix.starts[column], matrix.starts[column + 1]):
            place = starts[matrix.rows[at] + 1]
            rows[place], values[place] = column, matrix.values[at]
            starts[matrix.rows[at] + 1] += 1
    return Columns(starts[:-1], rows, values)


@compiled
def _look_up(matrix: Columns, columns: Longs, rows: Longs) -> Floats:
    """Return the entry at each column and row, or 0 where there is none."""
    found = np.zeros(columns.size, np.float64)
    for place, column in enumerate(columns):
        for at in range(matrix.starts[column], matrix.starts[column + 1]):
            if matrix.rows[at] == rows[place]:
                found[place] = matrix.values[at]
    return found
