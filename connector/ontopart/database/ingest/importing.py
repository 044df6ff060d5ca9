"""Importing, replacing and dropping an ontology, each whole or not at all."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, NamedTuple

from ontopart._util.progress import Stopwatch, progress
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.ingest import staging
from ontopart.database.ingest.revision import Revision
from ontopart.database.ingest.steps import Import
from ontopart.database.layout import records, schema, word_index
from ontopart.database.layout.descriptions import Describer
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.records import Record
from ontopart.database.read.export import pages
from ontopart.database.write import adoption, journal
from ontopart.errors import DatabaseError
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition

if TYPE_CHECKING:
    from ontopart.database.client.bolt import Bolt


class Imported(NamedTuple):
    """What an import has stored."""

    record: Record
    partition: Partition | None
    """The partition that it was given, under the ids that were stored."""
    replaced: Snapshot | None
    """The partition that that one replaced."""


@contextmanager
def writing(bolt: "Bolt") -> Iterator[tuple[Transaction, Record]]:
    """Yield a transaction that holds the store's lock, once any earlier one's work is done."""
    with bolt.transaction(writes=True) as tx:
        store = records.lock_store(tx)
        staging.sweep(bolt, store)
        journal.replay(bolt, tx)
        yield tx, store
        is_pending = bool(journal.pending(tx))
    if is_pending:
        sweep(bolt)


def sweep(bolt: "Bolt") -> None:
    """Finish whatever an earlier writer left undone."""
    with writing(bolt):
        pass


def import_ontology(
    bolt: "Bolt",
    name: str,
    ontology: Ontology,
    watch: Stopwatch,
    *,
    styled: bool,
    partition: Partition | None = None,
    options: WriteOptions | None = None,
) -> Imported:
    """Import an ontology with any partition, so that no reader sees a class without its cluster."""
    schema.ensure(bolt, schema.STORE_IS_SINGLE)
    added = 0 if name in records.all_records(bolt) else len(ontology.ids)
    indexed = word_index.ensured_after(bolt, added=added)
    try:
        with watch.stage("import"), indexed, writing(bolt) as (tx, store):
            job = Import(bolt, tx, store, name, ontology)
            options = options or WriteOptions()
            replaced = job.replaced() if partition and options.is_default_property else None
            record = job.revise(partition, styled=styled)
            if partition:
                with watch.stage("write"):
                    partition = job.write(record, options, partition)
            job.create()
            return Imported(record, partition, replaced)
    except Exception:
        # Sweep now if the server is still there. Otherwise the next writer does.
        with suppress(DatabaseError):
            sweep(bolt)
        raise


def drop_ontology(bolt: "Bolt", name: str) -> None:
    """Hide an ontology in one transaction, and then delete its nodes in batches."""
    with writing(bolt) as (tx, store):
        record = records.record_of(tx, name)
        # First, since IN_CLUSTER would make each class look as if the user had linked to it.
        for query in ("mappings/drop", "topics/drop", "overview/drop"):
            tx.run(query, ontology=name)
        is_adopted = records.ADOPTION in record
        if is_adopted:
            adoption.release(tx, name)
        hidden = 0 if is_adopted else _hide_classes(bolt, tx, store, record)
        tx.run("ontologies/delete", ontology=name)
        tx.run("verdicts/drop")
    if not is_adopted:
        with word_index.ensured_after(bolt, removed=hidden):
            sweep(bolt)


def _hide_classes(bolt: "Bolt", tx: Transaction, store: Record, record: Record) -> int:
    """Take an ontology out of the nodes that it shares, hide the others, and count those."""
    name = record["name"]
    revision = Revision(tx, name, Describer(N10sNames.from_store(store)), Ontology.of([]))
    exclusive: list[str] = []
    with progress("Reading", record["classes"]) as advance:
        for _, page in pages(tx, "nodes/exclusive", ontology=name):
            exclusive += (element for element, _ in page["exclusive"])
            staging.announce(bolt, [uri for _, uri in page["exclusive"]])
            revision.compare(page["rows"])
            advance(page["count"])
    revision.apply()
    with progress("Hiding", len(exclusive)) as advance:
        run_batched(tx, "staging/hide", exclusive, advance)
    return len(exclusive)
