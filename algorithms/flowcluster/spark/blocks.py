"""A block of consecutive columns, and what an executor does with one. No Spark in here."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Edges, Flags, Floats, Longs, Nodes
from flowcluster.graphs.graph import with_loops
from flowcluster.markov.engine import iterate
from flowcluster.markov.flow import Flow, Motion, mass_of, normalised
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers


class Slab(NamedTuple):
    """Some columns of a matrix, with their numbers in rising order."""

    numbers: Nodes
    columns: Columns
    change: Floats
    """By column, how much of it the last step moved."""

    def take(self, numbers: Nodes) -> "Slab":
        starts, rows, values = self.columns
        places = np.searchsorted(self.numbers, numbers)
        lengths = starts[places + 1] - starts[places]
        new_starts = np.concatenate(([0], np.cumsum(lengths)))
        entries = np.repeat(starts[places] - new_starts[:-1], lengths) + np.arange(new_starts[-1])
        columns = Columns(new_starts, rows[entries], values[entries])
        return Slab(numbers, columns, self.change[places])

    @classmethod
    def joined(cls, slabs: Sequence["Slab"]) -> "Slab":
        """Of slabs that come from different blocks, and so do not interleave."""
        numbers, columns, change = zip(*sorted(slabs, key=lambda s: s.numbers[0]), strict=True)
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
    flow: Slab
    canonical: Slab | None
    """Its own columns of M_G and, above an expansion of 2, those that a walk passes through."""
    readers: dict[int, Nodes]
    """For each other block, the columns of this one that it reads in a step."""
    motion: Motion | None = None
    """Of its own columns, once they have been stepped."""

    def needs(self, walk: Slab, bounds: Longs) -> dict[int, Nodes]:
        """By block, the columns of other blocks that one more hop of the walk reaches."""
        rows = np.union1d(walk.columns.rows, walk.numbers)
        parts = enumerate(np.split(rows, np.searchsorted(rows, bounds[1:-1])))
        own = np.searchsorted(bounds, self.flow.numbers[0])
        return {block: part for block, part in parts if part.size and block != own}

    def for_readers(self) -> Iterator[tuple[int, Slab]]:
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
    slab = Slab(numbers, weights._replace(values=values), np.zeros(numbers.size))
    edges = Edges.of(undirected)
    report = Report(first, slab.numbers, rows, mass_of(local.rows, values, rows.size), 1.0)
    block = Block(slab, None if options.method == "mcl" else slab, {})
    return block, edges._replace(sources=edges.sources + np.int32(first)), report


def stepped(
    block: Block,
    borders: Sequence[Slab],
    mass: Longs,
    names: Nodes,
    options: Options,
    hub_length: float | None,
) -> tuple[Block, Report]:
    """One iteration on the block's columns, given those of other blocks that it reads."""
    flow, own = Slab.joined([block.flow, *borders]), block.flow.numbers
    present = np.zeros(mass.size, bool)
    present[flow.numbers] = present[flow.columns.rows] = True
    nodes = np.flatnonzero(present).astype(np.int32)
    local = np.empty(mass.size, np.int32)
    local[nodes] = np.arange(nodes.size)

    def compact(slab: Slab) -> Columns:
        lengths = np.zeros(nodes.size + 1, np.int64)
        lengths[local[slab.numbers] + 1] = np.diff(slab.columns.starts)
        return Columns(np.cumsum(lengths), local[slab.columns.rows], slab.columns.values)

    matrix, first = compact(flow), int(local[own[0]])
    canonical = compact(block.canonical) if block.canonical else matrix
    span, motion = slice(first, first + own.size), Motion.at_start(canonical)
    motion.change[local[flow.numbers]] = flow.change
    if block.motion:
        motion.walk[:], motion.drift[span] = block.motion.walk, block.motion.drift
    with Workers(matrix.starts, 1) as workers:
        state = (canonical, matrix, mass[nodes], motion, names[nodes])
        part = Flow(*state, options, workers, hub_length=hub_length, own=range(first, span.stop))
        iterate(part, options)
    fed = np.flatnonzero(part.mass)
    report = Report(int(own[0]), nodes[part.leaders], nodes[fed], part.mass[fed], part.chaos)
    motion = Motion(motion.walk, motion.change[span], motion.drift[span])
    slab = Slab(own, part.matrix._replace(rows=nodes[part.matrix.rows]), motion.change)
    return replace(block, flow=slab, motion=motion if block.canonical else None), report
