"""The jobs that take a file. Each imports its job late, so that none pays for another's."""

import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any, Unpack, overload

from ontopart.formats import Source
from ontopart.formats.tables.terms import Terms
from ontopart.jobs.partition import partition_of
from ontopart.model.ontology import Detail
from ontopart.options import (
    FILE_OPTIONS,
    IMPORT_OPTIONS,
    RELEASE_OPTIONS,
    STORED,
    ExportOptions,
    ItemOptions,
    MatchOptions,
    Settings,
)
from ontopart.options.keywords import (
    FileExportKeywords,
    FileItemKeywords,
    FileMatchKeywords,
    ImportKeywords,
    ReleaseKeywords,
    RunKeywords,
)
from ontopart.partitions.partition import Partition
from ontopart.partitions.topics.views import Topics

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

    from ontopart.database.connection import BoltConnection
    from ontopart.formats.tables.annotations import AnnotationSource
    from ontopart.items.results import Ranking, Rollup
    from ontopart.jobs.rollup import Subset
    from ontopart.jobs.similar import QuerySource
    from ontopart.matching.alignment import Alignment
    from ontopart.partitions.releases.diff import Diff
    from ontopart.partitions.topics.themes import Themes


def run(
    source: Source,
    name: str | None = None,
    *,
    spark: "SparkSession | None" = None,
    **options: Unpack[RunKeywords],
) -> Partition:
    """Import an ontology into Neo4j with its partition, whole or not at all.

    It uses the server at NEO4J_URI, or else the managed one. For another, see `Database.run`.

    Args:
        source: A path, an http(s) URL, "-" for standard input, an rdflib.Graph or a DataFrame.
        name: Its name in the database, which replaces any of that name. Default: the file's stem.
        spark: A session to cluster in.
        **options: Those of `partition`, and `write_property` and `style`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read.
        DatabaseError: Neo4j cannot be reached, or has too little memory for the import.
        ServerError: The managed server cannot be started.

    Examples:
        >>> ontopart.run("examples/instruments.ttl")
        <Partition of 71 classes into 8 clusters>
    """
    from ontopart.api.database import connect

    with connect() as db:
        return db.run(source, name, spark=spark, **options)


def partition(
    source: Source, *, spark: "SparkSession | None" = None, **options: Unpack[ReleaseKeywords]
) -> Partition:
    """Cluster the classes of an ontology, or the nodes of a graph. It needs no database.

    Args:
        source: A path, an http(s) URL, "-" for standard input, an rdflib.Graph or a DataFrame.
        spark: A session to cluster in.
        **options: How to cluster, as the fields of `flowcluster.Options`: `method`, `inflation`,
            `balance`, `max_size` and so on. What to cluster: `relations`, `weights`, `root`,
            `prefix`, `keep_obsolete` and `seeds`.
            How to read: `language`, `encoding`, `fetch`, `columns` and `sheet`.
            Where to cluster: `engine`, `master` and `partitions`. What to start from: `previous`,
            which is the path of a saved partition or an export, or "db:NAME".

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read or holds no class, or `previous` is damaged or of
            another ontology.
        SparkError: Spark was asked for, and is missing or failed.

    Examples:
        >>> parts = ontopart.partition("examples/instruments.ttl", inflation=2)
        >>> [(cluster.size, cluster.label) for cluster in parts.clusters[:2]]
        [(13, 'brass instrument and instrument part'), (12, 'woodwind instrument and reed')]
    """
    settings = Settings.parse(options, *RELEASE_OPTIONS, spark=spark)
    with _connection_for(settings.start.previous) as connection:
        found = partition_of(
            source, settings, Detail.WHOLE, connection=connection, spark=spark, keep_ontology=False
        )
    return found.partition


@overload
def topics(
    source: Source,
    *,
    depth: int | None = None,
    terms: None = None,
    **options: Unpack[ReleaseKeywords],
) -> Topics: ...
@overload
def topics(
    source: Source,
    *,
    depth: int | None = None,
    terms: Terms,
    column: str | None = None,
    score: str | None = None,
    **options: Unpack[ReleaseKeywords],
) -> "Themes": ...
def topics(
    source: Source,
    *,
    depth: int | None = None,
    terms: Terms | None = None,
    column: str | None = None,
    score: str | None = None,
    **options: Unpack[ReleaseKeywords],
) -> Topics:
    """Make the table of contents of an ontology, or find the `Themes` of some of its terms.

    Args:
        source: As for `partition`.
        depth: Leave out the topics below so many levels.
        terms: Ids, labels or synonyms, a mapping of them to scores, a DataFrame, or the path of a
            list or a table. One that is unknown, ambiguous or obsolete gives an OntopartWarning.
        column: The heading of the terms in that table. Default: the column that names most classes.
        score: The heading of their p-values or scores, which then name and order the themes.
        **options: Those of `partition`.

    Raises:
        OptionError: An option is unknown or not allowed, or `terms` are given for a plain graph.
        SourceError: A file cannot be read, or the terms name no class.

    Examples:
        >>> terms = ["oboe", "flute", "clarinet", "bassoon", "violin", "viola", "cello"]
        >>> print(ontopart.topics("examples/instruments.ttl", terms=terms))
        4  woodwind instrument
        3  bowed string instrument
    """
    from ontopart.jobs import topics as job

    settings = Settings.parse(options, *RELEASE_OPTIONS)
    with _connection_for(settings.start.previous) as connection:
        if terms is None:
            job.refuse_without_terms(column=column, score=score)
            return job.topics(
                source, settings, depth=depth, connection=connection, detail=Detail.WHOLE
            )
        themes, _ = job.themes(
            source, settings, terms, depth=depth, column=column, score=score, connection=connection
        )
        return themes


def rollup(
    source: Source,
    annotations: "AnnotationSource",
    *,
    subset: "Subset | None" = None,
    depth: int | None = None,
    **options: Unpack[FileItemKeywords],
) -> "Rollup":
    """Count the distinct items in each topic of an ontology.

    An item counts under every head that one of its terms lies below.

    Args:
        source: As for `partition`.
        annotations: A table of item and term, as a path or a DataFrame; the path of an HPOA or GAF
            file; or a mapping of each item to its terms.
        subset: Some of the items, or the path of a list of them. Each topic is then tested for
            having more of them than chance would give.
        depth: Leave out the topics below so many levels.
        **options: Those of `partition`, where `heads` gives a slim. `item_key` and `term_column`
            name the table's columns.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: A file cannot be read, or names no class or no item.

    Examples:
        >>> bands = {"duo": ["oboe", "piano"], "trio": ["flute", "oboe", "cello"]}
        >>> print(ontopart.rollup("examples/instruments.ttl", bands))
        2  items in all
        2  wind instrument
        1  string instrument
        1  keyboard instrument
        0  percussion instrument
        0  playing tool
    """
    from ontopart.jobs import rollup as job

    settings = Settings.parse(options, *RELEASE_OPTIONS, ItemOptions)
    with _connection_for(settings.start.previous) as connection:
        return job.rollup(
            source, settings, annotations, subset=subset, depth=depth, connection=connection
        )


def similar(
    source: Source,
    annotations: "AnnotationSource",
    queries: "QuerySource",
    *,
    top: int = 10,
    **options: Unpack[FileItemKeywords],
) -> "Ranking":
    """Rank the items that most resemble some terms, or another item.

    Args:
        source: As for `partition`.
        annotations: As for `rollup`.
        queries: A list of terms, which is one query; a list of items' ids, each of which is one; or
            many queries and their terms, in any form that `annotations` may have.
        top: The most items for each query.
        **options: Those of `rollup`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: A file cannot be read, or names no class.

    Examples:
        >>> files = "examples/instruments.ttl", "examples/ensembles.tsv"
        >>> [found.item for found in ontopart.similar(*files, ["string quartet"], top=2)]
        ['string orchestra', 'piano quartet']
    """
    from ontopart.jobs import similar as job

    settings = Settings.parse(options, *RELEASE_OPTIONS, ItemOptions)
    with _connection_for(settings.start.previous) as connection:
        ranking, _ = job.similar(
            source, settings, annotations, queries, top=top, connection=connection
        )
        return ranking


def export_modules(
    source: Source, folder: str | os.PathLike[str], **options: Unpack[FileExportKeywords]
) -> Partition:
    """Partition an ontology, and write each cluster as an ontology of its own.

    Args:
        source: As for `partition`.
        folder: A new or empty folder, or an earlier export that nobody has changed. An editable
            one may have changed if its root is the source.
        **options: Those of `partition`, and `format`, `border`, `ancestors`, `closure` and
            `editable`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read.
        OutputError: The folder cannot be written, or the source is a plain graph.

    Examples:
        >>> ontopart.export_modules("examples/instruments.ttl", "modules", max_size=40)
        <Partition of 71 classes into 2 clusters>
    """
    from ontopart.jobs.export import export

    settings = Settings.parse(options, *RELEASE_OPTIONS, ExportOptions)
    with _connection_for(settings.start.previous) as connection:
        return export(source, Path(folder), settings, connection)


def diff(
    old: str | os.PathLike[str] | Partition,
    new: str | os.PathLike[str] | Partition,
    *,
    ontology: Source | None = None,
    **options: Unpack[ImportKeywords],
) -> "Diff":
    """Say what was edited between two versions of an ontology, or how two partitions differ.

    Partitions are compared by their members, so they need share no ids.

    Args:
        old: An ontology's file, a Partition, the path of a saved one or of an export, or "db:NAME".
        new: Likewise.
        ontology: The file of `new`, if that is saved: it gives the topics that a table lacks.
        **options: `language`, `encoding`, `fetch`, `columns` and `sheet`.

    Raises:
        SourceError: One of them cannot be read, or they are of different ontologies.
        DatabaseError: One is "db:NAME", and the database has no such partition.

    Examples:
        >>> parts.save("before.tsv")
        >>> ontopart.diff("before.tsv", parts)
        <Diff: no class or cluster has changed>
    """
    from ontopart.jobs import diff as job

    settings = Settings.parse(options, *IMPORT_OPTIONS)
    with _connection_for(old, new) as connection:
        return job.diff(old, new, ontology, settings, connection)


def inspect(source: Source, **options: Unpack[ImportKeywords]) -> dict[str, Any]:
    """Say how a source is read: its format, its columns' roles, its counts and a few links.

    Args:
        source: As for `partition`, or a file of annotations, terms, mappings or clusters. The
            result's `option` then names the keyword that takes it.
        **options: `language`, `encoding`, `fetch`, `columns` and `sheet`.

    Raises:
        SourceError: The source cannot be read.

    Examples:
        >>> ontopart.inspect("examples/instruments.ttl")["format"]
        'Turtle'
    """
    from ontopart.jobs import inspection

    return inspection.inspect(source, Settings.parse(options, *IMPORT_OPTIONS))


def match(source: Source, target: Source, **options: Unpack[FileMatchKeywords]) -> "Alignment":
    """Partition two ontologies, and find their classes and properties that mean the same.

    Args:
        source: As for `partition`.
        target: Likewise.
        **options: Those of `partition`, and `min_confidence`, `max_subtask`, `many`, `repair`,
            `curated`, `background`, `broad` and `model`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: A source cannot be read.

    Examples:
        >>> found = ontopart.match("examples/instruments.ttl", "examples/orchestra.owl")
        >>> [m.target_label for m in found if m.source_label == "oboe"]
        ['Oboe']
    """
    from ontopart.jobs import match as job

    settings = Settings.parse(options, *FILE_OPTIONS, MatchOptions)
    with _connection_for(settings.match.background) as connection:
        return job.match(source, target, settings, connection, write=False)


def _connection_for(*sources: object) -> "AbstractContextManager[BoltConnection | None]":
    """Connect as `connect` does, if any of the sources is in the database."""
    if not any(isinstance(source, str) and source.startswith(STORED) for source in sources):
        return nullcontext()
    from ontopart.database.connection import BoltConnection

    return BoltConnection()
