"""A block of consecutive columns, and what an executor does with one. No Spark in here."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Edges, Flags, Floats, Longs, Nodes, Sparse
from flowcluster.graphs.graph import add_loops
from flowcluster.markov.engine import iterate
from flowcluster.markov.flow import ChangeTracker, Flow, mass_of, normalise
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers
from flowcluster.spark.column_sets import ColumnSet


class Arcs(NamedTuple):
    """Edges, each seen from one end: by the places of its ends, and by their numbers."""

    places: Nodes
    other_places: Nodes
    other_numbers: Nodes
    weights: Floats
    flows: Flags
    """Whether flow may take the edge that way."""


class Masses(NamedTuple):
    """The flow into some nodes, in fixed point."""

    places: Nodes
    mass: Longs


class Outcome(NamedTuple):
    """What others need to know of a block's step."""

    fed: Masses
    """What its columns add to the masses."""
    movers: Nodes
    """The places of its nodes that have a new leader."""
    leaders: Nodes
    chaos: float


@dataclass(frozen=True)
class Block:
    """The state of a run in one range of columns."""

    flow: ColumnSet
    canonical: ColumnSet | None
    """Its own columns of M_G and, above an expansion of 2, those that a walk passes through."""
    readers: dict[int, Nodes]
    """The places of this block's columns that each other block reads in a step."""
    tracker: ChangeTracker | None = None
    """The tracker of its own columns, once they have been stepped."""
    is_fresh: bool = True

    @property
    def first(self) -> int:
        """The place of its first column."""
        return int(self.flow.places[self.flow.held[0]])

    def fed(self) -> Masses:
        """Return what its columns add to the masses."""
        _, rows, values = self.flow.columns
        return _masses_at(self.flow.places, mass_of(rows, values, self.flow.places.size))


def start_block(first: int, numbers: Nodes, arcs: Arcs, options: Options) -> tuple[Block, Edges]:
    """Make the block of the nodes with those `numbers`, from place `first` on, at M_G.

    Returns:
        The block, and its undirected edges between the nodes of its table.
    """
    is_inside = (arcs.other_places >= first) & (arcs.other_places < first + numbers.size)
    outside, some_arc, ranks = np.unique(
        arcs.other_places[~is_inside], return_index=True, return_inverse=True
    )
    before = int(np.searchsorted(outside, first))
    held = np.arange(before, before + numbers.size, dtype=np.int32)
    places = np.insert(outside, before, held + np.int32(first - before))
    others = arcs.other_places + np.int32(before - first)
    others[~is_inside] = ranks + numbers.size * (ranks >= before)
    edges, shape = (
        Edges(arcs.places - np.int32(first), others, arcs.weights),
        (held.size, places.size),
    )

    undirected = _heaviest_of_each(edges, shape)
    outgoing = undirected if arcs.flows.all() else _heaviest_of_each(edges.where(arcs.flows), shape)
    weights = add_loops(outgoing, options.loop_weight, first=before)
    with Workers(weights.starts, threads=1) as workers:
        columns = normalise(weights, places.size, workers)
    all_numbers = np.insert(arcs.other_numbers[~is_inside][some_arc], before, numbers)
    flow = ColumnSet(places, all_numbers, held, columns, change=np.zeros(held.size))
    edges = Edges.of(undirected)
    block = Block(flow, canonical=None if options.method == "mcl" else flow, readers={})
    return block, edges._replace(sources=edges.sources + np.int32(before))


def _heaviest_of_each(edges: Edges, shape: tuple[int, int]) -> Sparse:
    """Build a matrix of some edges. Of those that repeat, the heaviest stays."""
    cells = edges.sources.astype(np.int64) * shape[1] + edges.targets
    order = np.argsort(cells)
    firsts = np.flatnonzero(np.diff(cells[order], prepend=-1))
    weights = np.maximum.reduceat(edges.weights[order], firsts) if firsts.size else np.empty(0)
    ends = edges.sources[order[firsts]], edges.targets[order[firsts]]
    return sparse.csr_array((weights, ends), shape=shape)


def step_block(
    block: Block,
    borders: Sequence[ColumnSet],
    masses: Sequence[Masses],
    *,
    options: Options,
    hub_length: float | None,
) -> tuple[Block, Outcome]:
    """Iterate once on a block's columns, given the columns and the masses that it reads."""
    flow = ColumnSet.join([block.flow, *borders])
    places, matrix = flow.places, flow.as_square(flow.places)
    start = int(np.searchsorted(places, block.first))
    own = slice(start, start + block.flow.held.size)
    canonical = block.canonical.as_square(places) if block.canonical else matrix
    mass = np.zeros(places.size, np.int64)
    for part in masses:
        mass[np.searchsorted(places, part.places)] = part.mass
    tracker = ChangeTracker.at_start(canonical)
    tracker.change[flow.held] = flow.change
    if block.tracker:
        tracker = tracker._replace(walk=block.tracker.walk)
        tracker.drift[own], tracker.history[own] = block.tracker.drift, block.tracker.history
    held = np.arange(own.start, own.stop, dtype=np.int32)
    former_leaders = held if block.is_fresh else matrix.rows[matrix.starts[own]]
    with Workers(matrix.starts, threads=1) as workers:
        stepped = Flow(
            canonical=canonical,
            matrix=matrix,
            mass=mass,
            tracker=tracker,
            numbers=flow.numbers,
            options=options,
            workers=workers,
            hub_length=hub_length,
            stepped_columns=range(own.start, own.stop),
        )
        iterate(stepped, options)

    leaders = stepped.leaders
    has_moved = leaders != former_leaders
    outcome = Outcome(
        fed=_masses_at(places, stepped.mass),
        movers=places[held[has_moved]],
        leaders=places[leaders[has_moved]],
        chaos=stepped.chaos,
    )
    new_flow = ColumnSet(places, flow.numbers, held, stepped.matrix, tracker.change[own])
    kept = ChangeTracker(tracker.walk, new_flow.change, tracker.drift[own], tracker.history[own])
    block = replace(block, flow=new_flow.without_unused(), is_fresh=False)
    return replace(block, tracker=kept) if block.canonical else block, outcome


def _masses_at(places: Nodes, mass: Longs) -> Masses:
    fed = np.flatnonzero(mass)
    return Masses(places[fed], mass[fed])
