"""The topics of a partition, or the themes of a list of terms."""

from functools import partial

from flowcluster import OptionError
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source
from ontopart.formats.tables.terms import Terms, TermTable, open_terms, read_terms
from ontopart.jobs.partition import current_partition, partition_file, read_and_partition
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.lookup import all_named
from ontopart.model.tables import Flag
from ontopart.options import Settings
from ontopart.partitions.partition import with_topics
from ontopart.partitions.topics.themes import themes
from ontopart.partitions.topics.views import Topics


def topics(
    source: Source | Stored,
    settings: Settings,
    depth: int | None = None,
    terms: Terms | None = None,
    column: str | None = None,
    connection: Connection | None = None,
    *,
    whole: bool = False,
) -> Topics:
    """`whole` is as for `partition_file`."""
    if depth is not None and (type(depth) is not int or depth < 1):
        raise OptionError("depth", f"must be a whole number of 1 or more, not {depth!r}")
    # A wrong path should not cost a clustering.
    listed = None if terms is None else open_terms(terms, settings.read.encoding)
    if column is not None and (listed is None or isinstance(listed, TermTable)):
        raise OptionError("column", "is for a file of terms")
    if listed is None:
        return _of_the_partition(source, settings, depth, connection, whole=whole)
    ontology, partition, *_ = (
        current_partition(source, settings, Stopwatch(), whole=True)
        if isinstance(source, Stored)
        else read_and_partition(source, settings, Stopwatch(), "whole", connection=connection)
    )
    if not isinstance(listed, TermTable):
        listed = read_terms(listed, column, partial(all_named, ontology, ontology.has(Flag.CLASS)))
    return themes(ontology, partition, listed, depth)


def _of_the_partition(
    source: Source | Stored,
    settings: Settings,
    depth: int | None,
    connection: Connection | None,
    *,
    whole: bool,
) -> Topics:
    partition = (
        current_partition(source, settings, Stopwatch(), whole=False).partition
        if isinstance(source, Stored)
        else partition_file(source, settings, connection=connection, whole=whole)
    )
    return with_topics(partition, depth).topics
