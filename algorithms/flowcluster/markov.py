"""Markov clustering: classic, regularised, and balanced."""

from typing import Any

import numpy as np

from flowcluster._engine import LocalEngine, numbered, solve
from flowcluster._graph import Graph
from flowcluster.clustering import Clustering
from flowcluster.declare import check_options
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
        return numbered(np.empty(0, np.int64), 0, True, chosen)
    engine = LocalEngine(graph, chosen)
    with engine.workers:
        return solve(engine, chosen)


def mcl(adjacency: Any, **options: Any) -> Clustering:
    """Classic Markov clustering (van Dongen, 2000). See `cluster` for the arguments."""
    return cluster(adjacency, method="mcl", **options)


def r_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Regularised Markov clustering (Satuluri and Parthasarathy, 2009). See `cluster`."""
    return cluster(adjacency, method="r-mcl", **options)


def br_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Balanced R-MCL (Satuluri, Parthasarathy and Ucar, 2010). See `cluster`."""
    return cluster(adjacency, method="br-mcl", **options)
