"""The partition that a job starts from, and the options that the job takes over from it."""

from dataclasses import replace

from flowcluster import OptionError
from ontopart._util.progress import Stopwatch, log
from ontopart.database.read import snapshots
from ontopart.errors import SourceError
from ontopart.formats.tables.saved_partitions import read_snapshot
from ontopart.jobs.sources import Connection
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED, Settings


def open_snapshot(source: str, connection: Connection | None, encoding: str | None) -> Snapshot:
    """Read the partition at a path, or that of db:NAME."""
    if not source.startswith(STORED):
        return read_snapshot(source, encoding)
    assert connection
    with connection.reading() as tx:
        return snapshots.read(tx, source.removeprefix(STORED))


def starting_point(
    settings: Settings, connection: Connection | None, watch: Stopwatch
) -> tuple[Snapshot | None, Settings]:
    """Return any previous partition, and the settings with what they take over from it."""
    if not (source := settings.start.previous):
        return None, settings
    with watch.stage("read"):
        previous = open_snapshot(source, connection, settings.read.encoding)
    return previous, inherit_settings(previous, settings)


def inherit_settings(previous: Snapshot, settings: Settings) -> Settings:
    """Return the settings with a previous partition's options, where the caller set none."""
    if settings.seeds.seeds:
        raise OptionError("seeds", "leave classes out, so they cannot go with a previous partition")
    try:
        Settings().inherit(previous.options)
    except OptionError as error:
        raise SourceError.at(previous.source, None, f"its options are damaged: {error}") from None
    settings = settings.inherit(previous.options)
    if previous.has_modules and not settings.method.wants_modules:
        log.info("%s does not say its modules' size, so they have no cap.", previous.source)
        method = replace(settings.method, clusters=previous.cluster_ids.size)
        settings = replace(settings, method=method)
    settings.modules.require_size(settings.method)
    return settings
