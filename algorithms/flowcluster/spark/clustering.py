"""Clustering a GraphFrame or an edge DataFrame."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pyarrow as pa
import pyspark
from pyspark.sql import DataFrame
from pyspark.sql.types import BooleanType, LongType, StructType

from flowcluster import clustering
from flowcluster.clustering import Clustering
from flowcluster.errors import OptionError
from flowcluster.markov.engine import solve
from flowcluster.options import Keywords, Options
from flowcluster.sizing.assembly import sized
from flowcluster.spark.checkpoints import Checkpoints, is_lost_checkpoint
from flowcluster.spark.engine import SparkEngine
from flowcluster.spark.numbering import numbered

_ATTEMPTS = 3
# Nodes and edge ends. Modules are made on the driver, from the whole graph up to this size.
_ENTRIES_FOR_THE_DRIVER = 5_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class SparkClustering:
    assignments: DataFrame
    """id, cluster, attractor and, in modules, subcluster. Held for as long as you hold it."""
    iterations: int
    converged: bool
    options: Options


def cluster(
    graph: Any, *, partitions: int | None = None, **options: Unpack[Keywords]
) -> SparkClustering:
    """Cluster a GraphFrame, or a DataFrame with the columns src, dst and perhaps weight.

    Ids are strings or integers. The result is that of `flowcluster.cluster` on the nodes in the
    order of their ids, whatever the number of `partitions`. It runs in the graph's own session.

    Raises:
        GraphError: The edges lack a column, or have a bad weight.
        OptionError: As for `flowcluster.cluster`, or the method runs only on one machine.

    Examples:
        >>> edges = spark.createDataFrame([("a", "b"), ("b", "c")], "src string, dst string")
        >>> flowcluster.spark.cluster(edges).assignments.where("attractor").first().id
        'b'
    """
    assignments, found = cluster_with_arrays(graph, partitions, Options.parse(options))
    return SparkClustering(
        assignments=assignments,
        iterations=found.iterations,
        converged=found.converged,
        options=found.options,
    )


def cluster_with_arrays(
    graph: Any, partitions: int | None, options: Options
) -> tuple[DataFrame, Clustering]:
    """The assignments, and the same on the driver, for the nodes in the order of their ids."""
    options.require_flow_method()
    if partitions is not None and (type(partitions) is not int or partitions < 1):
        raise OptionError("partitions", f"must be a whole number, at least 1, not {partitions!r}")
    if problem := too_old():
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


def too_old() -> str | None:
    """What is wrong, if PySpark lacks repartitionById."""
    if tuple(map(int, pyspark.__version__.split(".")[:2])) < (4, 1):
        return f"clustering needs PySpark 4.1 or later, and this is {pyspark.__version__}."
    return None


def _attempt(graph: Any, partitions: int | None, options: Options) -> tuple[DataFrame, Clustering]:
    with Checkpoints() as checkpoints:
        nodes = numbered(graph, checkpoints.keep)
        if nodes.size:
            engine = SparkEngine(nodes, options, partitions, checkpoints)
            is_large = engine.entries > _ENTRIES_FOR_THE_DRIVER
            found = sized(*solve(engine, options), engine.map_edges, contract_first=is_large)
        else:
            found = clustering.numbered(np.empty(0, np.int64), options)
        return _assignments(nodes.nodes, found), found


def _assignments(nodes: DataFrame, found: Clustering) -> DataFrame:
    vectors = {"cluster": found.labels, "attractor": found.is_attractor}
    if found.subclusters is not None:
        vectors["subcluster"] = found.subclusters
    shared = nodes.sparkSession.sparkContext.broadcast(vectors)

    def assign(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            answers = {name: v[batch["node"].to_numpy()] for name, v in shared.value.items()}
            yield pa.record_batch({"id": batch["id"], **answers})

    schema = StructType([nodes.schema["id"]])
    for name in vectors:
        schema.add(name, BooleanType() if name == "attractor" else LongType())
    assignments = nodes.mapInArrow(assign, schema).localCheckpoint()
    shared.unpersist()
    return assignments
