"""Labels for Neo4j Browser, which can style a node by nothing else."""

from ontopart._util.colours import COLOUR_LABELS
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.names import N10sNames

LABELS = (*COLOUR_LABELS, "Attractor", "Unlabelled")


def labels_for(colour: int | None, *, is_attractor: bool, has_label: bool) -> tuple[str, ...]:
    """Return the labels of a class whose cluster is at hand. style/_relabel looks others up."""
    if colour is None:
        return ()
    labels = [COLOUR_LABELS[colour - 1]]
    if is_attractor:
        labels.append("Attractor")
    if not has_label:
        labels.append("Unlabelled")
    return tuple(labels)


def restyle_clusters(tx: Transaction, ontology: str, names: N10sNames) -> None:
    """Give an ontology's cluster nodes the labels that their colours call for."""
    tx.run("style/clusters", ontology=ontology, colours=COLOUR_LABELS, labelKey=names["label"])


def restyle_nodes(tx: Transaction, ids: list[str], names: N10sNames) -> None:
    """Give some classes the labels that their clusters' colours call for."""
    run_batched(tx, "style/nodes", ids, colours=COLOUR_LABELS, labelKey=names["label"])
