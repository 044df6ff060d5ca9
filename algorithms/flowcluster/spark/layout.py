"""Placing nodes so that most neighbours share a block, and few columns need to travel."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from flowcluster.arrays import Columns, Edges, Nodes
from flowcluster.graphs.ordering import depth_first
from flowcluster.spark.numbering import NumberedGraph


def node_at_each_place(graph: NumberedGraph) -> Nodes:
    """Order the nodes along a forest of one edge out of each, in an ontology to a parent."""
    chosen = graph.edges.groupBy("source").agg(sql.min("target").alias("target")).toArrow()
    sources, targets = chosen["source"].to_numpy(), chosen["target"].to_numpy()
    forest = Edges(sources, targets, np.ones(sources.size)).to_matrix(graph.size)
    return depth_first(Columns.from_rows_of(forest + forest.T))


def renumber_by_place(edges: DataFrame, numbers: "Broadcast[Nodes]") -> DataFrame:
    """Replace each node's number by its place. `numbers` has the node at each place."""

    def renumber(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        places = np.empty_like(numbers.value)
        places[numbers.value] = np.arange(places.size)
        for batch in batches:
            ends = {end: places[batch[end].to_numpy()] for end in ("source", "target")}
            yield pa.record_batch(ends | {"weight": batch["weight"]})

    return edges.mapInArrow(renumber, edges.schema)
