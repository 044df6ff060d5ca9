"""Markov clustering: classic, regularised, and balanced."""

import warnings
from typing import Any

import numpy as np

from flowcluster._arrays import Longs
from flowcluster._flow import Flow
from flowcluster._graph import Graph
from flowcluster._interpret import attractor_of_each
from flowcluster._settling import assignment_settled, limit_reached
from flowcluster._size_cap import cap_sizes
from flowcluster._workers import Workers
from flowcluster.clustering import Clustering
from flowcluster.declare import check_options
from flowcluster.errors import NotSettledWarning
from flowcluster.options import Options


def cluster(adjacency: Any, **options: Any) -> Clustering:
    """Cluster a graph by the method that the `method` option names; BR-MCL by default.

    `adjacency` is a square SciPy sparse matrix or array, or a dense one. Entry (i, j) is the weight
    of the edge from i to j, and the diagonal is ignored. `options` are the fields of `Options`.

    >>> import numpy as np
    >>> two_triangles = np.kron(np.eye(2), np.ones((3, 3)))
    >>> two_triangles[2, 3] = 1
    >>> cluster(two_triangles, inflation=2.5).labels
    array([0, 0, 0, 1, 1, 1])
    """
    check_options(options, Options)
    chosen = Options(**options)
    graph = Graph.of(adjacency, chosen.direction)
    if graph.size == 0:
        return _numbered(np.empty(0, np.int64), 0, True, chosen)

    weights = graph.with_loops(chosen.loop_weight)
    iterate = _ITERATIONS[chosen.method]
    with Workers(weights.starts, chosen.threads) as workers:
        flow = Flow(weights, chosen, workers)
        settled = False
        while not settled and len(flow.moves) < chosen.max_iterations:
            settled = iterate(flow, chosen)
    if not settled:
        warnings.warn(
            f"{chosen.method} did not settle in {len(flow.moves)} iterations ({flow.moves[-1]:,} "
            f"of {graph.size:,} nodes moved in the last), so the clusters are provisional. "
            "Allow more iterations, or try a higher inflation or a lower balance.",
            NotSettledWarning,
            stacklevel=2,
        )

    attractor_of = attractor_of_each(graph.undirected, flow.leaders, flow.mass)
    if chosen.max_size is not None:
        attractor_of = cap_sizes(graph.undirected, attractor_of, chosen.max_size)
    return _numbered(attractor_of, len(flow.moves), settled, chosen)


def mcl(adjacency: Any, **options: Any) -> Clustering:
    """Classic Markov clustering (van Dongen, 2000). See `cluster` for the arguments."""
    return cluster(adjacency, method="mcl", **options)


def r_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Regularised Markov clustering (Satuluri and Parthasarathy, 2009). See `cluster`."""
    return cluster(adjacency, method="r-mcl", **options)


def br_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Balanced R-MCL (Satuluri, Parthasarathy and Ucar, 2010). See `cluster`."""
    return cluster(adjacency, method="br-mcl", **options)


def _iterate_mcl(flow: Flow, options: Options) -> bool:
    flow.step(flow.matrix)
    return limit_reached(flow.moves, flow.chaos)


def _iterate_r_mcl(flow: Flow, options: Options) -> bool:
    flow.step(flow.canonical)
    return assignment_settled(flow.moves, options.tolerance * flow.leaders.size)


def _iterate_br_mcl(flow: Flow, options: Options) -> bool:
    flow.step(flow.regularised(penalty=flow.propensity() ** -options.balance))
    return assignment_settled(flow.moves, options.tolerance * flow.leaders.size)


_ITERATIONS = {"mcl": _iterate_mcl, "r-mcl": _iterate_r_mcl, "br-mcl": _iterate_br_mcl}


def _numbered(
    attractor_of: Longs, iterations: int, converged: bool, options: Options
) -> Clustering:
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
