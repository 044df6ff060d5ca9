"""Asking about a stored partition."""

import inspect
from functools import cache
from typing import Any, TypeVar, cast

import ontopart_cypher
from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout import records, word_index
from ontopart.database.layout.assignments import suffixed_keys
from ontopart.database.layout.names import CLASS, N10sNames
from ontopart.database.read.answers import (
    Counterpart,
    Neighbour,
    SearchHit,
    StoredCluster,
    StoredMapping,
)
from ontopart.errors import DatabaseError
from ontopart.partitions.partition import Member
from ontopart.partitions.topics.views import Topic

Answer = TypeVar("Answer")

# The column of a query that fills a field of an answer, where the two have different names.
_COLUMNS: dict[type, dict[str, str]] = {
    Counterpart: {"cluster": "clusterId"},
    Member: {"cluster": "clusterId", "attractor": "isAttractor"},
    Neighbour: {"cluster": "clusterId"},
    SearchHit: {"cluster": "clusterId"},
    StoredCluster: {"id": "clusterId"},
    StoredMapping: {"cluster": "clusterId"},
    Topic: {"id": "topicId", "parent": "parentId"},
}


def ask(tx: Transaction, question: str, name: str, **parameters: Any) -> list[dict[str, Any]]:
    """Return the rows of one of the queries that the plugin's procedures run too."""
    record = records.require_settled(records.record_of(tx, name))
    if question.startswith("topic") and "topics" not in record:
        raise DatabaseError(f'"{name}" has no topics yet. Run `ontopart partition db:{name}`.')
    if question == "search":
        parameters["indexed"] = word_index.is_online(tx)
    if "id" in parameters:
        text, is_indexed = parameters["id"], word_index.is_online(tx)
        # Properties have mappings, but no clusters or topics.
        uris = uris_named(tx, record, text, indexed=is_indexed, classes_only=question != "mappings")
        if not uris:
            return []
        if len(uris) > 1:
            raise DatabaseError(f'"{text}" names several classes: {", ".join(uris)}.')
        parameters["uri"] = uris[0]
    return _rows(tx, record, question, **parameters)


def as_answer(kind: type[Answer], row: dict[str, Any]) -> Answer:
    """Fill the fields of a named tuple from the columns of a row, by name."""
    columns = _COLUMNS.get(kind, {})
    fields = _fields_of(cast(type, kind))
    return kind(**{field: row[columns.get(field, field)] for field in fields})


@cache
def _fields_of(kind: Any) -> list[str]:
    return list(inspect.signature(kind).parameters)


def uris_named(
    tx: Transaction, record: records.Record, text: str, *, indexed: bool, classes_only: bool = False
) -> list[str]:
    """Return the uris of the entities that an IRI, a CURIE, a label or a synonym fits best."""
    named = _rows(tx, record, "named", id=text, indexed=indexed, classesOnly=classes_only)
    return list(named[0]["uris"]) if named else []


def _rows(
    tx: Transaction, record: records.Record, query: str, **parameters: Any
) -> list[dict[str, Any]]:
    text = _with_class_label(f"explore/{query}", record["classLabel"] or CLASS)
    return tx.run_text(text, ontology=record["name"], **parameters)


def query_for_cluster(tx: Transaction, name: str, cluster: int) -> str:
    """Return Cypher that lists a cluster's classes, in this database's names."""
    names = N10sNames.from_store(records.read_store(tx))
    label, texts = (
        escape_name(names[CLASS]),
        f"c.{escape_name(names['name'])}, c.{escape_name(names['label'])}",
    )
    shared = _with_class_label("partitions/uses_own_keys", names[CLASS])
    if not tx.run_text(shared, ontology=name, clusterId=cluster):
        return f"MATCH (c:{label} {{clusterId: {cluster}}}) RETURN {texts}, c.isAttractor;"
    id_key, flag_key, _ = map(escape_name, suffixed_keys(name))
    return (
        f"MATCH (c:{label}) WHERE coalesce(c.{id_key}, c.clusterId) = {cluster} "
        f"RETURN {texts}, coalesce(c.{flag_key}, c.isAttractor) AS isAttractor;"
    )


def _with_class_label(query: str, label: str) -> str:
    """Put the label of classes into a query, since one in a parameter would use no index."""
    return ontopart_cypher.query(query).replace("(c:Class)", f"(c:{escape_name(label)})")
