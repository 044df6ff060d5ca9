"""Placing nodes so that most neighbours share a block, and sending each edge to its blocks.

The driver makes the layout from one edge out of each node. The edges learn their ends' places in
tasks that each hold a range of the nodes, so no task needs the whole of it.
"""

import math
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame

from flowcluster.arrays import Columns, Edges, Floats, Longs, Nodes
from flowcluster.graphs.ordering import depth_first
from flowcluster.options import Direction
from flowcluster.spark import exchange
from flowcluster.spark.blocks import Arcs
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.exchange import DRIVER, Message, Received
from flowcluster.spark.numbering import NumberedGraph

Table = TypeVar("Table", bound=tuple[Any, ...])

# Ends of edges. A block is one row, of which an executor holds several copies in a step. With three
# times as many, the heaviest iteration exhausts a heap of 2 GB.
_ARCS_PER_BLOCK = 350_000
NODES_PER_RANGE = 250_000
_EDGES_AT_ONCE = 1_000_000


class Layout(NamedTuple):
    """Where the nodes are."""

    numbers: Nodes
    """The node at each place."""
    bounds: Longs
    """The place at which each block begins, and then the number of nodes."""
    arcs: DataFrame
    """Messages with the `Arcs` of each block."""


class _HalfPlaced(NamedTuple):
    """Edges whose sources have their places."""

    places: Nodes
    sources: Nodes
    targets: Nodes
    weights: Floats


def lay_out(
    graph: NumberedGraph, direction: Direction, partitions: int | None, checkpoints: Checkpoints
) -> Layout:
    """Order the nodes along a forest of one edge out of each, and cut that order into blocks."""
    spark, size = graph.edges.sparkSession, graph.size
    ranges = np.append(np.arange(0, size, NODES_PER_RANGE), size)
    count = ranges.size - 1
    by_range = checkpoints.keep(
        graph.edges.mapInArrow(partial(_sort_into_ranges, ranges), exchange.SCHEMA)
    )
    degrees, parents = np.zeros(size, np.int64), np.full(size, size, np.int32)
    surveys = exchange.run_round(by_range, count, partial(_survey, ranges))
    for number, *found in exchange.collect(surveys):
        span = slice(ranges[number], ranges[number + 1])
        degrees[span], parents[span] = found
    children = np.flatnonzero(parents < size).astype(np.int32)
    forest = Edges(children, parents[children], np.ones(children.size, np.int8)).to_matrix(size)
    numbers = depth_first(Columns.from_rows_of(forest + forest.T))
    blocks = partitions or _count_blocks(int(degrees.sum()) + size, exchange.count_cores(spark))
    bounds = block_bounds(degrees[numbers], blocks)

    places = np.empty_like(numbers)
    places[numbers] = np.arange(size)
    parts = np.split(places, ranges[1:-1])
    told = exchange.send_from_driver(spark, ((to, "places", part) for to, part in enumerate(parts)))
    edges = by_range.where("kind = 'edges'")
    edges = exchange.run_round(edges.union(told), count, partial(_place_sources, ranges))
    to_blocks = partial(_place_targets, ranges, bounds, direction)
    return Layout(numbers, bounds, exchange.run_round(edges.union(told), count, to_blocks))


def _count_blocks(arcs: int, cores: int) -> int:
    """Return a multiple of the cores, so that none stands idle at the end of a step."""
    return cores * math.ceil(arcs / _ARCS_PER_BLOCK / cores)


def block_bounds(degrees: Longs, blocks: int) -> Longs:
    """Return where blocks begin, so that each has about as many arcs. A hub gets its own."""
    # A node counts as one arc, for its loop.
    running_total = np.cumsum(degrees + 1)
    cuts = np.searchsorted(running_total, running_total[-1] * np.arange(1, blocks) / blocks) + 1
    return np.unique(np.concatenate(([0], cuts, [degrees.size])))


def split_by(table: Table, keys: Nodes, bounds: Longs) -> Iterator[tuple[int, Table]]:
    """Yield each range between the `bounds` that has keys, with those rows of a table of arrays."""
    ranges = np.searchsorted(bounds, keys, "right") - 1
    # NumPy sorts small integers in linear time.
    order = np.argsort(ranges.astype(np.min_scalar_type(bounds.size)), kind="stable")
    ends = np.cumsum(np.bincount(ranges))
    for number, rows in enumerate(np.split(order, ends[:-1])):
        if rows.size:
            yield number, type(table)(*(column[rows] for column in table))


def concatenate(tables: list[Table]) -> Table:
    """Put tables of arrays end to end."""
    return type(tables[0])(*map(np.concatenate, zip(*tables, strict=True)))


def _sort_into_ranges(ranges: Longs, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    """Send each edge to the range of its source, and tell that of its target."""
    for table in _gather(batches):
        edges = Edges(*(column.to_numpy() for column in table.columns))
        messages: list[Message] = [
            (to, "edges", part) for to, part in split_by(edges, edges.sources, ranges)
        ]
        targets = np.sort(edges.targets)
        parts = enumerate(np.split(targets, np.searchsorted(targets, ranges[1:-1])))
        messages += ((to, "targets", part) for to, part in parts if part.size)
        yield exchange.serialise(messages)


def _gather(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    """Yield large tables in place of Spark's small batches, which would make many messages."""
    waiting, rows = [], 0
    for batch in batches:
        waiting.append(batch)
        rows += batch.num_rows
        if rows >= _EDGES_AT_ONCE:
            yield pa.Table.from_batches(waiting)
            waiting, rows = [], 0
    if rows:
        yield pa.Table.from_batches(waiting)


def _survey(ranges: Longs, number: int, received: Received) -> Iterator[Message]:
    """Tell the driver each node's degree, and the lowest node that it has an edge to."""
    first, end = ranges[number : number + 2]
    degrees, parents = np.zeros(end - first, np.int32), np.full(end - first, ranges[-1], np.int32)
    for ends in (*received["targets"], *(edges.sources for edges in received["edges"])):
        np.add.at(degrees, ends - first, 1)
    for edges in received["edges"]:
        np.minimum.at(parents, edges.sources - first, edges.targets)
    yield DRIVER, "survey", (number, degrees, parents)


def _place_sources(ranges: Longs, number: int, received: Received) -> Iterator[Message]:
    if received["edges"]:
        edges = concatenate(received["edges"])
        placed = _HalfPlaced(received["places"][0][edges.sources - ranges[number]], *edges)
        for to, part in split_by(placed, edges.targets, ranges):
            yield to, "edges", part


def _place_targets(
    ranges: Longs, bounds: Longs, direction: Direction, number: int, received: Received
) -> Iterator[Message]:
    """Send each edge to the blocks of both its ends, with whether flow may take it from there."""
    if not received["edges"]:
        return
    places, sources, targets, weights = concatenate(received["edges"])
    target_places = received["places"][0][targets - ranges[number]]
    forwards, backwards = (np.full(places.size, direction != way) for way in ("reverse", "natural"))
    arcs = concatenate(
        [
            Arcs(places, target_places, targets, weights, forwards),
            Arcs(target_places, places, sources, weights, backwards),
        ]
    )
    for to, part in split_by(arcs, arcs.places, bounds):
        yield to, "arcs", part
