"""The papers' experiments."""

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
    """Print clusters / share balanced for each setting, with a star if the run did not settle."""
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
    """Print the share of seeds that end on a hit / milliseconds, for each cache policy."""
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
                cells.append(f"{hits / graph.degrees.size:.0%} / {np.median(seconds) * 1000:.0f}")
            row(policy, *cells)


def complexes() -> None:
    """Print each method's accuracy / separation against CYC2008."""
    methods: tuple[Method, ...] = ("mcl", "r-mcl", "br-mcl", "branching", "borderflow")
    header("Graph", "Debian's `mcl`", *methods)
    for name in PROTEINS:
        graph = named_graph(name)
        known = read_groups(DATA / "ppi" / "CYC2008_complexes.txt", graph)
        ours = (flowcluster.cluster(graph.adjacency, method=method).labels for method in methods)
        scores = (
            flowcluster.agreement(labels, known) for labels in (debian_mcl(graph.adjacency), *ours)
        )
        row(name, *(f"{share(score.accuracy)} / {share(score.separation)}" for score in scores))


def hubs() -> None:
    """Print how each method copes with the hubs of two large ontologies."""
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
        core = [
            f"{branch.curvature:.5f}, "
            + ", ".join(map(share, (branch.recall, branch.modularity, branch.f_measure)))
            for branch in found.branches[:1]
        ]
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
    """Print the table of each experiment."""
    with warnings.catch_warnings(action="ignore"):
        for experiment in (ontology_settings, complexes, hubs):
            experiment()
            print()
        caching(repeats)
