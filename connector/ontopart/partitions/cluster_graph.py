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
            adjacency = between_clusters(
                graph.adjacency.maximum(graph.adjacency.T), clustering.labels
            )
        labels = graph.labels.take(clustering.attractors).to_pylist()
        kinds: list[str | None] = [None] * len(labels)
        if clustering.hubs is not None and clustering.gathered is not None:
            for number, hub in enumerate(clustering.hubs.tolist()):
                is_gathered = clustering.gathered[number]
                kinds[number] = GATHERED if is_gathered else CONNECTED if hub < 0 else SIBLINGS
                if kinds[number] != CONNECTED:
                    group = "unconnected" if is_gathered else graph.labels[hub].as_py()
                    labels[number] = f"{group}: {labels[number]} and others"
            labels = _unique(labels, graph.ids.take(clustering.attractors).to_pylist())
        return cls(np.arange(len(labels)), labels, kinds, adjacency)


def _unique(labels: list[str], attractors: list[str]) -> list[str]:
    for tell_apart in (local_name, str):
        uses = Counter(labels)
        labels = [
            label if uses[label] == 1 else f"{label} ({tell_apart(attractor)})"
            for label, attractor in zip(labels, attractors, strict=True)
        ]
    return labels
