"""Clustering a graph on Spark, and bringing a row for each class back to the driver."""

from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql
from scipy import sparse

from flowcluster import Clustering
from flowcluster.arrays import Sparse
from flowcluster.spark.checkpoints import release
from flowcluster.spark.clustering import cluster_with_arrays
from flowcluster.spark.numbering import FLOW_WEIGHT
from ontopart._util.columns import STRING, mask, positions
from ontopart.errors import DatabaseError, SourceError
from ontopart.model.class_graph import ClassGraph
from ontopart.model.hierarchy import hierarchy_matrix
from ontopart.model.rows import Kind
from ontopart.options import Settings


def cluster_classes(graph: ClassGraph, settings: Settings, spark: SparkSession) -> Clustering:
    """Cluster a graph that is on the driver, as that of a file is, and is numbered already."""
    entries = graph.adjacency.tocoo()
    edges = pa.table({"src": entries.row, "dst": entries.col, "weight": entries.data})
    if graph.damping.adjacency is not None:
        edges = edges.append_column(FLOW_WEIGHT, [graph.damping.adjacency[entries.coords]])
    vertices = spark.range(len(graph.ids)).selectExpr("int(id) AS id")
    assignments, clustering = _cluster(vertices, spark.createDataFrame(edges), settings)
    release(assignments)
    return clustering


def cluster_frames(
    vertices: DataFrame, edges: DataFrame, settings: Settings
) -> tuple[ClassGraph, Clustering, Sparse]:
    """Cluster a graph that is on Spark, and return what `collect_partition` does."""
    assignments, clustering = _cluster(vertices, edges, settings)
    graph, _, between = collect_partition(vertices, edges, assignments, settings)
    release(assignments)
    return graph, clustering, between


def _cluster(
    vertices: DataFrame, edges: DataFrame, settings: Settings
) -> tuple[DataFrame, Clustering]:
    # A loop of no weight brings in a class that has no edge, with no need of the GraphFrames jar.
    weights = [name for name in ("weight", FLOW_WEIGHT) if name in edges.columns]
    loops = vertices.selectExpr("id AS src", "id AS dst", *(f"0d AS {name}" for name in weights))
    whole = edges.select("src", "dst", *weights).union(loops)
    return cluster_with_arrays(whole, settings.engine.partitions, settings.method)


def collect_partition(
    vertices: DataFrame, edges: DataFrame, assignments: DataFrame, settings: Settings
) -> tuple[ClassGraph, Clustering, Sparse]:
    """Bring the classes, their clusters and the weights between clusters to the driver.

    The edges stay on Spark.
    """
    finer = [name for name in assignments.columns if name == "subcluster"]
    table = assignments.select("id", "cluster", "attractor", *finer).toArrow()
    table = table.join(vertices.select("id", "label").toArrow(), "id").sort_by("id")
    if not table.num_rows:
        raise SourceError("the options leave no class to partition.")
    distinct, labels = np.unique(table["cluster"].to_numpy(), return_inverse=True)
    flagged = np.flatnonzero(table["attractor"].to_numpy())
    clustering = Clustering(
        labels=labels,
        attractors=flagged[np.argsort(labels[flagged])],
        iterations=0,
        converged=True,
        options=settings.method,
        subclusters=table["subcluster"].fill_null(0).cast("int64").to_numpy() if finer else None,
    )

    ends = (sql.least("src", "dst").alias("one"), sql.greatest("src", "dst").alias("other"))
    pairs = (
        edges.where("src != dst AND weight > 0")
        .groupBy(*ends)
        .agg(sql.max("weight").alias("weight"))
    )
    cluster_of = assignments.select("id", "cluster")
    pairs = pairs.join(cluster_of.toDF("one", "a"), "one").join(
        cluster_of.toDF("other", "b"), "other"
    )
    summed = pairs.groupBy("a", "b").agg(sql.sum("weight"), sql.count("weight")).toArrow()
    one, other, weights, counts = (column.to_numpy() for column in summed.columns)
    cells = (np.searchsorted(distinct, one), np.searchsorted(distinct, other))
    between = sparse.csr_array((weights, cells), shape=(distinct.size, distinct.size))
    ids, texts = (table[name].cast(STRING).combine_chunks() for name in ("id", "label"))
    graph = ClassGraph(
        ids=ids, labels=texts, adjacency=None, edge_count=int(counts.sum()), hierarchy=None
    )
    return graph, clustering, between + between.T


def add_hierarchy(graph: ClassGraph, links: DataFrame) -> ClassGraph:
    """Return the graph with each class's parents, from which the driver makes topics."""
    table = links.toArrow()
    is_upward = mask(pc.equal(table["label"], Kind.SUBCLASS))
    sources, targets = (positions(table[end].cast(STRING), graph.ids) for end in ("src", "dst"))
    upward, equivalences = (
        (sources[chosen], targets[chosen]) for chosen in (is_upward, ~is_upward)
    )
    return replace(graph, hierarchy=hierarchy_matrix(upward, equivalences, len(graph.ids)))


def check_assignments(assignments: DataFrame, vertices: DataFrame) -> None:
    """Raise unless each class is there once, and each cluster has one attractor."""
    types = dict(assignments.dtypes)
    has_columns = types.get("id") == "string" and types.get("attractor") == "boolean"
    if not (has_columns and types.get("cluster") in ("int", "bigint")):
        raise DatabaseError(
            "the frame needs a string id, an integer cluster and a boolean attractor."
        )
    with_nulls = assignments.where("cluster IS NULL OR attractor IS NULL")
    attractors = assignments.groupBy("cluster").agg(sql.count_if("attractor").alias("attractors"))
    faults = {
        "has a null in the row of {}": with_nulls.select("id"),
        "has {}, which is no class of the graph": assignments.join(vertices, "id", "anti").select(
            "id"
        ),
        "lacks the class {}": vertices.join(assignments, "id", "anti").select("id"),
        "has {} more than once": assignments.groupBy("id").count().where("count > 1"),
        "gives cluster {} no attractor, or several": attractors.where("attractors != 1"),
    }
    for fault, frame in faults.items():
        if (row := frame.first()) is not None:
            raise DatabaseError(f"the frame {fault.format(row[0])}. Nothing was written.")
