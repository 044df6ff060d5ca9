"""the papers' experiments"""

import time
import warnings
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import flowcluster
from benchmarks.caches import POLICIES
from benchmarks.common import DATA, PROTEINS, header, medians, row, share
from benchmarks.graphs import adjacency, debian_mcl, named_graph
from flowcluster.borderflow import grow_clusters, round_weights
from flowcluster.borderflow.cache import SegmentedGreedyDual
from flowcluster.graphs.graph import Graph
from flowcluster.options import Method
from ontopart.formats.tables.groups import read_groups

_CACHE_SIZES = (30, 300, 3000)


def ontology_settings() -> None:
    """Each cell is clusters / share balanced, with a star if the run did not settle."""
    balances = (0, 1.5, 2)
    header(
        "Ontology", "r", *(f"{way}, b={b}" for way in ("Directed", "Undirected") for b in balances)
    )
    for name, inflation in product(("human", "mouse", "DBpedia"), (1.5, 2, 2.5)):
        cells = []
        for direction, balance in product(("reverse", "undirected"), balances):
            options: Any = {"inflation": inflation, "balance": balance, "direction": direction}
            found = flowcluster.br_mcl(adjacency(name), threshold=1e-6, **options)
            balanced = flowcluster.evaluate(adjacency(name), found.labels).balanced
            cells.append(f"{found.sizes.size:,} / {balanced:.0%}{'' if found.converged else ' *'}")
        row(name, f"{inflation:g}", *cells)


def caching(repeats: int) -> None:
    """Each cell is the share of seeds that end on a hit / milliseconds."""
    orders = {"by id": False, "reordered": True}
    for name in ("Gavin", "Krogan core", "Krogan extended"):
        graph = round_weights(Graph.of(adjacency(name).sign()))
        run = partial(grow_clusters, graph, range(graph.degrees.size))
        bare = medians({"": lambda: run(SegmentedGreedyDual(0), reorder=False)}, repeats)[""]  # noqa: B023
        print()
        title = f"{name}: {bare * 1000:.0f} ms with no cache"
        header(title, *(f"{size:,}, {order}" for size in _CACHE_SIZES for order in orders))
        for policy, cache in POLICIES.items():
            cells = []
            for size, reorder in product(_CACHE_SIZES, orders.values()):
                seconds = []
                for _ in range(repeats):
                    start = time.perf_counter()
                    hits = run(cache(size), reorder=reorder).hits
                    seconds.append(time.perf_counter() - start)
                cells.append(f"{hits / graph[1].size:.0%} / {np.median(seconds) * 1000:.0f}")
            row(policy, *cells)


def complexes() -> None:
    """Each cell is accuracy / separation against CYC2008."""
    methods: tuple[Method, ...] = ("mcl", "r-mcl", "br-mcl", "branching", "borderflow")
    header("Graph", "Debian's `mcl`", *methods)
    for name in PROTEINS:
        graph = named_graph(name)
        known = read_groups(
            DATA / "ppi" / "CYC2008_complexes.txt", graph.ids.tolist(), graph.labels.tolist()
        )
        ours = (flowcluster.cluster(graph.adjacency, method=method).labels for method in methods)
        scores = (flowcluster.agreement(ls, known) for ls in (debian_mcl(graph.adjacency), *ours))
        row(name, *(f"{share(score.accuracy)} / {share(score.separation)}" for score in scores))


def hubs() -> None:
    header(
        "Ontology",
        "Method",
        "Clusters",
        "Largest",
        "Q",
        "Seconds",
        "First core: curvature, recall, Q, F",
    )
    methods: tuple[Method, ...] = ("mcl", "branching", "bmcl", "sr-mcl", "mixed-bmcl", "borderflow")
    flowcluster.cluster(adjacency("human"), method="bmcl")
    for name, method in product(("go", "chebi"), methods):
        graph, start = adjacency(name), time.perf_counter()
        found = flowcluster.cluster(graph, method=method)
        seconds, score = time.perf_counter() - start, flowcluster.modularity(graph, found.labels)
        core = [f"{b.curvature:.5f}, " + ", ".join(map(share, b[-3:])) for b in found.branches[:1]]
        row(
            name,
            method,
            found.sizes.size,
            int(found.sizes[0]),
            share(score),
            seconds,
            "".join(core),
        )


def main(repeats: int) -> None:
    with warnings.catch_warnings(action="ignore"):
        for experiment in (ontology_settings, complexes, hubs):
            experiment()
            print()
        caching(repeats)
