"""Placing nodes so that most neighbours share a block, and few columns need to travel."""

from collections.abc import Iterable, Iterator

import numpy as np
import pyarrow as pa
from pyspark import Broadcast
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from scipy import sparse

from flowcluster.arrays import Columns, Nodes
from flowcluster.graphs.ordering import depth_first
from flowcluster.spark.numbering import Numbered


def node_at_each_place(graph: Numbered) -> Nodes:
    """Along a forest of one edge out of each node, which in an ontology leads to a parent."""
    chosen = graph.edges.groupBy("source").agg(sql.min("target")).toArrow()
    ends = tuple(column.to_numpy() for column in chosen.columns)
    forest = sparse.csr_array((np.ones(ends[0].size), ends), (graph.size, graph.size))
    return depth_first(Columns.from_rows_of(forest + forest.T))


def placed(edges: DataFrame, names: "Broadcast[Nodes]") -> DataFrame:
    """With each node's place for its number."""

    def renumber(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        places = np.empty_like(names.value)
        places[names.value] = np.arange(places.size)
        for batch in batches:
            ends = {end: places[batch[end].to_numpy()] for end in ("source", "target")}
            yield pa.record_batch(ends | {"weight": batch["weight"]})

    return edges.mapInArrow(renumber, edges.schema)
