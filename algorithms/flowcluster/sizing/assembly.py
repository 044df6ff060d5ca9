"""From what any method found to a Clustering, in modules if a size or number was asked for."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import EdgeMapper, Edges, Longs, Nodes
from flowcluster.clustering import Clustering
from flowcluster.markov.interpretation import heaviest_of_each
from flowcluster.options import Options


class Grouping(NamedTuple):
    attractor_of: Longs
    """By node; -1 if it is in no cluster."""
    mass: Longs
    """By node, its claim to be an attractor."""
    iterations: int = 0
    converged: bool = True


def finished(
    found: Grouping, options: Options, map_edges: EdgeMapper, *, contract_first: bool = False
) -> Clustering:
    """With `contract_first`, only the edges between small clusters come out of `map_edges`."""
    if not (options.wants_modules and found.mass.size):
        return numbered(found, options)
    from flowcluster.sizing.modules import modules_of

    nodes = np.arange(found.mass.size)
    heads = nodes
    if contract_first:
        cap = options.max_size or nodes.size // (options.clusters or 1)
        is_small = np.bincount(found.attractor_of)[found.attractor_of] <= cap
        heads = np.where(is_small, found.attractor_of, nodes)
    kept, units, sizes = np.unique(heads, return_inverse=True, return_counts=True)
    edges = Edges.joined(map_edges(_between, units.astype(np.int32), kept.size))
    graph = sparse.csr_array((edges.weights, edges[:2]), (kept.size, kept.size))
    modules = modules_of(graph, sizes, found.attractor_of[kept], options.max_size, options.clusters)

    labels = modules.labels[units]
    attractors = heaviest_of_each(labels, found.mass)
    result = numbered(found._replace(attractor_of=attractors[labels]), options)
    order = labels[result.attractors]
    return replace(
        result,
        subclusters=_numbered_within(result.labels, found.attractor_of),
        hubs=np.where(modules.hubs < 0, -1, kept[modules.hubs])[order],
        gathered=modules.gathered[order],
    )


def numbered(found: Grouping, options: Options) -> Clustering:
    sizes = np.bincount(found.attractor_of[found.attractor_of >= 0])
    attractors = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    number = np.full(sizes.size + 1, -1)
    number[attractors] = np.arange(attractors.size)
    return Clustering(
        labels=number[found.attractor_of],
        attractors=attractors,
        iterations=found.iterations,
        converged=found.converged,
        options=options,
    )


def _between(edges: Edges, units: Nodes, count: int) -> Edges:
    ends = Edges(units[edges.sources], units[edges.targets], edges.weights)
    ends = ends.where(ends.sources != ends.targets)
    return Edges.of(sparse.csr_array((ends.weights, ends[:2]), (count, count)))


def _numbered_within(outer: Longs, inner: Longs) -> Longs:
    """Each node's inner group among those of its outer one: from 0, by falling size."""
    cells, cell_of, sizes = np.unique(
        outer * inner.size + inner, return_inverse=True, return_counts=True
    )
    owners = cells // inner.size
    numbers = np.empty(cells.size, np.int64)
    numbers[np.lexsort((-sizes, owners))] = np.arange(cells.size) - np.searchsorted(owners, owners)
    return np.asarray(numbers[cell_of])
