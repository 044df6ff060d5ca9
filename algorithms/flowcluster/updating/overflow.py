"""Bringing modules back under their size, by moving as few of their old nodes as will do.

A branch of a module's spanning tree can leave without disconnecting the module or itself. It
joins a neighbour that has room, or becomes a module.
"""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Floats, Longs, Sparse
from flowcluster.runtime.jit import compiled
from flowcluster.sizing.cohesion import COMPONENTS
from flowcluster.sizing.modules import modules_of

# Costs are in typical edges cut.
_MOVING_A_NODE = 0.25
_OVER_BUDGET = 1e6
# A new module under this share of the size is a scrap, to avoid which some more nodes may move.
_SCRAP = 1 / 8
_MOVES_PER_SCRAP = 1 / 3
# One this far over its size is divided afresh, into modules with room to grow.
_FAR_OVER, _FILLED = 1.5, 0.9
_NEW = -1


class Places(NamedTuple):
    """By node."""

    before: Longs
    is_pinned: Flags
    is_attractor: Flags


class Overflow:
    def __init__(self, graph: Sparse, labels: Longs, places: Places, cap: int, budget: int) -> None:
        """`labels` is changed in place. If it can be helped, only `budget` old nodes move."""
        self._graph, self._labels, self._places = graph, labels, places
        self._cap, self.budget = cap, budget
        self._degrees = np.diff(graph.indptr)
        self._typical = float(np.median(graph.data)) if graph.nnz else 1.0
        self._sizes = np.bincount(labels, minlength=labels.max() + 1 + labels.size)
        self._next = int(labels.max()) + 1

    def relieve(self, bonds: Longs) -> None:
        """`bonds` are by module, as `cohesion` finds them."""
        order = np.argsort(self._labels, kind="stable")
        starts = np.concatenate(([0], np.cumsum(self._sizes)))
        for module in np.flatnonzero(self._sizes > self._cap).tolist():
            nodes = order[starts[module] : starts[module + 1]]
            if nodes.size > _FAR_OVER * self._cap:
                nodes = self._divide(nodes)
            while nodes.size > self._cap and self._shed(nodes, module, int(bonds[module])):
                nodes = nodes[self._labels[nodes] == module]

    def _move(self, nodes: Longs, module: int) -> None:
        if module == _NEW:
            module, self._next = self._next, self._next + 1
        self.budget -= int(np.sum(self._labels[nodes] == self._places.before[nodes]))
        self._sizes[self._labels[nodes[0]]] -= nodes.size
        self._sizes[module] += nodes.size
        self._labels[nodes] = module

    def _divide(self, nodes: Longs) -> Longs:
        """Returns the nodes that stay: the part with most old nodes, and any that are pinned."""
        size, cap = nodes.size, max(int(_FILLED * self._cap), 1)
        inside, ones = self._graph[nodes][:, nodes], np.ones(size, np.int64)
        found = modules_of(inside, ones, np.arange(size), cap, None)
        kept = np.argmax(np.bincount(found.labels, self._places.before[nodes] >= 0))
        parts = np.where(self._places.is_pinned[nodes], kept, found.labels)
        order = np.argsort(parts, kind="stable")
        for part in np.split(order, np.flatnonzero(np.diff(parts[order])) + 1):
            if parts[part[0]] != kept:
                self._move(nodes[part], _NEW)
        return np.asarray(nodes[parts == kept])

    def _shed(self, nodes: Longs, module: int, bond: int) -> bool:
        """Move the branch that costs least for the room that it makes. False if none may go."""
        rows, places, cap = self._graph[nodes], self._places, self._cap
        inside = Columns.from_rows_of(rows[:, nodes])
        hanging = rows[:, [bond]].tocoo().row if bond >= 0 else np.empty(0, np.int64)
        seeds = np.lexsort((~places.is_attractor[nodes], places.is_pinned[nodes]))
        order, parents, depths = _spanning_forest(inside, hanging.astype(np.int64), seeds)

        ends = rows.tocoo()
        others = self._labels[ends.col]
        has_room = self._sizes[others] < cap
        neighbours, column = np.unique(others[has_room], return_inverse=True)
        values = np.zeros((nodes.size, 5 + neighbours.size))
        values[:, 0], values[:, 1] = 1, places.before[nodes] == module
        values[:, 2], values[:, 3] = places.is_pinned[nodes], _cut_shares(inside, parents, depths)
        values[ends.row[self._degrees[ends.col] >= cap], 4] = 1
        np.add.at(values, (ends.row[has_room], 5 + column), ends.data[has_room])
        _sum_up(values, order, parents)
        (sizes, old, pinned, cut, on_a_hub), ties = values[:, :5].T, values[:, 5:]

        is_whole = (parents < 0) & (bond == COMPONENTS)
        may_go = (pinned == 0) & (sizes < nodes.size) & (is_whole | (bond != COMPONENTS))
        costs = cut / self._typical + _MOVING_A_NODE * old
        costs += _OVER_BUDGET * np.maximum(old - max(self.budget, 0), 0)
        # Those that hang on a hub, and whole components, are gathered afterwards.
        smallness = np.maximum(1 - sizes / (_SCRAP * cap), 0) * ((on_a_hub == 0) & ~is_whole)
        fits = (ties > 0) & (sizes[:, None] + self._sizes[neighbours] <= cap)
        choices = np.column_stack(
            (
                np.where(fits, costs[:, None] - ties / self._typical, np.inf),
                costs + 1 + smallness * _MOVING_A_NODE * _MOVES_PER_SCRAP * cap,
            )
        )
        choices /= np.minimum(sizes, nodes.size - cap)[:, None]
        choices[~may_go | (sizes > cap)] = np.inf
        top, choice = np.unravel_index(np.argmin(choices), choices.shape)
        if np.isinf(choices[top, choice]):
            return False
        self._move(nodes[_branch(order, parents, int(top))], np.append(neighbours, _NEW)[choice])
        return True


@compiled
def _spanning_forest(edges: Columns, roots: Longs, seeds: Longs) -> tuple[Longs, Longs, Longs]:
    """Breadth first from all the `roots`, and then from each of the `seeds` that is not reached."""
    size = seeds.size
    order, parents, depths = np.empty(size, np.int64), np.full(size, -1), np.full(size, -1)
    order[: roots.size], depths[roots] = roots, 0
    end, seed = roots.size, 0
    for done in range(size):
        if done == end:
            while depths[seeds[seed]] >= 0:
                seed += 1
            order[end], depths[seeds[seed]], end = seeds[seed], 0, end + 1
        node = order[done]
        for other in edges.rows[edges.starts[node] : edges.starts[node + 1]]:
            if depths[other] < 0:
                order[end], parents[other], depths[other] = other, node, depths[node] + 1
                end += 1
    return order, parents, depths


@compiled
def _cut_shares(edges: Columns, parents: Longs, depths: Longs) -> Floats:
    """Summed over a branch, these give the weight between it and the rest."""
    shares = np.zeros(parents.size)
    for node in range(parents.size):
        for at in range(edges.starts[node], edges.starts[node + 1]):
            one, other = node, np.int64(edges.rows[at])
            while one != other and one >= 0 and other >= 0:
                if depths[one] >= depths[other]:
                    one = parents[one]
                else:
                    other = parents[other]
            shares[node] += edges.values[at]
            if one == other:
                shares[one] -= edges.values[at]
    return shares


@compiled
def _sum_up(values: Floats, order: Longs, parents: Longs) -> None:
    for node in order[::-1]:
        if parents[node] >= 0:
            for column in range(values.shape[1]):
                values[parents[node], column] += values[node, column]


@compiled
def _branch(order: Longs, parents: Longs, top: int) -> Flags:
    is_inside = np.zeros(order.size, np.bool_)
    for node in order:
        is_inside[node] = node == top or (parents[node] >= 0 and is_inside[parents[node]])
    return is_inside
