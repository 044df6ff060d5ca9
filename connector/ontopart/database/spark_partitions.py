"""Partitioning what is in Neo4j on Spark, and writing a DataFrame of clusters back."""

from collections.abc import Mapping
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from ontopart._util.progress import Stopwatch
from ontopart.database import partitions
from ontopart.database.client.bolt import Login
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read import distributed
from ontopart.database.read.export import export_nodes
from ontopart.model.ontology import DEFAULT_LANGUAGE
from ontopart.partitions.partition import Partition
from ontopart.spark import frames


def partition_on_spark(
    tx: Transaction,
    store: Record | None,
    login: Login,
    name: str | None,
    options: Mapping[str, Any],
    watch: Stopwatch,
    spark: SparkSession,
    assignments: DataFrame | None = None,
) -> Partition:
    """Written back if `store` is given, whose lock `tx` then holds. Given `assignments`, those."""
    record = partitions.record_for(tx, name, options)
    rows = distributed.graph_rows(tx, login, record, options, spark)
    with distributed.read_once(rows) as (vertices, edges):
        with watch.stage("read"):
            rows.count()
        with watch.stage("cluster"):
            if assignments is None:
                found = frames.cluster_frames(vertices, edges, options)
            else:
                distributed.check_assignments(assignments, vertices)
                found = frames.collected(vertices, edges, assignments)
    language = options.get("language") or record.get("language", DEFAULT_LANGUAGE)
    partition = Partition._of(found, options, language, watch)
    if store is None:
        partitions.require_unchanged(tx, record)
        return partition
    with watch.stage("write"):
        if record:
            exported = export_nodes(tx, record, Names.from_store(store), "outline")
        else:
            exported = distributed.selected_nodes(tx, found.ids)
        return partitions.write(tx, store, record, options, partition, exported)
