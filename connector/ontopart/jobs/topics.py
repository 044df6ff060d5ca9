"""The topics of a partition, or the themes of a list of terms."""

from collections.abc import Mapping
from functools import partial

from flowcluster import OptionError
from ontopart.formats import Source
from ontopart.formats.tables.terms import SCORE, Terms, TermTable, open_terms, read_terms
from ontopart.jobs.partition import Partitioned, partition_of
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.lookup import all_named
from ontopart.model.ontology import Detail
from ontopart.model.tables import Flag
from ontopart.options import Settings, TopicOptions
from ontopart.partitions.partition import add_topics
from ontopart.partitions.topics.themes import Themes, group_into_themes
from ontopart.partitions.topics.views import Topics


def topics(
    source: Source | Stored,
    settings: Settings,
    *,
    depth: int | None = None,
    connection: Connection | None = None,
    detail: Detail = Detail.OUTLINE,
) -> Topics:
    """Return a source's topics. With more `detail`, they can be asked for a class's synonym."""
    check_count("depth", depth)
    found = partition_of(source, settings, detail, connection=connection, keep_ontology=False)
    return add_topics(found.partition, depth).topics


def themes(
    source: Source | Stored,
    settings: Settings,
    terms: Terms,
    *,
    depth: int | None = None,
    column: str | None = None,
    score: str | None = None,
    connection: Connection | None = None,
) -> tuple[Themes, Partitioned]:
    """Return the themes of some terms, and what they were found in."""
    check_count("depth", depth)
    # A wrong path should not cost a clustering.
    listed = open_terms(terms, settings.read.encoding)
    if column is not None and isinstance(listed, TermTable):
        raise OptionError("column", "is for a file of terms")
    settings.refuse("is for topics, and cannot go with terms", TopicOptions)
    found = partition_of(source, settings, Detail.WHOLE, connection=connection)
    ontology = found.ontology
    if not isinstance(listed, TermTable):
        listed = read_terms(listed, column, partial(all_named, ontology, ontology.has(Flag.CLASS)))
    score = score or (SCORE if isinstance(terms, Mapping) else None)
    return group_into_themes(ontology, found.partition, listed, depth=depth, score=score), found


def refuse_without_terms(**given: str | None) -> None:
    """Raise OptionError for an option that only a table of terms can have."""
    for name, value in given.items():
        if value is not None:
            raise OptionError(name, "is for a file of terms")


def check_count(option: str, value: int | None) -> None:
    """Raise OptionError unless a value is a whole number of 1 or more, or None."""
    if value is not None and (type(value) is not int or value < 1):
        raise OptionError(option, f"must be a whole number of 1 or more, not {value!r}")
