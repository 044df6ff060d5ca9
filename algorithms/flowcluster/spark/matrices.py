"""To and from MLlib's distributed matrices. Entry (i, j) weighs the edge from node i to node j."""

from typing import Any

from pyspark.mllib.linalg.distributed import BlockMatrix, CoordinateMatrix, IndexedRowMatrix
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from flowcluster.errors import GraphError
from flowcluster.spark.numbering import edges_of, number_nodes


def to_coordinate_matrix(graph: Any) -> tuple[CoordinateMatrix, DataFrame]:
    """Return a GraphFrame's or edge DataFrame's adjacency matrix, and each `id`'s `index`.

    Raises:
        GraphError: The edges lack a column, or have a bad weight.

    Examples:
        >>> matrix, ids = flowcluster.spark.to_coordinate_matrix(edges)
        >>> matrix.numRows(), ids.columns
        (3, ['id', 'index'])
    """
    _require_rdds(edges_of(graph))
    size, nodes, edges = number_nodes(graph, lambda frame: frame.localCheckpoint(eager=False))
    entries = edges.groupBy("source", "target").agg(sql.max("weight"))
    return CoordinateMatrix(entries.rdd.map(tuple), size, size), nodes.toDF("id", "index")


def to_indexed_row_matrix(graph: Any) -> tuple[IndexedRowMatrix, DataFrame]:
    """Return what `to_coordinate_matrix` does, with the matrix held by rows.

    Examples:
        >>> flowcluster.spark.to_indexed_row_matrix(edges)[0].numCols()
        3
    """
    matrix, ids = to_coordinate_matrix(graph)
    return matrix.toIndexedRowMatrix(), ids


def to_block_matrix(graph: Any, block_size: int = 1024) -> tuple[BlockMatrix, DataFrame]:
    """Return what `to_coordinate_matrix` does, in blocks. Multiplying makes those dense.

    Examples:
        >>> flowcluster.spark.to_block_matrix(edges, 2)[0].numRowBlocks
        2
    """
    matrix, ids = to_coordinate_matrix(graph)
    return matrix.toBlockMatrix(block_size, block_size), ids


def from_matrix(matrix: CoordinateMatrix | IndexedRowMatrix | BlockMatrix) -> DataFrame:
    """Return an edge DataFrame whose ids are the indices, with a loop of weight 0 at each.

    Raises:
        GraphError: The matrix is not square.

    Examples:
        >>> matrix, _ = flowcluster.spark.to_coordinate_matrix(edges)
        >>> flowcluster.spark.from_matrix(matrix).where("weight > 0").count()
        2
    """
    size = matrix.numRows()
    if size != matrix.numCols():
        raise GraphError(f"an adjacency matrix is square, not {size} by {matrix.numCols()}.")
    if not isinstance(matrix, CoordinateMatrix):
        matrix = matrix.toCoordinateMatrix()
    spark = SparkSession.active()
    edges = spark.createDataFrame(
        matrix.entries.map(lambda entry: (entry.i, entry.j, entry.value)),
        "src long, dst long, weight double",
    )
    # The loops keep the nodes that have no edge.
    return edges.where("weight != 0").union(
        spark.range(size).selectExpr("id AS src", "id AS dst", "0d AS weight")
    )


def _require_rdds(frame: DataFrame) -> None:
    if not hasattr(frame.sparkSession, "sparkContext"):
        raise GraphError(
            "MLlib's matrices need a classic session, since Spark Connect has no RDDs."
        )
