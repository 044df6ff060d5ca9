"""Writing each cluster as an ontology."""

from pathlib import Path

from ontopart import modules
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source
from ontopart.jobs.partition import partition_of
from ontopart.jobs.previous import starting_point
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.ontology import Detail
from ontopart.options import Settings
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases.snapshots import require_related


def export(
    source: Source | Stored, folder: Path, settings: Settings, connection: Connection | None = None
) -> Partition:
    """Write a source's modules to a folder, and return their partition.

    A stored partition is taken as it stands, and a previous one then only names its files.
    """
    modules.check_folder(folder)
    watch, previous = Stopwatch(), None
    if isinstance(source, Stored):
        previous, _ = starting_point(settings, source.connection, watch)
    found = partition_of(source, settings, Detail.AXIOMS, watch=watch, connection=connection)
    if previous:
        require_related(previous, found.partition.class_graph.ids, found.ontology.source)
    with watch.stage("write"):
        names = modules.ModuleNames(
            folder, found.ontology, found.partition, previous or found.previous
        )
        writer = modules.ModuleWriter(found.ontology, found.originals, settings.export, names.base)
        modules.write_export(folder, writer, found.partition, names)
    return found.partition
