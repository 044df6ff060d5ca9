"""Folding modules that are too small into their nearest relatives."""

import heapq
from dataclasses import replace

import numpy as np

from flowcluster.arrays import Flags, Longs, Sparse
from flowcluster.clustering import Clustering
from flowcluster.metrics.scores import between_clusters
from flowcluster.sizing.assembly import regroup
from flowcluster.sizing.cohesion import COMPONENTS, measure_cohesion


def fold_small_modules(graph: Sparse, modules: Clustering, min_size: int) -> Clustering:
    """Merge each module under `min_size` nodes into another, if any has room for it."""
    sizes = modules.sizes
    cap = modules.options.max_size or max(int(sizes.max()), 2 * min_size)
    hosts = choose_hosts(
        graph,
        modules.labels,
        may_go=sizes < min_size,
        min_size=min_size,
        cap=cap,
        topics=modules.topics,
    )
    result = regroup(modules, hosts[modules.labels], graph)
    origins = modules.labels[result.attractors]
    if modules.topics is not None:
        return replace(result, topics=modules.topics[origins])
    assert modules.hubs is not None
    assert modules.gathered is not None
    none_pinned = np.zeros(result.labels.size, bool)
    is_stray, bonds = measure_cohesion(graph, result.labels, none_pinned, hub_degree=cap)
    has_grown = result.sizes > sizes[origins]
    is_loose = (np.bincount(result.labels, is_stray) > 0) | (bonds == COMPONENTS)
    return replace(
        result,
        hubs=np.where(has_grown, np.where(is_loose, -1, bonds), modules.hubs[origins]),
        gathered=np.where(has_grown, is_loose, modules.gathered[origins]),
    )


def choose_hosts(
    graph: Sparse, labels: Longs, *, may_go: Flags, min_size: int, cap: int, topics: Longs | None
) -> Longs:
    """Return, for each module, the one that it joins, or itself.

    Smallest first, each joins one with room: a neighbour, or else a neighbour's neighbour, or else
    the smallest. One in its own topic goes before others, and then the most tied.
    """
    folder = _Folder(graph, labels, cap, topics)
    waiting = folder.by_size.copy()
    while waiting:
        size, module = heapq.heappop(waiting)
        if size >= min_size:
            break
        is_outdated = size != folder.sizes[module]
        if is_outdated or not may_go[module]:
            continue
        host = folder.find_host(module)
        if host is not None:
            folder.merge(module, host)
            heapq.heappush(waiting, (int(folder.sizes[host]), host))
    return folder.hosts


class _Folder:
    """Modules as they merge. One that has joined another has a size of 0."""

    def __init__(self, graph: Sparse, labels: Longs, cap: int, topics: Longs | None) -> None:
        self._between, self._cap, self._topics = between_clusters(graph, labels), cap, topics
        self.sizes = np.bincount(labels)
        self.hosts = np.arange(self.sizes.size)
        self._guests = [[module] for module in range(self.sizes.size)]
        # A heap of sizes and modules, in which entries stay after they are outdated.
        self.by_size = [(size, module) for module, size in enumerate(self.sizes.tolist()) if size]
        heapq.heapify(self.by_size)

    def find_host(self, module: int) -> int | None:
        """Return the nearest module that has room for this one, if any has."""
        neighbours, weights = self._ties_of(module)
        host = self._best_with_room(module, neighbours, weights)
        if host is None and neighbours.size:
            further, further_weights = self._ties_of(neighbours[weights.argmax()])
            host = self._best_with_room(module, further, further_weights)
        return self._smallest_with_room(module) if host is None else host

    def merge(self, module: int, host: int) -> None:
        """Move a module, with all that have joined it, into its host."""
        self.hosts[self._guests[module]] = host
        self._guests[host] += self._guests[module]
        self.sizes[host] += self.sizes[module]
        self.sizes[module] = 0
        heapq.heappush(self.by_size, (int(self.sizes[host]), host))

    def _ties_of(self, module: int) -> tuple[Longs, Longs]:
        """Return a module's neighbours, and the weight of its edges to each."""
        starts = self._between.indptr
        rows = [slice(starts[guest], starts[guest + 1]) for guest in self._guests[module]]
        ends = self.hosts[np.concatenate([self._between.indices[row] for row in rows])]
        others, places = np.unique(ends, return_inverse=True)
        weights = np.bincount(places, np.concatenate([self._between.data[row] for row in rows]))
        return others[others != module], weights[others != module]

    def _best_with_room(self, module: int, others: Longs, weights: Longs) -> int | None:
        fits = (others != module) & (self.sizes[others] + self.sizes[module] <= self._cap)
        if not fits.any():
            return None
        is_kin = fits if self._topics is None else self._topics[others] == self._topics[module]
        return int(others[np.lexsort((weights, is_kin, fits))[-1]])

    def _smallest_with_room(self, module: int) -> int | None:
        while self.by_size:
            size, smallest = self.by_size[0]
            if smallest != module and size == self.sizes[smallest]:
                return smallest if size + self.sizes[module] <= self._cap else None
            heapq.heappop(self.by_size)
        return None
