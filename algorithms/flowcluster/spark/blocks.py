"""A block of consecutive columns, and what an executor does with one. No Spark in here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Edges, Flags, Floats, Longs, Nodes
from flowcluster.graphs.graph import with_loops
from flowcluster.markov.engine import iterate
from flowcluster.markov.flow import ChangeTracker, Flow, mass_of, normalised
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers


class ColumnSet(NamedTuple):
    """Some columns of a matrix, with their numbers in rising order."""

    numbers: Nodes
    columns: Columns
    change: Floats
    """By column, how much of it the last step moved."""

    def take(self, numbers: Nodes) -> "ColumnSet":
        starts, rows, values = self.columns
        places = np.searchsorted(self.numbers, numbers)
        lengths = starts[places + 1] - starts[places]
        new_starts = np.concatenate(([0], np.cumsum(lengths)))
        entries = np.repeat(starts[places] - new_starts[:-1], lengths) + np.arange(new_starts[-1])
        columns = Columns(new_starts, rows[entries], values[entries])
        return ColumnSet(numbers, columns, self.change[places])

    @classmethod
    def joined(cls, parts: Sequence["ColumnSet"]) -> "ColumnSet":
        """Of parts that come from different blocks, and so do not interleave."""
        numbers, columns, change = zip(*sorted(parts, key=lambda s: s.numbers[0]), strict=True)
        return cls(np.concatenate(numbers), Columns.joined(columns), np.concatenate(change))


class Report(NamedTuple):
    """What the driver learns of a block after a step."""

    first: int
    leaders: Nodes
    rows: Nodes
    mass: Longs
    """What this block's columns add to the mass of those rows."""
    chaos: float


@dataclass(frozen=True)
class Block:
    flow: ColumnSet
    canonical: ColumnSet | None
    """Its own columns of M_G and, above an expansion of 2, those that a walk passes through."""
    readers: dict[int, Nodes]
    """For each other block, the columns of this one that it reads in a step."""
    tracker: ChangeTracker | None = None
    """Of its own columns, once they have been stepped."""

    def needs(self, walk: ColumnSet, bounds: Longs) -> dict[int, Nodes]:
        """By block, the columns of other blocks that one more hop of the walk reaches."""
        rows = np.union1d(walk.columns.rows, walk.numbers)
        parts = enumerate(np.split(rows, np.searchsorted(rows, bounds[1:-1])))
        own = np.searchsorted(bounds, self.flow.numbers[0])
        return {block: part for block, part in parts if part.size and block != own}

    def for_readers(self) -> Iterator[tuple[int, ColumnSet]]:
        return ((reader, self.flow.take(numbers)) for reader, numbers in self.readers.items())


def packed(
    first: int, last: int, size: int, arcs: Edges, flows: Flags, options: Options
) -> tuple[Block, Edges, Report]:
    """A block at M_G, from each edge at its nodes. `flows` says which of those flow may take."""

    def matrix(chosen: Flags | slice) -> sparse.csr_array:
        sources, targets, weights = (part[chosen] for part in arcs)
        # Of edges that repeat, the heaviest comes last and stays.
        order = np.lexsort((weights, targets, sources))
        cells = sources[order].astype(np.int64) * size + targets[order]
        kept = order[np.flatnonzero(np.diff(cells, append=-1))]
        ends = (sources[kept] - first, targets[kept])
        return sparse.csr_array((weights[kept], ends), shape=(last - first, size))

    undirected = matrix(slice(None))
    weights = with_loops(undirected if flows.all() else matrix(flows), options.loop_weight, first)
    rows, compact = np.unique(weights.rows, return_inverse=True)
    local = weights._replace(rows=compact.astype(np.int32))
    with Workers(local.starts, 1) as workers:
        values = normalised(local, rows.size, workers).values
    numbers = np.arange(first, last, dtype=np.int32)
    own_columns = ColumnSet(numbers, weights._replace(values=values), np.zeros(numbers.size))
    edges = Edges.of(undirected)
    report = Report(first, own_columns.numbers, rows, mass_of(local.rows, values, rows.size), 1.0)
    block = Block(own_columns, None if options.method == "mcl" else own_columns, {})
    return block, edges._replace(sources=edges.sources + np.int32(first)), report


def stepped(
    block: Block,
    borders: Sequence[ColumnSet],
    mass: Longs,
    names: Nodes,
    options: Options,
    hub_length: float | None,
) -> tuple[Block, Report]:
    """One iteration on the block's columns, given those of other blocks that it reads."""
    flow, own = ColumnSet.joined([block.flow, *borders]), block.flow.numbers
    present = np.zeros(mass.size, bool)
    present[flow.numbers] = present[flow.columns.rows] = True
    nodes = np.flatnonzero(present).astype(np.int32)
    local = np.empty(mass.size, np.int32)
    local[nodes] = np.arange(nodes.size)

    def compact(own_columns: ColumnSet) -> Columns:
        lengths = np.zeros(nodes.size + 1, np.int64)
        lengths[local[own_columns.numbers] + 1] = np.diff(own_columns.columns.starts)
        return Columns(
            np.cumsum(lengths), local[own_columns.columns.rows], own_columns.columns.values
        )

    matrix, first = compact(flow), int(local[own[0]])
    canonical = compact(block.canonical) if block.canonical else matrix
    span, tracker = slice(first, first + own.size), ChangeTracker.at_start(canonical)
    tracker.change[local[flow.numbers]] = flow.change
    if block.tracker:
        tracker.walk[:], tracker.drift[span] = block.tracker.walk, block.tracker.drift
        tracker.history[span] = block.tracker.history
    with Workers(matrix.starts, 1) as workers:
        state = (canonical, matrix, mass[nodes], tracker, names[nodes])
        part = Flow(*state, options, workers, hub_length=hub_length, own=range(first, span.stop))
        iterate(part, options)
    fed = np.flatnonzero(part.mass)
    report = Report(int(own[0]), nodes[part.leaders], nodes[fed], part.mass[fed], part.chaos)
    tracker = ChangeTracker(
        tracker.walk, tracker.change[span], tracker.drift[span], tracker.history[span]
    )
    own_columns = ColumnSet(own, part.matrix._replace(rows=nodes[part.matrix.rows]), tracker.change)
    return replace(block, flow=own_columns, tracker=tracker if block.canonical else None), report
