"""Keeping mappings as MAPS_TO relationships."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ontopart._util.columns import strings
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.nodes import Nodes

if TYPE_CHECKING:
    from ontopart.matching.alignment import Alignment


def write(tx: Transaction, names: list[str], nodes: list[Nodes], alignment: "Alignment") -> None:
    """`tx` must hold the store's lock. Earlier mappings between the two ontologies go."""
    pairs = zip(end_nodes(nodes, alignment), alignment, strict=True)
    rows = [(*ends, mapping.confidence, mapping.evidence, mapping.band) for ends, mapping in pairs]
    tx.run("mappings/delete", source=names[0], target=names[1])
    run_batched(tx, "mappings/create", rows, source=names[0], target=names[1])


def end_nodes(nodes: list[Nodes], pairs: Iterable[Sequence[Any]]) -> list[tuple[str, str]]:
    """The element ids of the source and target of each Mapping or Candidate."""
    rows = list(pairs)
    sources = nodes[0].of_each(strings(row[0] for row in rows)).elements.to_pylist()
    targets = nodes[1].of_each(strings(row[2] for row in rows)).elements.to_pylist()
    return list(zip(sources, targets, strict=True))
