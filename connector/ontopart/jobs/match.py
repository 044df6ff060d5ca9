"""Matching two ontologies through their partitions."""

from ontopart._util.progress import Stopwatch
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
    watch = Stopwatch()
    if not (write and isinstance(source, Stored) and isinstance(target, Stored)):
        both = [current_partition(side, settings, watch, whole=True) for side in (source, target)]
        return _aligned(both, settings, watch)
    names = [source.name or "", target.name or ""]
    with source.connection.writing(names[0]) as (tx, _):
        both = [read_stored(tx, name, watch, "whole") for name in names]
        alignment = _aligned(both, settings, watch)
        with watch.stage("write"):
            mappings.write(tx, names, [side.nodes for side in both if side.nodes], alignment)
    return alignment


def _aligned(both: list[Partitioned], settings: Settings, watch: Stopwatch) -> Alignment:
    source, target = (Side.of(side.ontology, side.partition, side.originals) for side in both)
    return aligned((source, target), settings, watch)
