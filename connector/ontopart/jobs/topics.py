"""The topics of a partition, or the themes of a list of terms."""

from functools import partial

from flowcluster import OptionError
from ontopart.formats import Source
from ontopart.formats.tables.terms import Terms, TermTable, open_terms, read_terms
from ontopart.jobs.partition import partition_of
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.lookup import all_named
from ontopart.model.ontology import Detail
from ontopart.model.tables import Flag
from ontopart.options import Settings, TopicOptions
from ontopart.partitions.partition import add_topics
from ontopart.partitions.topics.themes import group_into_themes
from ontopart.partitions.topics.views import Topics


def topics(
    source: Source | Stored,
    settings: Settings,
    *,
    depth: int | None = None,
    terms: Terms | None = None,
    column: str | None = None,
    connection: Connection | None = None,
    detail: Detail = Detail.OUTLINE,
) -> Topics:
    """Return a source's topics, or the themes of some `terms`.

    With more `detail` than an outline, the result can be asked for a class by a synonym.
    """
    if depth is not None and (type(depth) is not int or depth < 1):
        raise OptionError("depth", f"must be a whole number of 1 or more, not {depth!r}")
    # A wrong path should not cost a clustering.
    listed = None if terms is None else open_terms(terms, settings.read.encoding)
    if column is not None and (listed is None or isinstance(listed, TermTable)):
        raise OptionError("column", "is for a file of terms")
    if listed is not None:
        settings.refuse("is for topics, and cannot go with terms", TopicOptions)
    if listed is None:
        found = partition_of(source, settings, detail, connection=connection, keep_ontology=False)
        return add_topics(found.partition, depth).topics
    ontology, partition, *_ = partition_of(source, settings, Detail.WHOLE, connection=connection)
    if not isinstance(listed, TermTable):
        listed = read_terms(listed, column, partial(all_named, ontology, ontology.has(Flag.CLASS)))
    return group_into_themes(ontology, partition, listed, depth)
