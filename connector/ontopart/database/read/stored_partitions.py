"""Reading a partition back from the classes, with whatever users have edited."""

import json
from dataclasses import replace

import numpy as np

from flowcluster import Clustering
from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import overview, records, topics
from ontopart.database.layout.nodes import ABSENT, Nodes
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.read.subgraphs import export_graph
from ontopart.errors import DatabaseError, warn
from ontopart.model.class_graph import ClassGraph, build_class_graph
from ontopart.model.ontology import Detail
from ontopart.options import Settings
from ontopart.partitions.cluster_graph import GATHERED, ClusterGraph
from ontopart.partitions.partition import Partition, label_clusters
from ontopart.partitions.topics.tree import with_given_names

# Stored ids start at 0.
NO_CLUSTER = -1
_MOST_READS = 10


def read(tx: Transaction, name: str, detail: Detail, watch: Stopwatch) -> tuple[Export, Partition]:
    """Read an ontology and its partition, on the class graph that its options chose."""
    with watch.stage("read"):
        record, exported, stored, stored_topics = between_writes(tx, name, detail)
    settings = _settings(record)
    with watch.stage("graph"):
        graph = build_class_graph(exported.ontology, settings.graph)
    nodes = exported.nodes.of_each(graph.ids)
    lacking = np.count_nonzero(nodes.clusters == ABSENT)
    if lacking == len(graph.ids):
        raise DatabaseError(f'"{name}" has no partition yet. Run `ontopart partition db:{name}`.')
    if lacking:
        warn(f'{lacking:,} classes of "{name}" have no clusterId, and count as cluster -1.')
    elif records.stored_ontology(record).stale:
        warn(f'the partition of "{name}" is stale: an import has changed it since.')
    clustering = _clustering(graph, nodes, record, settings)
    options = settings.to_record(exported.ontology.language)
    if json.loads(record.get("options", "{}")).get("method", "") is None:
        options |= dict.fromkeys(settings.method.as_dict())
    clusters = _cluster_graph(graph, clustering, nodes, stored)
    tree = topics.stored_tree(stored_topics, stored.topics, clusters.ids.tolist(), record)
    options = with_given_names(options, tree)
    tree = tree if tree and tree.topic_of.min() >= 0 else None
    return exported, replace(
        label_clusters(graph, clustering, options, watch, clusters), topic_tree=tree
    )


def _settings(record: Record) -> Settings:
    return Settings.from_record(json.loads(record.get("options", "{}")))


def between_writes(
    tx: Transaction, name: str, detail: Detail, *, links: bool = True
) -> tuple[Record, Export, overview.Overview, list[topics.StoredTopic]]:
    """Read an ontology with its clusters and topics, all from between the same two writes.

    Neo4j has no snapshots: a read that a commit cuts across sees part of it, and is redone.
    """
    previous = None
    for _ in range(_MOST_READS):
        record = records.require_settled(records.record_of(tx, name))
        exported = export_graph(tx, record, _settings(record), detail, links=links)
        stored, ids = overview.read(tx, name), exported.nodes.clusters
        sizes = {cluster: summary.size for cluster, (_, summary) in stored.clusters.items()}
        counted = (part.tolist() for part in np.unique(ids[ids != ABSENT], return_counts=True))
        fits = sizes == dict(zip(*counted, strict=True))
        stored_topics = topics.read(tx, name)
        # After an edit the classes do not fit the overview either, but then they stay as they are.
        seen = record, ids.tobytes()
        if (fits or seen == previous) and records.record_of(tx, name) == record:
            return record, exported, stored, stored_topics
        previous = seen
    raise DatabaseError(f'"{name}" kept changing while it was read. Try again.')


def _clustering(graph: ClassGraph, nodes: Nodes, record: Record, settings: Settings) -> Clustering:
    """Return the clusters that the nodes hold, numbered in the order of their ids."""
    ids, flags, subclusters = nodes.values.T
    distinct, labels = np.unique(np.where(ids == ABSENT, NO_CLUSTER, ids), return_inverse=True)
    # An edit may leave a cluster with no attractor, or several. Then the best linked stands in.
    degrees = np.diff((graph.adjacency + graph.adjacency.T).indptr)
    order = np.lexsort((-degrees, flags != 1, labels))
    has_subcluster = subclusters != ABSENT
    return Clustering(
        labels=labels,
        attractors=order[np.searchsorted(labels[order], np.arange(distinct.size))],
        iterations=record.get("iterations", 0),
        converged=record.get("converged", True),
        options=settings.method,
        subclusters=np.where(has_subcluster, subclusters, 0) if has_subcluster.any() else None,
    )


def _cluster_graph(
    graph: ClassGraph, clustering: Clustering, nodes: Nodes, stored: overview.Overview
) -> ClusterGraph:
    """Name the clusters. Each keeps its stored name for as long as it keeps its attractor."""
    clusters, ids = ClusterGraph.of(graph, clustering), nodes.clusters[clustering.attractors]
    ids[ids == ABSENT] = NO_CLUSTER
    attractors = graph.ids.take(clustering.attractors).to_pylist()
    for number, cluster in enumerate(ids.tolist()):
        _, summary = stored.clusters.get(cluster, (None, None))
        if cluster == NO_CLUSTER:
            clusters.labels[number], clusters.kinds[number] = "no cluster", GATHERED
        elif summary and summary.attractor == attractors[number]:
            clusters.labels[number], clusters.kinds[number] = summary.label, summary.kind
    return replace(clusters, ids=ids)
