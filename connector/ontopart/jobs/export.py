"""Writing each cluster as an ontology."""

from dataclasses import replace
from pathlib import Path

from flowcluster import OptionError
from ontopart import modules
from ontopart._util.progress import Stopwatch
from ontopart.errors import OutputError
from ontopart.formats import Source
from ontopart.jobs.partition import partition_of
from ontopart.jobs.previous import starting_point
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.ontology import Detail
from ontopart.model.snapshot import Snapshot
from ontopart.options import ExportOptions, Settings
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases.snapshots import require_related


def export(
    source: Source | Stored, folder: Path, settings: Settings, connection: Connection | None = None
) -> Partition:
    """Write a source's modules to a folder, and return their partition.

    A stored partition is taken as it stands, and a previous one then only names its files.
    """
    edited = modules.EditedExport.of(source)
    is_in_place = edited and edited.folder.resolve() == folder.resolve()
    changes = edited.changes if edited and is_in_place else {}
    modules.check_folder(folder, changes)
    watch = Stopwatch()
    if isinstance(source, Stored):
        previous, _ = starting_point(settings, source.connection, watch)
    else:
        previous, settings = starting_point(settings, connection, watch)
    options = _choose_options(settings, previous, edited)
    if previous and edited:
        previous = replace(previous, written=edited.find_new_classes(previous, settings))
    found = partition_of(source, settings, Detail.AXIOMS, watch=watch, previous=previous)
    if previous and isinstance(source, Stored):
        require_related(previous, found.partition.class_graph.ids, found.ontology.source)
    with watch.stage("write"):
        names = modules.ModuleNames(folder, found.ontology, found.partition, previous)
        writer = modules.ModuleWriter(found.ontology, found.originals, options, names.base)
        if edited and found.originals and is_in_place:
            edited.require_imported(found.originals.merged)
            if not writer.is_whole:
                raise OutputError(f"{folder}: that format would lose axioms. Use another folder.")
        modules.write_export(folder, writer, found.partition, names, changes)
    return found.partition


def _choose_options(
    settings: Settings, previous: Snapshot | None, edited: modules.EditedExport | None
) -> ExportOptions:
    """Return the options, under which an editable export stays so, and keeps its format."""
    options, repetitions = settings.export, settings.export.repetitions
    if options.editable and repetitions:
        raise OptionError(repetitions[0], "repeats axioms, so it cannot go with an editable export")
    if previous and previous.is_editable and not (repetitions or "editable" in settings.given):
        options = replace(options, editable=True)
    if edited and edited.root.suffix == ".owl" and not options.format:
        options = replace(options, format="rdfxml")
    return options
