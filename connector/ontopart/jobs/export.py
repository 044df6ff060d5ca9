"""Writing each cluster as an ontology."""

from pathlib import Path

from ontopart import modules
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source
from ontopart.jobs.partition import current_partition
from ontopart.jobs.sources import Stored
from ontopart.options import Settings
from ontopart.partitions.partition import Partition


def export(source: Source | Stored, folder: Path, settings: Settings) -> Partition:
    modules.check_folder(folder)
    watch = Stopwatch()
    ontology, partition, originals, _ = current_partition(source, settings, watch, whole=True)
    with watch.stage("write"):
        modules.write(folder, ontology, originals, partition, settings.export)
    return partition
