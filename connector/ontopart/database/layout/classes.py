"""Running a query on an ontology's classes, in the labels and the layout that its record gives."""

from collections.abc import Iterable
from typing import Any

import ontopart_cypher
from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout.records import ADOPTION, Record


def run_on_classes(
    tx: Transaction, record: Record, query: str, /, **parameters: Any
) -> list[dict[str, Any]]:
    """Run a named query in which `:Class` stands for the ontology's classes."""
    text = ontopart_cypher.query(query, kind_of(record))
    return tx.run_text(
        with_labels(text, record["classLabels"]), ontology=record["name"], **parameters
    )


def kind_of(record: Record) -> str:
    """Return the name of the file whose queries read an ontology."""
    return "adopted" if ADOPTION in record else "imported"


def with_labels(text: str, labels: Iterable[str]) -> str:
    """Put labels in the place of `:Class`, since one in a parameter would use no index."""
    return text.replace(":Class)", f":{'|'.join(map(escape_name, labels))})")
