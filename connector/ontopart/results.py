"""A partition, as users get it."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

import flowcluster
from flowcluster.scores import cut_of, modularity_of
from ontopart.options import EngineOptions, GraphOptions, SelectionOptions, WriteOptions
from ontopart.progress import Stopwatch
from ontopart.tables import save_table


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


class Found(NamedTuple):
    """What an engine found, with the classes in order of id."""

    ids: list[str]
    labels: list[str]
    clusters: NDArray[np.int64]
    """Numbered from 0."""
    is_attractor: NDArray[np.bool_]
    edges: int
    between: Any
    """A SciPy array of the weight between each two clusters."""
    iterations: int = 0
    """0 if the clusters were given."""
    converged: bool = True


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """Each class in one cluster. Iterating gives a Member for each, in order of id."""

    _found: Found
    _id_of_cluster: NDArray[np.int64]
    modularity: float
    cut: float
    """The share of edge weight that runs between clusters."""
    iterations: int
    converged: bool
    options: dict[str, Any]
    seconds: dict[str, float]
    """By stage."""

    @classmethod
    def _of(cls, found: Found, options: Mapping[str, Any], language: str, watch: Stopwatch) -> Self:
        return cls(
            _found=found,
            _id_of_cluster=np.arange(found.between.shape[0]),
            modularity=modularity_of(found.between),
            cut=cut_of(found.between),
            iterations=found.iterations,
            converged=found.converged,
            options=echoed(options, language),
            seconds=watch.seconds,
        )

    @property
    def _cluster_ids(self) -> NDArray[np.int64]:
        return self._id_of_cluster[self._found.clusters]

    def __len__(self) -> int:
        return len(self._found.ids)

    def __iter__(self) -> Iterator[Member]:
        found = self._found
        return map(
            Member,
            found.ids,
            found.labels,
            self._cluster_ids.tolist(),
            self._found.is_attractor.tolist(),
        )

    def __repr__(self) -> str:
        return f"<Partition of {len(self):,} classes into {len(self.clusters):,} clusters>"

    @cached_property
    def clusters(self) -> list[Cluster]:
        """By falling size."""
        ids, labels, cluster_ids = self._found.ids, self._found.labels, self._cluster_ids.tolist()
        members: dict[int, list[str]] = {}
        for iri, cluster in zip(ids, cluster_ids, strict=True):
            members.setdefault(cluster, []).append(iri)
        found = (
            Cluster(cluster_ids[at], labels[at], ids[at], tuple(members[cluster_ids[at]]))
            for at in np.flatnonzero(self._found.is_attractor).tolist()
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
            "edges": self._found.edges,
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


def echoed(options: Mapping[str, Any], language: str) -> dict[str, Any]:
    """Every option that shapes a partition, and any given for the database or engine."""
    always = flowcluster.Options.pick(options).as_dict() | GraphOptions.pick(options).as_dict()
    groups = (SelectionOptions, WriteOptions, EngineOptions)
    given = {
        k: v for group in groups for k, v in group.pick(options).as_dict().items() if k in options
    }
    return always | {"language": language} | given
