"""Partitioning what is in Neo4j: an imported ontology or, with no name, the user's own graph."""

from collections.abc import Mapping
from typing import Any

from flowcluster import OptionError
from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import records
from ontopart.database.layout.assignments import ID
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Detail, Export, export
from ontopart.database.read.loaded import export_loaded
from ontopart.database.read.selection import export_selection
from ontopart.database.write import write_back
from ontopart.errors import DatabaseError
from ontopart.jobs.partition import partition_ontology
from ontopart.options import SelectionOptions, WriteOptions
from ontopart.partitions.partition import Partition


def export_unlocked(
    tx: Transaction, name: str | None, options: Mapping[str, Any], watch: Stopwatch
) -> Export:
    """Works in a read-only transaction."""
    record = record_for(tx, name, options)
    exported = _export(tx, records.read_store(tx), record, options, watch)
    require_unchanged(tx, record)
    return exported


def partition_and_write(
    tx: Transaction, store: Record, name: str | None, options: Mapping[str, Any], watch: Stopwatch
) -> Partition:
    """`tx` must hold the store's lock, so that no import can change the graph meanwhile."""
    record = record_for(tx, name, options)
    exported = _export(tx, store, record, options, watch)
    partition = partition_ontology(exported.ontology, options, watch)
    with watch.stage("write"):
        return write(tx, store, record, options, partition, exported)


def write(
    tx: Transaction,
    store: Record,
    record: Record,
    options: Mapping[str, Any],
    partition: Partition,
    exported: Export,
) -> Partition:
    """Returns the partition with the ids that were stored."""
    key = WriteOptions.pick(options).write_property
    write_back.check_property(key, store, exported, is_imported=bool(record))
    if key != ID:
        write_back.write_property(tx, key, partition, exported)
        return partition
    if record:
        return write_back.write_ontology(tx, store, record, partition, exported)
    return write_back.write_subgraph(tx, store, partition, exported)


def record_for(tx: Transaction, name: str | None, options: Mapping[str, Any]) -> Record:
    """Empty if there is no name."""
    if name is None:
        return {}
    for option in _selected(options):
        raise OptionError(option, "picks a subgraph of the database, so give no ontology's name")
    return records.record_of(tx, name)


def require_unchanged(tx: Transaction, record: Record) -> None:
    """Neo4j lets a transaction see others' commits, so an import may have cut across a read."""
    if record and records.record_of(tx, record["name"])["revision"] != record["revision"]:
        raise DatabaseError(f'"{record["name"]}" was imported again while it was read. Try again.')


def _selected(options: Mapping[str, Any]) -> list[str]:
    return [name for name, value in SelectionOptions.pick(options).as_dict().items() if value]


def _export(
    tx: Transaction, store: Record, record: Record, options: Mapping[str, Any], watch: Stopwatch
) -> Export:
    with watch.stage("read"):
        if record:
            # A root or seed may be given by a synonym.
            detail: Detail = "whole" if options.get("root") or options.get("seeds") else "outline"
            exported = export(tx, record, Names.from_store(store), detail)
        elif _selected(options):
            exported = export_selection(tx, SelectionOptions.pick(options))
        else:
            exported = export_loaded(tx)
    exported.ontology.language = options.get("language") or exported.ontology.language
    return exported
