"""The flow matrix of one run, and the operations that the papers apply to it."""

import numpy as np

from flowcluster import _kernel
from flowcluster._arrays import Columns, Floats, Longs
from flowcluster._settling import count_moves
from flowcluster._workers import Workers
from flowcluster.options import Options

# A hub's column is this many times longer than both the mean and what pruning allows.
HUB_FACTOR = 4


class Flow:
    """The column-stochastic matrix M: column j says where node j's flow goes."""

    def __init__(self, weights: Columns, options: Options, workers: Workers) -> None:
        """Start at M_G, from the adjacency matrix with its loops."""
        size = weights.starts.size - 1
        self._rule = _kernel.Rule(
            options.expansion, options.inflation, options.threshold, options.keep
        )
        self._workers = workers
        self._scratch = [_kernel.Scratch.for_nodes(size) for _ in range(workers.count)]
        self.canonical = self._normalised(weights, np.ones(size))
        self.matrix = self.canonical
        self.mass: Longs = np.zeros(size, np.int64)
        """The flow into each node, in fixed point."""
        shares = (self.canonical.values * _kernel.MASS_ONE).astype(np.int64)
        np.add.at(self.mass, self.canonical.rows, shares)
        self.leaders = np.arange(size, dtype=np.int32)
        """The row of each column's largest entry."""
        self.moves: list[int] = []
        """For each iteration so far, how many nodes changed cluster."""
        self.chaos = 1.0
        """Zero once every column is even on its entries, as in the limit of MCL."""

    def propensity(self) -> Floats:
        """For each node, the mean mass of the nodes that it flows to."""
        matrix, out = self.matrix, np.empty(self.mass.size)
        self._workers.map(
            lambda _, first, last: _kernel.propensity(first, last, matrix, self.mass, out)
        )
        return out

    def regularised(self, penalty: Floats) -> Columns:
        """M_R: the canonical matrix, with flow towards each node scaled by its penalty."""
        return self._normalised(self.canonical, penalty)

    def step(self, walk: Columns) -> None:
        """M = prune(inflate(M * walk^(expansion - 1)))."""
        matrix = self.matrix if self.moves else _without_hub_tails(self.matrix, self._rule.keep)
        masses = np.zeros((self._workers.count, self.mass.size), np.int64)
        leaders, chaos = np.empty_like(self.leaders), np.empty(self.mass.size)
        outcomes = [_kernel.Outcome(mass, leaders, chaos) for mass in masses]
        blocks = self._workers.map(
            lambda worker, first, last: _kernel.step(
                first, last, matrix, walk, self._rule, self._scratch[worker], outcomes[worker]
            )
        )
        lengths, rows, values = zip(*blocks, strict=True)
        starts = np.cumsum(np.concatenate(([0], *lengths)))
        self.matrix = Columns(starts, np.concatenate(rows), np.concatenate(values))
        self.mass = masses.sum(axis=0)
        self.moves.append(count_moves(self.leaders, leaders))
        self.leaders = leaders
        self.chaos = float(chaos.max())

    def _normalised(self, matrix: Columns, penalty: Floats) -> Columns:
        out = np.empty_like(matrix.values)
        self._workers.map(
            lambda _, first, last: _kernel.normalise(first, last, matrix, penalty, out)
        )
        return matrix._replace(values=out)


def _without_hub_tails(matrix: Columns, keep: int) -> Columns:
    """Drop the small entries from hubs' columns, but for the diagonal.

    Each of a hub's k neighbours reads the hub's column, so the first step would take k*k additions
    only to prune them. The rest is not scaled up, which would make it stronger than it is.
    """
    if keep == 0:
        return matrix
    lengths = np.diff(matrix.starts)
    limit = HUB_FACTOR * max(keep, lengths.mean())
    columns = np.repeat(np.arange(lengths.size), lengths)
    kept = (lengths[columns] <= limit) | (matrix.values > 1 / limit) | (matrix.rows == columns)
    starts = np.concatenate(([0], np.cumsum(kept)))[matrix.starts]
    return Columns(starts, matrix.rows[kept], matrix.values[kept])
