"""Comparing two partitions, each saved, stored or at hand."""

import os
from typing import TypeAlias

from flowcluster import OptionError
from ontopart.formats import Source, read
from ontopart.jobs.previous import open_snapshot
from ontopart.jobs.sources import Connection
from ontopart.model.class_graph import class_graph
from ontopart.model.snapshot import Snapshot
from ontopart.options import Settings
from ontopart.options.groups import location
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases import snapshots
from ontopart.partitions.releases.diff import Diff

Side: TypeAlias = str | os.PathLike[str] | Partition


def diff(
    old: Side, new: Side, ontology: Source | None, settings: Settings, connection: Connection | None
) -> Diff:
    """The `ontology` gives the new partition what its file lacks: topics, and perhaps labels."""

    def opened(side: Side, name: str) -> Snapshot:
        if isinstance(side, Partition):
            return snapshots.snapshot_of(side)
        try:
            source = location(side)
        except ValueError as error:
            raise OptionError(name, str(error)) from None
        return open_snapshot(source, connection, settings.read.encoding)

    before, after = opened(old, "old"), opened(new, "new")
    snapshots.require_related(before, after.ids, after.source)
    if ontology is not None:
        found = read(ontology, settings, "outline")
        graph = class_graph(found, settings.inheriting(after.options).graph)
        snapshots.require_related(after, graph.ids, found.source)
        before, after = (snapshots.named_by(side, graph) for side in (before, after))
        after = after if after.topics else snapshots.with_topics_from(after, graph)
    return Diff(before, after)
