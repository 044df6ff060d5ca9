"""Default BR-MCL beside igraph's Leiden, timing the call alone."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import flowcluster
from benchmarks.common import ONTOLOGIES, PROTEINS, header, medians, row, share
from benchmarks.graphs import GENERATED, Labels, adjacency, as_igraph, leiden


def quality(graph: Any, labels: Labels) -> list[object]:
    """Return the cells that score a clustering."""
    found = flowcluster.evaluate(graph, labels)
    return [found.clusters, found.largest, share(found.modularity), share(found.cut)]


def main(repeats: int) -> None:
    """Print a table of times, and one of scores."""
    flowcluster.br_mcl(adjacency("human"))
    header(
        *("Graph", "Nodes", "Iterations", "1 thread s", "2 threads s", "Leiden s"),
        *("Times Leiden", "Gain of 2 threads", "Allocated MB"),
    )
    qualities = []
    for name in (*PROTEINS, *ONTOLOGIES, *GENERATED):
        graph = adjacency(name)
        peer = as_igraph(graph)
        jobs: dict[str, Callable[[], object]] = {
            "one": partial(flowcluster.br_mcl, graph, threads=1),
            "two": partial(flowcluster.br_mcl, graph, threads=2),
            "leiden": partial(leiden, peer),
        }
        one, two, theirs = medians(jobs, 3 * repeats if graph.nnz < 1e6 else 1).values()
        tracemalloc.start()
        found = flowcluster.br_mcl(graph, threads=2)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        times = map(share, (one, two, theirs))
        row(name, graph.shape[0], found.iterations, *times, two / theirs, one / two, peak >> 20)
        qualities.append([name, *quality(graph, found.labels), *quality(graph, leiden(peer))])
    print()
    scores = ("Clusters", "Largest", "Q", "Cut")
    header("Graph", *scores, *(f"Leiden: {score}" for score in scores))
    for cells in qualities:
        row(*cells)
