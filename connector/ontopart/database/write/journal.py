"""Changes to more classes than one transaction can hold.

That transaction stores them as a few long texts, and marks the ontology as pending, which keeps
ontopart's readers out. They are then made in batches, by that writer or else by the next.
"""

import json
from typing import Any

from ontopart._util.progress import progress
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.write.linking import link_classes


def assign(tx: Transaction, rows: list[list[Any]]) -> None:
    """Make changes now. A row is some nodes, their properties, and labels to add and remove."""
    tx.run("nodes/assign_in_bulk" if tx.has_plugin else "nodes/assign", rows=rows)


def postpone(tx: Transaction, rows: list[list[Any]]) -> None:
    """Store rows such as `assign` takes, with a uri for each node, to be made later."""
    tx.run("journal/add", rows=json.dumps(rows))


def pending(tx: Transaction) -> list[str]:
    """Return the names of the ontologies whose changes are still in the journal."""
    return [name for name, record in records.all_records(tx).items() if records.PENDING in record]


def replay(database: Transaction, tx: Transaction) -> None:
    """Make the journal's changes in a `database` that commits each, while `tx` holds the lock."""
    for name in pending(tx):
        with progress("Writing", database.run("journal/count")[0]["count"]) as advance:
            while entries := database.run("journal/next"):
                # Making an entry's changes twice does no harm.
                database.run(
                    "nodes/assign_later", rows=json.loads(entries[0]["rows"]), ontology=name
                )
                database.run("journal/delete", id=entries[0]["id"])
                advance(1)
        records.update_record(database, name, {records.PENDING: None})
        link_classes(database, name)
