"""The database's graph as Spark's DataFrames, and a partition from those."""

from typing import Any

from pyspark.sql import DataFrame, SparkSession

from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read import distributed, subgraphs
from ontopart.database.read.export import Export, export
from ontopart.database.write import write_back
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.rows import DEFAULT_LANGUAGE
from ontopart.options import Settings
from ontopart.partitions.cluster_graph import ClusterGraph
from ontopart.partitions.partition import Partition, labelled
from ontopart.spark import frames
from ontopart.spark.session import explained


def graph_frame(source: Stored, settings: Settings, spark: SparkSession) -> Any:
    from graphframes import GraphFrame

    with source.connection.reading() as tx, explained():
        record = subgraphs.record_for(tx, source.name, settings.selection)
        rows = distributed.graph_rows(tx, source.connection.login(), record, settings, spark)
        return GraphFrame(*distributed.split(rows))


def write_assignments(source: Stored, settings: Settings, assignments: DataFrame) -> Partition:
    watch, spark = Stopwatch(), assignments.sparkSession
    with source.connection.writing(source.name) as (tx, store), explained():
        record = subgraphs.record_for(tx, source.name, settings.selection)
        given = partition(tx, source.connection, record, settings, watch, spark, assignments)
        exported = nodes_of(tx, record, given, watch)
        with watch.stage("write"):
            job = (tx, store, record, settings.write, given, exported)
            return write_back.write(*job, capacity=source.connection.capacity()).partition


def partition(
    tx: Transaction,
    connection: Connection,
    record: Record,
    settings: Settings,
    watch: Stopwatch,
    spark: SparkSession,
    assignments: DataFrame | None = None,
) -> Partition:
    """Of a graph that the executors read. Given `assignments`, it has those clusters."""
    rows = distributed.graph_rows(tx, connection.login(), record, settings, spark)
    with distributed.read_once(rows) as (vertices, edges):
        with watch.stage("read"):
            rows.count()
        with watch.stage("cluster"):
            if assignments is None:
                graph, clustering, between = frames.cluster_frames(vertices, edges, settings)
            else:
                frames.check_assignments(assignments, vertices)
                graph, clustering, between = frames.collected(
                    vertices, edges, assignments, settings
                )
            graph = frames.with_hierarchy(graph, distributed.hierarchy_rows(rows))
    language = settings.labels.language or record.get("language", DEFAULT_LANGUAGE)
    options = settings.echoed(language)
    if assignments is not None:
        # Nobody has said how these were found.
        options |= dict.fromkeys(settings.method.as_dict())
    return labelled(graph, clustering, options, watch, ClusterGraph.of(graph, clustering, between))


def nodes_of(tx: Transaction, record: Record, found: Partition, watch: Stopwatch) -> Export:
    """What a write-back needs to know of the nodes."""
    with watch.stage("write"):
        if not record:
            return distributed.selected_nodes(tx, found.class_graph.ids.to_pylist())
        return export(tx, record, Names.from_store(records.read_store(tx)), "outline", links=False)
