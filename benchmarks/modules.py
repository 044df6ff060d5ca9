"""Modules of at most N classes beside METIS, as shares of edges cut."""

import math
import time
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

import flowcluster
from benchmarks.common import ONTOLOGIES, header, row, share
from benchmarks.graphs import Labels, adjacency, metis, undirected, without_isolated
from flowcluster.sizing.modules import make_modules


def extra_pieces(graph: Any, labels: Labels) -> int:
    """Count the connected pieces of the parts, beyond one for each."""
    inside = graph.tocoo(copy=True)
    inside.data[labels[inside.row] != labels[inside.col]] = 0
    inside.eliminate_zeros()
    return int(connected_components(inside)[0] - np.unique(labels).size)


def main(_: int) -> None:
    """Print a row for each ontology and size."""
    header(
        *("Ontology", "N", "Cut", "METIS", "Fewer by", "Without flow", "Modules", "Times n/N"),
        *("Of siblings", "Seconds", "METIS's extra pieces"),
    )
    flowcluster.br_mcl(adjacency("human"), max_size=100)
    for name in ONTOLOGIES:
        graph = undirected(adjacency(name))
        linked, ones = without_isolated(graph), np.ones(graph.shape[0], np.int64)
        for size in (100, 500):
            start = time.perf_counter()
            found = flowcluster.br_mcl(graph, max_size=size)
            seconds = time.perf_counter() - start
            assert found.sizes.max() <= size
            assert found.hubs is not None
            count = math.ceil(1.04 * linked.shape[0] / size)
            theirs, alone = (
                metis(linked, count),
                make_modules(graph, ones, ones, max_size=size).labels,
            )
            cut, their_cut = flowcluster.cut(graph, found.labels), flowcluster.cut(linked, theirs)
            row(
                *(name, size, share(cut), share(their_cut), f"{1 - cut / their_cut:.1%}"),
                *(share(flowcluster.cut(graph, alone)), found.sizes.size),
                *(found.sizes.size * size / ones.size, int((found.hubs >= 0).sum()), seconds),
                extra_pieces(linked, theirs),
            )
