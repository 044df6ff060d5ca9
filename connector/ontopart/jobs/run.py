"""The main job, and the import and drop that go with it."""

from typing import TYPE_CHECKING

from flowcluster import OptionError
from ontopart._util.progress import Stopwatch
from ontopart.database.ingest import importing
from ontopart.database.layout import records
from ontopart.database.layout.records import StoredOntology
from ontopart.formats import Source, default_name, read
from ontopart.jobs.partition import partition_of
from ontopart.model.ontology import Detail
from ontopart.options import Settings
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases.diff import Diff
from ontopart.partitions.releases.snapshots import snapshot_of

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

    from ontopart.database.connection import BoltConnection


def name_for(source: Source, name: str | None) -> str:
    """Return the name that a source is imported under: that given, or else its file's stem."""
    if name is None and not (name := default_name(source)):
        raise OptionError("name", "is needed for a source that has no file name")
    return records.check_name(name)


def run(
    connection: "BoltConnection",
    source: Source,
    name: str,
    settings: Settings,
    spark: "SparkSession | None" = None,
) -> tuple[Partition, Diff | None]:
    """Cluster and import a file. Return the partition, and its diff from any that it replaces.

    The import would give back just what the file says, so the clusters can come first. A bad
    option then costs no import, and each new class is written once, with its cluster.
    """
    watch = Stopwatch()
    found = partition_of(
        source, settings, Detail.WHOLE, watch=watch, connection=connection, spark=spark
    )
    with watch.stage("connect"):
        bolt, styled = connection.bolt, bool(connection.managed)
    imported = importing.import_ontology(
        bolt,
        name,
        found.ontology,
        watch,
        styled=styled,
        partition=found.partition,
        options=settings.write,
    )
    stored, replaced = imported.partition, imported.replaced
    assert stored
    return stored, Diff(replaced, snapshot_of(stored)) if replaced else None


def import_ontology(
    connection: "BoltConnection", source: Source, name: str, settings: Settings
) -> StoredOntology:
    """Import a file with no partition."""
    watch = Stopwatch()
    with watch.stage("read"):
        ontology = read(source, settings)
    styled = bool(connection.managed)
    imported = importing.import_ontology(connection.bolt, name, ontology, watch, styled=styled)
    return records.stored_ontology(imported.record)


def drop(connection: "BoltConnection", name: str) -> None:
    """Remove an ontology from the database."""
    # Looking first keeps a mistyped name from writing to a database that we never used.
    records.record_of(connection.bolt, records.check_name(name))
    with Stopwatch().stage("drop"):
        importing.drop_ontology(connection.bolt, name)
