"""Clustering a GraphFrame or an edge DataFrame."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pyarrow as pa
import pyspark
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import BooleanType, LongType, StructType

from flowcluster.clustering import Clustering, number_clusters
from flowcluster.errors import OptionError
from flowcluster.markov.engine import solve
from flowcluster.options import Keywords, Options
from flowcluster.sizing.assembly import size_into_modules
from flowcluster.spark import exchange
from flowcluster.spark.checkpoints import Checkpoints, is_lost_checkpoint
from flowcluster.spark.engine import SparkEngine
from flowcluster.spark.layout import NODES_PER_RANGE
from flowcluster.spark.numbering import FLOW_WEIGHT, edges_of, number_nodes
from flowcluster.spark.packing import unpack

# A run starts over when an executor is lost, but a cluster that keeps losing them must fail.
_ATTEMPTS = 3
# The first release with repartitionById.
_OLDEST_PYSPARK = (4, 1)
# Nodes and edge ends. Modules are made on the driver, from the whole graph up to this size.
_ENTRIES_FOR_THE_DRIVER = 5_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class SparkClustering:
    """The result of a run on Spark."""

    assignments: DataFrame
    """id, cluster, attractor and, in modules, subcluster. It lasts while you hold it."""
    iterations: int
    converged: bool
    options: Options


def cluster(
    graph: Any, *, partitions: int | None = None, **options: Unpack[Keywords]
) -> SparkClustering:
    """Cluster a GraphFrame, or a DataFrame with the columns src, dst and perhaps weight.

    Ids are strings or integers. The result is that of `flowcluster.cluster` on the nodes in the
    order of their ids, whatever the number of `partitions`. It runs in the graph's own session.

    If the edges have a column flow_weight, the flow follows that. A GraphFrame may carry such edges
    as `flow_edges`, as ontopart's `graph_frame` does.

    Raises:
        GraphError: The edges lack a column, or have a bad weight.
        OptionError: As for `flowcluster.cluster`, or the method runs only on one machine.

    Examples:
        >>> edges = spark.createDataFrame([("a", "b"), ("b", "c")], "src string, dst string")
        >>> flowcluster.spark.cluster(edges).assignments.where("attractor").first().id
        'b'
    """
    assignments, clustering = cluster_with_arrays(graph, partitions, Options.parse(options))
    return SparkClustering(
        assignments=assignments,
        iterations=clustering.iterations,
        converged=clustering.converged,
        options=clustering.options,
    )


def cluster_with_arrays(
    graph: Any, partitions: int | None, options: Options
) -> tuple[DataFrame, Clustering]:
    """Return the assignments, and the same on the driver for nodes in the order of their ids."""
    options.require_flow_method()
    if partitions is not None and (type(partitions) is not int or partitions < 1):
        raise OptionError("partitions", f"must be a whole number, at least 1, not {partitions!r}")
    if problem := version_problem():
        raise RuntimeError(problem)
    for _ in range(_ATTEMPTS - 1):
        try:
            return _attempt(graph, partitions, options)
        except Exception as error:
            if not is_lost_checkpoint(error):
                raise
            # The run is deterministic, so starting over gives what it would have given.
            logging.getLogger("flowcluster").warning("An executor was lost. Starting over.")
    return _attempt(graph, partitions, options)


def version_problem() -> str | None:
    """Say what is wrong if PySpark is too old, or else return None."""
    major, minor = map(int, pyspark.__version__.split(".")[:2])
    if (major, minor) < _OLDEST_PYSPARK:
        return f"clustering needs PySpark 4.1 or later, and this is {pyspark.__version__}."
    return None


def _attempt(graph: Any, partitions: int | None, options: Options) -> tuple[DataFrame, Clustering]:
    with Checkpoints() as checkpoints:
        is_damped = FLOW_WEIGHT in edges_of(graph).columns
        by_number = number_nodes(graph, checkpoints.keep, FLOW_WEIGHT if is_damped else "weight")
        if by_number.size:
            engine = SparkEngine(by_number, options, partitions, checkpoints)
            clustering, mass = solve(engine, options)
            if is_damped and options.wants_modules:
                # Modules are cut by the plain weights.
                plain = number_nodes(graph, checkpoints.keep)
                engine = SparkEngine(plain, options, partitions, checkpoints)
            is_large = engine.entries > _ENTRIES_FOR_THE_DRIVER
            clustering = size_into_modules(
                clustering, mass, engine.map_edges, contract_first=is_large
            )
        else:
            clustering = number_clusters(np.empty(0, np.int64), options)
        return _assignments(by_number.nodes, clustering), clustering


def _assignments(nodes: DataFrame, clustering: Clustering) -> DataFrame:
    """Join the driver's result to the nodes' ids, a range of nodes at a time."""
    vectors = {"cluster": clustering.labels, "attractor": clustering.is_attractor}
    if clustering.subclusters is not None:
        vectors["subcluster"] = clustering.subclusters
    schema = StructType([nodes.schema["id"]])
    for name in vectors:
        schema.add(name, BooleanType() if name == "attractor" else LongType())

    def assign(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        table = pa.Table.from_batches(list(batches))
        answers = unpack(table["content"].drop_null()[0])
        for batch in table.select(["id", "node"]).drop_null().to_batches():
            rows = batch["node"].to_numpy() % NODES_PER_RANGE
            yield pa.record_batch(
                {"id": batch["id"], **{name: part[rows] for name, part in answers.items()}}
            )

    starts = range(0, max(clustering.labels.size, 1), NODES_PER_RANGE)
    parts = (
        {name: vector[start : start + NODES_PER_RANGE] for name, vector in vectors.items()}
        for start in starts
    )
    told = exchange.send_from_driver(
        nodes.sparkSession, ((to, "answers", part) for to, part in enumerate(parts))
    )
    rows = nodes.withColumn("to", sql.expr(f"int(node DIV {NODES_PER_RANGE})"))
    rows = rows.unionByName(told.drop("kind"), allowMissingColumns=True)
    return rows.repartitionById(len(starts), "to").mapInArrow(assign, schema).localCheckpoint()
