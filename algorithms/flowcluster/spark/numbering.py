"""From a GraphFrame or edge DataFrame to nodes numbered in the order of their ids."""

from collections.abc import Callable
from itertools import accumulate
from typing import Any, NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.types import IntegralType, NumericType, StringType

from flowcluster.errors import GraphError

# monotonically_increasing_id has the partition above this many bits, and the row below.
_ROW_BITS = 33


class Numbered(NamedTuple):
    size: int
    nodes: DataFrame
    """id, node"""
    edges: DataFrame
    """source, target, weight: nodes by number, with no self-loop and no weight of 0."""


def numbered(graph: Any, keep: Callable[[DataFrame], DataFrame]) -> Numbered:
    """`keep` stores a frame, so that the numbers cannot come out differently a second time."""
    edges = _checked_edges(graph if isinstance(graph, DataFrame) else graph.edges)
    ids = edges.select(sql.explode(sql.array("src", "dst")).alias("id"))
    if not isinstance(graph, DataFrame):
        ids = ids.union(graph.vertices.select("id").where(sql.col("id").isNotNull()))
    ordered = keep(
        ids.distinct().orderBy("id").withColumn("place", sql.monotonically_increasing_id())
    )
    part = sql.shiftright("place", _ROW_BITS)
    counts: dict[int, int] = dict(ordered.groupBy(part).count().collect())
    offsets = [
        0,
        *accumulate(counts.get(number, 0) for number in range(max(counts, default=0) + 1)),
    ]
    if offsets[-1] >= 2**31:
        raise GraphError(f"the graph has {offsets[-1]:,} nodes, and the limit is 2^31 - 1.")
    row = sql.col("place").bitwiseAND(2**_ROW_BITS - 1)
    nodes = ordered.select(
        "id", (sql.lit(offsets)[part.cast("int")] + row).cast("int").alias("node")
    )

    real = edges.where((sql.col("src") != sql.col("dst")) & (sql.col("weight") > 0))
    by_number = real.join(nodes.toDF("src", "source"), "src").join(
        nodes.toDF("dst", "target"), "dst"
    )
    return Numbered(offsets[-1], nodes, by_number.select("source", "target", "weight"))


def _checked_edges(edges: DataFrame) -> DataFrame:
    types = {field.name: field.dataType for field in edges.schema}
    if not {"src", "dst"} <= types.keys():
        raise GraphError(f"edges need the columns src and dst, but have {', '.join(types)}.")
    if not any(
        isinstance(types["src"], t) and isinstance(types["dst"], t)
        for t in (StringType, IntegralType)
    ):
        raise GraphError(
            "src and dst must both be strings or both be integers, not "
            f"{types['src'].simpleString()} and {types['dst'].simpleString()}."
        )
    if "weight" in types and not isinstance(types["weight"], NumericType):
        raise GraphError(f"edge weights must be numbers, not {types['weight'].simpleString()}.")
    weight = sql.col("weight").cast("double") if "weight" in types else sql.lit(1.0)
    edges = edges.select("src", "dst", sql.coalesce(weight, sql.lit(1.0)).alias("weight"))
    # Spark orders NaN above infinity.
    wrong = ~sql.col("weight").between(0, 1.7976931348623157e308)
    for source, target, value in edges.where(wrong | sql.isnull("src") | sql.isnull("dst")).head(1):
        if source is None or target is None:
            raise GraphError(f"the edge from {source!r} to {target!r} lacks one of its nodes.")
        raise GraphError.bad_weight(repr(source), repr(target), value)
    return edges
