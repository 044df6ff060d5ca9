"""A block of consecutive columns, and what an executor does with one. No Spark in here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Edges, Flags, Floats, Longs, Nodes, Sparse
from flowcluster.graphs.graph import add_loops
from flowcluster.markov.engine import iterate
from flowcluster.markov.flow import ChangeTracker, Flow, mass_of, normalise
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers


class ColumnSet(NamedTuple):
    """Some columns of a matrix, with their numbers in rising order."""

    numbers: Nodes
    columns: Columns
    change: Floats
    """How much of each column the last step moved."""

    def take(self, numbers: Nodes) -> "ColumnSet":
        """Return only the columns with those numbers, which must all be here."""
        starts, rows, values = self.columns
        places = np.searchsorted(self.numbers, numbers)
        lengths = starts[places + 1] - starts[places]
        new_starts = np.concatenate(([0], np.cumsum(lengths)))
        entries = np.repeat(starts[places] - new_starts[:-1], lengths) + np.arange(new_starts[-1])
        columns = Columns(new_starts, rows[entries], values[entries])
        return ColumnSet(numbers, columns, self.change[places])

    @classmethod
    def concatenate(cls, parts: Sequence["ColumnSet"]) -> "ColumnSet":
        """Join parts that come from different blocks, and so do not interleave."""
        parts = sorted(parts, key=lambda part: part.numbers[0])
        return cls(
            numbers=np.concatenate([part.numbers for part in parts]),
            columns=Columns.concatenate([part.columns for part in parts]),
            change=np.concatenate([part.change for part in parts]),
        )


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
    """The state of a run in one range of columns."""

    flow: ColumnSet
    canonical: ColumnSet | None
    """Its own columns of M_G and, above an expansion of 2, those that a walk passes through."""
    readers: dict[int, Nodes]
    """The columns of this block that each other block reads in a step."""
    tracker: ChangeTracker | None = None
    """The tracker of its own columns, once they have been stepped."""

    def columns_needed(self, walk: ColumnSet, bounds: Longs) -> dict[int, Nodes]:
        """Return, for each other block, its columns that one more hop of the walk reaches."""
        rows = np.union1d(walk.columns.rows, walk.numbers)
        by_block = enumerate(np.split(rows, np.searchsorted(rows, bounds[1:-1])))
        this_block = np.searchsorted(bounds, self.flow.numbers[0])
        return {block: part for block, part in by_block if part.size and block != this_block}

    def borders(self) -> Iterator[tuple[int, ColumnSet]]:
        """Yield each block that reads this one, with the columns that it reads."""
        for reader, numbers in self.readers.items():
            yield reader, self.flow.take(numbers)


def start_block(
    span: range, size: int, arcs: Edges, flows: Flags, options: Options
) -> tuple[Block, Edges, Report]:
    """Make the block of the nodes in `span`, at M_G, in a graph of `size` nodes.

    `arcs` has each edge at those nodes, and `flows` says which of them flow may take.

    Returns:
        The block, its undirected edges, and its first report.
    """
    undirected = _rows_of(arcs, span, size)
    outgoing = undirected if flows.all() else _rows_of(arcs.where(flows), span, size)
    weights = add_loops(outgoing, options.loop_weight, first=span.start)
    rows, local_rows = np.unique(weights.rows, return_inverse=True)
    local = weights._replace(rows=local_rows.astype(np.int32))
    with Workers(local.starts, threads=1) as workers:
        values = normalise(local, rows.size, workers).values
    numbers = np.arange(span.start, span.stop, dtype=np.int32)
    flow = ColumnSet(numbers, weights._replace(values=values), change=np.zeros(numbers.size))
    block = Block(flow, canonical=None if options.method == "mcl" else flow, readers={})
    mass = mass_of(local.rows, values, rows.size)
    report = Report(first=span.start, leaders=numbers, rows=rows, mass=mass, chaos=1.0)
    edges = Edges.of(undirected)
    return block, edges._replace(sources=edges.sources + np.int32(span.start)), report


def _rows_of(arcs: Edges, span: range, size: int) -> Sparse:
    """Build the adjacency matrix's rows in `span`. Of edges that repeat, the heaviest stays."""
    order = np.lexsort((arcs.weights, arcs.targets, arcs.sources))
    cells = arcs.sources[order].astype(np.int64) * size + arcs.targets[order]
    last_of_each = order[np.flatnonzero(np.diff(cells, append=-1))]
    ends = (arcs.sources[last_of_each] - span.start, arcs.targets[last_of_each])
    return sparse.csr_array((arcs.weights[last_of_each], ends), shape=(len(span), size))


def step_block(
    block: Block,
    borders: Sequence[ColumnSet],
    *,
    mass: Longs,
    numbers: Nodes,
    options: Options,
    hub_length: float | None,
) -> tuple[Block, Report]:
    """Iterate once on a block's columns, given those of other blocks that it reads."""
    flow = ColumnSet.concatenate([block.flow, *borders])
    # The kernel works on just the nodes that occur here, renumbered from 0.
    is_present = np.zeros(mass.size, bool)
    is_present[flow.numbers] = is_present[flow.columns.rows] = True
    nodes = np.flatnonzero(is_present).astype(np.int32)
    local = np.empty(mass.size, np.int32)
    local[nodes] = np.arange(nodes.size)

    def renumber_locally(part: ColumnSet) -> Columns:
        lengths = np.zeros(nodes.size + 1, np.int64)
        lengths[local[part.numbers] + 1] = np.diff(part.columns.starts)
        return Columns(np.cumsum(lengths), local[part.columns.rows], part.columns.values)

    matrix = renumber_locally(flow)
    canonical = renumber_locally(block.canonical) if block.canonical else matrix
    first = int(block.flow.numbers[0])
    span = slice(int(local[first]), int(local[first]) + block.flow.numbers.size)
    tracker = ChangeTracker.at_start(canonical)
    tracker.change[local[flow.numbers]] = flow.change
    if block.tracker:
        tracker.walk[:] = block.tracker.walk
        tracker.drift[span] = block.tracker.drift
        tracker.history[span] = block.tracker.history
    with Workers(matrix.starts, threads=1) as workers:
        stepped = Flow(
            canonical=canonical,
            matrix=matrix,
            mass=mass[nodes],
            tracker=tracker,
            numbers=numbers[nodes],
            options=options,
            workers=workers,
            hub_length=hub_length,
            stepped_columns=range(span.start, span.stop),
        )
        iterate(stepped, options)

    fed = np.flatnonzero(stepped.mass)
    report = Report(
        first=first,
        leaders=nodes[stepped.leaders],
        rows=nodes[fed],
        mass=stepped.mass[fed],
        chaos=stepped.chaos,
    )
    tracker = ChangeTracker(
        walk=tracker.walk,
        change=tracker.change[span],
        drift=tracker.drift[span],
        history=tracker.history[span],
    )
    columns = stepped.matrix._replace(rows=nodes[stepped.matrix.rows])
    new_flow = ColumnSet(block.flow.numbers, columns, tracker.change)
    return replace(block, flow=new_flow, tracker=tracker if block.canonical else None), report
