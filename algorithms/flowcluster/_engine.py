"""A run of any Markov method, written once for one machine and for Spark."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Protocol, TypeVar

import numpy as np

from flowcluster._arrays import Edges, Longs, Nodes
from flowcluster._flow import Flow
from flowcluster._graph import Graph
from flowcluster._interpret import attractor_of_each
from flowcluster._settling import assignment_settled, count_moves, limit_reached
from flowcluster._workers import Workers
from flowcluster.clustering import Clustering
from flowcluster.errors import NotSettledWarning
from flowcluster.options import Options

Result = TypeVar("Result")


def iterate(flow: Flow, options: Options) -> None:
    match options.method:
        case "mcl":
            flow.step(flow.matrix)
        case "r-mcl":
            flow.step(flow.canonical)
        case "br-mcl":
            flow.step(flow.regularised(penalty=flow.propensity_to_the(-options.balance)))


class Engine(Protocol):
    """Holds a graph and its flow. Only vectors with an entry a node come out of it."""

    size: int

    def advance(self) -> tuple[Nodes, Longs, float]:
        """Iterate once. Returns each node's leader and mass, and the chaos."""

    def map_edges(self, function: Callable[..., Result], *arguments: Any) -> Iterable[Result]:
        """Call function(edges, *arguments) on each part of the undirected graph's edges."""


class LocalEngine:
    def __init__(self, graph: Graph, options: Options) -> None:
        self.size, self._options = graph.size, options
        self._edges = Edges.of(graph.undirected)
        weights = graph.with_loops(options.loop_weight)
        self.workers = Workers(weights.starts, options.threads)
        self.flow = Flow.start(weights, options, self.workers)

    def advance(self) -> tuple[Nodes, Longs, float]:
        iterate(self.flow, self._options)
        return self.flow.leaders, self.flow.mass, self.flow.chaos

    def map_edges(self, function: Callable[..., Result], *arguments: Any) -> Iterable[Result]:
        return [function(self._edges, *arguments)]


def solve(engine: Engine, options: Options) -> Clustering:
    before, moves = np.arange(engine.size, dtype=np.int32), list[int]()
    while True:
        leaders, mass, chaos = engine.advance()
        moves.append(count_moves(before, leaders))
        before = leaders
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
            stacklevel=3,
        )
    attractor_of = attractor_of_each(engine.map_edges, leaders, mass)
    if options.max_size is not None:
        from flowcluster._size_cap import cap_sizes

        attractor_of = cap_sizes(engine.map_edges, attractor_of, options.max_size)
    return numbered(attractor_of, len(moves), settled, options)


def numbered(attractor_of: Longs, iterations: int, converged: bool, options: Options) -> Clustering:
    sizes = np.bincount(attractor_of)
    attractors = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    number = np.empty(sizes.size, np.int64)
    number[attractors] = np.arange(attractors.size)
    return Clustering(
        labels=number[attractor_of],
        attractors=attractors,
        iterations=iterations,
        converged=converged,
        options=options,
    )
