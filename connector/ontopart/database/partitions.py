"""Partitioning what is in Neo4j: an imported ontology or, with no name, the user's own graph."""

from collections.abc import Mapping
from typing import Any

from flowcluster import OptionError
from ontopart.database import records, write_back
from ontopart.database.assignments import ID
from ontopart.database.exporting import Export, export
from ontopart.database.loaded import export_loaded
from ontopart.database.names import Names
from ontopart.database.records import Record
from ontopart.database.selection import export_selection
from ontopart.database.transaction import Transaction
from ontopart.errors import DatabaseError
from ontopart.options import SelectionOptions, WriteOptions
from ontopart.partitioning import Partition, partition_ontology
from ontopart.progress import Stopwatch

_READ_ATTEMPTS = 3


def export_unlocked(
    tx: Transaction, name: str | None, options: Mapping[str, Any], watch: Stopwatch
) -> Export:
    """Works in a read-only transaction."""
    for _ in range(_READ_ATTEMPTS):
        record = _record(tx, name)
        exported = _export(tx, records.read_store(tx), record, options, watch)
        # Neo4j lets a transaction see others' commits, so an import may have cut across.
        if _record(tx, name).get("revision") == record.get("revision"):
            return exported
    raise DatabaseError(f'"{name}" kept changing while it was read. Try again.')


def partition_and_write(
    tx: Transaction, store: Record, name: str | None, options: Mapping[str, Any], watch: Stopwatch
) -> Partition:
    """`tx` must hold the store's lock, so that no import can change the graph meanwhile."""
    record, key = _record(tx, name), WriteOptions.pick(options).write_property
    exported = _export(tx, store, record, options, watch)
    write_back.check_property(key, store, exported, is_imported=bool(record))
    partition = partition_ontology(exported.ontology, options, watch)
    with watch.stage("write"):
        if key != ID:
            write_back.write_property(tx, key, partition, exported)
            return partition
        if record:
            return write_back.write_ontology(tx, store, record, partition, exported)
        return write_back.write_subgraph(tx, store, partition, exported)


def _record(tx: Transaction, name: str | None) -> Record:
    return {} if name is None else records.record_of(tx, name)


def _export(
    tx: Transaction, store: Record, record: Record, options: Mapping[str, Any], watch: Stopwatch
) -> Export:
    selection = SelectionOptions.pick(options)
    chosen = [name for name, value in selection.as_dict().items() if value]
    if record and chosen:
        raise OptionError(chosen[0], "picks a subgraph of the database, so give no ontology's name")
    with watch.stage("read"):
        if record:
            # A root may be given by a synonym.
            exported = export(tx, record, Names.from_store(store), whole=bool(options.get("root")))
        else:
            exported = export_selection(tx, selection) if chosen else export_loaded(tx)
    exported.ontology.language = options.get("language") or exported.ontology.language
    return exported
