"""Keeping mappings as MAPS_TO relationships."""

from typing import TYPE_CHECKING

from ontopart._util.columns import strings
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.nodes import Nodes

if TYPE_CHECKING:
    from ontopart.matching.alignment import Alignment


def write(tx: Transaction, names: list[str], nodes: list[Nodes], alignment: "Alignment") -> None:
    """`tx` must hold the store's lock. Earlier mappings between the two ontologies go."""
    found = list(alignment)
    sources = nodes[0].of_each(strings(m.source for m in found)).elements.to_pylist()
    targets = nodes[1].of_each(strings(m.target for m in found)).elements.to_pylist()
    rows = [
        (a, b, m.confidence, m.evidence) for a, b, m in zip(sources, targets, found, strict=True)
    ]
    tx.run("mappings/delete", source=names[0], target=names[1])
    run_batched(tx, "mappings/create", rows, source=names[0], target=names[1])
