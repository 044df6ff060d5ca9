"""Comparing two versions of an ontology, or two partitions, each saved, stored or at hand."""

import os
from pathlib import Path
from typing import NamedTuple, TypeAlias

from flowcluster import OptionError
from ontopart._util.progress import Stopwatch
from ontopart.errors import NotAPartitionError
from ontopart.formats import Source, read
from ontopart.formats.source.documents import ONTOLOGY_SUFFIXES
from ontopart.jobs.clustering import pose_problem, solve
from ontopart.jobs.partition import partition_of
from ontopart.jobs.previous import open_snapshot
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.class_graph import build_class_graph
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED, Settings
from ontopart.options.parsers import parse_location
from ontopart.partitions.partition import Partition
from ontopart.partitions.releases import snapshots
from ontopart.partitions.releases.diff import Diff

Side: TypeAlias = str | os.PathLike[str] | Partition


class _Opened(NamedTuple):
    """One side of a comparison."""

    snapshot: Snapshot
    ontology: Ontology | None = None
    """The ontology, if the side is its file."""


def diff(
    old: Side, new: Side, ontology: Source | None, settings: Settings, connection: Connection | None
) -> Diff:
    """Compare two sides. The `ontology` gives the new one any topics and labels it lacks."""
    sides = _locate(old, "old"), _locate(new, "new")
    opened = [_open(side, settings, connection) for side in sides]
    before, after = (side.snapshot for side in opened)
    snapshots.require_related(before, after.ids, after.source)
    if ontology is not None:
        found = read(ontology, settings, Detail.OUTLINE)
        graph = build_class_graph(found, settings.inherit(after.options).graph)
        snapshots.require_related(after, graph.ids, found.source)
        before, after = (snapshots.fill_labels(side, graph) for side in (before, after))
        before, after = (
            side if side.topics else snapshots.fill_topics(side, graph) for side in (before, after)
        )
    versions = []
    if all(each.ontology or _is_stored(side) for side, each in zip(sides, opened, strict=True)):
        versions = [
            each.ontology or _read_stored(str(side), settings, connection)
            for side, each in zip(sides, opened, strict=True)
        ]
    return Diff(
        before,
        after,
        ontologies=(versions[0], versions[1]) if versions else None,
        has_clusters=not any(each.ontology for each in opened),
    )


def _locate(side: Side, name: str) -> str | Partition:
    try:
        return side if isinstance(side, Partition) else parse_location(side)
    except ValueError as error:
        raise OptionError(name, str(error)) from None


def _is_stored(side: str | Partition) -> bool:
    return isinstance(side, str) and side.startswith(STORED)


def _open(side: str | Partition, settings: Settings, connection: Connection | None) -> _Opened:
    """Read a side's partition. An ontology's file is partitioned, since that gives its topics."""
    if isinstance(side, Partition):
        return _Opened(snapshots.snapshot_of(side))
    # A partition may be saved as JSON too, and a table may be either.
    is_ontology = not Path(side).is_dir() and set(Path(side).suffixes[-2:]) & (
        ONTOLOGY_SUFFIXES - {".json"}
    )
    if _is_stored(side) or not is_ontology:
        try:
            return _Opened(open_snapshot(side, connection, settings.read.encoding))
        except NotAPartitionError:
            pass
    ontology, watch = read(side, settings), Stopwatch()
    problem = pose_problem(ontology, settings, watch, None, needs_edges=False)
    partition = solve(problem, settings, watch, None)
    return _Opened(snapshots.snapshot_of(partition, source=ontology.source), ontology)


def _read_stored(side: str, settings: Settings, connection: Connection | None) -> Ontology:
    assert connection
    stored = Stored(connection, side.removeprefix(STORED))
    return partition_of(stored, settings, Detail.WHOLE).ontology
