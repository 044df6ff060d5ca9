"""Keeping the marks on an adopted graph's nodes true, and taking them off again.

A member has the ontology's name in `adoptedBy`. The questions go by that mark, and a drop finds by
it all that ontopart has written.
"""

import hashlib
from collections.abc import Collection

from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout import records
from ontopart.database.layout.assignments import withdraw
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.write import styling
from ontopart.database.write.class_values import update
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag


def synchronise(tx: Transaction, record: Record, exported: Export) -> Record:
    """Mark the nodes that have joined an adopted ontology, release those that left, and record it.

    An imported ontology changes only by an import, so its record is returned as it is.
    """
    if exported.layout is None:
        return record
    name, ontology = record["name"], exported.ontology
    members = set(exported.nodes.elements.drop_null().to_pylist())
    # Finding those that left takes a scan of the database, so the counts are asked first.
    if len(members) - len(exported.enrolments) != record.get("members", 0):
        release(tx, name, but=members)
    update(tx, exported.enrolments, len(exported.enrolments))
    changes = {
        "members": len(members),
        "classes": int(ontology.has(Flag.CLASS).sum()),
        "links": ontology.links.size,
        "plainGraph": ontology.is_plain_graph,
        "revision": _digest(ontology),
    }
    records.update_record(tx, name, changes | exported.layout)
    return records.record_of(tx, name)


def release(tx: Transaction, name: str, *, but: Collection[str] = ()) -> None:
    """Take all that an ontology has written off its nodes, `but` for those with these ids."""
    marked = tx.run("adoption/marked", ontology=name)[0]["rows"]
    changes = [
        (element, withdraw(dict(state), name)) for element, state in marked if element not in but
    ]
    elements = [element for element, _ in changes]
    run_batched(tx, "mappings/forget", elements, ontology=name)
    run_batched(tx, "overview/unlink_nodes", elements, ontology=name)
    update(tx, changes, len(changes))
    styling.restyle_nodes(tx, elements, N10sNames.from_store(records.read_store(tx)))


def _digest(ontology: Ontology) -> str:
    """Return a text that changes when an ontology's classes or links do."""
    digest = hashlib.sha256("\0".join(ontology.ids.to_pylist()).encode())
    for ends in (ontology.links.sources, ontology.links.targets):
        digest.update(ends.astype("<i4").tobytes())
    return digest.hexdigest()[:32]
