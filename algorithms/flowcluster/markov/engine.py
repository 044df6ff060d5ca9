"""A run of any Markov method, written once for one machine and for Spark."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

import numpy as np

from flowcluster.arrays import Longs, Nodes
from flowcluster.clustering import Clustering, number_clusters
from flowcluster.errors import NotSettledWarning
from flowcluster.graphs.graph import Graph, add_loops
from flowcluster.graphs.ordering import breadth_first, restore_numbers
from flowcluster.markov.convergence import assignment_settled, count_moves, limit_reached
from flowcluster.markov.flow import Flow
from flowcluster.markov.interpretation import attractor_of_each
from flowcluster.markov.symmetry import cluster_stretches
from flowcluster.options import Options
from flowcluster.runtime.workers import Workers

Result = TypeVar("Result")


def iterate(flow: Flow, options: Options) -> None:
    """Take one step of MCL, R-MCL or BR-MCL."""
    match options.method:
        case "mcl":
            flow.step(flow.matrix)
        case "r-mcl":
            flow.step(flow.regularised(penalty=np.ones(flow.mass.size)))
        case "br-mcl":
            flow.step(flow.regularised(penalty=flow.propensity_to_the(-options.balance)))


class Engine(Protocol):
    """The holder of a graph and its flow. Only vectors with an entry a node come out of it."""

    size: int

    def advance(self) -> tuple[int, float]:
        """Iterate once, and return how many nodes changed cluster, and the chaos."""

    def finish(self) -> tuple[Nodes, Longs]:
        """Return each node's leader and mass, and let the flow go."""

    def map_edges(self, function: Callable[..., Result], *vectors: Any) -> Iterable[Result]:
        """Call a function on each part of the graph's edges. This is an EdgeMapper."""


class LocalEngine:
    """The engine that runs on this machine's threads."""

    def __init__(self, graph: Graph, options: Options) -> None:
        self.size, self._options = graph.size, options
        self._graph = graph
        self.numbers, weights = breadth_first(add_loops(graph.outgoing, options.loop_weight))
        self.workers = Workers(weights.starts, options.threads)
        self.flow = Flow.start(weights, self.numbers, options, self.workers)
        self._leaders = np.arange(self.size, dtype=np.int32)

    def advance(self) -> tuple[int, float]:
        """Iterate once, and return how many nodes changed cluster, and the chaos."""
        iterate(self.flow, self._options)
        before, self._leaders = self._leaders, self.flow.leaders
        return count_moves(before, self._leaders), self.flow.chaos

    def finish(self) -> tuple[Nodes, Longs]:
        """Return each node's leader and mass, and let the flow go."""
        mass = self.flow.mass
        del self.flow
        return restore_numbers(self.numbers, self._leaders, mass)

    def map_edges(self, function: Callable[..., Result], *vectors: Any) -> Iterable[Result]:
        """Call a function on all the edges at once."""
        return self._graph.map_edges(function, *vectors)


def solve(engine: Engine, options: Options) -> tuple[Clustering, Longs]:
    """Iterate until the clusters settle, and return them with the flow into each node."""
    moves = []
    while True:
        moved, chaos = engine.advance()
        moves.append(moved)
        if options.method == "mcl":
            settled = limit_reached(moves, chaos)
        else:
            settled = assignment_settled(moves, options.tolerance * engine.size)
        if settled or len(moves) == options.max_iterations:
            break
    if not settled:
        warnings.warn(
            f"{options.method} did not settle in {len(moves)} iterations ({moves[-1]:,} of "
            f"{engine.size:,} nodes moved in the last), so the clusters are provisional. "
            "Allow more iterations, or try a higher inflation or a lower balance.",
            NotSettledWarning,
            stacklevel=5,
        )
    leaders, mass = engine.finish()
    attractor_of = attractor_of_each(engine.map_edges, leaders, mass)
    if options.direction == "undirected":
        attractor_of = cluster_stretches(attractor_of, engine.map_edges)
    return number_clusters(attractor_of, options, iterations=len(moves), converged=settled), mass


def solve_locally(graph: Graph, options: Options) -> tuple[Clustering, Longs]:
    """Run `solve` on this machine."""
    engine = LocalEngine(graph, options)
    with engine.workers:
        return solve(engine, options)
