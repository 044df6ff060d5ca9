"""Labels for Neo4j Browser, which can style a node by nothing else."""

from ontopart._util.colours import COLOUR_LABELS
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.names import Names

LABELS = (*COLOUR_LABELS, "Attractor", "Unlabelled")


def labels_for(colour: int | None, is_attractor: bool, has_label: bool) -> tuple[str, ...]:
    """Of a class whose cluster is at hand. For any other, the query style/_relabel looks it up."""
    if colour is None:
        return ()
    return (
        COLOUR_LABELS[colour - 1],
        *["Attractor"][:is_attractor],
        *["Unlabelled"][: not has_label],
    )


def restyle_clusters(tx: Transaction, ontology: str, names: Names) -> None:
    tx.run("style/clusters", ontology=ontology, colours=COLOUR_LABELS, labelKey=names["label"])


def restyle_nodes(tx: Transaction, ids: list[str], names: Names) -> None:
    run_batched(tx, "style/nodes", ids, colours=COLOUR_LABELS, labelKey=names["label"])
