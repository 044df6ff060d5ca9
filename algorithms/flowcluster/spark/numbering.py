"""From a GraphFrame or edge DataFrame to nodes numbered in the order of their ids."""

import sys
from collections.abc import Callable
from itertools import accumulate
from typing import Any, NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import IntegralType, NumericType, StringType

from flowcluster.arrays import MOST_NODES
from flowcluster.errors import GraphError

# monotonically_increasing_id has the partition above this many bits, and the row below.
_ROW_BITS = 33
# The column of the weights that the flow follows, where those are not the plain ones.
FLOW_WEIGHT = "flow_weight"


class NumberedGraph(NamedTuple):
    """A graph whose nodes are numbered from 0."""

    size: int
    nodes: DataFrame
    """The columns id and node, which is its number."""
    edges: DataFrame
    """The columns source, target and weight, by number, with no loop and no weight of 0."""


def number_nodes(
    graph: Any, keep: Callable[[DataFrame], DataFrame], weight: str = "weight"
) -> NumberedGraph:
    """Give a graph's nodes numbers, in the order of their ids.

    `keep` stores a frame, so that the numbers cannot come out differently a second time. The
    weights are those of the column that `weight` names.
    """
    edges = _check_edges(edges_of(graph), weight)
    ids = edges.select(sql.explode(sql.array("src", "dst")).alias("id"))
    if not isinstance(graph, DataFrame):
        ids = ids.union(graph.vertices.select("id").where(sql.col("id").isNotNull()))
    real = edges.where((sql.col("src") != sql.col("dst")) & (sql.col("weight") > 0))
    if size := _count_if_numbered(ids):
        id_type = ids.schema["id"].dataType
        nodes = ids.sparkSession.range(size).select(
            sql.col("id").cast(id_type), sql.col("id").cast("int").alias("node")
        )
        return NumberedGraph(
            size, nodes, real.selectExpr("int(src) AS source", "int(dst) AS target", "weight")
        )
    ordered = keep(
        ids.distinct().orderBy("id").withColumn("place", sql.monotonically_increasing_id())
    )
    partition = sql.shiftright("place", _ROW_BITS)
    counts: dict[int, int] = dict(ordered.groupBy(partition).count().collect())
    partition_sizes = [counts.get(number, 0) for number in range(max(counts, default=0) + 1)]
    offsets = [0, *accumulate(partition_sizes)]
    if offsets[-1] >= MOST_NODES:
        raise GraphError(f"the graph has {offsets[-1]:,} nodes, and the limit is 2^31 - 1.")
    row = sql.col("place").bitwiseAND(2**_ROW_BITS - 1)
    nodes = ordered.select(
        "id", (sql.lit(offsets)[partition.cast("int")] + row).cast("int").alias("node")
    )
    by_number = real.join(nodes.toDF("src", "source"), "src").join(
        nodes.toDF("dst", "target"), "dst"
    )
    return NumberedGraph(offsets[-1], nodes, by_number.select("source", "target", "weight"))


def _count_if_numbered(ids: DataFrame) -> int:
    """Return how many ids there are if they are 0, 1, 2 and so on, which need no sorting, or 0."""
    if not isinstance(ids.schema["id"].dataType, IntegralType):
        return 0
    least, most, count = ids.agg(sql.min("id"), sql.max("id"), sql.count("id")).collect()[0]
    if least != 0 or most >= min(count, MOST_NODES - 1):
        return 0
    # Bitmaps count distinct integers several times as quickly as a table of them does.
    bitmaps = ids.groupBy(sql.expr("bitmap_bucket_number(id + 1L)")).agg(
        sql.expr("bitmap_count(bitmap_construct_agg(bitmap_bit_position(id + 1L))) AS count")
    )
    return most + 1 if bitmaps.agg(sql.sum("count")).collect()[0][0] == most + 1 else 0


def edges_of(graph: Any) -> DataFrame:
    """Return a frame of edges as it is, or those of a GraphFrame with any damped weights."""
    if isinstance(graph, DataFrame):
        return graph
    edges: DataFrame = getattr(graph, "flow_edges", graph.edges)
    return edges


def _check_edges(edges: DataFrame, column: str) -> DataFrame:
    """Return the columns src, dst and weight, or raise a GraphError that names what is wrong."""
    types = {field.name: field.dataType for field in edges.schema}
    if not {"src", "dst"} <= types.keys():
        raise GraphError(f"edges need the columns src and dst, but have {', '.join(types)}.")
    if not any(
        isinstance(types["src"], kind) and isinstance(types["dst"], kind)
        for kind in (StringType, IntegralType)
    ):
        raise GraphError(
            "src and dst must both be strings or both be integers, not "
            f"{types['src'].simpleString()} and {types['dst'].simpleString()}."
        )
    if column in types and not isinstance(types[column], NumericType):
        raise GraphError(f"edge weights must be numbers, not {types[column].simpleString()}.")
    weight = sql.col(column).cast("double") if column in types else sql.lit(1.0)
    edges = edges.select("src", "dst", sql.coalesce(weight, sql.lit(1.0)).alias("weight"))
    # Spark orders NaN above infinity.
    has_bad_weight = ~sql.col("weight").between(0, sys.float_info.max)
    bad = edges.where(has_bad_weight | sql.isnull("src") | sql.isnull("dst")).first()
    if bad is None:
        return edges
    if bad.src is None or bad.dst is None:
        raise GraphError(f"the edge from {bad.src!r} to {bad.dst!r} lacks one of its nodes.")
    raise GraphError.bad_weight(repr(bad.src), repr(bad.dst), bad.weight)
