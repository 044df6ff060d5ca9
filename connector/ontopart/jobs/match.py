"""Matching two ontologies through their partitions."""

from contextlib import ExitStack

from flowcluster import OptionError
from ontopart._util.columns import release_memory
from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records, verdicts
from ontopart.database.layout.nodes import Nodes
from ontopart.database.read import subgraphs
from ontopart.database.write import mappings
from ontopart.formats import Source, read
from ontopart.formats.tables.references import Reference, read_verdicts
from ontopart.jobs.partition import Partitioned, current_partition, read_stored
from ontopart.jobs.sources import Connection, Stored
from ontopart.matching.alignment import Alignment, aligned
from ontopart.matching.sides import Side
from ontopart.matching.verdicts import said_in
from ontopart.model.ontology import Ontology
from ontopart.options import STORED, Settings


def match(
    source: Source | Stored,
    target: Source | Stored,
    settings: Settings,
    connection: Connection | None,
    *,
    write: bool,
) -> Alignment:
    """Mappings are written only between two stored ontologies. The `connection` is for a third."""
    if isinstance(source, Stored) and isinstance(target, Stored):
        return match_stored(source, target, settings, write=write)[0]
    watch = Stopwatch()
    curated, background = _curated(settings), _background(settings, connection, watch)
    sides = _sides([current_partition(s, settings, watch, whole=True) for s in (source, target)])
    return aligned(sides, settings, watch, said_in(curated, sides) if curated else {}, background)


def match_stored(
    source: Stored, target: Stored, settings: Settings, *, write: bool
) -> tuple[Alignment, list[Nodes]]:
    """With the nodes of each. A file's verdicts win over stored ones, and are written too."""
    watch, names = Stopwatch(), [source.name or "", target.name or ""]
    curated, background = _curated(settings), _background(settings, source.connection, watch)
    with ExitStack() as transaction:
        if write:
            tx, _ = transaction.enter_context(source.connection.writing(names[0]))
        else:
            tx = transaction.enter_context(source.connection.reading())
        both = [read_stored(tx, name, watch, "whole") for name in names]
        sides, nodes = _sides(both), [side.nodes for side in both if side.nodes]
        new = said_in(curated, sides) if curated else {}
        alignment = aligned(sides, settings, watch, {**verdicts.read(tx, names), **new}, background)
        if write:
            with watch.stage("write"):
                verdicts.write(tx, names, new)
                mappings.write(tx, names, nodes, alignment)
    return alignment, nodes


def _sides(both: list[Partitioned]) -> tuple[Side, Side]:
    release_memory()
    source, target = (Side.of(side.ontology, side.partition, side.originals) for side in both)
    return source, target


def _curated(settings: Settings) -> Reference | None:
    if (path := settings.match.curated) and path.startswith(STORED):
        raise OptionError("curated", "must be a file. Stored verdicts always count")
    return read_verdicts(path, settings.read.encoding) if path else None


def _background(
    settings: Settings, connection: Connection | None, watch: Stopwatch
) -> Ontology | None:
    if not (source := settings.match.background):
        return None
    with watch.stage("read"):
        if not source.startswith(STORED):
            return read(source, settings)
        assert connection
        with connection.reading() as tx:
            return _stored_ontology(tx, source.removeprefix(STORED))


def _stored_ontology(tx: Transaction, name: str) -> Ontology:
    """It needs no partition."""
    return subgraphs.export_graph(tx, records.record_of(tx, name), Settings(), "whole").ontology
