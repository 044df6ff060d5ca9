"""Hidden nodes: bare :Resource nodes, which no reader of classes sees.

n10s commits on its own, and no transaction could hold the texts of millions of classes. So an
import writes its new nodes in batches while they are hidden, and its own transaction only labels
them. A drop takes the labels off, and deletes in batches afterwards. The uris are noted beforehand
in :OntopartStaging nodes, so that the next writer can finish whatever was cut short.
"""

from collections.abc import Sequence

from ontopart._util.progress import track
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.ingest import n10s
from ontopart.database.layout import records
from ontopart.database.layout.names import N10sNames


def announce(database: Transaction, uris: Sequence[str], keys: list[str] | None = None) -> None:
    """Note the uris of nodes that are to be hidden, in a `database` that commits each query.

    Given the `keys` that ontopart writes, a sweep keeps any other property as the user's.
    """
    run_batched(database, "staging/announce", uris, keys=keys)


def sweep(database: Transaction, store: records.Record) -> None:
    """Delete every hidden node. Call only while holding the store's lock."""
    if not (lots := database.run("staging/abandoned")[0]["rows"]):
        return
    n10s.wait_for_imports(database)
    names = N10sNames.from_store(store)
    known = {
        "types": [names[kind] for kind in n10s.PREDICATES],
        "recorded": list(records.all_records(database)),
    }
    # A parent can go only once the links from its children have, so there are two passes.
    for lot in track("Deleting", lots, len(lots)):
        database.run("staging/sweep", lot=lot, last=False, **known)
    for lot in track("Finishing", lots, len(lots)):
        database.run("staging/sweep", lot=lot, last=True, **known)
