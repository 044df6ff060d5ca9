"""The engine that keeps the graph and its flow on Spark's executors.

Each iteration is one shuffle: a block gets the columns of other blocks that it reads, steps its
own, and reports their leaders and masses. The driver sums those and broadcasts the masses.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from flowcluster.arrays import Edges, Longs, Nodes
from flowcluster.graphs.ordering import by_name
from flowcluster.markov.convergence import count_moves
from flowcluster.markov.flow import hub_length_for
from flowcluster.options import Options
from flowcluster.spark import exchange
from flowcluster.spark.blocks import Block, ColumnSet, Report, packed, stepped
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.exchange import DRIVER, Message, Received
from flowcluster.spark.layout import node_at_each_place, placed
from flowcluster.spark.numbering import Numbered

Result = TypeVar("Result")

# Ends of edges. A block of this many takes a few hundred megabytes while it steps.
_ARCS_PER_BLOCK = 500_000
_BUCKETS = 20_000


class SparkEngine:
    def __init__(
        self, graph: Numbered, options: Options, partitions: int | None, checkpoints: Checkpoints
    ) -> None:
        self.size, self._options, self._checkpoints = graph.size, options, checkpoints
        self._context = graph.edges.sparkSession.sparkContext
        self._names = self._context.broadcast(node_at_each_place(graph))
        arcs = checkpoints.keep(_arcs(placed(graph.edges, self._names), options))
        self._bounds = _bounds(arcs, graph.size, partitions, self._context.defaultParallelism)
        self._blocks = self._bounds.size - 1
        self._graph = checkpoints.keep(_packed(arcs, self._bounds, self._names, options))
        reports = exchange.for_driver(self._graph)
        checkpoints.release(arcs)
        self._leaders, self._mass, _ = self._combined([report for report, _ in reports])
        self.entries = sum(count for _, count in reports)
        self._hub_length = hub_length_for(options, self.entries / self.size)
        self._messages = self._graph.where(sql.col("kind") == "block")
        if options.method != "mcl":
            # These walk on M_G, so who reads which columns is settled once.
            self._messages = self._with_borders(self._messages)
        self._last: DataFrame | None = None

    def advance(self) -> tuple[int, float]:
        messages = (
            self._with_borders(self._messages) if self._options.method == "mcl" else self._messages
        )
        mass = self._context.broadcast(self._mass)
        handler = partial(_step, mass, self._names, self._options, self._hub_length)
        self._messages = self._checkpoints.keep(exchange.exchanged(messages, self._blocks, handler))
        before = self._leaders
        self._leaders, self._mass, chaos = self._combined(exchange.for_driver(self._messages))
        mass.unpersist()
        if self._last is not None:
            self._checkpoints.release(self._last)
        self._last, self._hub_length = self._messages, None
        return count_moves(before, self._leaders), chaos

    def finish(self) -> tuple[Nodes, Longs]:
        self._checkpoints.release(self._messages)
        names = self._names.value
        self._names.unpersist()
        return by_name(names, self._leaders, self._mass)

    def map_edges(self, function: Callable[..., Result], *arguments: Any) -> Iterable[Result]:
        shared = self._context.broadcast(arguments)

        def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
            results = (
                function(edges, *shared.value) for _, _, edges in exchange.deserialised(batches)
            )
            return exchange.serialised((DRIVER, "result", result) for result in results)

        edges = self._graph.where(sql.col("kind") == "edges")
        results = exchange.for_driver(edges.mapInArrow(work, exchange.SCHEMA))
        shared.unpersist()
        return results

    def _with_borders(self, messages: DataFrame) -> DataFrame:
        """The blocks, each beside the columns of others that its next step reads."""
        hops = self._options.expansion - 1
        for hop in range(1, hops + 1):
            messages = exchange.exchanged(
                messages, self._blocks, partial(_request_columns, self._bounds)
            )
            messages = exchange.exchanged(
                messages, self._blocks, partial(_send_columns, hop == hops)
            )
        return messages

    def _combined(self, reports: list[Report]) -> tuple[Nodes, Longs, float]:
        leaders, mass = np.empty(self.size, np.int32), np.zeros(self.size, np.int64)
        for report in reports:
            leaders[report.first : report.first + report.leaders.size] = report.leaders
            mass[report.rows] += report.mass
        return leaders, mass, max(report.chaos for report in reports)


def _request_columns(bounds: Longs, number: int, received: Received) -> Iterator[Message]:
    """Ask for every column that the walk reaches in one hop more than it has columns for."""
    block: Block = received["block"][0]
    # Before the first step, the flow is M_G.
    walk = ColumnSet.joined([block.flow, *received["border"]])
    yield number, "block", replace(block, canonical=walk) if block.canonical else block
    for owner, numbers in block.needs(walk, bounds).items():
        yield owner, "request", (number, numbers)


def _send_columns(is_last_hop: bool, number: int, received: Received) -> Iterator[Message]:
    block: Block = replace(received["block"][0], readers=dict(received["request"]))
    yield number, "block", block if is_last_hop and block.canonical else replace(block, readers={})
    yield from ((reader, "border", part) for reader, part in block.for_readers())


def _step(
    mass: "Broadcast[Longs]",
    names: "Broadcast[Nodes]",
    options: Options,
    hub_length: float | None,
    number: int,
    received: Received,
) -> Iterator[Message]:
    block, report = stepped(
        received["block"][0], received["border"], mass.value, names.value, options, hub_length
    )
    yield DRIVER, "report", report
    yield number, "block", block
    yield from ((reader, "border", part) for reader, part in block.for_readers())


def _arcs(edges: DataFrame, options: Options) -> DataFrame:
    """Each edge once from either end, and whether flow may take it that way."""
    ways = (("source", "target", "reverse"), ("target", "source", "natural"))
    both = [
        sql.struct(
            sql.col(here).alias("node"),
            sql.col(there).alias("other"),
            "weight",
            sql.lit(options.direction != closed_by).alias("flows"),
        )
        for here, there, closed_by in ways
    ]
    return edges.select(sql.inline(sql.array(*both)))


def _bounds(arcs: DataFrame, size: int, partitions: int | None, parallelism: int) -> Longs:
    """Where blocks begin, so that each has about as many arcs: a hub gets a block to itself."""
    width = -(-size // _BUCKETS)
    edges = np.minimum(np.arange(0, size + width, width), size)
    work = np.diff(edges)
    for bucket, count in arcs.groupBy(sql.floor(sql.col("node") / width)).count().collect():
        work[bucket] += count
    done = np.cumsum(work)
    blocks = partitions or max(parallelism, -(-int(done[-1]) // _ARCS_PER_BLOCK))
    cuts = np.searchsorted(done, done[-1] * np.arange(1, blocks) / blocks) + 1
    return np.unique(np.concatenate(([0], edges[cuts], [size])))


def _packed(
    arcs: DataFrame, bounds: Longs, names: "Broadcast[Nodes]", options: Options
) -> DataFrame:
    def locate(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            blocks = np.searchsorted(bounds, batch["node"].to_numpy(), "right") - 1
            yield batch.append_column("block", pa.array(blocks, pa.int32()))

    def pack(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        table = pa.Table.from_batches(list(batches))
        *ends, flows, blocks = (column.to_numpy() for column in table.columns)
        number, real = int(blocks[0]), ends[2] > 0
        span = (int(bounds[number]), int(bounds[number + 1]), int(bounds[-1]))
        block, edges, report = packed(*span, Edges(*(e[real] for e in ends)), flows[real], options)
        count = block.flow.columns.rows.size
        return exchange.serialised(
            [
                (number, "block", block),
                (
                    number,
                    "edges",
                    Edges(names.value[edges.sources], names.value[edges.targets], edges.weights),
                ),
                (DRIVER, "report", (report, count)),
            ]
        )

    # A row of no weight for each block, so that one without an edge is still made.
    starts = sql.explode(sql.lit(bounds[:-1].tolist()))
    markers = arcs.sparkSession.range(1, numPartitions=1).select(starts.alias("node"))
    markers = markers.selectExpr("int(node) AS node", "0 AS other", "0d AS weight", "true AS flows")
    schema = "node int, other int, weight double, flows boolean, block int"
    located = arcs.union(markers).mapInArrow(locate, schema)
    return located.repartitionById(bounds.size - 1, "block").mapInArrow(pack, exchange.SCHEMA)
