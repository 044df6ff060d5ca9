"""Markov clustering on Spark, with the local engine's kernel and its very results.

Needs the `spark` extra, on the executors too. The names in `__all__` are the public interface.
"""

from flowcluster.spark.clustering import SparkClustering, cluster
from flowcluster.spark.matrices import (
    from_matrix,
    to_block_matrix,
    to_coordinate_matrix,
    to_indexed_row_matrix,
)

__all__ = [
    "SparkClustering",
    "cluster",
    "from_matrix",
    "to_block_matrix",
    "to_coordinate_matrix",
    "to_indexed_row_matrix",
]
