"""Asking about a stored partition."""

from typing import Any

import ontopart_cypher
from ontopart.database.client.transaction import Transaction, escaped
from ontopart.database.layout import records, word_index
from ontopart.database.layout.assignments import own_keys
from ontopart.database.layout.names import CLASS, Names
from ontopart.errors import DatabaseError


def ask(tx: Transaction, question: str, name: str, **parameters: Any) -> list[list[Any]]:
    """The rows of one of the queries that the plugin's procedures run too."""
    record = records.require_settled(records.record_of(tx, name))
    if question.startswith("topic") and "topics" not in record:
        raise DatabaseError(f'"{name}" has no topics yet. Run `ontopart partition db:{name}`.')

    if question == "search":
        parameters["indexed"] = word_index.is_online(tx)
    if "id" in parameters:
        if not (uris := uris_named(tx, record, parameters["id"], indexed=word_index.is_online(tx))):
            return []
        if len(uris) > 1:
            raise DatabaseError(f'"{parameters["id"]}" names several classes: {", ".join(uris)}.')
        parameters["uri"] = uris[0]
    rows = _rows(tx, record, question, **parameters)
    return [[value for key, value in row.items() if key != "node"] for row in rows]


def uris_named(tx: Transaction, record: records.Record, text: str, *, indexed: bool) -> list[str]:
    """Of the ontology's entities that an IRI, a CURIE, a label or a synonym fits best."""
    named = _rows(tx, record, "named", id=text, indexed=indexed)
    return list(named[0]["uris"]) if named else []


def _rows(
    tx: Transaction, record: records.Record, query: str, **parameters: Any
) -> list[dict[str, Any]]:
    text = _with_class_label(f"explore/{query}", record["classLabel"] or CLASS)
    return tx.run_text(text, ontology=record["name"], **parameters)


def query_for_cluster(tx: Transaction, name: str, cluster: int) -> str:
    """Cypher to paste into Browser, in this database's names."""
    names = Names.from_store(records.read_store(tx))
    label, texts = escaped(names[CLASS]), f"c.{escaped(names['name'])}, c.{escaped(names['label'])}"
    shared = _with_class_label("partitions/uses_own_keys", names[CLASS])
    if not tx.run_text(shared, ontology=name, clusterId=cluster):
        return f"MATCH (c:{label} {{clusterId: {cluster}}}) RETURN {texts}, c.isAttractor;"
    own_id, own_flag, _ = map(escaped, own_keys(name))
    return (
        f"MATCH (c:{label}) WHERE coalesce(c.{own_id}, c.clusterId) = {cluster} "
        f"RETURN {texts}, coalesce(c.{own_flag}, c.isAttractor) AS isAttractor;"
    )


def _with_class_label(query: str, label: str) -> str:
    """Cypher uses no index for a label that is a parameter."""
    return ontopart_cypher.query(query).replace("(c:Class)", f"(c:{escaped(label)})")
