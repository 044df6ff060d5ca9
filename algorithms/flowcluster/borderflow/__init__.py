"""BorderFlow (Ngonga Ngomo and Schumacher, 2009), with a cache of its intermediate sets."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes
from flowcluster.borderflow import growth
from flowcluster.borderflow.cache import Cache, SegmentedGreedyDual
from flowcluster.clustering import Clustering, numbered
from flowcluster.errors import OptionError
from flowcluster.graphs.graph import Graph
from flowcluster.markov.interpretation import heaviest_of_each
from flowcluster.options import Options

_WEIGHT_BITS = 30


class Growth(NamedTuple):
    clusters: list[Nodes]
    """Distinct and sorted, the largest first."""
    steps: int
    hits: int
    by_seed: dict[int, Nodes]


def border_flow(
    graph: Graph, options: Options, seeds: Iterable[int] | None
) -> tuple[Clustering, Longs]:
    """The hardened clusters, and each node's weight. An attractor has the most."""
    order: Sequence[int] = range(graph.size) if seeds is None else list(seeds)
    if not order or not all(isinstance(s, int | np.integer) and 0 <= s < graph.size for s in order):
        raise OptionError("seeds", f"must be node numbers below {graph.size}, not {seeds!r}")
    edges, degrees = whole_weights(graph)
    cache = SegmentedGreedyDual(options.cache_size)
    twins = _first_twins(edges, order)
    found = grown(
        edges, degrees, list(dict.fromkeys(twins.values())), cache, heuristic=options.heuristic
    )
    clusters = _largest_first([*found.clusters, *_mirrored(found, twins)])

    bounds = np.cumsum([0, *map(len, clusters)])
    owner = growth.hardened(*edges, bounds, np.concatenate(clusters))
    reached = np.flatnonzero(owner >= 0)
    labels = np.unique(owner[reached], return_inverse=True)[1]
    owner[reached] = reached[heaviest_of_each(labels, degrees[reached])][labels]
    overlapping = tuple(cluster.astype(np.int64) for cluster in clusters)
    return replace(numbered(owner, options), overlapping=overlapping), degrees


def _first_twins(edges: tuple[Longs, Nodes, Longs], seeds: Sequence[int]) -> dict[int, int]:
    """By seed, the first with the same neighbours and weights. Only that one need be grown."""
    starts, rows, weights = edges
    first: dict[bytes, int] = {}

    def key(seed: int) -> bytes:
        own = slice(starts[seed], starts[seed + 1])
        return rows[own].tobytes() + weights[own].tobytes()

    return {int(seed): first.setdefault(key(seed), int(seed)) for seed in seeds}


def _mirrored(found: Growth, twins: dict[int, int]) -> list[Nodes]:
    """Swapping twins leaves the graph as it is, so it turns one's cluster into the other's."""
    known, clusters = {own.tobytes() for own in found.clusters}, []
    for seed, first in twins.items():
        own = found.by_seed[first]
        if own[min(int(np.searchsorted(own, np.int32(seed))), own.size - 1)] != seed:
            swapped = np.sort(np.where(own == first, seed, own)).astype(np.int32)
            if swapped.tobytes() not in known:
                known.add(swapped.tobytes())
                clusters.append(swapped)
    return clusters


def _largest_first(clusters: Iterable[Nodes]) -> list[Nodes]:
    return sorted(clusters, key=lambda own: (-own.size, own.tolist()))


def whole_weights(graph: Graph) -> tuple[tuple[Longs, Nodes, Longs], Longs]:
    """The edges and each node's degree. Scaling by a power of two keeps small integers exact."""
    starts, rows, values = Columns.from_rows_of(graph.undirected)
    scaled = np.ldexp(values, _WEIGHT_BITS - math.frexp(values.max(initial=0))[1])
    weights = np.maximum(scaled.round(), 1).astype(np.int64)
    return (starts, rows, weights), np.diff(np.concatenate(([0], np.cumsum(weights)))[starts])


def grown(
    edges: tuple[Longs, Nodes, Longs],
    degrees: Longs,
    seeds: Sequence[int],
    cache: Cache,
    *,
    heuristic: bool = False,
    reorder: bool = True,
) -> Growth:
    """Two seeds that reach the same set end in the same cluster, so the second stops there."""
    arguments = (*edges, *growth.new_state(degrees))
    members, totals = arguments[-1][growth.MEMBERS], arguments[-1][growth.TOTALS]
    clusters, by_seed = dict[int, Nodes](), dict[int, Nodes]()
    nearby, steps, hits = deque[int](), 0, 0
    is_queued = np.zeros(degrees.size, bool)
    for seed in _nearest_first(seeds, nearby):
        key, path, final = growth.begin(*arguments, seed), list[int](), None
        while final is None and (grew := growth.grow(*arguments, heuristic)) >= 0:
            key, final = grew, cache.get(grew)
            path.append(key)
        steps += len(path)
        if final is not None:
            hits += 1
            path.pop()
        elif (final := key) not in clusters:
            clusters[final] = nodes = members[: totals[growth.KEPT]].astype(np.int32)
            if reorder:
                nearby += nodes[~is_queued[nodes]].tolist()
                is_queued[nodes] = True
            nodes.sort()
        by_seed[seed] = clusters[final]
        for cost, key in enumerate(path, 1):
            cache.put(key, final, cost)
    return Growth(_largest_first(clusters.values()), steps, hits, by_seed)


def _nearest_first(seeds: Sequence[int], nearby: deque[int]) -> Iterator[int]:
    """Each seed once. Those of the latest clusters go first, while their sets are cached."""
    waiting = set(map(int, seeds))
    for seed in map(int, seeds):
        nearby.append(seed)
        while nearby:
            if (node := nearby.popleft()) in waiting:
                waiting.remove(node)
                yield node
