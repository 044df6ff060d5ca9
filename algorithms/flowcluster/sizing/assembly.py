"""From the clusters of any method to modules, if a size or number was asked for."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from flowcluster.arrays import EdgeMapper, Edges, Longs, Nodes, Sparse
from flowcluster.clustering import Clustering, numbered
from flowcluster.markov.interpretation import heaviest_of_each


def sized(
    found: Clustering, mass: Longs, map_edges: EdgeMapper, *, contract_first: bool = False
) -> Clustering:
    """Of a module's nodes, the one with most `mass` is its attractor.

    With `contract_first`, only the edges between small clusters come out of `map_edges`.
    """
    options = found.options
    if not (options.wants_modules and mass.size):
        return found
    from flowcluster.sizing.modules import modules_of

    nodes, attractor_of = np.arange(mass.size), found.attractors[found.labels]
    heads = nodes
    if contract_first:
        cap = options.max_size or nodes.size // (options.clusters or 1)
        is_small = np.bincount(attractor_of)[attractor_of] <= cap
        heads = np.where(is_small, attractor_of, nodes)
    kept, units, sizes = np.unique(heads, return_inverse=True, return_counts=True)
    edges = Edges.joined(map_edges(_between, units.astype(np.int32), kept.size))
    graph = sparse.csr_array((edges.weights, edges[:2]), (kept.size, kept.size))
    modules = modules_of(graph, sizes, attractor_of[kept], options.max_size, options.clusters)

    labels = modules.labels[units]
    attractors = heaviest_of_each(labels, mass)
    result = numbered(attractors[labels], options, found.iterations, found.converged)
    order = labels[result.attractors]
    return replace(
        result,
        overlapping=found.overlapping,
        branches=found.branches,
        subclusters=numbered_within(result.labels, attractor_of),
        hubs=np.where(modules.hubs < 0, -1, kept[modules.hubs])[order],
        gathered=modules.gathered[order],
    )


def regrouped(finer: Clustering, modules: Longs, graph: Sparse) -> Clustering:
    """With each node in one of the `modules`, whose attractor is that of its largest part."""
    subclusters = finer.labels
    if finer.subclusters is not None:
        subclusters = np.unique(
            subclusters * modules.size + finer.subclusters, return_inverse=True
        )[1]
    modules = np.unique(modules, return_inverse=True)[1]
    parts = numbered_within(modules, finer.labels)
    order = np.lexsort((-np.diff(graph.indptr), ~finer.is_attractor, parts, modules))
    attractor_of = order[np.searchsorted(modules[order], modules)]
    result = numbered(attractor_of, finer.options, finer.iterations, finer.converged)
    return replace(
        result,
        overlapping=finer.overlapping,
        branches=finer.branches,
        subclusters=numbered_within(result.labels, subclusters),
    )


def _between(edges: Edges, units: Nodes, count: int) -> Edges:
    ends = Edges(units[edges.sources], units[edges.targets], edges.weights)
    ends = ends.where(ends.sources != ends.targets)
    return Edges.of(sparse.csr_array((ends.weights, ends[:2]), (count, count)))


def numbered_within(outer: Longs, inner: Longs) -> Longs:
    """Each node's inner group among those of its outer one: from 0, by falling size."""
    cells, cell_of, sizes = np.unique(
        outer * inner.size + inner, return_inverse=True, return_counts=True
    )
    owners = cells // inner.size
    numbers = np.empty(cells.size, np.int64)
    numbers[np.lexsort((-sizes, owners))] = np.arange(cells.size) - np.searchsorted(owners, owners)
    return np.asarray(numbers[cell_of])
