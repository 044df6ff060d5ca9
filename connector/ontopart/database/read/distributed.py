"""A graph in Neo4j as DataFrames, read by Spark's executors in parallel ranges."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from flowcluster import OptionError
from ontopart.database.client.bolt import Bolt, Login
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout import records
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export, export_links, export_nodes, partition_properties
from ontopart.database.read.selection import check_weight
from ontopart.errors import DatabaseError
from ontopart.model import class_graph
from ontopart.model.ontology import Entity, Kind, Ontology
from ontopart.model.vocabulary import node_name, node_uri
from ontopart.options import EngineOptions, GraphOptions, SelectionOptions

_NODES_PER_RANGE = 100_000
# A vertex has no `dst`, and an edge no `label`.
_SCHEMA = "src string, dst string, weight double, label string"
_ARROW = pa.schema(
    {"src": pa.string(), "dst": pa.string(), "weight": pa.float64(), "label": pa.string()}
)

_Row = tuple[str, str | None, float | None, str | None]
_Reader = Callable[[Transaction], Iterable[_Row]]


def graph_rows(
    tx: Transaction, login: Login, record: Record, options: Mapping[str, Any], spark: SparkSession
) -> DataFrame:
    """Lazily, as any source of Spark's. `split` tells its vertices from its edges."""
    least = EngineOptions.pick(options).partitions or spark.sparkContext.defaultParallelism
    readers = (
        _ontology_readers(tx, record, options, least)
        if record
        else _selection_readers(options, least)
    )

    def read(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        # The login travels inside this function, which no plan, log or page of the UI shows.
        bolt = Bolt.open(login)
        with bolt.driver, bolt.transaction(writes=False) as own:
            for number in (n for batch in batches for n in batch["id"].to_pylist()):
                if rows := list(readers[number](own)):
                    yield pa.record_batch(list(map(list, zip(*rows, strict=True))), schema=_ARROW)

    return spark.range(len(readers), numPartitions=len(readers)).mapInArrow(read, _SCHEMA)


def split(rows: DataFrame) -> tuple[DataFrame, DataFrame]:
    vertices = rows.where("dst IS NULL").select(sql.col("src").alias("id"), "label")
    edges = (
        rows.where("dst IS NOT NULL").groupBy("src", "dst").agg(sql.max("weight").alias("weight"))
    )
    for end in ("src", "dst"):
        edges = edges.join(vertices.select(sql.col("id").alias(end)), end, "semi")
    return vertices, edges.select("src", "dst", "weight")


@contextmanager
def read_once(rows: DataFrame) -> Iterator[tuple[DataFrame, DataFrame]]:
    try:
        yield split(rows.persist())
    finally:
        rows.unpersist()


def check_assignments(assignments: DataFrame, vertices: DataFrame) -> None:
    """Raise unless each class is there once, and each cluster has one attractor."""
    types = dict(assignments.dtypes)
    if (types.get("id"), types.get("attractor")) != ("string", "boolean") or types.get(
        "cluster"
    ) not in ("int", "bigint"):
        raise DatabaseError(
            "the frame needs a string id, an integer cluster and a boolean attractor."
        )
    faults = {
        "has a null in the row of {}": assignments.where(
            "cluster IS NULL OR attractor IS NULL"
        ).select("id"),
        "has {}, which is no class of the graph": assignments.join(vertices, "id", "anti").select(
            "id"
        ),
        "lacks the class {}": vertices.join(assignments, "id", "anti").select("id"),
        "has {} more than once": assignments.groupBy("id").count().where("count > 1"),
        "gives cluster {} no attractor, or several": assignments.groupBy("cluster")
        .agg(sql.count_if("attractor").alias("attractors"))
        .where("attractors != 1"),
    }
    for fault, frame in faults.items():
        for row in frame.head(1):
            raise DatabaseError(f"the frame {fault.format(row[0])}. Nothing was written.")


def selected_nodes(tx: Transaction, ids: list[str]) -> Export:
    """What a write-back needs to know of a selection's nodes."""
    described = run_batched(tx, "selection/describe", ids)
    nodes = {row[0]: (row[0], partition_properties(*row[3:])) for row in described}
    return Export(Ontology({key: Entity(is_class=True) for key in nodes}), nodes)


def _ontology_readers(
    tx: Transaction, record: Record, options: Mapping[str, Any], least: int
) -> list[_Reader]:
    name, names = record["name"], Names.from_store(records.read_store(tx))
    chosen, below = GraphOptions.pick(options), None
    if chosen.root:
        classes = export_nodes(tx, record, names, "whole").ontology
        below = class_graph.classes_below(
            classes, chosen.root, partial(_children, tx, record, names)
        )
    properties = export_nodes(tx, record, names, "properties").ontology
    weigher = class_graph.Weigher(properties, chosen)
    language = options.get("language") or record["language"]

    def read(start: str, end: str, own: Transaction) -> Iterator[_Row]:
        part = export_nodes(own, record, names, "outline", (start, end)).ontology
        part.links, part.language = export_links(own, record, names, (start, end)), language
        for iri, entity in part.entities.items():
            if class_graph.is_chosen(iri, entity, chosen) and (below is None or iri in below):
                yield iri, None, None, part.label_of(iri)
        yield from ((*edge, None) for edge in class_graph.weighted_edges(part, weigher))

    count = max(least, record["classes"] // _NODES_PER_RANGE)
    bounds = tx.run("nodes/ranges", ontology=name, count=count)[0]["rows"]
    return [partial(read, *bound) for bound in pairwise(bounds)]


def _children(tx: Transaction, record: Record, names: Names, parents: list[str]) -> list[str]:
    name, is_plain = record["name"], record["plainGraph"]
    uris = [node_uri(name, parent) for parent in parents] if is_plain else parents
    types = {"down": [names[Kind.SUBCLASS], Kind.EDGE], "both": names[Kind.EQUIVALENT]}
    found = run_batched(tx, "links/children", uris, ontology=name, **types)
    return list(map(node_name, found)) if is_plain else found


def _selection_readers(options: Mapping[str, Any], count: int) -> list[_Reader]:
    selection = SelectionOptions.pick(options)
    if selection.query or not (selection.node_labels or selection.relationship_types):
        raise OptionError(
            "engine", "spark reads an imported ontology, or node labels and relationship types"
        )
    for name, value in GraphOptions.pick(options).as_dict().items():
        if value:
            raise OptionError(name, "stays with the local engine for a subgraph")

    def read(part: int, own: Transaction) -> Iterator[_Row]:
        rows = own.run(
            "selection/part",
            labels=selection.node_labels,
            types=selection.relationship_types,
            weightKey=selection.weight_property,
            part=part,
            parts=count,
        )[0]["rows"]
        for node, label, edges in rows:
            yield node, None, None, node if label is None else str(label)
            for other, weight in edges:
                check_weight(node, other, weight)
                yield node, other, 1.0 if weight is None else float(weight), None

    return [partial(read, part) for part in range(count)]
