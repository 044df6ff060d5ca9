"""Writing each cluster as an ontology."""

from pathlib import Path

from ontopart import modules
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source
from ontopart.jobs.partition import current_partition, read_and_partition
from ontopart.jobs.previous import starting_point
from ontopart.jobs.sources import Connection, Stored
from ontopart.options import Settings
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases.snapshots import require_related


def export(
    source: Source | Stored, folder: Path, settings: Settings, connection: Connection | None = None
) -> Partition:
    """A stored partition is taken as it stands, and a previous one then only names its files."""
    modules.check_folder(folder)
    watch = Stopwatch()
    if isinstance(source, Stored):
        previous, _ = starting_point(settings, source.connection, watch)
        found = current_partition(source, settings, watch, whole=True)._replace(previous=previous)
        if previous:
            require_related(previous, found.partition.class_graph.ids, found.ontology.source)
    else:
        found = read_and_partition(source, settings, watch, None, connection=connection)
    with watch.stage("write"):
        names = modules.Names(folder, found.ontology, found.partition, found.previous)
        modules.write(
            folder, found.ontology, found.originals, found.partition, settings.export, names
        )
    return found.partition
