"""A graph in Neo4j as DataFrames, read by Spark's executors in parallel ranges."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql

from flowcluster import OptionError
from flowcluster.spark.exchange import count_cores
from ontopart._util.columns import Mask, positions, strings
from ontopart.database.client.bolt import Bolt, Login
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout import records
from ontopart.database.layout.descriptions import check_weight
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.nodes import ABSENT, Nodes, partition_properties
from ontopart.database.layout.records import Record
from ontopart.database.read.export import ALL_URIS, Export, Range, export, export_properties
from ontopart.database.read.subgraphs import export_graph, require_unchanged
from ontopart.model import class_graph, relations
from ontopart.model.fragments import Fragment
from ontopart.model.hierarchy import PARENT_KINDS, hierarchy_links, part_of_properties
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.rows import Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import node_name, node_uri
from ontopart.options import GraphOptions, Settings

_NODES_PER_RANGE = 100_000
# A vertex has no `dst`. An edge's `label` is its relation if it may be damped. A link of the
# hierarchy has no `weight`, and its label is the kind Kind.SUBCLASS or Kind.EQUIVALENT.
_SCHEMA = (
    "src string, dst string, weight double, label string, "
    "cluster long, attractor boolean, topic long"
)
_ARROW = pa.schema(
    {"src": pa.string(), "dst": pa.string(), "weight": pa.float64(), "label": pa.string()}
    | {"cluster": pa.int64(), "attractor": pa.bool_(), "topic": pa.int64()}
)

_Reader = Callable[[Transaction], Iterable[pa.RecordBatch]]


class GraphFrames(NamedTuple):
    """The parts of a graph on Spark."""

    vertices: DataFrame
    edges: DataFrame
    hierarchy: DataFrame
    """The links of the hierarchy, with their kind as `label`."""
    dampable: DataFrame
    """The links that are damped where they crowd, with their relation as `label`."""


def graph_rows(
    tx: Transaction, login: Login, record: Record, settings: Settings, spark: SparkSession
) -> DataFrame:
    """Return a lazy frame of a graph's vertices and edges, which `split` tells apart."""
    least = settings.engine.partitions or count_cores(spark)
    if not record:
        readers = _selection_readers(settings, least)
    elif records.ADOPTION in record:
        # It has no index to be cut into ranges by.
        readers = [partial(_read_whole, record, settings)]
    else:
        readers = _ontology_readers(tx, record, settings, least)

    def read(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        # The login travels inside this function, which no plan, log or page of the UI shows.
        bolt = Bolt.open(login)
        with bolt.driver, bolt.transaction(writes=False) as executor_tx:
            for number in (number for batch in batches for number in batch["id"].to_pylist()):
                yield from readers[number](executor_tx)

    return spark.range(len(readers), numPartitions=len(readers)).mapInArrow(read, _SCHEMA)


def split(rows: DataFrame) -> GraphFrames:
    """Tell apart the rows of `graph_rows`."""
    vertices = rows.where("dst IS NULL").select(sql.col("src").alias("id"), "label")
    links = rows.where("weight IS NOT NULL")
    for end in ("src", "dst"):
        links = links.join(vertices.select(sql.col("id").alias(end)), end, "semi")
    return GraphFrames(
        vertices=vertices,
        edges=links.groupBy("src", "dst").agg(sql.max("weight").alias("weight")),
        hierarchy=rows.where("dst IS NOT NULL AND weight IS NULL").select("src", "dst", "label"),
        dampable=links.where("label IS NOT NULL").select("src", "dst", "label"),
    )


def vertices_with_clusters(rows: DataFrame) -> DataFrame:
    """Return the vertices of `graph_rows`, with each one's stored cluster and smallest topic."""
    vertices = rows.where("dst IS NULL")
    return vertices.select(sql.col("src").alias("id"), "label", "cluster", "attractor", "topic")


@contextmanager
def read_once(rows: DataFrame) -> Iterator[GraphFrames]:
    """Yield the parts of a graph, and keep its rows so that the database is read once."""
    try:
        yield split(rows.persist())
    finally:
        rows.unpersist()


def selected_nodes(tx: Transaction, ids: list[str]) -> Export:
    """Read what a write-back needs to know of a selection's nodes."""
    described = run_batched(tx, "selection/describe", ids)
    rows = (
        (node, node, partition_properties(*stored)) for node, _uri, _label, *stored in described
    )
    nodes = Nodes.of(rows, "")
    return Export.of(Ontology.of([Fragment.of_entities(nodes.ids, Flag.CLASS)]), nodes)


def _batch(**columns: Any) -> pa.RecordBatch:
    """Make a batch of those columns, with nulls in the others."""
    nulls = pa.nulls(len(columns["src"]))
    return pa.record_batch({name: columns.get(name, nulls) for name in _ARROW.names}).cast(_ARROW)


def _ontology_readers(
    tx: Transaction, record: Record, settings: Settings, least: int
) -> list[_Reader]:
    name, names = record["name"], N10sNames.from_store(records.read_store(tx))
    chosen, language = settings.graph, settings.labels.language or record["language"]
    below = strings(_below(tx, record, names, chosen)) if chosen.root else None
    properties = replace(export_properties(tx, record, names), language=language)
    weights = relations.RelationWeights(properties, chosen)
    part_of = part_of_properties(properties)

    def read(uris: Range, executor_tx: Transaction) -> Iterator[pa.RecordBatch]:
        exported = export(executor_tx, record, names, Detail.OUTLINE, uris)
        part = replace(exported.ontology, language=language)
        classes = class_graph.eligible_classes(part, chosen)
        if below is not None:
            classes &= positions(part.ids, below) >= 0
        require_unchanged(executor_tx, record)
        yield _vertices(executor_tx, record, exported._replace(ontology=part), classes)
        yield from _links(part, weights, part_of)

    count = max(least, record["classes"] // _NODES_PER_RANGE)
    bounds = tx.run("nodes/ranges", ontology=name, count=count)[0]["rows"]
    return [
        partial(read, Range(*ends)) for ends in pairwise([ALL_URIS.after, *bounds, ALL_URIS.last])
    ]


def _read_whole(record: Record, settings: Settings, tx: Transaction) -> Iterator[pa.RecordBatch]:
    exported = export_graph(tx, record, settings, Detail.OUTLINE)
    ontology = exported.ontology
    yield _vertices(tx, record, exported, class_graph.chosen_classes(ontology, settings.graph))
    weights = relations.RelationWeights(ontology, settings.graph)
    yield from _links(ontology, weights, part_of_properties(ontology))


def _vertices(tx: Transaction, record: Record, exported: Export, classes: Mask) -> pa.RecordBatch:
    """Return the chosen classes of an ontology, or of a range of one, with their stored places."""
    ids, flags, _ = exported.nodes.values[classes].T
    distinct, numbers = np.unique(ids, return_inverse=True)
    stored = distinct[distinct != ABSENT].tolist()
    rows = (
        tx.run("overview/topics_of", ontology=record["name"], ids=stored)[0]["rows"]
        if stored
        else ()
    )
    topic_of = {cluster: topic for cluster, _, topic in rows}
    return _batch(
        src=exported.ontology.ids.filter(classes),
        label=exported.ontology.labels.filter(classes),
        cluster=pa.array(ids, mask=ids == ABSENT),
        attractor=pa.array(flags == 1, mask=ids == ABSENT),
        topic=pa.array(list(map(topic_of.get, distinct.tolist())), pa.int64()).take(numbers),
    )


def _links(
    part: Ontology, weights: relations.RelationWeights, part_of: set[str]
) -> Iterator[pa.RecordBatch]:
    """Yield the edges and the hierarchy of an ontology, or of a range of one."""
    edges, relation_of, relation_names = relations.weighted_edges(part, weights)
    yield _batch(
        src=part.ids.take(edges.sources),
        dst=part.ids.take(edges.targets),
        weight=edges.weights,
        label=strings(relation_names).take(relation_of),
    )
    kinds = (Kind.SUBCLASS, Kind.EQUIVALENT)
    for kind, links in zip(kinds, hierarchy_links(part, part_of), strict=True):
        ends = {"src": part.ids.take(links.sources), "dst": part.ids.take(links.targets)}
        yield _batch(**ends, label=pa.repeat(kind, links.size))


def _below(tx: Transaction, record: Record, names: N10sNames, options: GraphOptions) -> set[str]:
    """Find the roots and all below them, a level at a time, so that no edge comes to the driver."""
    classes = export(tx, record, names, Detail.WHOLE, links=False).ontology
    level = set(classes.ids.take(class_graph.root_numbers(classes, options)).to_pylist())
    reached: set[str] = set()
    while level:
        reached |= level
        level = set(_children(tx, record, names, list(level))) - reached
    return reached


def _children(tx: Transaction, record: Record, names: N10sNames, parents: list[str]) -> list[str]:
    name, is_plain = record["name"], record["plainGraph"]
    uris = [node_uri(name, parent) for parent in parents] if is_plain else parents
    types = {"down": [names[kind] for kind in PARENT_KINDS], "both": names[Kind.EQUIVALENT]}
    found = run_batched(tx, "links/children", uris, ontology=name, **types)
    return list(map(node_name, found)) if is_plain else found


def _selection_readers(settings: Settings, count: int) -> list[_Reader]:
    selection = settings.selection
    if selection.query or not (selection.node_labels or selection.relationship_types):
        raise OptionError(
            "engine", "spark reads an imported ontology, or node labels and relationship types"
        )
    for name, value in settings.graph.as_dict().items():
        # A selection is a plain graph, which is never damped.
        if value and name != "damping":
            raise OptionError(name, "stays with the local engine for a subgraph")

    def read(part: int, executor_tx: Transaction) -> Iterator[pa.RecordBatch]:
        rows = executor_tx.run(
            "selection/part",
            labels=selection.node_labels,
            types=selection.relationship_types,
            weightKey=selection.weight_property,
            part=part,
            parts=count,
        )[0]["rows"]
        labels = [node if label is None else str(label) for node, label, _ in rows]
        yield _batch(src=strings(node for node, _, _ in rows), label=strings(labels))
        edges = [(node, *edge) for node, _, leaving in rows for edge in leaving]
        for edge in edges:
            check_weight(*edge)
        sources, targets = (strings(edge[end] for edge in edges) for end in (0, 1))
        weights = [1.0 if weight is None else float(weight) for *_, weight in edges]
        yield _batch(src=sources, dst=targets, weight=weights)

    return [partial(read, part) for part in range(count)]
