"""Comparing two partitions, each saved, stored or at hand."""

import os
from typing import TypeAlias

from flowcluster import OptionError
from ontopart.formats import Source, read
from ontopart.jobs.previous import open_snapshot
from ontopart.jobs.sources import Connection
from ontopart.model.class_graph import build_class_graph
from ontopart.model.ontology import Detail
from ontopart.model.snapshot import Snapshot
from ontopart.options import Settings
from ontopart.options.parsers import parse_location
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases import snapshots
from ontopart.partitions.releases.diff import Diff

Side: TypeAlias = str | os.PathLike[str] | Partition


def diff(
    old: Side, new: Side, ontology: Source | None, settings: Settings, connection: Connection | None
) -> Diff:
    """Compare two partitions. The `ontology` gives the new one any topics and labels it lacks."""

    def open_side(side: Side, name: str) -> Snapshot:
        if isinstance(side, Partition):
            return snapshots.snapshot_of(side)
        try:
            source = parse_location(side)
        except ValueError as error:
            raise OptionError(name, str(error)) from None
        return open_snapshot(source, connection, settings.read.encoding)

    before, after = open_side(old, "old"), open_side(new, "new")
    snapshots.require_related(before, after.ids, after.source)
    if ontology is not None:
        found = read(ontology, settings, Detail.OUTLINE)
        graph = build_class_graph(found, settings.inherit(after.options).graph)
        snapshots.require_related(after, graph.ids, found.source)
        before, after = (snapshots.fill_labels(side, graph) for side in (before, after))
        after = after if after.topics else snapshots.fill_topics(after, graph)
    return Diff(before, after)
