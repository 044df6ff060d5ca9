"""Matching two ontologies through their partitions."""

from contextlib import ExitStack

from ontopart._util.progress import Stopwatch
from ontopart.database.layout.nodes import Nodes
from ontopart.database.write import mappings
from ontopart.formats import Source
from ontopart.jobs.partition import Partitioned, current_partition, read_stored
from ontopart.jobs.sources import Stored
from ontopart.matching.alignment import Alignment, aligned
from ontopart.matching.sides import Side
from ontopart.options import Settings


def match(
    source: Source | Stored, target: Source | Stored, settings: Settings, *, write: bool
) -> Alignment:
    """Mappings are written only between two stored ontologies."""
    if isinstance(source, Stored) and isinstance(target, Stored):
        return match_stored(source, target, settings, write=write)[0]
    watch = Stopwatch()
    both = [current_partition(side, settings, watch, whole=True) for side in (source, target)]
    return _aligned(both, settings, watch)


def match_stored(
    source: Stored, target: Stored, settings: Settings, *, write: bool
) -> tuple[Alignment, list[Nodes]]:
    """With the nodes of each."""
    watch, names = Stopwatch(), [source.name or "", target.name or ""]
    with ExitStack() as transaction:
        if write:
            tx, _ = transaction.enter_context(source.connection.writing(names[0]))
        else:
            tx = transaction.enter_context(source.connection.reading())
        both = [read_stored(tx, name, watch, "whole") for name in names]
        alignment, nodes = _aligned(both, settings, watch), [s.nodes for s in both if s.nodes]
        if write:
            with watch.stage("write"):
                mappings.write(tx, names, nodes, alignment)
    return alignment, nodes


def _aligned(both: list[Partitioned], settings: Settings, watch: Stopwatch) -> Alignment:
    source, target = (Side.of(side.ontology, side.partition, side.originals) for side in both)
    return aligned((source, target), settings, watch)
