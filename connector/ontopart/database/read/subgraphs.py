"""What a job reads: an imported or adopted ontology or, with no name, the user's own graph."""

from dataclasses import replace

from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.records import Record
from ontopart.database.read.adopted import export_adopted
from ontopart.database.read.export import Export, export
from ontopart.database.read.loaded import export_loaded
from ontopart.database.read.selection import export_selection
from ontopart.errors import DatabaseError, warn
from ontopart.model.ontology import Detail
from ontopart.model.rows import Kind
from ontopart.options import SelectionOptions, Settings


def record_for(tx: Transaction, name: str | None, selection: SelectionOptions) -> Record:
    """Return the record of a named ontology. The user's own graph has an empty one."""
    if name is None:
        return {}
    if selection.in_use:
        problem = "picks a subgraph of the database, so give no ontology's name"
        raise OptionError(selection.in_use[0], problem)
    return records.record_of(tx, name)


def export_graph(
    tx: Transaction, record: Record, settings: Settings, detail: Detail, *, links: bool = True
) -> Export:
    """Read an ontology, or with no record the selection, or else what n10s alone loaded."""
    if records.ADOPTION in record:
        exported = export_adopted(tx, record)
    elif record:
        names = N10sNames.from_store(records.read_store(tx))
        exported = export(
            tx, record, names, Detail.WHOLE if settings.names_classes else detail, links=links
        )
    elif settings.selection.in_use:
        exported = export_selection(tx, settings.selection)
    else:
        exported = export_loaded(tx)
    language = settings.labels.language or exported.ontology.language
    return exported._replace(ontology=replace(exported.ontology, language=language))


def warn_of_strays(tx: Transaction, record: Record) -> None:
    """Warn of the user's nodes below an imported ontology, which takes none of them in."""
    if not record or records.ADOPTION in record:
        return
    link_type = N10sNames.from_store(records.read_store(tx))[Kind.SUBCLASS]
    if count := tx.run("nodes/strays", ontology=record["name"], type=link_type)[0]["count"]:
        warn(
            f'{count:,} classes that its file lacks are below "{record["name"]}", '
            "and are left out. Only an adopted graph takes in what you add."
        )


def require_unchanged(tx: Transaction, record: Record) -> None:
    """Raise if an import has cut across a read, whose commit Neo4j lets a transaction see."""
    if record and records.record_of(tx, record["name"])["revision"] != record["revision"]:
        raise DatabaseError(f'"{record["name"]}" was imported again while it was read. Try again.')
