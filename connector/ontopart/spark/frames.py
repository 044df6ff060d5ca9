"""From a graph in DataFrames to a Partition."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql
from scipy import sparse

import flowcluster
import flowcluster.spark
from flowcluster.spark.checkpoints import release
from ontopart.errors import SourceError
from ontopart.model.class_graph import ClassGraph
from ontopart.options import EngineOptions
from ontopart.partitions.found import Found


def frames_of(graph: ClassGraph, spark: SparkSession) -> tuple[DataFrame, DataFrame]:
    """Vertices and edges. A file is read on the driver, so its graph starts out there."""
    ids, entries = pa.array(graph.ids, pa.string()), graph.adjacency.tocoo()
    vertices = pa.table({"id": ids, "label": pa.array(graph.labels, pa.string())})
    edges = pa.table(
        {"src": ids.take(entries.row), "dst": ids.take(entries.col), "weight": entries.data}
    )
    return spark.createDataFrame(vertices), spark.createDataFrame(edges)


def cluster_frames(vertices: DataFrame, edges: DataFrame, options: Mapping[str, Any]) -> Found:
    # A loop of no weight brings in a class that has no edge, with no need of the GraphFrames jar.
    whole = edges.select("src", "dst", "weight").union(
        vertices.selectExpr("id AS src", "id AS dst", "0d AS weight")
    )
    clustering = flowcluster.spark.cluster(
        whole,
        partitions=EngineOptions.pick(options).partitions,
        **flowcluster.Options.pick(options).as_dict(),
    )
    found = collected(vertices, edges, clustering.assignments)
    release(clustering.assignments)
    return found.described(clustering._local, found.ids)


def collected(vertices: DataFrame, edges: DataFrame, assignments: DataFrame) -> Found:
    """A row for each class comes to the driver, and the weight between each two clusters."""
    table = assignments.select("id", "cluster", "attractor").toArrow()
    table = table.join(vertices.select("id", "label").toArrow(), "id").sort_by("id")
    if not table.num_rows:
        raise SourceError("the options leave no class to partition.")
    distinct, clusters = np.unique(table["cluster"].to_numpy(), return_inverse=True)

    ends = (sql.least("src", "dst").alias("one"), sql.greatest("src", "dst").alias("other"))
    pairs = (
        edges.where("src != dst AND weight > 0")
        .groupBy(*ends)
        .agg(sql.max("weight").alias("weight"))
    )
    of = assignments.select("id", "cluster")
    pairs = pairs.join(of.toDF("one", "a"), "one").join(of.toDF("other", "b"), "other")
    summed = pairs.groupBy("a", "b").agg(sql.sum("weight"), sql.count("weight")).toArrow()
    one, other, weights, counts = (column.to_numpy() for column in summed.columns)
    cells = (np.searchsorted(distinct, one), np.searchsorted(distinct, other))
    between = sparse.csr_array((weights, cells), shape=(distinct.size, distinct.size))
    return Found(
        ids=table["id"].to_pylist(),
        labels=table["label"].to_pylist(),
        clusters=clusters,
        is_attractor=table["attractor"].to_numpy(),
        edges=int(counts.sum()),
        between=between + between.T,
    )
