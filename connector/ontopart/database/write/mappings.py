"""Keeping mappings as MAPS_TO and MAPS_TO_BROADER relationships."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ontopart._util.columns import strings
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.nodes import Nodes

if TYPE_CHECKING:
    from ontopart.matching.alignment import Alignment, BroadMapping, Mapping


def write(tx: Transaction, names: list[str], nodes: list[Nodes], alignment: "Alignment") -> None:
    """Replace the mappings between two ontologies. `tx` must hold the store's lock."""
    tx.run("mappings/delete", source=names[0], target=names[1])
    run_batched(
        tx, "mappings/create", _rows(nodes, list(alignment)), source=names[0], target=names[1]
    )
    for predicate in ("broad", "narrow"):
        chosen = [mapping for mapping in alignment.broad if mapping.predicate == predicate]
        write_broader(tx, names, _rows(nodes, chosen), is_backward=predicate == "narrow")


def write_broader(
    tx: Transaction, names: Sequence[str], rows: list[tuple[Any, ...]], *, is_backward: bool
) -> None:
    """Create a relationship for each row, from the narrower of its two ends to the broader."""
    if is_backward:
        names, rows = names[::-1], [(other, one, *rest) for one, other, *rest in rows]
    run_batched(tx, "mappings/create_broader", rows, source=names[0], target=names[1])


def _rows(nodes: list[Nodes], found: Sequence["Mapping | BroadMapping"]) -> list[tuple[Any, ...]]:
    ends = end_nodes(nodes, [(mapping.source, mapping.target) for mapping in found])
    return [
        (source, target, mapping.confidence, mapping.evidence, mapping.band)
        for (source, target), mapping in zip(ends, found, strict=True)
    ]


def end_nodes(nodes: list[Nodes], pairs: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """Return the element ids of each pair of a source's id and a target's."""
    sources = nodes[0].of_each(strings(source for source, _ in pairs)).elements.to_pylist()
    targets = nodes[1].of_each(strings(target for _, target in pairs)).elements.to_pylist()
    return list(zip(sources, targets, strict=True))
