"""Bringing modules back under their size, by moving as few of their old nodes as will do.

A branch of a module's spanning tree can leave without disconnecting the module or itself. It
joins a neighbour that has room, or becomes a module.
"""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Edges, Flags, Floats, Longs, Sparse
from flowcluster.runtime.jit import compiled
from flowcluster.sizing.cohesion import COMPONENTS
from flowcluster.sizing.modules import make_modules

# Costs are in typical edges cut.
_MOVING_A_NODE = 0.25
_FOUNDING_A_MODULE = 1
# For each old node beyond the budget: so high that it moves only if nothing else will do.
_OVER_BUDGET = 1e6
# A new module under this share of the cap is a scrap.
_SCRAP = 1 / 8
# To avoid the smallest scrap, it is worth moving this share of the cap in nodes.
_MOVES_PER_SCRAP = 1 / 3
# A module this many times the cap is divided afresh, into modules filled to that share of it.
_FAR_OVER, _FILLED = 1.5, 0.9
_NEW = -1


class Places(NamedTuple):
    """What is known of each node from the earlier clustering."""

    before: Longs
    """Its module then, or a negative number if it is new."""
    is_pinned: Flags
    is_attractor: Flags


class _Forest(NamedTuple):
    """A spanning forest of a module. A branch is a node with all that lies below it."""

    order: Longs
    """The nodes, each after its parent."""
    parents: Longs
    depths: Longs

    def sum_branches(self, values: Floats | Flags) -> Floats:
        """Add up values, or rows of values, over each node's branch."""
        sums = values.astype(float)
        _add_to_parents(sums.reshape(self.order.size, -1), self.order, self.parents)
        return sums


class Overflow:
    """Moves nodes out of the modules that are over the cap."""

    def __init__(
        self, graph: Sparse, labels: Longs, places: Places, *, cap: int, budget: int
    ) -> None:
        """Work on `labels` in place. If it can be helped, only `budget` old nodes move."""
        self._graph, self._labels, self._places = graph, labels, places
        self._cap, self.budget = cap, budget
        self._degrees = np.diff(graph.indptr)
        self._typical_weight = float(np.median(graph.data)) if graph.nnz else 1.0
        self._sizes = np.bincount(labels, minlength=labels.max() + 1 + labels.size)
        self._next = int(labels.max()) + 1

    def relieve(self, bonds: Longs) -> None:
        """Bring each module under the cap. `bonds` are as `measure_cohesion` finds them."""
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
        """Divide a module afresh, and return what stays: the part with most old nodes, and pins."""
        size, cap = nodes.size, max(int(_FILLED * self._cap), 1)
        inside, ones = self._graph[nodes][:, nodes], np.ones(size, np.int64)
        labels = make_modules(inside, ones, np.arange(size), max_size=cap).labels
        kept = np.argmax(np.bincount(labels, self._places.before[nodes] >= 0))
        parts = np.where(self._places.is_pinned[nodes], kept, labels)
        order = np.argsort(parts, kind="stable")
        for part in np.split(order, np.flatnonzero(np.diff(parts[order])) + 1):
            if parts[part[0]] != kept:
                self._move(nodes[part], _NEW)
        return np.asarray(nodes[parts == kept])

    def _shed(self, nodes: Longs, module: int, bond: int) -> bool:
        """Move the branch that costs least for the room it makes, and say whether any could go."""
        rows, places, cap = self._graph[nodes], self._places, self._cap
        inside = Columns.from_rows_of(rows[:, nodes])
        hanging = rows[:, [bond]].tocoo().row if bond >= 0 else np.empty(0, np.int64)
        seeds = np.lexsort((~places.is_attractor[nodes], places.is_pinned[nodes]))
        forest = _spanning_forest(inside, hanging.astype(np.int64), seeds)

        # From here on, each array is by branch.
        sizes = forest.sum_branches(np.ones(nodes.size))
        old_nodes = forest.sum_branches(places.before[nodes] == module)
        cut = forest.sum_branches(_cut_shares(inside, forest.parents, forest.depths))
        is_component = (forest.parents < 0) & (bond == COMPONENTS)
        may_go = (forest.sum_branches(places.is_pinned[nodes]) == 0) & (sizes <= cap)
        may_go &= (sizes < nodes.size) & (is_component | (bond != COMPONENTS))
        costs = cut / self._typical_weight + _MOVING_A_NODE * old_nodes
        costs += _OVER_BUDGET * np.maximum(old_nodes - max(self.budget, 0), 0)

        edges = Edges.of(rows)
        neighbours, ties = self._ties_to_modules_with_room(edges, nodes.size)
        ties = forest.sum_branches(ties)
        fits = (ties > 0) & (sizes[:, None] + self._sizes[neighbours] <= cap)
        joining_costs = np.where(fits, costs[:, None] - ties / self._typical_weight, np.inf)

        touches_hub = np.zeros(nodes.size, bool)
        touches_hub[edges.sources[self._degrees[edges.targets] >= cap]] = True
        # A branch that hangs on a hub, or is a component, is gathered later and so is no scrap.
        stays_alone = (forest.sum_branches(touches_hub) == 0) & ~is_component
        smallness = np.maximum(1 - sizes / (_SCRAP * cap), 0) * stays_alone
        scrap_costs = smallness * _MOVING_A_NODE * _MOVES_PER_SCRAP * cap

        # A row for each branch, and a column for each module that it could go to.
        choices = np.column_stack((joining_costs, costs + _FOUNDING_A_MODULE + scrap_costs))
        choices /= np.minimum(sizes, nodes.size - cap)[:, None]
        choices[~may_go] = np.inf
        top, choice = np.unravel_index(np.argmin(choices), choices.shape)
        if np.isinf(choices[top, choice]):
            return False
        branch = nodes[_flag_branch(forest.order, forest.parents, int(top))]
        self._move(branch, np.append(neighbours, _NEW)[choice])
        return True

    def _ties_to_modules_with_room(self, edges: Edges, size: int) -> tuple[Longs, Floats]:
        """Return the modules under the cap that the edges reach, and each source's tie to each."""
        edges = edges.where(self._sizes[self._labels[edges.targets]] < self._cap)
        neighbours, columns = np.unique(self._labels[edges.targets], return_inverse=True)
        ties = np.zeros((size, neighbours.size))
        np.add.at(ties, (edges.sources, columns), edges.weights)
        return neighbours, ties


@compiled
def _spanning_forest(edges: Columns, roots: Longs, seeds: Longs) -> _Forest:
    """Walk breadth first from all the `roots`, and then from each seed that is not reached."""
    size = seeds.size
    order, parents, depths = np.empty(size, np.int64), np.full(size, -1), np.full(size, -1)
    order[: roots.size], depths[roots] = roots, 0
    end, seed = roots.size, 0
    for done in range(size):
        if done == end:
            while depths[seeds[seed]] >= 0:
                seed += 1
            order[end], depths[seeds[seed]] = seeds[seed], 0
            end += 1
        node = order[done]
        for other in edges.rows[edges.starts[node] : edges.starts[node + 1]]:
            if depths[other] < 0:
                order[end], parents[other], depths[other] = other, node, depths[node] + 1
                end += 1
    return _Forest(order, parents, depths)


@compiled
def _cut_shares(edges: Columns, parents: Longs, depths: Longs) -> Floats:
    """Return a number by node, whose sum over a branch is the weight between it and the rest.

    An edge is added at its end, and taken off again at the lowest ancestor of both its ends.
    """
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
def _add_to_parents(values: Floats, order: Longs, parents: Longs) -> None:
    """Add each node's row to its parent's, from the leaves up."""
    for node in order[::-1]:
        if parents[node] >= 0:
            for column in range(values.shape[1]):
                values[parents[node], column] += values[node, column]


@compiled
def _flag_branch(order: Longs, parents: Longs, top: int) -> Flags:
    is_inside = np.zeros(order.size, np.bool_)
    for node in order:
        is_inside[node] = node == top or (parents[node] >= 0 and is_inside[parents[node]])
    return is_inside
