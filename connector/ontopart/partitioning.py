"""Partitioning an ontology, and the result."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import flowcluster
from flowcluster.declare import check_options
from ontopart.class_graph import ClassGraph, class_graph
from ontopart.formats import Source, read
from ontopart.ontology import Ontology
from ontopart.options import FILE_OPTIONS, GraphOptions, SelectionOptions, WriteOptions
from ontopart.progress import Stopwatch
from ontopart.tables import save_table

# Python with NumPy, SciPy and Numba while it compiles; and an export's rows beside its objects.
_BYTES_AT_START = 300 << 20
_BYTES_PER_ENTITY = 1200
_BYTES_PER_LINK = 700


class Member(NamedTuple):
    """A class and its place in a partition."""

    id: str
    """The full IRI, or a plain graph's node name."""
    label: str
    cluster: int
    attractor: bool


@dataclass(frozen=True)
class Cluster:
    id: int
    label: str
    """The label of its attractor."""
    attractor: str
    members: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.members)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """Each class in one cluster. Iterating gives a Member for each, in order of id."""

    _graph: ClassGraph
    _cluster_ids: NDArray[np.int64]
    _is_attractor: NDArray[np.bool_]
    modularity: float
    cut: float
    """The share of edge weight that runs between clusters."""
    iterations: int
    converged: bool
    options: dict[str, Any]
    seconds: dict[str, float]
    """By stage."""

    def __len__(self) -> int:
        return len(self._graph.ids)

    def __iter__(self) -> Iterator[Member]:
        graph = self._graph
        return map(
            Member, graph.ids, graph.labels, self._cluster_ids.tolist(), self._is_attractor.tolist()
        )

    def __repr__(self) -> str:
        return f"<Partition of {len(self):,} classes into {len(self.clusters):,} clusters>"

    @cached_property
    def clusters(self) -> list[Cluster]:
        """By falling size."""
        ids, labels, cluster_ids = self._graph.ids, self._graph.labels, self._cluster_ids.tolist()
        members: dict[int, list[str]] = {}
        for iri, cluster in zip(ids, cluster_ids, strict=True):
            members.setdefault(cluster, []).append(iri)
        found = (
            Cluster(cluster_ids[at], labels[at], ids[at], tuple(members[cluster_ids[at]]))
            for at in np.flatnonzero(self._is_attractor).tolist()
        )
        return sorted(found, key=lambda cluster: -cluster.size)

    def cluster_of(self, id: str) -> Cluster:
        """The cluster of a class. Raises KeyError if the class is not in the partition."""
        return self._cluster_of[id]

    @cached_property
    def _cluster_of(self) -> dict[str, Cluster]:
        return {member: cluster for cluster in self.clusters for member in cluster.members}

    def summary(self) -> dict[str, Any]:
        """What the shell prints with --json."""
        return {
            "nodes": len(self),
            "edges": self._graph.edge_count,
            "clusters": len(self.clusters),
            "largest": self.clusters[0].size,
            "modularity": self.modularity,
            "cut": self.cut,
            "iterations": self.iterations,
            "converged": self.converged,
            "options": self.options,
            "seconds": self.seconds,
        }

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a row for each class, in the format that the suffix names: .tsv or .csv."""
        save_table(path, Member._fields, self)


def partition(source: Source, **options: Any) -> Partition:
    """Partition a file, an http(s) URL, standard input ("-") or an rdflib.Graph.

    Needs no database and no Java. `options` are those of the shell, in snake_case.
    """
    check_options(options, *FILE_OPTIONS)
    watch = Stopwatch()
    with watch.stage("read"):
        ontology = read(source, options)
    return partition_ontology(ontology, options, watch)


def partition_ontology(
    ontology: Ontology, options: Mapping[str, Any], watch: Stopwatch
) -> Partition:
    with watch.stage("graph"):
        graph = class_graph(ontology, GraphOptions.pick(options))
    with watch.stage("cluster"):
        found = flowcluster.cluster(graph.adjacency, **flowcluster.Options.pick(options).as_dict())
    return Partition(
        _graph=graph,
        _cluster_ids=found.labels,
        _is_attractor=found.is_attractor,
        modularity=flowcluster.modularity(graph.adjacency, found.labels),
        cut=flowcluster.cut(graph.adjacency, found.labels),
        iterations=found.iterations,
        converged=found.converged,
        options=_echoed(ontology, options),
        seconds=watch.seconds,
    )


def estimate(ontology: Ontology, options: Mapping[str, Any], watch: Stopwatch) -> dict[str, Any]:
    """The most memory that a process could need to partition the ontology."""
    with watch.stage("graph"):
        graph = class_graph(ontology, GraphOptions.pick(options))
    size = (
        _BYTES_AT_START
        + _BYTES_PER_ENTITY * len(ontology.entities)
        + _BYTES_PER_LINK * len(ontology.links)
        + flowcluster.estimate_memory(
            graph.adjacency, **flowcluster.Options.pick(options).as_dict()
        )
    )
    return {
        "nodes": len(graph.ids),
        "edges": graph.edge_count,
        "bytes": size,
        "requiredMemory": f"{size / 2**20:,.0f} MiB",
        "options": _echoed(ontology, options),
        "seconds": watch.seconds,
    }


def _echoed(ontology: Ontology, options: Mapping[str, Any]) -> dict[str, Any]:
    """Every option that shapes a partition, and those of the database that were given."""
    echoed = flowcluster.Options.pick(options).as_dict() | GraphOptions.pick(options).as_dict()
    given = SelectionOptions.pick(options).as_dict() | WriteOptions.pick(options).as_dict()
    return echoed | {"language": ontology.language} | {k: given[k] for k in given if k in options}
