"""The flow matrix of one run, and the operations that the papers apply to it."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Floats, Longs, Nodes
from flowcluster.markov import kernel, walk
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers

# A hub's column is this many times longer than both the mean and what pruning allows.
HUB_FACTOR = 4
# A column is skipped until its inputs have moved by this many times the pruning threshold.
SKIP_TOLERANCE = 7
# A node that goes back to its former leader this often is taken to be oscillating.
MAX_RETURNS = 6


class ChangeTracker(NamedTuple):
    """What one iteration leaves for the next, to tell which columns may be skipped."""

    walk: Floats
    """The values of the last walk, for the entries of M_G."""
    change: Floats
    drift: Floats
    history: Nodes

    @classmethod
    def at_start(cls, matrix: Columns) -> "ChangeTracker":
        size = matrix.starts.size - 1
        history = np.full((size, 3), (-1, -1, 0), np.int32)
        return cls(np.zeros(matrix.values.size), np.zeros(size), np.ones(size), history)


class Flow:
    """The column-stochastic matrix M: column j says where node j's flow goes."""

    def __init__(
        self,
        canonical: Columns,
        matrix: Columns,
        mass: Longs,
        tracker: ChangeTracker,
        names: Nodes,
        options: Options,
        workers: Workers,
        *,
        hub_length: float | None,
        own: range | None = None,
    ) -> None:
        """A part of a graph steps only its `own` columns, and just reads the others."""
        self.canonical, self.matrix, self.tracker = canonical, matrix, tracker
        self.mass = mass
        """The flow into each node, in fixed point."""
        self._stats = kernel.ColumnStats(
            names, tracker.drift, tracker.change, tracker.history, np.zeros(mass.size)
        )
        self._workers, self._hub_length, self._own = workers, hub_length, own
        # Drift is followed for one hop of a walk on M_G's entries.
        may_skip = options.method != "mcl" and options.expansion == 2
        skip_tolerance = min(SKIP_TOLERANCE * options.threshold, 0.02) if may_skip else 0.0
        self._pruning = kernel.PruningParameters(
            options.expansion,
            options.inflation,
            options.threshold,
            min(options.keep, 2**31),
            skip_tolerance,
            MAX_RETURNS if skip_tolerance else options.max_iterations,
        )
        self._scratch = [kernel.Scratch.for_nodes(mass.size) for _ in range(workers.count)]

    @classmethod
    def start(cls, weights: Columns, names: Nodes, options: Options, workers: Workers) -> "Flow":
        """At M_G, from the adjacency matrix with its loops."""
        canonical = normalised(weights, names.size, workers)
        hub_length = hub_length_for(options, weights.rows.size / names.size)
        mass = mass_of(canonical.rows, canonical.values, names.size)
        tracker = ChangeTracker.at_start(canonical)
        return cls(
            canonical, canonical, mass, tracker, names, options, workers, hub_length=hub_length
        )

    @property
    def leaders(self) -> Nodes:
        """After a step, the row of each column's largest entry."""
        return self.matrix.rows[self.matrix.starts[:-1]]

    @property
    def chaos(self) -> float:
        """Zero once every column is even on its entries, as in the limit of MCL."""
        return float(self._stats.chaos.max())

    def propensity_to_the(self, power: float) -> Floats:
        """A node's propensity is the mean mass of the nodes that it flows to."""
        matrix, mass, out = self.matrix, self.mass, np.empty(self.mass.size)
        self._workers.map(
            lambda _, first, last: walk.propensity(first, last, matrix, mass, power, out)
        )
        return out

    def regularised(self, penalty: Floats) -> Columns:
        """M_R: the canonical matrix, with flow towards each node scaled by its penalty."""
        return _reweighed(self.canonical, penalty, self.tracker, self._workers)

    def step(self, walk: Columns) -> None:
        """M = prune(inflate(M * walk^(expansion - 1)))."""
        if self._hub_length:
            self.matrix, self._hub_length = _without_hub_tails(self.matrix, self._hub_length), None
        blocks = self._workers.map(
            lambda worker, first, last: kernel.step(
                first, last, self.matrix, walk, self._pruning, self._scratch[worker], self._stats
            ),
            self._own,
        )
        del self.matrix  # Before the join, which needs as much room again.
        self.matrix = Columns.joined(blocks)
        self.mass = np.zeros(self.mass.size, np.int64)
        for own in self._scratch:
            self.mass += own.mass[:-1]
            own.mass.fill(0)


def normalised(matrix: Columns, rows: int, workers: Workers) -> Columns:
    tracker = ChangeTracker.at_start(matrix)._replace(change=np.zeros(rows))
    return _reweighed(matrix, np.ones(rows), tracker, workers)


def _reweighed(
    matrix: Columns, penalty: Floats, tracker: ChangeTracker, workers: Workers
) -> Columns:
    workers.map(lambda _, first, last: walk.reweigh(first, last, matrix, penalty, *tracker[:3]))
    return matrix._replace(values=tracker.walk)


def mass_of(rows: Nodes, values: Floats, size: int) -> Longs:
    mass = np.zeros(size, np.int64)
    np.add.at(mass, rows, (values * kernel.MASS_ONE).astype(np.int64))
    return mass


def hub_length_for(options: Options, mean_length: float) -> float | None:
    return HUB_FACTOR * max(options.keep, mean_length) if options.keep else None


def _without_hub_tails(matrix: Columns, limit: float) -> Columns:
    """Drop the small entries from hubs' columns, but for the diagonal.

    Each of a hub's k neighbours reads the hub's column, so the first step would take k*k additions
    only to prune them. The rest is not scaled up, which would make it stronger than it is.
    """
    lengths = np.diff(matrix.starts)
    kept = np.ones(matrix.rows.size, bool)
    for hub in np.flatnonzero(lengths > limit):
        entries = slice(matrix.starts[hub], matrix.starts[hub + 1])
        kept[entries] = (matrix.values[entries] > 1 / limit) | (matrix.rows[entries] == hub)
        lengths[hub] = np.count_nonzero(kept[entries])
    starts = np.concatenate(([0], np.cumsum(lengths)))
    return Columns(starts, matrix.rows[kept], matrix.values[kept])
