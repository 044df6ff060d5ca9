"""Asking about a stored partition."""

import inspect
from functools import cache
from typing import Any, NamedTuple, Protocol, cast, runtime_checkable

from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout import records
from ontopart.database.layout.assignments import suffixed_keys
from ontopart.database.layout.classes import run_on_classes
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.records import Record
from ontopart.database.read.answers import (
    Answer,
    ClassDescription,
    Counterpart,
    Neighbour,
    SearchHit,
    StoredCluster,
    StoredMapping,
)
from ontopart.errors import DatabaseError
from ontopart.partitions.partition import Member
from ontopart.partitions.topics.views import Topic

# The column of a query that fills a field of an answer, where the two have different names.
_COLUMNS: dict[type, dict[str, str]] = {
    ClassDescription: {"cluster": "clusterId", "parent_ids": "parentIds", "child_ids": "childIds"},
    Counterpart: {"cluster": "clusterId"},
    Member: {"cluster": "clusterId", "attractor": "isAttractor"},
    Neighbour: {"cluster": "clusterId"},
    SearchHit: {"cluster": "clusterId"},
    StoredCluster: {"id": "clusterId"},
    StoredMapping: {"cluster": "clusterId"},
    Topic: {"id": "topicId", "parent": "parentId"},
}


@runtime_checkable
class Node(Protocol):
    """A node as the driver returns it."""

    @property
    def element_id(self) -> str:
        """Neo4j's id for it."""


class Found(NamedTuple):
    """A class or property that a name fits."""

    element: str
    id: str


def ask(
    tx: Transaction, question: str, name: str, *, indexed: bool, **parameters: Any
) -> list[dict[str, Any]]:
    """Return the rows of one of the queries that the plugin's procedures run too.

    `indexed` says whether the index of words can be used.
    """
    record = records.require_settled(records.record_of(tx, name))
    if question.startswith("topic") and "topics" not in record:
        raise DatabaseError(f'"{name}" has no topics yet. Run `ontopart partition db:{name}`.')
    if "id" in parameters:
        # Properties have mappings, but no clusters or topics.
        given = parameters.pop("id")
        found = find(tx, record, given, indexed=indexed, classes_only=question != "mappings")
        if not found:
            return []
        if len(found) > 1:
            raise DatabaseError(
                f'"{given}" names several classes: {", ".join(each.id for each in found)}.'
            )
        parameters["element"] = found[0].element
    if isinstance(topic := parameters.get("topicId"), Topic):
        parameters["topicId"] = topic.id
    elif isinstance(topic, str | Node):
        if not (named := _topics_named(tx, record, topic, indexed=indexed)):
            return []
        parameters |= named[0]
    return run_on_classes(tx, record, f"explore/{question}", indexed=indexed, **parameters)


def find(
    tx: Transaction, record: Record, name: str | Node, *, indexed: bool, classes_only: bool = False
) -> list[Found]:
    """Return the entities that a node, an IRI, a CURIE, a label or a synonym fits best."""
    if isinstance(name, Node):
        rows = run_on_classes(
            tx, record, "explore/node", element=name.element_id, classesOnly=classes_only
        )
    else:
        rows = run_on_classes(
            tx, record, "explore/named", id=name, indexed=indexed, classesOnly=classes_only
        )
    return list(map(Found._make, rows[0]["found"])) if rows else []


def _topics_named(
    tx: Transaction, record: Record, name: str | Node, *, indexed: bool
) -> list[dict[str, Any]]:
    """Return a row with the id of the topic that a label, a head or a node names, if any does."""
    heads = find(tx, record, name, indexed=indexed, classes_only=True)
    return tx.run(
        "explore/topic_named",
        ontology=record["name"],
        element=name.element_id if isinstance(name, Node) else None,
        text=name if isinstance(name, str) else None,
        head=heads[0].id if len(heads) == 1 else None,
    )


def as_answer(kind: type[Answer], row: dict[str, Any]) -> Answer:
    """Fill the fields of a named tuple from the columns of a row, by name."""
    columns, fields = _COLUMNS.get(kind, {}), _fields_of(cast(type, kind))
    return kind(**{field: row[columns.get(field, field)] for field in fields})


@cache
def _fields_of(kind: Any) -> list[str]:
    return list(inspect.signature(kind).parameters)


def query_for_cluster(tx: Transaction, name: str, cluster: int) -> str:
    """Return Cypher that lists a cluster's classes, in this database's names."""
    record, names = records.record_of(tx, name), N10sNames.from_store(records.read_store(tx))
    keys = [names["name"], names["label"]]
    if records.ADOPTION in record:
        keys = list(dict.fromkeys(filter(None, [record.get("idKey"), *record["labelKeys"][:1]])))
    label = "|".join(map(escape_name, record["classLabels"]))
    texts = ", ".join(f"c.{escape_name(key)}" for key in keys) or "c"
    if not run_on_classes(tx, record, "partitions/uses_own_keys", clusterId=cluster):
        return f"MATCH (c:{label} {{clusterId: {cluster}}}) RETURN {texts}, c.isAttractor;"
    id_key, flag_key, _ = map(escape_name, suffixed_keys(name))
    return (
        f"MATCH (c:{label}) WHERE coalesce(c.{id_key}, c.clusterId) = {cluster} "
        f"RETURN {texts}, coalesce(c.{flag_key}, c.isAttractor) AS isAttractor;"
    )
