"""The flow matrix of one run, and the operations that the papers apply to it."""

import numpy as np

from flowcluster import _kernel
from flowcluster._arrays import Columns, Floats, Longs, Nodes
from flowcluster._workers import Workers
from flowcluster.options import Options

# A hub's column is this many times longer than both the mean and what pruning allows.
HUB_FACTOR = 4


class Flow:
    """The column-stochastic matrix M: column j says where node j's flow goes."""

    def __init__(
        self,
        canonical: Columns,
        matrix: Columns,
        mass: Longs,
        options: Options,
        workers: Workers,
        *,
        hub_length: float | None,
        own: range | None = None,
    ) -> None:
        """A part of a graph steps only its `own` columns, and just reads the others."""
        self.canonical, self.matrix = canonical, matrix
        self.mass = mass
        """The flow into each node, in fixed point."""
        self.leaders: Nodes = np.arange(mass.size, dtype=np.int32)
        """The row of each column's largest entry."""
        self.chaos = 1.0
        """Zero once every column is even on its entries, as in the limit of MCL."""
        self._workers, self._hub_length, self._own = workers, hub_length, own
        self._rule = _kernel.Rule(
            options.expansion, options.inflation, options.threshold, options.keep
        )
        self._scratch = [_kernel.Scratch.for_nodes(mass.size) for _ in range(workers.count)]

    @classmethod
    def start(cls, weights: Columns, options: Options, workers: Workers) -> "Flow":
        """At M_G, from the adjacency matrix with its loops."""
        size = weights.starts.size - 1
        canonical = normalised(weights, np.ones(size), workers)
        hub_length = hub_length_for(options, weights.rows.size / size)
        mass = mass_of(canonical.rows, canonical.values, size)
        return cls(canonical, canonical, mass, options, workers, hub_length=hub_length)

    def propensity_to_the(self, power: float) -> Floats:
        """A node's propensity is the mean mass of the nodes that it flows to."""
        matrix, mass, out = self.matrix, self.mass, np.empty(self.mass.size)
        self._workers.map(
            lambda _, first, last: _kernel.propensity(first, last, matrix, mass, power, out)
        )
        return out

    def regularised(self, penalty: Floats) -> Columns:
        """M_R: the canonical matrix, with flow towards each node scaled by its penalty."""
        return normalised(self.canonical, penalty, self._workers)

    def step(self, walk: Columns) -> None:
        """M = prune(inflate(M * walk^(expansion - 1)))."""
        matrix, size = self.matrix, self.mass.size
        if self._hub_length:
            matrix, self._hub_length = _without_hub_tails(matrix, self._hub_length), None
        masses = np.zeros((self._workers.count, size), np.int64)
        leaders, chaos = np.empty(size, np.int32), np.zeros(size)
        outcomes = [_kernel.Outcome(mass, leaders, chaos) for mass in masses]
        blocks = self._workers.map(
            lambda worker, first, last: _kernel.step(
                first, last, matrix, walk, self._rule, self._scratch[worker], outcomes[worker]
            ),
            self._own,
        )
        lengths, rows, values = zip(*blocks, strict=True)
        starts = np.cumsum(np.concatenate(([0], *lengths)))
        self.matrix = Columns(starts, np.concatenate(rows), np.concatenate(values))
        self.mass, self.leaders, self.chaos = masses.sum(axis=0), leaders, float(chaos.max())


def normalised(matrix: Columns, penalty: Floats, workers: Workers) -> Columns:
    out = np.empty_like(matrix.values)
    workers.map(lambda _, first, last: _kernel.normalise(first, last, matrix, penalty, out))
    return matrix._replace(values=out)


def mass_of(rows: Nodes, values: Floats, size: int) -> Longs:
    mass = np.zeros(size, np.int64)
    np.add.at(mass, rows, (values * _kernel.MASS_ONE).astype(np.int64))
    return mass


def hub_length_for(options: Options, mean_length: float) -> float | None:
    return HUB_FACTOR * max(options.keep, mean_length) if options.keep else None


def _without_hub_tails(matrix: Columns, limit: float) -> Columns:
    """Drop the small entries from hubs' columns, but for the diagonal.

    Each of a hub's k neighbours reads the hub's column, so the first step would take k*k additions
    only to prune them. The rest is not scaled up, which would make it stronger than it is.
    """
    lengths = np.diff(matrix.starts)
    columns = np.repeat(np.arange(lengths.size), lengths)
    kept = (lengths[columns] <= limit) | (matrix.values > 1 / limit) | (matrix.rows == columns)
    starts = np.concatenate(([0], np.cumsum(kept)))[matrix.starts]
    return Columns(starts, matrix.rows[kept], matrix.values[kept])
