"""Clustering a GraphFrame or an edge DataFrame."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql.types import BooleanType, LongType, StructType

from flowcluster import _engine
from flowcluster.clustering import Clustering
from flowcluster.declare import check_options
from flowcluster.errors import OptionError
from flowcluster.options import Options
from flowcluster.spark.checkpoints import Checkpoints, is_lost_checkpoint
from flowcluster.spark.engine import SparkEngine
from flowcluster.spark.numbering import numbered

_ATTEMPTS = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class SparkClustering:
    assignments: DataFrame
    """id, cluster, attractor. Held by the executors for as long as you hold the frame."""
    iterations: int
    converged: bool
    options: Options


def cluster(graph: Any, *, partitions: int | None = None, **options: Any) -> SparkClustering:
    """Cluster a GraphFrame, or a DataFrame with the columns src, dst and perhaps weight.

    Ids are strings or integers. The result is that of `flowcluster.cluster` on the nodes in the
    order of their ids, whatever the number of `partitions`. It runs in the graph's own session.
    """
    check_options(options, Options)
    if partitions is not None and (type(partitions) is not int or partitions < 1):
        raise OptionError("partitions", f"must be a whole number, at least 1, not {partitions!r}")
    for _ in range(_ATTEMPTS - 1):
        try:
            return _attempt(graph, partitions, Options(**options))
        except Exception as error:
            if not is_lost_checkpoint(error):
                raise
            # The run is deterministic, so starting over gives what it would have given.
            logging.getLogger("flowcluster").warning("An executor was lost. Starting over.")
    return _attempt(graph, partitions, Options(**options))


def _attempt(graph: Any, partitions: int | None, options: Options) -> SparkClustering:
    with Checkpoints() as checkpoints:
        nodes = numbered(graph, checkpoints.keep)
        if nodes.size:
            found = _engine.solve(SparkEngine(nodes, options, partitions, checkpoints), options)
        else:
            found = _engine.numbered(np.empty(0, np.int64), 0, True, options)
        return SparkClustering(
            assignments=_assignments(nodes.nodes, found),
            iterations=found.iterations,
            converged=found.converged,
            options=options,
        )


def _assignments(nodes: DataFrame, found: Clustering) -> DataFrame:
    shared = nodes.sparkSession.sparkContext.broadcast((found.labels, found.is_attractor))

    def assign(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            answers = [pa.array(vector[batch["node"].to_numpy()]) for vector in shared.value]
            yield pa.record_batch([batch["id"], *answers], ["id", "cluster", "attractor"])

    schema = (
        StructType([nodes.schema["id"]]).add("cluster", LongType()).add("attractor", BooleanType())
    )
    assignments = nodes.mapInArrow(assign, schema).localCheckpoint()
    shared.unpersist()
    return assignments
