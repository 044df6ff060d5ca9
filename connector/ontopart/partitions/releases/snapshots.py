"""Making a snapshot of a partition, and filling in what a stored one lacks."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from flowcluster import Clustering, Options
from flowcluster.arrays import Longs
from ontopart._util.columns import Strings, positions
from ontopart.errors import SourceError
from ontopart.model.class_graph import ClassGraph
from ontopart.model.snapshot import Snapshot
from ontopart.options import TopicOptions
from ontopart.partitions.cluster_graph import ClusterGraph
from ontopart.partitions.partition import Partition, topic_tree_of
from ontopart.partitions.topics.tree import make_topic_tree


def snapshot_of(partition: Partition, source: str | None = None) -> Snapshot:
    """Return a partition's snapshot, with its top level of topics."""
    classes, clusters = partition.class_graph, partition.cluster_graph
    cluster_of, tree = clusters.ids[partition.clustering.labels], topic_tree_of(partition, depth=1)
    # A stored partition calls its classes in no cluster -1.
    kept, order = cluster_of >= 0, np.argsort(clusters.ids)[np.sum(clusters.ids < 0) :]
    return Snapshot(
        source=source or classes.name,
        ids=classes.ids.filter(kept),
        labels=classes.labels.filter(kept),
        clusters=cluster_of[kept],
        is_attractor=partition.clustering.is_attractor[kept],
        is_pinned=np.zeros(kept.sum(), bool),
        cluster_labels=dict(zip(clusters.ids.tolist(), clusters.labels, strict=True)),
        topics=replace(tree, topic_of=tree.topic_of[order]),
    )


def require_related(snapshot: Snapshot, ids: Strings, name: str) -> None:
    """Raise unless most classes of the smaller of the two are in the other."""
    shared = int(np.sum(snapshot.rows_of(ids) >= 0))
    if 2 * shared < min(len(ids), len(snapshot.ids)):
        raise SourceError.at(
            snapshot.source,
            None,
            f"this is a partition of another ontology: {shared:,} of its {len(snapshot.ids):,} "
            f"classes are in {name}. It has {snapshot.ids[0]}, where {name} has {ids[0]}",
        )


def fill_labels(snapshot: Snapshot, other: ClassGraph | Snapshot) -> Snapshot:
    """Return the snapshot with the other's labels where it has none."""
    if not snapshot.labels.null_count:
        return snapshot
    rows = positions(snapshot.ids, other.ids)
    found = other.labels.take(pa.array(rows, mask=rows < 0))
    return replace(snapshot, labels=pc.coalesce(snapshot.labels, found))


def fill_topics(snapshot: Snapshot, graph: ClassGraph) -> Snapshot:
    """Return the snapshot with a top level of topics, made from a graph's hierarchy."""
    graph, clustering, present = _on_graph(snapshot, graph)
    between = ClusterGraph.of(graph, clustering).adjacency
    tree = make_topic_tree(graph, clustering, between, TopicOptions.pick(snapshot.options), depth=1)
    topic_of = np.full(snapshot.cluster_ids.size, -1)
    topic_of[present] = tree.topic_of
    return replace(snapshot, topics=replace(tree, topic_of=topic_of))


def module_labels_from(snapshot: Snapshot, graph: ClassGraph) -> dict[int, str]:
    """Return what each module was called, by id, as far as a later release's graph tells."""
    graph, clustering, present = _on_graph(snapshot, graph)
    labels = ClusterGraph.of(graph, replace(clustering, subclusters=clustering.labels)).labels
    return dict(zip(snapshot.cluster_ids[present].tolist(), labels, strict=True))


def _on_graph(snapshot: Snapshot, graph: ClassGraph) -> tuple[ClassGraph, Clustering, Longs]:
    """Cut a graph down to a snapshot's classes, and cluster it as the snapshot does.

    The third result is the place of each of those clusters in `cluster_ids`.
    """
    rows = snapshot.rows_of(graph.ids)
    graph, rows = graph.only(rows >= 0), rows[rows >= 0]
    present, labels = np.unique(snapshot.numbers[rows], return_inverse=True)
    order = np.lexsort((~snapshot.is_attractor[rows], labels))
    attractors = order[np.searchsorted(labels[order], np.arange(present.size))]
    clustering = Clustering(
        labels=labels, attractors=attractors, iterations=0, converged=True, options=Options()
    )
    return graph, clustering, present
