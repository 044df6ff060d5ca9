"""The engine that keeps the graph and its flow on Spark's executors.

Each iteration is one shuffle: a block gets the columns of other blocks that it reads, steps its
own, and reports their leaders and masses. The driver sums those and broadcasts the masses.
"""

import math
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
from flowcluster.graphs.ordering import restore_numbers
from flowcluster.markov.convergence import count_moves
from flowcluster.markov.flow import hub_length_for
from flowcluster.options import Options
from flowcluster.spark import exchange
from flowcluster.spark.blocks import Block, ColumnSet, Report, start_block, step_block
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.exchange import DRIVER, Message, Received
from flowcluster.spark.layout import node_at_each_place, renumber_by_place
from flowcluster.spark.numbering import NumberedGraph

Result = TypeVar("Result")

# Ends of edges. A block of this many takes a few hundred megabytes while it steps.
_ARCS_PER_BLOCK = 500_000
# Arcs are counted in this many ranges of nodes, which is fine enough to balance blocks and small
# enough to collect.
_BUCKETS = 20_000


class SparkEngine:
    """The engine whose blocks of columns stay on the executors."""

    def __init__(
        self,
        graph: NumberedGraph,
        options: Options,
        partitions: int | None,
        checkpoints: Checkpoints,
    ) -> None:
        self.size, self._options, self._checkpoints = graph.size, options, checkpoints
        self._context = graph.edges.sparkSession.sparkContext
        self._numbers = self._context.broadcast(node_at_each_place(graph))
        arcs = checkpoints.keep(list_arcs(renumber_by_place(graph.edges, self._numbers), options))
        self._bounds = block_bounds(arcs, graph.size, partitions, self._context.defaultParallelism)
        self._block_count = self._bounds.size - 1
        self._graph = checkpoints.keep(_start_blocks(arcs, self._bounds, self._numbers, options))
        reports, entry_counts = zip(*exchange.collect_for_driver(self._graph), strict=True)
        checkpoints.release(arcs)
        self._leaders, self._mass, _ = self._combine(list(reports))
        self.entries: int = sum(entry_counts)
        self._hub_length = hub_length_for(options, self.entries / self.size)
        self._messages = self._graph.where(sql.col("kind") == "block")
        if options.method != "mcl":
            # These walk on M_G, so who reads which columns is settled once.
            self._messages = self._with_borders(self._messages)
        self._last_checkpoint: DataFrame | None = None

    def advance(self) -> tuple[int, float]:
        """Iterate once, and return how many nodes changed cluster, and the chaos."""
        messages = self._messages
        if self._options.method == "mcl":
            messages = self._with_borders(messages)
        mass = self._context.broadcast(self._mass)
        handler = partial(
            _step,
            mass=mass,
            numbers=self._numbers,
            options=self._options,
            hub_length=self._hub_length,
        )
        self._messages = self._checkpoints.keep(
            exchange.run_round(messages, self._block_count, handler)
        )
        before = self._leaders
        self._leaders, self._mass, chaos = self._combine(
            exchange.collect_for_driver(self._messages)
        )
        mass.unpersist()
        if self._last_checkpoint is not None:
            self._checkpoints.release(self._last_checkpoint)
        self._last_checkpoint, self._hub_length = self._messages, None
        return count_moves(before, self._leaders), chaos

    def finish(self) -> tuple[Nodes, Longs]:
        """Return each node's leader and mass, and let the flow go."""
        self._checkpoints.release(self._messages)
        numbers = self._numbers.value
        self._numbers.unpersist()
        return restore_numbers(numbers, self._leaders, self._mass)

    def map_edges(self, function: Callable[..., Result], *arguments: Any) -> Iterable[Result]:
        """Call function(edges, *arguments) on each block's edges, on the executors."""
        shared = self._context.broadcast(arguments)

        def work(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
            results = (
                function(edges, *shared.value) for _, _, edges in exchange.deserialise(batches)
            )
            return exchange.serialise((DRIVER, "result", result) for result in results)

        edges = self._graph.where(sql.col("kind") == "edges")
        results = exchange.collect_for_driver(edges.mapInArrow(work, exchange.SCHEMA))
        shared.unpersist()
        return results

    def _with_borders(self, messages: DataFrame) -> DataFrame:
        """Return the blocks, each beside the columns of others that its next step reads."""
        hops = self._options.expansion - 1
        request = partial(_request_columns, bounds=self._bounds)
        for hop in range(1, hops + 1):
            send = partial(_send_columns, is_last_hop=hop == hops)
            messages = exchange.run_round(messages, self._block_count, request)
            messages = exchange.run_round(messages, self._block_count, send)
        return messages

    def _combine(self, reports: list[Report]) -> tuple[Nodes, Longs, float]:
        """Return each node's leader and mass, and the chaos, from the blocks' reports."""
        leaders, mass = np.empty(self.size, np.int32), np.zeros(self.size, np.int64)
        for report in reports:
            leaders[report.first : report.first + report.leaders.size] = report.leaders
            mass[report.rows] += report.mass
        return leaders, mass, max(report.chaos for report in reports)


def _request_columns(number: int, received: Received, *, bounds: Longs) -> Iterator[Message]:
    """Ask for every column that the walk reaches in one hop more than it has columns for."""
    block: Block = received["block"][0]
    # Before the first step, the flow is M_G.
    walk = ColumnSet.concatenate([block.flow, *received["border"]])
    yield number, "block", replace(block, canonical=walk) if block.canonical else block
    for owner, numbers in block.columns_needed(walk, bounds).items():
        yield owner, "request", (number, numbers)


def _send_columns(number: int, received: Received, *, is_last_hop: bool) -> Iterator[Message]:
    """Answer the requests for columns. A block on M_G remembers who asked in the last hop."""
    block: Block = replace(received["block"][0], readers=dict(received["request"]))
    keeps_readers = is_last_hop and block.canonical
    yield number, "block", block if keeps_readers else replace(block, readers={})
    for reader, border in block.borders():
        yield reader, "border", border


def _step(
    number: int,
    received: Received,
    *,
    mass: "Broadcast[Longs]",
    numbers: "Broadcast[Nodes]",
    options: Options,
    hub_length: float | None,
) -> Iterator[Message]:
    """Step a block, report to the driver, and send its new columns to their readers."""
    block, report = step_block(
        received["block"][0],
        received["border"],
        mass=mass.value,
        numbers=numbers.value,
        options=options,
        hub_length=hub_length,
    )
    yield DRIVER, "report", report
    yield number, "block", block
    for reader, border in block.borders():
        yield reader, "border", border


def list_arcs(edges: DataFrame, options: Options) -> DataFrame:
    """List each edge once from either end, with whether flow may take it that way."""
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


def block_bounds(arcs: DataFrame, size: int, partitions: int | None, parallelism: int) -> Longs:
    """Return where blocks begin, so that each has about as many arcs. A hub gets its own."""
    width = math.ceil(size / _BUCKETS)
    bucket_bounds = np.minimum(np.arange(0, size + width, width), size)
    # A node counts as one arc, for its loop.
    work = np.diff(bucket_bounds)
    for bucket, count in arcs.groupBy(sql.floor(sql.col("node") / width)).count().collect():
        work[bucket] += count
    running_total = np.cumsum(work)
    total = int(running_total[-1])
    blocks = partitions or max(parallelism, math.ceil(total / _ARCS_PER_BLOCK))
    cuts = np.searchsorted(running_total, total * np.arange(1, blocks) / blocks) + 1
    return np.unique(np.concatenate(([0], bucket_bounds[cuts], [size])))


def _start_blocks(
    arcs: DataFrame, bounds: Longs, numbers: "Broadcast[Nodes]", options: Options
) -> DataFrame:
    """Send each arc to its block, and make the blocks, their edges and their first reports."""

    def locate(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            blocks = np.searchsorted(bounds, batch["node"].to_numpy(), "right") - 1
            yield batch.append_column("block", pa.array(blocks, pa.int32()))

    def pack(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        table = pa.Table.from_batches(list(batches))
        column = {name: table[name].to_numpy() for name in table.column_names}
        number, is_edge = int(column["block"][0]), column["weight"] > 0
        block, edges, report = start_block(
            span=range(int(bounds[number]), int(bounds[number + 1])),
            size=int(bounds[-1]),
            arcs=Edges(column["node"], column["other"], column["weight"]).where(is_edge),
            flows=column["flows"][is_edge],
            options=options,
        )
        messages = [
            (number, "block", block),
            (number, "edges", edges.renumbered(numbers.value)),
            (DRIVER, "report", (report, block.flow.columns.rows.size)),
        ]
        return exchange.serialise(messages)

    # A row of no weight for each block, so that one without an edge is still made.
    starts = sql.explode(sql.lit(bounds[:-1].tolist()))
    markers = arcs.sparkSession.range(1, numPartitions=1).select(starts.alias("node"))
    markers = markers.selectExpr("int(node) AS node", "0 AS other", "0d AS weight", "true AS flows")
    schema = "node int, other int, weight double, flows boolean, block int"
    located = arcs.union(markers).mapInArrow(locate, schema)
    return located.repartitionById(bounds.size - 1, "block").mapInArrow(pack, exchange.SCHEMA)
