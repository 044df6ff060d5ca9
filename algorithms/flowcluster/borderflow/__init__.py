"""BorderFlow (Ngonga Ngomo and Schumacher, 2009), with a cache of its intermediate sets."""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Longs, Nodes, renumber
from flowcluster.borderflow import growth
from flowcluster.borderflow.cache import Cache, SegmentedGreedyDual
from flowcluster.clustering import Clustering, number_clusters
from flowcluster.errors import OptionError
from flowcluster.graphs.graph import Graph
from flowcluster.markov.interpretation import heaviest_of_each
from flowcluster.options import Options

# Weights are scaled to whole numbers of this many bits, so that sums of them fit in 64.
_WEIGHT_BITS = 30


class WholeGraph(NamedTuple):
    """An undirected graph with whole-number weights, laid out as `Columns` are."""

    starts: Longs
    rows: Nodes
    weights: Longs
    degrees: Longs
    """The sum of the weights of each node's edges."""


class Growth(NamedTuple):
    """The clusters that grew from some seeds, and the work that it took."""

    clusters: list[Nodes]
    """Distinct and sorted, the largest first."""
    steps: int
    hits: int
    """How many seeds stopped early, because the cache knew a set that they reached."""
    by_seed: dict[int, Nodes]


def border_flow(
    graph: Graph, options: Options, seeds: Iterable[int] | None
) -> tuple[Clustering, Longs]:
    """Grow a cluster from each seed, and then give each node to one of them.

    Returns:
        The clustering, and each node's degree. A cluster's attractor has its highest.
    """
    order: Sequence[int] = range(graph.size) if seeds is None else list(seeds)
    are_nodes = all(isinstance(seed, int | np.integer) and 0 <= seed < graph.size for seed in order)
    if not order or not are_nodes:
        raise OptionError("seeds", f"must be node numbers below {graph.size}, not {seeds!r}")
    whole = round_weights(graph)
    first_twins = _first_twins(whole, order)
    distinct_seeds = list(dict.fromkeys(first_twins.values()))
    cache = SegmentedGreedyDual(options.cache_size)
    grown = grow_clusters(whole, distinct_seeds, cache, heuristic=options.heuristic)
    clusters = _largest_first([*grown.clusters, *_clusters_of_twins(grown, first_twins)])

    bounds = np.cumsum([0, *map(len, clusters)])
    owners = growth.harden(
        whole.starts, whole.rows, whole.weights, bounds, np.concatenate(clusters)
    )
    reached = np.flatnonzero(owners >= 0)
    labels = renumber(owners[reached])
    attractors = reached[heaviest_of_each(labels, whole.degrees[reached])]
    attractor_of = np.full(graph.size, -1)
    attractor_of[reached] = attractors[labels]
    overlapping = tuple(cluster.astype(np.int64) for cluster in clusters)
    return replace(number_clusters(attractor_of, options), overlapping=overlapping), whole.degrees


def _first_twins(graph: WholeGraph, seeds: Sequence[int]) -> dict[int, int]:
    """Map each seed to the first with the same neighbours and weights, which alone is grown."""
    first_with_edges: dict[bytes, int] = {}
    twins = {}
    for seed in map(int, seeds):
        entries = slice(graph.starts[seed], graph.starts[seed + 1])
        edges = graph.rows[entries].tobytes() + graph.weights[entries].tobytes()
        twins[seed] = first_with_edges.setdefault(edges, seed)
    return twins


def _clusters_of_twins(grown: Growth, first_twins: dict[int, int]) -> list[Nodes]:
    """Derive the clusters of the seeds that were not grown.

    Swapping two twins leaves the graph as it is, so it turns one's cluster into the other's.
    """
    known = {cluster.tobytes() for cluster in grown.clusters}
    clusters = []
    for seed, twin in first_twins.items():
        cluster = grown.by_seed[twin]
        # A binary search, since a hub's cluster can be asked about once for each of its leaves.
        place = int(np.searchsorted(cluster, np.int32(seed)))
        if place < cluster.size and cluster[place] == seed:
            continue
        swapped = np.sort(np.where(cluster == twin, seed, cluster)).astype(np.int32)
        if swapped.tobytes() not in known:
            known.add(swapped.tobytes())
            clusters.append(swapped)
    return clusters


def _largest_first(clusters: Iterable[Nodes]) -> list[Nodes]:
    return sorted(clusters, key=lambda cluster: (-cluster.size, cluster.tolist()))


def round_weights(graph: Graph) -> WholeGraph:
    """Scale the weights to whole numbers, by a power of two so that small integers stay exact."""
    starts, rows, values = Columns.from_rows_of(graph.undirected)
    _, largest_exponent = math.frexp(values.max(initial=0))
    scaled = np.ldexp(values, _WEIGHT_BITS - largest_exponent)
    weights = np.maximum(scaled.round(), 1).astype(np.int64)
    running_total = np.concatenate(([0], np.cumsum(weights)))
    return WholeGraph(starts, rows, weights, degrees=np.diff(running_total[starts]))


def grow_clusters(
    graph: WholeGraph,
    seeds: Sequence[int],
    cache: Cache,
    *,
    heuristic: bool = False,
    reorder: bool = True,
) -> Growth:
    """Grow a cluster from each seed.

    Two seeds that reach the same set end in the same cluster, so the second stops there. With
    `reorder`, the members of the latest cluster are grown next, while their sets are cached.
    """
    starts, rows, weights, degrees = graph
    state, lists = growth.new_state(degrees)
    members, totals = lists[growth.MEMBERS], lists[growth.TOTALS]
    clusters: dict[int, Nodes] = {}
    by_seed: dict[int, Nodes] = {}
    nearby: deque[int] = deque()
    is_queued = np.zeros(degrees.size, bool)
    steps = hits = 0
    for seed in _nearest_first(seeds, nearby):
        path = [growth.begin(starts, rows, weights, state, lists, seed=seed)]
        final_key = None
        while final_key is None:
            key = growth.grow(starts, rows, weights, state, lists, heuristic=heuristic)
            if key == growth.FINISHED:
                break
            path.append(key)
            final_key = cache.get(key)
        steps += len(path) - 1
        if final_key is None:
            final_key = path[-1]
        else:
            hits += 1
            path.pop()
        if final_key not in clusters:
            nodes = members[: totals[growth.KEPT]].astype(np.int32)
            if reorder:
                nearby += nodes[~is_queued[nodes]].tolist()
                is_queued[nodes] = True
            clusters[final_key] = np.sort(nodes)
        by_seed[seed] = clusters[final_key]
        # The set of the seed alone is left out, since no other seed can reach it.
        for cost, key in enumerate(path[1:], 1):
            cache.put(key, final_key, cost)
    return Growth(_largest_first(clusters.values()), steps, hits, by_seed)


def _nearest_first(seeds: Sequence[int], nearby: deque[int]) -> Iterator[int]:
    """Yield each seed once, starting with any that the caller has put in `nearby`."""
    waiting = set(map(int, seeds))
    for seed in map(int, seeds):
        nearby.append(seed)
        while nearby:
            node = nearby.popleft()
            if node in waiting:
                waiting.remove(node)
                yield node
