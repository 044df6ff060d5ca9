"""The jobs that take a file. Each imports its job late, so that none pays for another's."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from ontopart.formats import Source
from ontopart.formats.tables.terms import Terms
from ontopart.jobs.partition import partition_file
from ontopart.options import FILE_OPTIONS, ExportOptions, MatchOptions, Settings
from ontopart.options.keywords import (
    FileExportKeywords,
    FileKeywords,
    FileMatchKeywords,
    RunKeywords,
)
from ontopart.partitions.partition import Partition
from ontopart.partitions.topics.views import Topics

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

    from ontopart.matching.alignment import Alignment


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
        source: A path, an http(s) URL, "-" for standard input, or an rdflib.Graph.
        name: Its name in the database, which replaces any of that name. Default: the file's stem.
        spark: A session to cluster in.
        **options: Those of `partition`, and `write_property` and `style`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read.
        DatabaseError: Neo4j cannot be reached, or has too little memory for the import.
        ServerError: The managed server cannot be started.

    Example:
        >>> ontopart.run("examples/instruments.ttl")
        <Partition of 71 classes into 8 clusters>
    """
    from ontopart.api.database import connect

    with connect() as db:
        return db.run(source, name, spark=spark, **options)


def partition(
    source: Source, *, spark: "SparkSession | None" = None, **options: Unpack[FileKeywords]
) -> Partition:
    """Cluster the classes of an ontology, or the nodes of a graph. It needs no database.

    Args:
        source: A path, an http(s) URL, "-" for standard input, or an rdflib.Graph.
        spark: A session to cluster in.
        **options: How to cluster, as the fields of `flowcluster.Options`: `method`, `inflation`,
            `balance`, `max_size` and so on. What to cluster: `relations`, `weights`, `root`,
            `prefix`, `keep_obsolete` and `seeds`. How to read: `language`, `encoding` and `fetch`.
            Where to cluster: `engine`, `master` and `partitions`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read, or holds no class.
        SparkError: Spark was asked for, and is missing or failed.

    Example:
        >>> parts = ontopart.partition("examples/instruments.ttl", inflation=2)
        >>> [(cluster.size, cluster.label) for cluster in parts.clusters[:2]]
        [(13, 'brass instrument'), (12, 'woodwind instrument')]
    """
    return partition_file(source, Settings.parse(options, *FILE_OPTIONS, spark=spark), spark)


def topics(
    source: Source,
    *,
    depth: int | None = None,
    terms: Terms | None = None,
    column: str | None = None,
    **options: Unpack[FileKeywords],
) -> Topics:
    """The table of contents of an ontology, or the themes of some of its terms.

    Args:
        source: As for `partition`.
        depth: Leave out the topics below so many levels.
        terms: Ids, labels or synonyms, or the path of a list or a table of them. One that is
            unknown, ambiguous or obsolete gives an OntopartWarning.
        column: The heading of the terms in that table. Default: the column that names most classes.
        **options: Those of `partition`.

    Raises:
        OptionError: An option is unknown or not allowed, or `terms` are given for a plain graph.
        SourceError: A file cannot be read, or the terms name no class.

    Example:
        >>> terms = ["oboe", "flute", "clarinet", "bassoon", "violin", "viola", "cello"]
        >>> print(ontopart.topics("examples/instruments.ttl", terms=terms))
        4  woodwind instrument
        3  bowed string instrument
    """
    from ontopart.jobs import topics as job

    return job.topics(source, Settings.parse(options, *FILE_OPTIONS), depth, terms, column)


def export_modules(
    source: Source, folder: str | os.PathLike[str], **options: Unpack[FileExportKeywords]
) -> Partition:
    """Partition an ontology, and write each cluster as an ontology of its own.

    Args:
        source: As for `partition`.
        folder: A new or empty folder, or an earlier export that nobody has changed.
        **options: Those of `partition`, and `format`, `border` and `ancestors`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: The source cannot be read.
        OutputError: The folder cannot be written, or the source is a plain graph.

    Example:
        >>> ontopart.export_modules("examples/instruments.ttl", "modules", max_size=40)
        <Partition of 71 classes into 2 clusters>
    """
    from ontopart.jobs.export import export

    return export(source, Path(folder), Settings.parse(options, *FILE_OPTIONS, ExportOptions))


def match(source: Source, target: Source, **options: Unpack[FileMatchKeywords]) -> "Alignment":
    """Partition two ontologies, and find their classes and properties that mean the same.

    Args:
        source: As for `partition`.
        target: Likewise.
        **options: Those of `partition`, and `min_confidence`, `max_subtask` and `many`.

    Raises:
        OptionError: An option is unknown, or its value is not allowed.
        SourceError: A source cannot be read.

    Example:
        >>> found = ontopart.match("examples/instruments.ttl", "examples/orchestra.owl")
        >>> [m.target_label for m in found if m.source_label == "oboe"]
        ['Oboe']
    """
    from ontopart.jobs import match as job

    settings = Settings.parse(options, *FILE_OPTIONS, MatchOptions)
    return job.match(source, target, settings, write=False)
