"""A partition's clusters as a graph of their own, with their ids and names."""

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Final, Self

import numpy as np

from flowcluster.arrays import Longs
from flowcluster.metrics.scores import between_clusters
from ontopart.model.class_graph import ClassGraph
from ontopart.model.vocabulary import local_name

if TYPE_CHECKING:
    from flowcluster import Clustering

# The kinds of module.
CONNECTED: Final = "connected"
SIBLINGS: Final = "siblings"
GATHERED: Final = "gathered"
TOPIC: Final = "topic"


@dataclass(frozen=True, eq=False)
class ClusterGraph:
    """The clusters of a partition, with each field in the order that a Clustering numbers them."""

    ids: Longs
    """The ids that users know them by. In the database these are not their numbers."""
    labels: list[str]
    kinds: list[str | None]
    """The kind of each module, or None for a cluster that is no module."""
    adjacency: Any
    """A SciPy array of the weight between each two clusters."""

    @classmethod
    def of(cls, graph: ClassGraph, clustering: "Clustering", adjacency: Any = None) -> Self:
        """Name a graph's clusters. Their `adjacency` must be given if the graph has no edges."""
        if adjacency is None:
            adjacency = between_clusters(graph.undirected(), clustering.labels)
        labels = graph.labels.take(clustering.attractors).to_pylist()
        kinds = _module_kinds(clustering)
        labels = _true_labels(graph, clustering, labels, kinds)
        if clustering.subclusters is not None:
            labels = _tell_apart(labels, graph.ids.take(clustering.attractors).to_pylist())
        return cls(np.arange(len(labels)), labels, kinds, adjacency)


def _module_kinds(clustering: "Clustering") -> list[str | None]:
    if clustering.hubs is None or clustering.gathered is None:
        return [None if clustering.topics is None else TOPIC] * clustering.attractors.size
    kinds = np.where(clustering.hubs < 0, CONNECTED, SIBLINGS)
    return list(np.where(clustering.gathered, GATHERED, kinds).tolist())


def _true_labels(
    graph: ClassGraph, clustering: "Clustering", attractors: list[str], kinds: list[str | None]
) -> list[str]:
    """Name each cluster after the class that covers it, its main heads, or else its attractor.

    A cluster that is no module keeps its attractor's name if that covers it.
    """
    # Late, since these load Numba.
    from flowcluster.hierarchy.ancestry import NO_NODE
    from flowcluster.hierarchy.heads import Heads, heads_of

    def label_of(node: int) -> str:
        return str(graph.labels[node].as_py())

    def label(number: int, heads: Heads | None) -> str:
        kind, some = kinds[number], f"{attractors[number]} and others"
        if kind == SIBLINGS and clustering.hubs is not None:
            return f"{label_of(clustering.hubs[number])}: {some}"
        if kind == GATHERED and not (heads and (heads.cover != NO_NODE or heads.is_whole)):
            return f"unconnected: {some}"
        if not heads:
            return attractors[number]
        names = list(map(label_of, heads.main))
        if heads.is_whole:
            return f"{', '.join(names[:-1])} and {names[-1]}"
        if heads.cover == NO_NODE:
            return f"{', '.join(names)} and others" if names else some
        cover = label_of(heads.cover)
        return f"{cover}: {', '.join(names[:2])} and others" if names else cover

    found: dict[int, Heads] = {}
    if graph.hierarchy.nnz:
        is_plain = clustering.subclusters is None
        found = heads_of(graph.hierarchy, clustering, trusts_attractors=is_plain)
    return [label(number, found.get(number)) for number in range(len(kinds))]


def _tell_apart(labels: list[str], attractors: list[str]) -> list[str]:
    """Add the attractor's local name, and then its whole id, to labels that are the same."""
    for spell in (local_name, str):
        uses = Counter(labels)
        labels = [
            label if uses[label] == 1 else f"{label} ({spell(attractor)})"
            for label, attractor in zip(labels, attractors, strict=True)
        ]
    return labels
