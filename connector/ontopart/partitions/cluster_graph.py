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
    """Each field is by cluster, as a Clustering numbers them."""

    ids: Longs
    """What users know it by. In the database that is not its number."""
    labels: list[str]
    kinds: list[str | None]
    """None unless it is a module."""
    adjacency: Any
    """A SciPy array of the weight between each two clusters."""

    @classmethod
    def of(cls, graph: ClassGraph, clustering: "Clustering", adjacency: Any = None) -> Self:
        """`adjacency` is needed if the class graph has none."""
        if adjacency is None:
            adjacency = between_clusters(graph.undirected(), clustering.labels)
        labels = graph.labels.take(clustering.attractors).to_pylist()
        kinds: list[str | None] = [TOPIC if clustering.topics is not None else None] * len(labels)
        if clustering.hubs is not None and clustering.gathered is not None:
            own = zip(clustering.hubs.tolist(), clustering.gathered.tolist(), strict=True)
            kinds = [
                GATHERED if loose else CONNECTED if hub < 0 else SIBLINGS for hub, loose in own
            ]
        if clustering.subclusters is not None:
            labels = _module_labels(graph, clustering, labels, kinds)
            labels = _unique(labels, graph.ids.take(clustering.attractors).to_pylist())
        return cls(np.arange(len(labels)), labels, kinds, adjacency)


def _module_labels(
    graph: ClassGraph, clustering: "Clustering", attractors: list[str], kinds: list[str | None]
) -> list[str]:
    """The class that covers it, or its main heads. Without a hierarchy, its attractor."""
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
        return label_of(heads.cover) + f": {', '.join(names[:2])} and others" * bool(names)

    found = heads_of(graph.hierarchy, clustering) if graph.hierarchy.nnz else [None] * len(kinds)
    return [label(number, heads) for number, heads in enumerate(found)]


def _unique(labels: list[str], attractors: list[str]) -> list[str]:
    for tell_apart in (local_name, str):
        uses = Counter(labels)
        labels = [
            label if uses[label] == 1 else f"{label} ({tell_apart(attractor)})"
            for label, attractor in zip(labels, attractors, strict=True)
        ]
    return labels
