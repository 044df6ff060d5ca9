"""A partition, as users get it."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import flowcluster
from flowcluster.metrics.scores import cut_of, modularity_of
from ontopart._util.progress import Stopwatch
from ontopart.options import (
    EngineOptions,
    GraphOptions,
    SeedOptions,
    SelectionOptions,
    WriteOptions,
)
from ontopart.partitions import writers
from ontopart.partitions.found import Found

if TYPE_CHECKING:
    import networkx
    import pandas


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
    """The label of its attractor. A module's is made unique."""
    attractor: str
    members: tuple[str, ...]
    kind: str | None = None
    """Of a module: connected, siblings (joined through a hub outside it) or gathered."""
    subclusters: tuple[tuple[str, ...], ...] = ()
    """Of a module: its members by flow cluster, largest first."""

    @property
    def size(self) -> int:
        return len(self.members)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """Each class in one cluster. Iterating gives a Member for each, in order of id."""

    _found: Found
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
            modularity=modularity_of(found.between),
            cut=cut_of(found.between),
            iterations=found.iterations,
            converged=found.converged,
            options=echoed(options, language),
            seconds=watch.seconds,
        )

    def __len__(self) -> int:
        return len(self._found.ids)

    def __iter__(self) -> Iterator[Member]:
        return map(Member._make, writers.rows(self._found))

    def __repr__(self) -> str:
        return f"<Partition of {len(self):,} classes into {len(self._found.names):,} clusters>"

    @cached_property
    def clusters(self) -> list[Cluster]:
        """By falling size."""
        found, ids = self._found, self._found.ids
        clusters = (
            Cluster(
                cluster_id,
                found.names[place],
                ids[found.attractors[place]],
                tuple(map(ids.__getitem__, found.members[place])),
                found.kinds[place] if found.kinds else None,
                self._subclusters(found.members[place]),
            )
            for place, cluster_id in enumerate(found.cluster_ids.tolist())
        )
        return sorted(clusters, key=lambda cluster: (-cluster.size, cluster.attractor))

    def _subclusters(self, members: list[int]) -> tuple[tuple[str, ...], ...]:
        if self._found.subclusters is None:
            return ()
        pairs = sorted(zip(self._found.subclusters[members].tolist(), members, strict=True))
        groups = groupby(pairs, key=lambda pair: pair[0])
        return tuple(tuple(self._found.ids[node] for _, node in group) for _, group in groups)

    @property
    def overlapping(self) -> tuple[tuple[str, ...], ...]:
        """BorderFlow's clusters before hardening, largest first. Empty for other methods."""
        return self._found.overlapping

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
            "clusters": len(self._found.members),
            "largest": max(map(len, self._found.members)),
            "modularity": self.modularity,
            "cut": self.cut,
            "iterations": self.iterations,
            "converged": self.converged,
            "details": self._found.details,
            "options": self.options,
            "seconds": self.seconds,
        }

    def evaluate(
        self,
        truth: str | os.PathLike[str] | None = None,
        *,
        robustness: bool = False,
        sweep: bool = False,
        random_seed: int = 0,
    ) -> dict[str, Any]:
        """What `ontopart evaluate --json` prints. `truth` is a file of known groups."""
        from ontopart.partitions.scores import evaluation

        options = flowcluster.Options.pick(self.options)
        return evaluation(self._found, options, truth, robustness, sweep, random_seed)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As the suffix says: .tsv, .csv, .json, .parquet, .graphml, .clu (with .net) or .mcl."""
        writers.save(path, self._found, lambda: self.summary() | self._json_clusters())

    def _json_clusters(self) -> dict[str, Any]:
        return {"partition": [vars(cluster) for cluster in self.clusters]}

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, to browse the partition in."""
        from ontopart.report.page import save_report

        save_report(Path(path), [self._found])

    def _repr_html_(self) -> str:
        from ontopart.report.notebook import partition_html

        return partition_html(f"{repr(self)[1:-1]}, modularity {self.modularity:.3f}", self._found)

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each class: id, label, cluster, attractor and, in modules, subcluster."""
        return writers.optional("pandas").DataFrame(writers.columns(self._found))

    def to_networkx(self) -> "networkx.DiGraph":
        """The class graph, with those columns on its nodes and `weight` on its edges."""
        return writers.as_networkx(self._found)


def echoed(options: Mapping[str, Any], language: str) -> dict[str, Any]:
    """Every option that shapes a partition, and any given for the database or engine."""
    always = flowcluster.Options.pick(options).as_dict() | GraphOptions.pick(options).as_dict()
    groups = (SeedOptions, SelectionOptions, WriteOptions, EngineOptions)
    given = {
        k: v for group in groups for k, v in group.pick(options).as_dict().items() if k in options
    }
    return always | {"language": language} | given
