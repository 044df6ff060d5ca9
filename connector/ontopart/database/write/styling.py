"""Labels for Neo4j Browser, which can style a node by nothing else."""

from ontopart._util.colours import PALETTE
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.names import Names

_COLOURS = [f"Colour{number + 1}" for number in range(len(PALETTE))]


def restyle_ontology(tx: Transaction, ontology: str, names: Names) -> None:
    tx.run("style/ontology", ontology=ontology, colours=_COLOURS, labelKey=names["label"])


def restyle_nodes(tx: Transaction, ids: list[str], names: Names) -> None:
    run_batched(tx, "style/nodes", ids, colours=_COLOURS, labelKey=names["label"])
