"""Labels for Neo4j Browser, which can style a node by nothing else."""

from ontopart._util.colours import PALETTE
from ontopart._util.progress import progress
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout import records
from ontopart.database.layout.names import Names
from ontopart.database.read.export import pages

_COLOURS = [f"Colour{number + 1}" for number in range(len(PALETTE))]

LABELS = (*_COLOURS, "Attractor", "Unlabelled")
# On the store: the ontology whose classes have yet to get the labels of their clusters.
POSTPONED = "unstyled"


def labels_for(colour: int | None, is_attractor: bool, has_label: bool) -> tuple[str, ...]:
    """Of a class whose cluster is at hand. For any other, the query style/_relabel looks it up."""
    if colour is None:
        return ()
    return _COLOURS[colour - 1], *["Attractor"][:is_attractor], *["Unlabelled"][: not has_label]


def restyle_clusters(tx: Transaction, ontology: str, names: Names) -> None:
    tx.run("style/clusters", ontology=ontology, colours=_COLOURS, labelKey=names["label"])


def restyle_nodes(tx: Transaction, ids: list[str], names: Names) -> None:
    run_batched(tx, "style/nodes", ids, colours=_COLOURS, labelKey=names["label"])


def finish_postponed(database: Transaction, tx: Transaction, store: records.Record) -> None:
    """In batches, which `database` commits each on its own. `tx` holds the store's lock."""
    if (name := store.pop(POSTPONED, None)) is None:
        return
    keys = {"ontology": name, "colours": _COLOURS, "labelKey": Names.from_store(store)["label"]}
    with progress("Colouring", records.all_records(tx).get(name, {}).get("classes", 0)) as advance:
        for _, page in pages(database, "style/page", **keys):
            advance(page["count"])
    tx.run("store/update", changes={POSTPONED: None})
