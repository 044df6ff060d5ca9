"""Merging small modules into others that have room."""

from collections import defaultdict

import numpy as np

from flowcluster.arrays import Edges, Flags, Longs, Sparse
from flowcluster.metrics.scores import between_clusters
from flowcluster.sizing.cohesion import OWN_EDGES, bonds_for_gathering


def gather_new_modules(
    graph: Sparse, labels: Longs, bonds: Longs, *, first_new: int, cap: int
) -> None:
    """Merge each new module that hangs on a hub, or is a component, into a small one like it.

    `labels` is changed in place. `bonds` are by module, as `measure_cohesion` finds them, and the
    modules from `first_new` on are new.
    """
    sizes = np.bincount(labels)
    is_hub = np.diff(graph.indptr) >= cap
    possible = bonds_for_gathering(Edges.of(graph), labels, sizes, is_hub=is_hub, cap=cap)
    bonds = np.where(bonds == OWN_EDGES, possible, bonds)
    hosts = np.arange(sizes.size)
    open_by_bond: defaultdict[int, list[int]] = defaultdict(list)
    for module in np.flatnonzero((bonds != OWN_EDGES) & (sizes > 0) & (sizes < cap)).tolist():
        with_room = open_by_bond[bonds[module]]
        fitting = (other for other in reversed(with_room) if sizes[other] + sizes[module] <= cap)
        host = next(fitting, None) if module >= first_new else None
        if host is None:
            with_room.append(module)
            continue
        hosts[module] = host
        sizes[host] += sizes[module]
        if sizes[host] == cap:
            with_room.remove(host)
    labels[:] = hosts[labels]


def absorb_modules(
    graph: Sparse, labels: Longs, *, is_settled: Flags, may_go: Flags, cap: int, budget: int
) -> None:
    """Merge each module that `may_go`, smallest first, into the neighbour it is most tied to.

    `labels` is changed in place. The two must fit the `cap`, and at most `budget` settled nodes may
    move in all.
    """
    sizes, costs = np.bincount(labels), np.bincount(labels, is_settled)
    between, hosts = between_clusters(graph, labels), np.arange(sizes.size)
    has_grown = np.zeros(sizes.size, bool)
    for module in sorted(np.flatnonzero(may_go).tolist(), key=lambda module: sizes[module]):
        row = slice(between.indptr[module], between.indptr[module + 1])
        neighbours = hosts[between.indices[row]]
        fits = (neighbours != module) & (sizes[neighbours] + sizes[module] <= cap)
        if fits.any() and costs[module] <= budget and not has_grown[module]:
            host = neighbours[np.argmax(between.data[row] * fits)]
            hosts[module], has_grown[host] = host, True
            sizes[host] += sizes[module]
            budget -= costs[module]
    labels[:] = hosts[labels]
