"""The database's graph as Spark's DataFrames, and a partition from those."""

from dataclasses import replace
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.records import Record
from ontopart.database.read import distributed, subgraphs
from ontopart.database.read.export import Export
from ontopart.database.write import write_back
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.damping import NO_DAMPING
from ontopart.model.ontology import Detail
from ontopart.model.rows import DEFAULT_LANGUAGE
from ontopart.options import Settings
from ontopart.partitions.cluster_graph import ClusterGraph
from ontopart.partitions.partition import Partition, label_clusters
from ontopart.spark import damping, frames
from ontopart.spark.session import explaining_failures


def graph_frame(source: Stored, settings: Settings, spark: SparkSession) -> Any:
    """Return a GraphFrame that Spark's executors read from the database whenever it is used."""
    from graphframes import GraphFrame

    with source.connection.reading() as tx, explaining_failures():
        record = subgraphs.record_for(tx, source.name, settings.selection)
        rows = read_rows(tx, source.connection, record, settings, spark)
        graph = distributed.split(rows)
        has_partition = "partitionedAt" in record
        vertices = distributed.vertices_with_clusters(rows) if has_partition else graph.vertices
        frame = GraphFrame(vertices, graph.edges)
        if settings.graph.damping:
            # Beside `edges`, whose three columns programs rely on.
            factors = damping.damping_factors(graph.dampable, graph.hierarchy)
            frame.flow_edges = damping.add_flow_weights(graph.edges, factors)
        return frame


def write_assignments(source: Stored, settings: Settings, assignments: DataFrame) -> Partition:
    """Check the clusters that a frame gives, and write them back."""
    watch, connection = Stopwatch(), source.connection
    with connection.writing(source.name) as (tx, store), explaining_failures():
        record = subgraphs.record_for(tx, source.name, settings.selection)
        rows = read_rows(tx, connection, record, settings, assignments.sparkSession)
        given = partition_rows(rows, record, settings, watch, assignments)
        exported = nodes_of(tx, record, given, watch)
        with watch.stage("write"):
            destination = write_back.Destination(tx, store, record, connection.capacity())
            return write_back.write(destination, settings.write, given, exported).partition


def read_rows(
    tx: Transaction, connection: Connection, record: Record, settings: Settings, spark: SparkSession
) -> DataFrame:
    """Return a lazy frame of the graph, which the executors read over Bolt."""
    return distributed.graph_rows(tx, connection.login(), record, settings, spark)


def partition_rows(
    rows: DataFrame,
    record: Record,
    settings: Settings,
    watch: Stopwatch,
    assignments: DataFrame | None = None,
) -> Partition:
    """Cluster the graph that the executors read, or give it the clusters of `assignments`."""
    with distributed.read_once(rows) as (vertices, edges, hierarchy, dampable):
        with watch.stage("read"):
            rows.count()
        with watch.stage("cluster"):
            damped = NO_DAMPING
            if assignments is None:
                if settings.graph.damping and not dampable.isEmpty():
                    factors = damping.damping_factors(dampable, hierarchy)
                    edges = damping.add_flow_weights(edges, factors)
                    damped = damping.count_damped(dampable, factors)
                graph, clustering, between = frames.cluster_frames(vertices, edges, settings)
            else:
                frames.check_assignments(assignments, vertices)
                graph, clustering, between = frames.collect_partition(
                    vertices, edges, assignments, settings
                )
            graph = replace(frames.add_hierarchy(graph, hierarchy), damping=damped)
    language = settings.labels.language or record.get("language", DEFAULT_LANGUAGE)
    options = settings.to_record(language)
    if assignments is not None:
        # Nobody has said how these were found.
        options |= dict.fromkeys(settings.method.as_dict())
    return label_clusters(
        graph, clustering, options, watch, ClusterGraph.of(graph, clustering, between)
    )


def nodes_of(tx: Transaction, record: Record, found: Partition, watch: Stopwatch) -> Export:
    """Read what a write-back needs to know of the nodes."""
    with watch.stage("write"):
        if not record:
            return distributed.selected_nodes(tx, found.class_graph.ids.to_pylist())
        return subgraphs.export_graph(tx, record, Settings(), Detail.OUTLINE, links=False)
