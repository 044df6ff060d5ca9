"""Keeping mappings as MAPS_TO relationships."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ontopart._util.columns import strings
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.nodes import Nodes

if TYPE_CHECKING:
    from ontopart.matching.alignment import Alignment


def write(tx: Transaction, names: list[str], nodes: list[Nodes], alignment: "Alignment") -> None:
    """Replace the mappings between two ontologies. `tx` must hold the store's lock."""
    ends = end_nodes(nodes, [(mapping.source, mapping.target) for mapping in alignment])
    rows = [
        (source, target, mapping.confidence, mapping.evidence, mapping.band)
        for (source, target), mapping in zip(ends, alignment, strict=True)
    ]
    tx.run("mappings/delete", source=names[0], target=names[1])
    run_batched(tx, "mappings/create", rows, source=names[0], target=names[1])


def end_nodes(nodes: list[Nodes], pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the element ids of each pair of a source's id and a target's."""
    sources = nodes[0].of_each(strings(source for source, _ in pairs)).elements.to_pylist()
    targets = nodes[1].of_each(strings(target for _, target in pairs)).elements.to_pylist()
    return list(zip(sources, targets, strict=True))
