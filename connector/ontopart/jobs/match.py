"""Matching two ontologies through their partitions."""

from contextlib import ExitStack

from flowcluster import OptionError
from ontopart._util.columns import release_memory
from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records, verdicts
from ontopart.database.layout.nodes import Nodes
from ontopart.database.read import stored_partitions, subgraphs
from ontopart.database.write import mappings
from ontopart.formats import Source, read
from ontopart.formats.tables.references import Reference, read_verdicts
from ontopart.jobs.partition import partition_of
from ontopart.jobs.sources import Connection, Stored
from ontopart.matching.alignment import Alignment, align
from ontopart.matching.sides import Side
from ontopart.matching.verdicts import said_in
from ontopart.model.ontology import Detail, Ontology
from ontopart.options import STORED, Settings


def match(
    source: Source | Stored,
    target: Source | Stored,
    settings: Settings,
    connection: Connection | None,
    *,
    write: bool,
) -> Alignment:
    """Match two sources. Mappings are written only between two stored ontologies.

    The `connection` leads to a background ontology that is in the database.
    """
    if isinstance(source, Stored) and isinstance(target, Stored):
        alignment, _ = match_stored(source, target, settings, write=write)
        return alignment
    watch = Stopwatch()
    curated, background = _read_curated(settings), _read_background(settings, connection, watch)

    def read_side(side: Source | Stored) -> Side:
        found = partition_of(side, settings, Detail.AXIOMS, watch=watch, needs_edges=False)
        return Side.of(found.ontology, found.partition, found.originals)

    sides = read_side(source), read_side(target)
    release_memory()
    return align(sides, settings, watch, said_in(curated, sides) if curated else {}, background)


def match_stored(
    source: Stored, target: Stored, settings: Settings, *, write: bool
) -> tuple[Alignment, list[Nodes]]:
    """Match two stored ontologies, and return the nodes of each as well.

    A file's verdicts win over stored ones, and are written too.
    """
    watch, names = Stopwatch(), [source.name or "", target.name or ""]
    curated, background = (
        _read_curated(settings),
        _read_background(settings, source.connection, watch),
    )
    with ExitStack() as transaction:
        if write:
            tx, _ = transaction.enter_context(source.connection.writing(names[0]))
        else:
            tx = transaction.enter_context(source.connection.reading())
        both = [stored_partitions.read(tx, name, Detail.WHOLE, watch) for name in names]
        release_memory()
        one, other = (Side.of(exported.ontology, partition) for exported, partition in both)
        sides, nodes = (one, other), [exported.nodes for exported, _ in both]
        new = said_in(curated, sides) if curated else {}
        alignment = align(sides, settings, watch, {**verdicts.read(tx, names), **new}, background)
        if write:
            with watch.stage("write"):
                verdicts.write(tx, names, new)
                mappings.write(tx, names, nodes, alignment)
    return alignment, nodes


def _read_curated(settings: Settings) -> Reference | None:
    if (path := settings.match.curated) and path.startswith(STORED):
        raise OptionError("curated", "must be a file. Stored verdicts always count")
    return read_verdicts(path, settings.read.encoding) if path else None


def _read_background(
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
    """Read a stored ontology, which need not have a partition."""
    return subgraphs.export_graph(
        tx, records.record_of(tx, name), Settings(), Detail.WHOLE
    ).ontology
