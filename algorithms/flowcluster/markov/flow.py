"""The flow matrix of one run, and the operations that the papers apply to it."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import MOST_NODES, Columns, Floats, Longs, Nodes
from flowcluster.markov import kernel, walk
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers

# A hub's column is this many times longer than both the mean and what pruning allows.
HUB_FACTOR = 4
# A column is skipped until its inputs have moved by this many times the pruning threshold.
SKIP_TOLERANCE = 7
# A node that goes back to its former leader this often is taken to be oscillating.
MAX_RETURNS = 6
# However hard the pruning, a column whose inputs have moved by this share is computed again.
_MOST_SKIPPED_DRIFT = 0.02


class ChangeTracker(NamedTuple):
    """What one iteration leaves for the next, to tell which columns may be skipped."""

    walk: Floats
    """The values of the last walk, for the entries of M_G."""
    change: Floats
    """This, `drift` and `history` are the fields that `kernel.ColumnStats` describes."""
    drift: Floats
    history: Nodes

    @classmethod
    def at_start(cls, matrix: Columns) -> "ChangeTracker":
        """Make a tracker under which the first step computes every column."""
        size = matrix.starts.size - 1
        return cls(
            walk=np.zeros(matrix.values.size),
            change=np.zeros(size),
            drift=np.ones(size),
            history=np.full((size, len(kernel.NO_HISTORY)), kernel.NO_HISTORY, np.int32),
        )


class Flow:
    """The column-stochastic matrix M: column j says where node j's flow goes."""

    def __init__(
        self,
        *,
        canonical: Columns,
        matrix: Columns,
        mass: Longs,
        tracker: ChangeTracker,
        numbers: Nodes,
        options: Options,
        workers: Workers,
        hub_length: float | None,
        stepped_columns: range | None = None,
    ) -> None:
        """Hold a flow. A part of a graph steps only its `stepped_columns`, and reads the others."""
        self.canonical, self.matrix, self.tracker = canonical, matrix, tracker
        self.mass = mass
        """The flow into each node, in fixed point."""
        self._stats = kernel.ColumnStats(
            numbers=numbers,
            drift=tracker.drift,
            change=tracker.change,
            history=tracker.history,
            chaos=np.zeros(mass.size),
        )
        self._workers, self._hub_length, self._stepped_columns = (
            workers,
            hub_length,
            stepped_columns,
        )
        # Drift is followed for one hop of a walk on M_G's entries.
        may_skip = options.method != "mcl" and options.expansion == 2
        skip_tolerance = 0.0
        if may_skip:
            skip_tolerance = min(SKIP_TOLERANCE * options.threshold, _MOST_SKIPPED_DRIFT)
        self._pruning = kernel.PruningParameters(
            expansion=options.expansion,
            inflation=options.inflation,
            threshold=options.threshold,
            keep=min(options.keep, MOST_NODES),
            skip_tolerance=skip_tolerance,
            max_returns=MAX_RETURNS if skip_tolerance else options.max_iterations,
        )
        self._scratch = [kernel.Scratch.for_nodes(mass.size) for _ in range(workers.count)]

    @classmethod
    def start(cls, weights: Columns, numbers: Nodes, options: Options, workers: Workers) -> "Flow":
        """Start at M_G, from the adjacency matrix with its loops."""
        canonical = normalise(weights, numbers.size, workers)
        return cls(
            canonical=canonical,
            matrix=canonical,
            mass=mass_of(canonical.rows, canonical.values, numbers.size),
            tracker=ChangeTracker.at_start(canonical),
            numbers=numbers,
            options=options,
            workers=workers,
            hub_length=hub_length_for(options, weights.rows.size / numbers.size),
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
        """Return each node's propensity, the mean mass of the nodes it flows to, to a power."""
        powers = np.empty(self.mass.size)

        def fill_block(_: int, first: int, last: int) -> None:
            walk.propensity(first, last, self.matrix, self.mass, power=power, out=powers)

        self._workers.map(fill_block)
        return powers

    def regularised(self, penalty: Floats) -> Columns:
        """Return M_R: the canonical matrix, with flow to each node scaled by its penalty."""
        return _reweigh(self.canonical, penalty, self.tracker, self._workers)

    def step(self, walk: Columns) -> None:
        """Set M to prune(inflate(M * walk^(expansion - 1)))."""
        if self._hub_length:
            self.matrix = _without_hub_tails(self.matrix, self._hub_length)
            self._hub_length = None

        def step_block(worker: int, first: int, last: int) -> tuple[Longs, Nodes, Floats]:
            return kernel.step(
                first,
                last,
                self.matrix,
                walk,
                pruning=self._pruning,
                scratch=self._scratch[worker],
                stats=self._stats,
            )

        blocks = self._workers.map(step_block, within=self._stepped_columns)
        del self.matrix  # Before the join, which needs as much room again.
        self.matrix = Columns.concatenate(blocks)
        self.mass = np.zeros(self.mass.size, np.int64)
        for scratch in self._scratch:
            self.mass += scratch.mass[:-1]
            scratch.mass.fill(0)


def normalise(matrix: Columns, rows: int, workers: Workers) -> Columns:
    """Scale each column to a sum of 1. The matrix has that many `rows`."""
    tracker = ChangeTracker.at_start(matrix)._replace(change=np.zeros(rows))
    return _reweigh(matrix, np.ones(rows), tracker, workers)


def _reweigh(matrix: Columns, penalty: Floats, tracker: ChangeTracker, workers: Workers) -> Columns:
    """Scale each row by its penalty and each column to a sum of 1, noting the drift."""

    def reweigh_block(_: int, first: int, last: int) -> None:
        walk.reweigh(
            first,
            last,
            matrix,
            penalty,
            walk=tracker.walk,
            change=tracker.change,
            drift=tracker.drift,
        )

    workers.map(reweigh_block)
    return matrix._replace(values=tracker.walk)


def mass_of(rows: Nodes, values: Floats, size: int) -> Longs:
    """Add up the flow into each of `size` nodes, in fixed point."""
    mass = np.zeros(size, np.int64)
    np.add.at(mass, rows, (values * kernel.MASS_ONE).astype(np.int64))
    return mass


def hub_length_for(options: Options, mean_length: float) -> float | None:
    """Return the length above which a column is a hub's, or None if columns have no cap."""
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
