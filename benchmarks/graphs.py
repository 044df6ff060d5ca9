"""The graphs that benchmarks cluster, in each form that a peer takes."""

import csv
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import igraph
import numpy as np
import pymetis
from numpy.typing import NDArray
from scipy import sparse

from benchmarks.common import ONTOLOGIES, OTHERS, PROTEINS
from benchmarks.generated import ontology_like
from ontopart.formats import read
from ontopart.model.class_graph import ClassGraph, build_class_graph
from ontopart.options import GraphOptions

GENERATED = {"200,000 nodes": 200_000, "2 million nodes": 2_000_000}
Labels = NDArray[np.int64]


@cache
def named_graph(name: str) -> ClassGraph:
    """Read the class graph of one of the data's files."""
    return build_class_graph(read((ONTOLOGIES | PROTEINS | OTHERS)[name]), GraphOptions())


def adjacency(name: str) -> Any:
    """Return the matrix of a file's graph, or of a generated one."""
    return ontology_like(GENERATED[name]) if name in GENERATED else named_graph(name).adjacency


def undirected(graph: Any) -> Any:
    """Return a matrix with each edge in both directions."""
    return graph.maximum(graph.T).tocsr()


def without_isolated(graph: Any) -> Any:
    """Return a matrix without the nodes that have no edge."""
    linked = np.flatnonzero(np.diff(undirected(graph).indptr))
    return graph[linked][:, linked]


def as_igraph(graph: Any) -> Any:
    """Return a matrix as an undirected igraph graph."""
    edges = sparse.triu(undirected(graph), k=1)
    weights = None if (edges.data == 1).all() else {"weight": edges.data}
    return igraph.Graph(graph.shape[0], np.stack(edges.coords, axis=1), edge_attrs=weights or {})


def leiden(graph: Any) -> Labels:
    """Cluster an igraph graph by Leiden."""
    weights = "weight" if graph.is_weighted() else None
    return np.array(graph.community_leiden("modularity", weights, n_iterations=2).membership)


def metis(graph: Any, count: int) -> Labels:
    """Cut a symmetric matrix into so many parts with METIS."""
    return np.array(pymetis.part_graph(count, pymetis.CSRAdjacency(graph.indptr, graph.indices))[1])


def write_edge_list(graph: Any, path: Path) -> None:
    """Write a matrix as an edge list, with nodes named by their numbers."""
    edges = sparse.triu(undirected(graph), k=1)
    columns = [*edges.coords, *([] if (edges.data == 1).all() else [edges.data])]
    with path.open("w", newline="") as file:
        rows = zip(*(column.tolist() for column in columns), strict=True)
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows(rows)


def read_groups(path: Path, size: int) -> Labels:
    """Read mcl's output, which has a line of nodes for each cluster."""
    labels = -1 - np.arange(size)
    for number, line in enumerate(path.read_text().splitlines()):
        labels[list(map(int, line.split()))] = number
    return labels


def debian_mcl(graph: Any, inflation: float = 2) -> Labels:
    """Cluster a matrix with Debian's mcl."""
    with tempfile.TemporaryDirectory() as folder:
        edges, answer = Path(folder, "edges.abc"), Path(folder, "answer")
        write_edge_list(graph, edges)
        words = ["mcl", str(edges), "--abc", "-I", str(inflation), "-te", "2", "-o", str(answer)]
        subprocess.run(words, capture_output=True, check=True)
        return read_groups(answer, graph.shape[0])
