"""The entry to every method on one machine."""

from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from flowcluster.clustering import Clustering, number_clusters
from flowcluster.errors import OptionError, unwrap_interrupts
from flowcluster.graphs.graph import Graph
from flowcluster.markov.engine import solve_locally
from flowcluster.options import FLOW_METHODS, Keywords, Options, ParameterKeywords
from flowcluster.sizing.assembly import size_into_modules


def cluster(
    adjacency: Any, *, seeds: Iterable[int] | None = None, **options: Unpack[Keywords]
) -> Clustering:
    """Cluster a graph by the method that the `method` option names; BR-MCL by default.

    Args:
        adjacency: A square SciPy sparse matrix or array, or a dense one. Entry (i, j) is the
            weight of the edge from i to j, and the diagonal is ignored.
        seeds: Nodes by number. BorderFlow then finds only the clusters around those.
        **options: The fields of `Options`.

    Raises:
        GraphError: The matrix is not square, or has a negative or non-finite weight.
        OptionError: An option is unknown, or its value is not allowed.

    Examples:
        >>> import numpy as np
        >>> two_triangles = np.kron(np.eye(2), np.ones((3, 3)))
        >>> two_triangles[2, 3] = 1
        >>> flowcluster.cluster(two_triangles, inflation=2.5).labels
        array([0, 0, 0, 1, 1, 1])
    """
    return run_method(adjacency, Options.parse(options), seeds=seeds)


@unwrap_interrupts()
def run_method(
    adjacency: Any, options: Options, *, damped: Any = None, seeds: Iterable[int] | None = None
) -> Clustering:
    """Cluster a graph, by the `damped` weights of its edges if there are any.

    Modules are always cut by the plain weights.
    """
    if seeds is not None and (options.method != "borderflow" or options.wants_modules):
        raise OptionError("seeds", "are for the method borderflow, with no size or number set")
    graph = Graph.of(adjacency if damped is None else damped, options.direction)
    if graph.size == 0:
        return number_clusters(np.empty(0, np.int64), options)
    if options.method in FLOW_METHODS:
        clustering, mass = solve_locally(graph, options)
    elif options.method == "borderflow":
        from flowcluster.borderflow import border_flow

        clustering, mass = border_flow(graph, options, seeds)
    else:
        from flowcluster.markov.branching import branching_mcl

        clustering, mass = branching_mcl(graph, options)
    if damped is not None and options.wants_modules:
        graph = Graph.of(adjacency)
    return size_into_modules(clustering, mass, graph.map_edges)


def mcl(adjacency: Any, **options: Unpack[ParameterKeywords]) -> Clustering:
    """Cluster a graph by classic Markov clustering (van Dongen, 2000).

    The arguments and errors are those of `cluster`.

    Examples:
        >>> flowcluster.mcl(two_triangles).sizes
        array([3, 3])
    """
    return cluster(adjacency, method="mcl", **options)


def r_mcl(adjacency: Any, **options: Unpack[ParameterKeywords]) -> Clustering:
    """Cluster a graph by regularised MCL (Satuluri and Parthasarathy, 2009).

    The arguments and errors are those of `cluster`.

    Examples:
        >>> flowcluster.r_mcl(two_triangles).sizes
        array([3, 3])
    """
    return cluster(adjacency, method="r-mcl", **options)


def br_mcl(adjacency: Any, **options: Unpack[ParameterKeywords]) -> Clustering:
    """Cluster a graph by balanced R-MCL (Satuluri, Parthasarathy and Ucar, 2010).

    The arguments and errors are those of `cluster`.

    Examples:
        >>> flowcluster.br_mcl(two_triangles).sizes
        array([3, 3])
    """
    return cluster(adjacency, method="br-mcl", **options)
