"""The entry to every method on one machine."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from flowcluster.clustering import Clustering
from flowcluster.declare import check_options
from flowcluster.errors import OptionError, plain_interrupts
from flowcluster.graphs.graph import Graph
from flowcluster.markov.engine import solve_locally
from flowcluster.options import FLOW_METHODS, Options
from flowcluster.sizing.assembly import Grouping, finished


@plain_interrupts()
def cluster(adjacency: Any, *, seeds: Iterable[int] | None = None, **options: Any) -> Clustering:
    """Cluster a graph by the method that the `method` option names; BR-MCL by default.

    `adjacency` is a square SciPy sparse matrix or array, or a dense one. Entry (i, j) is the weight
    of the edge from i to j, and the diagonal is ignored. `options` are the fields of `Options`.
    Given `seeds`, BorderFlow finds only the clusters around those nodes.

    >>> import numpy as np
    >>> two_triangles = np.kron(np.eye(2), np.ones((3, 3)))
    >>> two_triangles[2, 3] = 1
    >>> cluster(two_triangles, inflation=2.5).labels
    array([0, 0, 0, 1, 1, 1])
    """
    check_options(options, Options)
    chosen = Options(**options)
    if seeds is not None and (chosen.method != "borderflow" or chosen.wants_modules):
        raise OptionError("seeds", "are for the method borderflow, with no size or number set")
    graph = Graph.of(adjacency, chosen.direction)
    extras: dict[str, Any] = {}
    if graph.size == 0:
        found = Grouping(np.empty(0, np.int64), np.empty(0, np.int64))
    elif chosen.method in FLOW_METHODS:
        found = solve_locally(graph, chosen)
    elif chosen.method == "borderflow":
        from flowcluster.borderflow import border_flow

        found, extras["overlapping"] = border_flow(graph, chosen, seeds)
    else:
        from flowcluster.markov.branching import branching_mcl

        found, extras["branches"] = branching_mcl(graph, chosen)
    return replace(finished(found, chosen, graph.map_edges), **extras)


def mcl(adjacency: Any, **options: Any) -> Clustering:
    """Classic Markov clustering (van Dongen, 2000). See `cluster` for the arguments."""
    return cluster(adjacency, method="mcl", **options)


def r_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Regularised Markov clustering (Satuluri and Parthasarathy, 2009). See `cluster`."""
    return cluster(adjacency, method="r-mcl", **options)


def br_mcl(adjacency: Any, **options: Any) -> Clustering:
    """Balanced R-MCL (Satuluri, Parthasarathy and Ucar, 2010). See `cluster`."""
    return cluster(adjacency, method="br-mcl", **options)
