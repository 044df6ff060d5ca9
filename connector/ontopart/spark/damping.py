"""The damping of `ontopart.model.damping`, for a graph that is only on Spark."""

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as sql

from flowcluster.spark.numbering import FLOW_WEIGHT
from ontopart.model.damping import CLEARLY_DAMPED, FULL_LINKS, Damping, most_affected_first

_PAIR = ["one", "other"]


def damping_factors(links: DataFrame, hierarchy: DataFrame) -> DataFrame:
    """Return the factor of each pair of classes that is damped, as one, other and factor.

    Both frames have the columns src and dst.
    """
    pairs = links.select(*_ends()).distinct().join(hierarchy.select(*_ends()), _PAIR, "anti")
    crowds = pairs.select(sql.explode(sql.array(*_PAIR)).alias("end")).groupBy("end").count()
    for end in _PAIR:
        pairs = pairs.join(crowds.toDF(end, f"at_{end}"), end)
    crowd = sql.greatest("at_one", "at_other")
    return pairs.where(crowd > FULL_LINKS).select(*_PAIR, (FULL_LINKS / crowd).alias("factor"))


def add_flow_weights(edges: DataFrame, factors: DataFrame) -> DataFrame:
    """Return the edges with one more column, for the weight that the flow follows."""
    with_factors = edges.select("*", *_ends()).join(factors, _PAIR, "left")
    damped = sql.col("weight") * sql.coalesce("factor", sql.lit(1.0))
    return with_factors.select(*edges.columns, damped.alias(FLOW_WEIGHT))


def count_damped(links: DataFrame, factors: DataFrame) -> Damping:
    """Count the pairs that are clearly damped, by the relation in the links' `label`."""
    clear = factors.where(sql.col("factor") < CLEARLY_DAMPED)
    by_relation = links.select("label", *_ends()).distinct().join(clear, _PAIR).groupBy("label")
    return Damping(None, most_affected_first(dict(by_relation.count().collect())))


def _ends() -> tuple[Column, Column]:
    """Return the two ends of an edge, in an order that does not depend on its direction."""
    return sql.least("src", "dst").alias("one"), sql.greatest("src", "dst").alias("other")
