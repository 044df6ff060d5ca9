"""Labels for Neo4j Browser, which can style a node by nothing else."""

from ontopart._util.colours import PALETTE
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.names import Names

_COLOURS = [f"Colour{number + 1}" for number in range(len(PALETTE))]

LABELS = (*_COLOURS, "Attractor", "Unlabelled")


def labels_for(colour: int | None, is_attractor: bool, has_label: bool) -> tuple[str, ...]:
    """Of a class whose cluster is at hand. For any other, the query style/_relabel looks it up."""
    if colour is None:
        return ()
    return _COLOURS[colour - 1], *["Attractor"][:is_attractor], *["Unlabelled"][: not has_label]


def restyle_clusters(tx: Transaction, ontology: str, names: Names) -> None:
    tx.run("style/clusters", ontology=ontology, colours=_COLOURS, labelKey=names["label"])


def restyle_nodes(tx: Transaction, ids: list[str], names: Names) -> None:
    run_batched(tx, "style/nodes", ids, colours=_COLOURS, labelKey=names["label"])
