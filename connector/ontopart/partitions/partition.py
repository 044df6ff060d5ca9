"""A partition: flowcluster's arrays, with the names of what they number."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from flowcluster import Clustering
from flowcluster.arrays import Longs
from flowcluster.metrics.scores import cut_of, modularity_of
from ontopart._util.columns import rows_of
from ontopart._util.progress import Stopwatch
from ontopart.model.class_graph import ClassGraph
from ontopart.model.lookup import row_named
from ontopart.model.topic_tree import TopicTree
from ontopart.options import TopicOptions
from ontopart.partitions import display, writers
from ontopart.partitions.cluster_graph import ClusterGraph
from ontopart.partitions.releases.lineage import Lineage
from ontopart.partitions.topics.tree import count_below_heads, make_topic_tree
from ontopart.partitions.topics.views import Topics
from ontopart.report.notebook import topics_html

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
    """Some classes that belong together, by their ids."""

    id: int
    label: str
    """The label of its attractor if that covers it, or else what it holds. A module's is unique."""
    attractor: str
    members: tuple[str, ...]
    kind: str | None = None
    """A module's kind: topic, connected, siblings (joined through a hub outside it) or gathered."""
    subclusters: tuple[tuple[str, ...], ...] = ()
    """A module's members by flow cluster, largest first."""

    @property
    def size(self) -> int:
        """The number of its classes."""
        return len(self.members)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """Each class in one cluster. Iterating gives a Member for each, in order of id.

    The first three fields hold it in columns, which suits millions of classes better.

    Examples:
        >>> parts = ontopart.partition("examples/instruments.ttl")
        >>> parts
        <Partition of 71 classes into 8 clusters>
        >>> parts.cluster_graph.labels[parts.clustering.labels[0]] == parts.cluster_of(
        ...     parts.class_graph.ids[0].as_py()
        ... ).label
        True
    """

    class_graph: ClassGraph
    """The classes: their `ids`, `labels` and `adjacency`."""
    clustering: Clustering
    """The number of each class's cluster, and of each cluster's attractor."""
    cluster_graph: ClusterGraph
    """The clusters by number: their `ids`, `labels`, `kinds` and `adjacency`."""
    options: dict[str, Any]
    seconds: dict[str, float]
    """The time that each stage took."""
    topic_tree: TopicTree | None = None
    """`topics` in columns, if they were stored or have been made."""
    lineage: Lineage | None = None
    """What it has from the `previous` partition, if it was given one."""

    def __len__(self) -> int:
        return len(self.class_graph.ids)

    def __iter__(self) -> Iterator[Member]:
        return map(Member._make, rows_of(*map(writers.columns(self).get, Member._fields)))

    def __repr__(self) -> str:
        return f"<Partition of {len(self):,} classes into {self.cluster_graph.ids.size:,} clusters>"

    @cached_property
    def modularity(self) -> float:
        """Newman's modularity: how much more weight lies within clusters than chance would put."""
        return modularity_of(self.cluster_graph.adjacency)

    @cached_property
    def cut(self) -> float:
        """The share of edge weight that runs between clusters."""
        return cut_of(self.cluster_graph.adjacency)

    @property
    def iterations(self) -> int:
        """The number of steps that the flow took, which is 0 if the clusters were given."""
        return self.clustering.iterations

    @property
    def converged(self) -> bool:
        """Whether the flow settled before the limit on iterations."""
        return self.clustering.converged

    @cached_property
    def clusters(self) -> list[Cluster]:
        """Every cluster, largest first."""
        ids, graph, clustering = self._ids, self.cluster_graph, self.clustering
        return [
            Cluster(
                id=int(graph.ids[number]),
                label=graph.labels[number],
                attractor=ids[clustering.attractors[number]],
                members=tuple(map(ids.__getitem__, clustering.members[number])),
                kind=graph.kinds[number],
                subclusters=self._subclusters(clustering.members[number]),
            )
            for number in largest_first(clustering).tolist()
        ]

    @cached_property
    def topics(self) -> Topics:
        """Its table of contents: a tree of named groups of whole clusters."""
        tree, table = (
            count_below_heads(topic_tree_of(self), self.class_graph),
            writers.columns(self),
        )
        table = {name: table[name] for name in ("id", "label", "cluster")}
        table["topic"] = np.take(tree.ids, tree.topic_of)[self.clustering.labels]
        return Topics(tree, tree.totals(self.clustering.sizes), table, self.class_graph.other_names)

    @cached_property
    def overlapping(self) -> tuple[tuple[str, ...], ...]:
        """BorderFlow's clusters before hardening, largest first. Empty for other methods."""
        return tuple(
            tuple(self._ids[node] for node in nodes.tolist())
            for nodes in self.clustering.overlapping
        )

    def cluster_of(self, id: str) -> Cluster:
        """Return the cluster of a class.

        Args:
            id: Its IRI, CURIE, local name, label or synonym, or a plain graph's node name. The
                result of `Database.partition` has no synonyms: ask `Database.cluster_of`.

        Raises:
            KeyError: That names no class of the partition, or several.

        Examples:
            >>> parts.cluster_of("oboe").label
            'woodwind instrument and reed'
        """
        if id not in self._cluster_of:
            graph = self.class_graph
            id = self._ids[row_named(graph.ids, graph.labels, graph.other_names, id)]
        return self._cluster_of[id]

    def summary(self) -> dict[str, Any]:
        """Return the figures that the shell prints with --json.

        Examples:
            >>> parts.summary()["largest"]
            13
        """
        return {
            "nodes": len(self),
            "edges": self.class_graph.edge_count,
            "clusters": self.cluster_graph.ids.size,
            "largest": int(self.clustering.sizes.max()),
            "modularity": self.modularity,
            "cut": self.cut,
            "iterations": self.iterations,
            "converged": self.converged,
            "details": self._details(),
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
        encoding: str | None = None,
    ) -> dict[str, Any]:
        """Score the partition, and return what `ontopart evaluate --json` prints.

        Args:
            truth: A file of known groups to compare with.
            robustness: Cluster again with edges added and removed.
            sweep: Try inflations and balances, and recommend a pair.
            random_seed: For `robustness`.
            encoding: That of `truth`, if it is not Unicode.

        Raises:
            SourceError: `truth` cannot be read, or names no class.

        Examples:
            >>> parts.evaluate()["connected"]
            1.0
        """
        from ontopart.partitions.scores import score_partition

        return score_partition(
            self,
            truth=truth,
            robustness=robustness,
            sweep=sweep,
            random_seed=random_seed,
            encoding=encoding,
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the partition to a file, whole or not at all.

        Args:
            path: Ends in .tsv, .csv, .json, .parquet, .graphml, .clu (with .net) or .mcl.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> parts.save("instruments.tsv")
        """
        writers.save(Path(path), self)

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, to browse the partition in.

        Args:
            path: Where to write it.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> parts.report("instruments.html")
        """
        display.save_report(Path(path), [self])

    def to_pandas(self) -> "pandas.DataFrame":
        """Return a row for each class: id, label, cluster, attractor and, in modules, subcluster.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> parts.to_pandas().shape
            (71, 4)
        """
        return writers.as_data_frame(writers.columns(self))

    def to_networkx(self) -> "networkx.DiGraph":
        """Return the class graph, with `to_pandas`'s columns on nodes and `weight` on edges.

        Raises:
            OutputError: networkx is not installed.

        Examples:
            >>> parts.to_networkx().number_of_nodes()
            71
        """
        return writers.as_networkx(self)

    def _repr_html_(self) -> str:
        title = f"{repr(self).strip('<>')}, modularity {self.modularity:.3f}"
        return topics_html(display.topic_entries(self.topics), title)

    @cached_property
    def _ids(self) -> list[str]:
        return list(self.class_graph.ids.to_pylist())

    @cached_property
    def _cluster_of(self) -> dict[str, Cluster]:
        return {member: cluster for cluster in self.clusters for member in cluster.members}

    def _subclusters(self, members: list[int]) -> tuple[tuple[str, ...], ...]:
        if self.clustering.subclusters is None:
            return ()
        pairs = sorted(zip(self.clustering.subclusters[members].tolist(), members, strict=True))
        groups = groupby(pairs, key=lambda pair: pair[0])
        return tuple(tuple(self._ids[node] for _, node in group) for _, group in groups)

    def _details(self) -> dict[str, Any]:
        ids, labels, clustering = self.class_graph.ids, self.class_graph.labels, self.clustering
        branches = [
            branch._asdict() | {"hub": ids[branch.hub].as_py(), "label": labels[branch.hub].as_py()}
            for branch in clustering.branches
        ]
        details: dict[str, Any] = {"overlapping": len(clustering.overlapping), "branches": branches}
        details["previous"] = self.lineage and self.lineage.figures
        details["damped"] = dict(self.class_graph.damping.relations)
        return {key: value for key, value in details.items() if value}


def label_clusters(
    graph: ClassGraph,
    clustering: Clustering,
    options: dict[str, Any],
    watch: Stopwatch,
    cluster_graph: ClusterGraph | None = None,
) -> Partition:
    """Make a Partition of a graph's clustering, naming its clusters unless that is done."""
    return Partition(
        class_graph=graph,
        clustering=clustering,
        cluster_graph=cluster_graph or ClusterGraph.of(graph, clustering),
        options=options,
        seconds=watch.seconds,
    )


def topic_tree_of(partition: Partition, depth: int | None = None) -> TopicTree:
    """Return a partition's topics down to any `depth`: those that it has, or else new ones."""
    if tree := partition.topic_tree:
        return tree.down_to(depth) if depth else tree
    graph, between = partition.class_graph, partition.cluster_graph.adjacency
    options = TopicOptions.pick(partition.options)
    return make_topic_tree(graph, partition.clustering, between, options, depth)


def add_topics(partition: Partition, depth: int | None = None) -> Partition:
    """Return the partition with its topics made, which is timed as a stage."""
    with Stopwatch(partition.seconds).stage("topics"):
        return replace(partition, topic_tree=topic_tree_of(partition, depth))


def largest_first(clustering: Clustering) -> Longs:
    """Return the clusters' numbers by falling size, which a stored partition's do not follow."""
    return np.lexsort((clustering.attractors, -clustering.sizes))
