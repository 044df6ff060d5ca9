"""A partition as arrays: what an engine finds, and what every output is made from."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Final, Self

import numpy as np
from numpy.typing import NDArray

from flowcluster.metrics.scores import contracted
from ontopart.errors import OntopartError
from ontopart.model.class_graph import ClassGraph
from ontopart.model.vocabulary import local_name

if TYPE_CHECKING:
    from flowcluster import Clustering

Numbers = NDArray[np.int64]

# The kinds of module.
CONNECTED: Final = "connected"
SIBLINGS: Final = "siblings"
GATHERED: Final = "gathered"


@dataclass(frozen=True, eq=False, kw_only=True)
class Found:
    """The classes are in order of id. A cluster's place counts from 0, whatever its id."""

    ids: list[str]
    labels: list[str]
    clusters: Numbers
    """By class, its cluster's place."""
    is_attractor: NDArray[np.bool_]
    edges: int
    between: Any
    """A SciPy array of the weight between each two clusters."""
    adjacency: Any = None
    """None if the edges stayed on Spark."""
    title: str = "ontology"
    iterations: int = 0
    """0 if the clusters were given."""
    converged: bool = True
    stored_ids: Numbers | None = None
    """By place, the cluster's id in the database."""
    given_names: list[str] | None = None
    kinds: list[str | None] | None = None
    subclusters: Numbers | None = None
    overlapping: tuple[tuple[str, ...], ...] = ()
    details: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def in_graph(cls, graph: ClassGraph, clusters: Numbers, is_attractor: Any) -> Self:
        return cls(
            ids=graph.ids,
            labels=graph.labels,
            clusters=clusters,
            is_attractor=is_attractor,
            edges=graph.edge_count,
            between=contracted(graph.adjacency, clusters),
            adjacency=graph.adjacency,
            title=graph.name,
        )

    def described(self, clustering: "Clustering", ids: list[str]) -> Self:
        """With all else that the method has to say. `ids` are those of the nodes that it saw."""
        overlapping = tuple(tuple(ids[n] for n in c.tolist()) for c in clustering.overlapping)
        details: dict[str, Any] = {"overlapping": len(overlapping)} if overlapping else {}
        if clustering.branches:
            details["branches"] = [
                branch._asdict() | {"hub": ids[branch.hub], "label": self.labels[branch.hub]}
                for branch in clustering.branches
            ]
        names, kinds = _modules(self, clustering)
        return replace(
            self,
            iterations=clustering.iterations,
            converged=clustering.converged,
            subclusters=clustering.subclusters,
            given_names=names,
            kinds=kinds,
            overlapping=overlapping,
            details=details,
        )

    @cached_property
    def cluster_ids(self) -> Numbers:
        """By place."""
        return np.arange(self.between.shape[0]) if self.stored_ids is None else self.stored_ids

    @cached_property
    def attractors(self) -> list[int]:
        """By place, the number of a class."""
        flagged = np.flatnonzero(self.is_attractor)
        return list(flagged[np.argsort(self.clusters[flagged])].tolist())

    @cached_property
    def members(self) -> list[list[int]]:
        """By place, the numbers of its classes."""
        order = np.argsort(self.clusters, kind="stable").tolist()
        ends = np.cumsum(np.bincount(self.clusters)).tolist()
        return [order[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    @cached_property
    def names(self) -> list[str]:
        """By place."""
        return self.given_names or [self.labels[node] for node in self.attractors]

    def graph(self) -> Any:
        if self.adjacency is None:
            raise OntopartError(
                "this needs the edges, which stayed on Spark. Use the local engine."
            )
        return self.adjacency


def _modules(
    found: Found, clustering: "Clustering"
) -> tuple[list[str] | None, list[str | None] | None]:
    """Each module's name, which no other has, and its kind."""
    if clustering.hubs is None or clustering.gathered is None:
        return None, None
    names, kinds = [], list[str | None]()
    for name, hub, is_gathered in zip(
        found.names, clustering.hubs.tolist(), clustering.gathered.tolist(), strict=True
    ):
        kinds.append(GATHERED if is_gathered else CONNECTED if hub < 0 else SIBLINGS)
        group = "unconnected" if is_gathered else found.labels[hub]
        names.append(name if kinds[-1] == CONNECTED else f"{group}: {name} and others")
    for tell_apart in (local_name, str):
        uses = Counter(names)
        names = [
            name if uses[name] == 1 else f"{name} ({tell_apart(found.ids[node])})"
            for name, node in zip(names, found.attractors, strict=True)
        ]
    return names, kinds
