"""Matching two stored ontologies, and keeping the mappings as MAPS_TO relationships."""

from collections.abc import Mapping
from typing import Any

from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.read import stored_partitions
from ontopart.matching.alignment import Alignment
from ontopart.matching.sides import Side


def match(
    tx: Transaction, names: tuple[str, str], options: Mapping[str, Any], *, write: bool
) -> Alignment:
    """To write, `tx` must hold the store's lock. Earlier mappings between the two go."""
    watch = Stopwatch()
    exports, partitions = zip(
        *(stored_partitions.read(tx, n, "whole", watch) for n in names), strict=True
    )
    source, target = (
        Side.of(e.ontology, p._found) for e, p in zip(exports, partitions, strict=True)
    )
    alignment = Alignment._of((source, target), options, watch)
    if write:
        with watch.stage("write"):
            ours, theirs = (exported.nodes for exported in exports)
            rows = [
                (ours[m.source][0], theirs[m.target][0], m.confidence, m.evidence)
                for m in alignment
            ]
            tx.run("mappings/delete", source=names[0], target=names[1])
            run_batched(tx, "mappings/create", rows, source=names[0], target=names[1])
    return alignment
