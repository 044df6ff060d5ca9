"""Folding modules that are too small into their nearest relatives."""

import heapq
from dataclasses import replace

import numpy as np

from flowcluster.arrays import Flags, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.metrics.scores import between_clusters
from flowcluster.sizing.assembly import regrouped
from flowcluster.sizing.cohesion import COMPONENTS, cohesion


def folded(graph: Sparse, modules: Clustering, least: int) -> Clustering:
    """Without modules under `least` nodes, but for those that no other has room for."""
    sizes, options = modules.sizes, modules.options
    cap = options.max_size or max(int(sizes.max()), 2 * least)
    hosts = hosts_of(graph, modules.labels, sizes < least, least, cap, modules.topics)
    result = regrouped(modules, hosts[modules.labels], graph)
    own = modules.labels[result.attractors]
    if modules.topics is not None:
        return replace(result, topics=modules.topics[own])
    assert modules.hubs is not None
    assert modules.gathered is not None
    found = cohesion(graph, result.labels, np.zeros(result.labels.size, bool), hub_degree=cap)
    has_grown = result.sizes > sizes[own]
    is_loose = (np.bincount(result.labels, found.is_stray) > 0) | (found.bonds == COMPONENTS)
    return replace(
        result,
        hubs=np.where(has_grown, np.where(is_loose, -1, found.bonds), modules.hubs[own]),
        gathered=np.where(has_grown, is_loose, modules.gathered[own]),
    )


def hosts_of(
    graph: Sparse, labels: Longs, may_go: Flags, least: int, cap: int, topics: Longs | None
) -> Longs:
    """By module, the one that it joins, or itself.

    Smallest first, each joins one with room: a neighbour, or else a neighbour's neighbour, or else
    the smallest. One in its own topic goes before others, and then the most tied.
    """
    sizes, between = np.bincount(labels), between_clusters(graph, labels)
    hosts, guests = np.arange(sizes.size), [[module] for module in range(sizes.size)]
    heapq.heapify(waiting := [(size, n) for n, size in enumerate(sizes.tolist()) if size])
    by_size = waiting.copy()

    def ties_of(module: int) -> tuple[Longs, Longs]:
        rows = [slice(*between.indptr[own : own + 2]) for own in guests[module]]
        ends = hosts[np.concatenate([between.indices[row] for row in rows])]
        others, places = np.unique(ends, return_inverse=True)
        weights = np.bincount(places, np.concatenate([between.data[row] for row in rows]))
        return others[others != module], weights[others != module]

    def best(module: int, others: Longs, weights: Longs) -> int | None:
        fits = (others != module) & (sizes[others] + sizes[module] <= cap)
        is_kin = fits if topics is None else topics[others] == topics[module]
        return int(others[np.lexsort((weights, is_kin, fits))[-1]]) if fits.any() else None

    def smallest(module: int) -> int | None:
        while by_size and (by_size[0][1] == module or by_size[0][0] != sizes[by_size[0][1]]):
            heapq.heappop(by_size)
        return by_size[0][1] if by_size and by_size[0][0] + sizes[module] <= cap else None

    while waiting and waiting[0][0] < least:
        size, module = heapq.heappop(waiting)
        if size != sizes[module] or not may_go[module]:
            continue
        others, weights = ties_of(module)
        host = best(module, others, weights)
        if host is None and others.size:
            host = best(module, *ties_of(others[weights.argmax()]))
        if host is None and (host := smallest(module)) is None:
            continue
        hosts[guests[module]] = host
        guests[host] += guests[module]
        sizes[host], sizes[module] = sizes[host] + size, 0
        for queue in (waiting, by_size):
            heapq.heappush(queue, (int(sizes[host]), host))
    return hosts
