"""The engine that keeps the graph and its flow on Spark's executors.

A block of columns stays on its executor for the whole run. In an iteration it gets the columns of
other blocks that it reads and the masses of the nodes that those reach, and steps its own. The
driver learns only which nodes have a new leader.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

import numpy as np
from pyspark.sql import DataFrame

from flowcluster.arrays import Longs, Nodes
from flowcluster.graphs.ordering import restore_numbers
from flowcluster.markov.convergence import count_moves
from flowcluster.markov.flow import hub_length_for
from flowcluster.options import Options
from flowcluster.spark import exchange
from flowcluster.spark.blocks import Arcs, Block, Masses, start_block, step_block
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.column_sets import ColumnSet
from flowcluster.spark.exchange import DRIVER, Message, Received
from flowcluster.spark.layout import concatenate, lay_out
from flowcluster.spark.masses import add_up_masses, send_masses
from flowcluster.spark.numbering import NumberedGraph
from flowcluster.spark.residents import Residents

Result = TypeVar("Result")

# Summing masses is light work, so one task does it for several blocks.
_BLOCKS_PER_SUM = 4


class SparkEngine:
    """The engine whose blocks of columns stay on the executors."""

    def __init__(
        self,
        graph: NumberedGraph,
        options: Options,
        partitions: int | None,
        checkpoints: Checkpoints,
    ) -> None:
        self.size, self._spark = graph.size, graph.edges.sparkSession
        with Checkpoints() as while_starting:
            self._numbers, bounds, arcs = lay_out(
                graph, options.direction, partitions, while_starting
            )
            self._tasks = tasks = _Tasks(options, bounds)
            numbers = np.split(self._numbers, bounds[1:-1])
            arcs = arcs.union(self._tell_blocks("numbers", numbers))
            self._graph = checkpoints.keep(exchange.run_round(arcs, tasks.blocks, tasks.build))
            # For each block: its number, how many entries it has, and the nodes of its edges.
            built = sorted(exchange.collect_for_driver(self._graph), key=lambda report: report[0])
        self._nodes_of_blocks = [nodes for _, _, nodes in built]
        self.entries: int = sum(entries for _, entries, _ in built)
        self._hub_length = hub_length_for(options, self.entries / self.size)
        self._leaders = np.arange(self.size, dtype=np.int32)
        self._blocks = Residents(self._spark, tasks.blocks, checkpoints)
        self._sent = self._graph
        self._knows_readers = False

    def advance(self) -> tuple[int, float]:
        """Iterate once, and return how many nodes changed cluster, and the chaos."""
        tasks = self._tasks
        if not self._knows_readers:
            self._find_readers()
            # The other methods walk on M_G, so who reads which columns is settled once.
            self._knows_readers = tasks.options.method != "mcl"
        messages = self._sent.where("kind = 'border'")
        if tasks.options.method == "br-mcl":
            parts, add_up = self._sent.where("kind IN ('fed', 'wishes')"), tasks.add_up
            messages = messages.union(exchange.run_round(parts, tasks.ranges.size - 1, add_up))
        self._sent = self._blocks.update(messages, partial(tasks.step, self._hub_length))
        reports = exchange.collect_for_driver(self._sent)
        self._blocks.release_earlier()
        before, self._hub_length = self._leaders.copy(), None
        for movers, leaders, _ in reports:
            self._leaders[movers] = leaders
        return count_moves(before, self._leaders), max(chaos for _, _, chaos in reports)

    def finish(self) -> tuple[Nodes, Longs]:
        """Return each node's leader and mass, and let the flow go."""
        mass = np.zeros(self.size, np.int64)
        for _, fed in exchange.collect(self._sent.where("kind = 'fed'")):
            mass[fed.places] += fed.mass
        del self._sent
        self._blocks.release()
        return restore_numbers(self._numbers, self._leaders, mass)

    def map_edges(self, function: Callable[..., Result], *vectors: Any) -> Iterable[Result]:
        """Call a function on each block's edges, on the executors. This is an EdgeMapper."""

        def work(number: int, received: Received) -> Iterator[Message]:
            yield (
                DRIVER,
                "result",
                (number, function(*received["edges"][0], *received["vectors"][0])),
            )

        parts = ([vector[nodes] for vector in vectors] for nodes in self._nodes_of_blocks)
        messages = self._graph.where("kind = 'edges'").union(self._tell_blocks("vectors", parts))
        results = dict(exchange.collect(exchange.run_round(messages, self._tasks.blocks, work)))
        return [results[number] for number in sorted(results)]

    def _tell_blocks(self, kind: str, contents: Iterable[Any]) -> DataFrame:
        messages = ((number, kind, content) for number, content in enumerate(contents))
        return exchange.send_from_driver(self._spark, messages)

    def _find_readers(self) -> None:
        """Have each block ask for the columns that its next step reads, a hop at a time."""
        tasks, hops = self._tasks, self._tasks.options.expansion - 1
        for hop in range(1, hops + 1):
            if hop > 1:
                self._sent = self._blocks.update(
                    self._sent.where("kind = 'border'"), tasks.reach_further
                )
            requests = self._sent.where("kind IN ('block', 'request')")
            self._sent = self._blocks.update(requests, partial(tasks.answer, hop == hops))


@dataclass(frozen=True)
class _Tasks:
    """What the executors do. It travels with each task, so it holds nothing by node."""

    options: Options
    bounds: Longs

    @property
    def blocks(self) -> int:
        return self.bounds.size - 1

    @property
    def ranges(self) -> Longs:
        """The bounds of the ranges of nodes whose masses one task sums."""
        return np.append(self.bounds[:-1:_BLOCKS_PER_SUM], self.bounds[-1])

    def build(self, number: int, received: Received) -> Iterator[Message]:
        """Make a block, and its edges."""
        none = np.empty(0, np.int32)
        arcs = concatenate([Arcs(none, none, none, np.empty(0), none > 0), *received["arcs"]])
        first = int(self.bounds[number])
        block, edges = start_block(first, received["numbers"][0], arcs, self.options)
        yield number, "block", block
        yield from self._request(number, block.flow)
        yield number, "edges", (edges, block.flow.numbers)
        yield DRIVER, "report", (number, block.flow.columns.rows.size, block.flow.numbers)

    def reach_further(
        self, number: int, block: Block, received: Received
    ) -> tuple[Block, list[Message]]:
        """Ask for every column that the walk reaches in one hop more than it has columns for."""
        # Before the first step, the flow is M_G.
        walk = ColumnSet.join([block.flow, *received["border"]])
        return replace(block, canonical=walk) if block.canonical else block, self._request(
            number, walk
        )

    def answer(
        self, is_last_hop: bool, number: int, block: Block | None, received: Received
    ) -> tuple[Block, list[Message]]:
        """Answer the requests for columns. A block on M_G remembers who asked in the last hop."""
        block = replace(block or received["block"][0], readers=dict(received["request"]))
        messages = self._publish(number, block, block.fed())
        return block if is_last_hop and block.canonical else replace(block, readers={}), messages

    def add_up(self, number: int, received: Received) -> Iterator[Message]:
        """Sum the masses of one range of nodes."""
        return add_up_masses(self.ranges, number, received)

    def step(
        self, hub_length: float | None, number: int, block: Block, received: Received
    ) -> tuple[Block, list[Message]]:
        """Step a block, report to the driver, and send its new columns to their readers."""
        block, outcome = step_block(
            block,
            received["border"],
            received["masses"],
            options=self.options,
            hub_length=hub_length,
        )
        report = DRIVER, "report", (outcome.movers, outcome.leaders, outcome.chaos)
        requests = [] if block.canonical else self._request(number, block.flow)
        return block, [report, *self._publish(number, block, outcome.fed), *requests]

    def _request(self, number: int, walk: ColumnSet) -> list[Message]:
        """Ask each other block for its columns that some columns reach."""
        parts = enumerate(np.split(walk.places, np.searchsorted(walk.places, self.bounds[1:-1])))
        return [
            (owner, "request", (number, places))
            for owner, places in parts
            if places.size and owner != number
        ]

    def _publish(self, number: int, block: Block, fed: Masses) -> list[Message]:
        borders = {reader: block.flow.take(places) for reader, places in block.readers.items()}
        messages: list[Message] = [(reader, "border", part) for reader, part in borders.items()]
        return [*messages, *send_masses(number, fed, borders, self.ranges)]
