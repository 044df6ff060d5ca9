"""From the clusters of any method to modules, if a size or number was asked for."""

from dataclasses import replace

import numpy as np

from flowcluster.arrays import EdgeMapper, Edges, Longs, Nodes, Sparse, renumber
from flowcluster.clustering import Clustering, number_clusters
from flowcluster.markov.interpretation import heaviest_of_each


def size_into_modules(
    clustering: Clustering, mass: Longs, map_edges: EdgeMapper, *, contract_first: bool = False
) -> Clustering:
    """Turn a clustering into modules, if its options ask for a size or a number.

    A module's attractor is its node with most `mass`. With `contract_first`, each small cluster
    moves as one unit, so that only the edges between units come out of `map_edges`.
    """
    options = clustering.options
    if not (options.wants_modules and mass.size):
        return clustering
    # Imported late, since most runs make no modules.
    from flowcluster.sizing.modules import make_modules

    attractor_of = clustering.attractors[clustering.labels]
    # By node, the node that stands for its unit.
    stand_ins = np.arange(mass.size)
    if contract_first:
        cap = options.max_size or mass.size // (options.clusters or 1)
        is_small = np.bincount(attractor_of)[attractor_of] <= cap
        stand_ins = np.where(is_small, attractor_of, stand_ins)
    unit_nodes, units, sizes = np.unique(stand_ins, return_inverse=True, return_counts=True)
    edges = Edges.concatenate(map_edges(_edges_between, units.astype(np.int32)))
    modules = make_modules(
        edges.to_matrix(unit_nodes.size),
        sizes,
        attractor_of[unit_nodes],
        max_size=options.max_size,
        count=options.clusters,
    )

    labels = modules.labels[units]
    result = _with_attractors(clustering, heaviest_of_each(labels, mass)[labels])
    order = labels[result.attractors]
    return replace(
        result,
        subclusters=number_within(result.labels, attractor_of),
        hubs=np.where(modules.hubs < 0, -1, unit_nodes[modules.hubs])[order],
        gathered=modules.gathered[order],
    )


def regroup(finer: Clustering, modules: Longs, graph: Sparse) -> Clustering:
    """Put each node in the given module, whose attractor is that of its largest cluster."""
    subclusters = finer.labels
    if finer.subclusters is not None:
        subclusters = renumber(finer.labels * modules.size + finer.subclusters)
    modules = renumber(modules)
    size_ranks = number_within(modules, finer.labels)
    degrees = np.diff(graph.indptr)
    # By module, then its largest cluster first, then that one's attractor or its best-linked node.
    order = np.lexsort((-degrees, ~finer.is_attractor, size_ranks, modules))
    result = _with_attractors(finer, order[np.searchsorted(modules[order], modules)])
    return replace(result, subclusters=number_within(result.labels, subclusters))


def _with_attractors(run: Clustering, attractor_of: Longs) -> Clustering:
    """Build a clustering from each node's attractor, keeping the record of the `run` behind it."""
    result = number_clusters(
        attractor_of, run.options, iterations=run.iterations, converged=run.converged
    )
    return replace(result, overlapping=run.overlapping, branches=run.branches)


def _edges_between(edges: Edges, _: Nodes, units: Nodes) -> Edges:
    """Return one edge for each two linked units, with the sum of the weights between them."""
    present, ranks = np.unique(units, return_inverse=True)
    between = edges.across(units).renumbered(ranks.astype(np.int32))
    return Edges.of(between.to_matrix(present.size)).renumbered(present)


def number_within(outer: Longs, inner: Longs) -> Longs:
    """Give each node's inner group a number within its outer one: from 0, by falling size."""
    pairs, pair_of, sizes = np.unique(
        outer * inner.size + inner, return_inverse=True, return_counts=True
    )
    owners = pairs // inner.size
    first_of_owner = np.searchsorted(owners, owners)
    numbers = np.empty(pairs.size, np.int64)
    numbers[np.lexsort((-sizes, owners))] = np.arange(pairs.size) - first_of_owner
    return np.asarray(numbers[pair_of])
