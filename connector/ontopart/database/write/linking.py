"""IN_CLUSTER, which leads from each class to its cluster's node where the user has asked for it."""

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.layout.classes import run_on_classes


def link_classes(tx: Transaction, name: str) -> None:
    """Bring an ontology's IN_CLUSTER up to date, if it has those and all its classes are set."""
    record = records.record_of(tx, name)
    if record.get("linked") and records.PENDING not in record:
        run_on_classes(tx, record, "overview/link")
