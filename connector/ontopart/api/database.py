"""The database as users see it."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

import neo4j

from flowcluster import OptionError
from ontopart.api.analyses import Analyses
from ontopart.api.questions import Questions
from ontopart.database.connection import BoltConnection
from ontopart.database.layout import records
from ontopart.database.layout.records import StoredOntology
from ontopart.database.read.questions import Node
from ontopart.formats import Source
from ontopart.jobs import run as importer
from ontopart.jobs.partition import partition_of, partition_stored
from ontopart.jobs.sources import Stored
from ontopart.model.ontology import Detail
from ontopart.model.verdicts import Predicate
from ontopart.options import (
    DATABASE_OPTIONS,
    FRAME_OPTIONS,
    IMPORT_OPTIONS,
    RUN_OPTIONS,
    AdoptOptions,
    ExportOptions,
    MatchOptions,
    PreviousOptions,
    Settings,
    WriteOptions,
    keywords,
)
from ontopart.partitions.partition import Partition
from ontopart.spark.session import session

if TYPE_CHECKING:
    from graphframes import GraphFrame
    from pyspark.sql import DataFrame, SparkSession

    from ontopart.matching.alignment import Alignment
    from ontopart.partitions.releases.diff import Diff


def connect(
    uri: str | neo4j.Driver | None = None, auth: Any = None, *, database: str | None = None
) -> "Database":
    """Connect to Neo4j.

    Args:
        uri: An address, or a driver of yours, which is never closed. Default: NEO4J_URI. Without
            that, the managed server starts when it is first needed, and stays up after.
        auth: Whatever the Neo4j driver takes, such as (user, password). Default: NEO4J_USERNAME
            and NEO4J_PASSWORD.
        database: Default: NEO4J_DATABASE, or else the server's default.

    Raises:
        DatabaseError: The server does not answer, refuses the login, or is older than 5.26.

    Examples:
        >>> with ontopart.connect() as db:
        ...     [stored.name for stored in db.ontologies()]
        ['instruments', 'orchestra']
    """
    return Database(BoltConnection(uri, auth, database))


class Database(Questions, Analyses):
    """Ontologies in Neo4j. Get one from `connect`. Each change is made whole or not at all.

    Any method raises DatabaseError if the server fails or has no ontology of the name given, and
    OptionError for an option that is unknown or has a value that is not allowed.
    """

    def __init__(self, connection: BoltConnection) -> None:
        """Wrap a connection. `connect` makes one."""
        self._connection = connection

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the driver, unless it is yours. The managed server stays up.

        Examples:
            >>> ontopart.connect().close()
        """
        self._connection.close()

    @property
    def driver(self) -> neo4j.Driver:
        """The Neo4j driver, for queries of your own."""
        return self._connection.bolt.driver

    @property
    def browser(self) -> str | None:
        """The address of Neo4j Browser, on the managed server."""
        return self._connection.browser

    def ontologies(self) -> list[StoredOntology]:
        """List the ontologies in the database, by name.

        Examples:
            >>> [(stored.name, stored.classes) for stored in db.ontologies()][0]
            ('instruments', 71)
        """
        with self._connection.reading() as tx:
            return list(map(records.stored_ontology, records.all_records(tx).values()))

    def run(
        self,
        source: Source,
        name: str | None = None,
        *,
        spark: "SparkSession | None" = None,
        **options: Unpack[keywords.RunKeywords],
    ) -> Partition:
        """Import an ontology with its partition.

        Args:
            source: A path, an http(s) URL, "-" for standard input, an rdflib.Graph or a DataFrame.
            name: Its name in the database. Default: the file's stem.
            spark: A session to cluster in.
            **options: Those of `ontopart.run`.

        Raises:
            SourceError: The source cannot be read.

        Examples:
            >>> db.run("examples/instruments.ttl", "copy", max_size=40)
            <Partition of 71 classes into 2 clusters>
        """
        settings = Settings.parse(options, *RUN_OPTIONS, spark=spark)
        name = importer.name_for(source, name)
        partition, _ = importer.run(self._connection, source, name, settings, spark)
        return partition

    def import_ontology(
        self, source: Source, name: str | None = None, **options: Unpack[keywords.ImportKeywords]
    ) -> StoredOntology:
        """Import an ontology, in place of any of that name.

        Args:
            source: A path, an http(s) URL, "-" for standard input, an rdflib.Graph or a DataFrame.
            name: Default: the file's stem.
            **options: `language`, `encoding`, `fetch`, `columns` and `sheet`.

        Raises:
            SourceError: The source cannot be read.

        Examples:
            >>> db.import_ontology("examples/instruments.ttl", "copy").classes
            71
        """
        settings = Settings.parse(options, *IMPORT_OPTIONS)
        name = importer.name_for(source, name)
        return importer.import_ontology(self._connection, source, name, settings)

    def adopt(self, name: str, **options: Unpack[keywords.AdoptKeywords]) -> StoredOntology:
        """Give a name to a graph that is in the database, which then works as an import does.

        No class or link is added, and the next partition sees what you add or delete.

        Args:
            name: A new name, or that of an earlier adoption, which is then redefined.
            **options: With none, it takes all that n10s loaded, and `prefix` or `root` take a part.
                For nodes of your own give `node_labels` and `parent_types`, and perhaps
                `relationship_types`, `id_property` and `label_property`.

        Examples:
            >>> _ = db.driver.execute_query("CREATE (:Box {name: 'a'})-[:IN]->(:Box {name: 'b'})")
            >>> db.adopt("shop", node_labels="Box", parent_types="IN").classes
            2
            >>> db.drop("shop")
        """
        from ontopart.jobs.adopt import adopt

        chosen, connection = AdoptOptions.parse(options), self._connection
        connection.index_overview()
        return adopt(connection, name, chosen, styled=bool(connection.managed))

    def partition(
        self,
        name: str | None = None,
        *,
        write: bool = True,
        spark: "SparkSession | None" = None,
        **options: Unpack[keywords.DatabaseKeywords],
    ) -> Partition:
        """Partition an ontology, and write `clusterId` and `isAttractor` to its classes.

        Args:
            name: Without one, it takes the subgraph that `node_labels`, `relationship_types` and
                `weight_property` or `query` pick, or else whatever was loaded with n10s alone.
            write: If False nothing is stored, and clusters are numbered from 0, as a file's are.
            spark: A session to cluster in.
            **options: Those above, and those of `run` but for how to read a file.

        Examples:
            >>> db.partition("instruments", root="aerophone", write=False).options["root"]
            ('aerophone',)
        """
        settings = Settings.parse(options, *DATABASE_OPTIONS, spark=spark)
        partition, _ = partition_stored(self._stored(name), settings, write=write, spark=spark)
        return partition

    def stored_partition(self, name: str) -> Partition:
        """Read the partition that an ontology's classes hold now, edits included.

        Args:
            name: The name of an ontology that has a partition.

        Examples:
            >>> db.stored_partition("instruments")
            <Partition of 71 classes into 8 clusters>
        """
        return partition_of(self._stored(name), Settings(), Detail.WHOLE).partition

    def export_modules(
        self, name: str, folder: str | os.PathLike[str], **options: Unpack[keywords.ExportKeywords]
    ) -> Partition:
        """Write each stored cluster as an ontology.

        Args:
            name: The name of an ontology that has a partition.
            folder: A new or empty folder, or an earlier export that nobody has changed.
            **options: `format`, `border`, `ancestors`, `editable`, and `previous` to keep its
                file names.

        Raises:
            OutputError: The folder cannot be written.

        Examples:
            >>> len(db.export_modules("instruments", "modules", format="rdfxml").clusters)
            8
        """
        from ontopart.jobs.export import export

        return export(
            self._stored(name),
            Path(folder),
            Settings.parse(options, ExportOptions, PreviousOptions),
        )

    def diff(
        self, old: str | os.PathLike[str] | Partition, new: str | os.PathLike[str] | Partition
    ) -> "Diff":
        """Compare two partitions, as `ontopart.diff` does.

        Args:
            old: A Partition, the path of a saved one or an export, or this database's "db:NAME".
            new: Likewise.

        Raises:
            SourceError: One of them cannot be read, or they are of different ontologies.

        Examples:
            >>> bool(db.diff(ontopart.partition("examples/instruments.ttl"), "db:instruments"))
            False
        """
        from ontopart.jobs.diff import diff

        return diff(old, new, None, Settings(), self._connection)

    def match(
        self,
        source: str,
        target: str,
        *,
        write: bool = True,
        threads: int | None = None,
        **options: Unpack[keywords.MatchKeywords],
    ) -> "Alignment":
        """Match two ontologies through their stored partitions.

        Args:
            source: The name of one.
            target: The name of the other.
            write: Whether the mappings are stored as MAPS_TO, in place of earlier ones.
            threads: Default: all cores.
            **options: `min_confidence`, `max_subtask`, `many`, `repair`, `background`, and
                `curated`, whose verdicts are stored with the mappings.

        Examples:
            >>> len(db.match("instruments", "orchestra", write=False)) > 20
            True
        """
        from ontopart.jobs.match import match

        Settings.parse(options, MatchOptions)
        settings = Settings.of({**options, "threads": threads})
        return match(self._stored(source), self._stored(target), settings, None, write=write)

    def review(
        self,
        source: str | Node,
        target: str | Node,
        accepted: bool | None,
        *,
        predicate: Predicate = "exact",
    ) -> None:
        """Give a verdict on a mapping. It takes effect at once, and binds every later `match`.

        Args:
            source: A class or property, named as for `cluster_of`.
            target: One of another ontology.
            accepted: Whether they mean the same. None withdraws an earlier verdict.
            predicate: "broad" or "narrow" to judge whether the target is that instead.

        Raises:
            DatabaseError: Either is unknown, or the names fit several pairs.

        Examples:
            >>> db.review("https://example.org/instruments#Oboe", "Oboe", True)
            >>> db.mappings("instruments", "oboe")[0].evidence
            ['curated']
        """
        from ontopart.database.write.review import review

        if not isinstance(accepted, bool | None):
            raise OptionError("accepted", f"must be True, False or None, not {accepted!r}")
        is_indexed = self._connection.has_index_of_words()
        with self._connection.writing(None) as (tx, _):
            review(tx, source, target, accepted, indexed=is_indexed, predicate=predicate)

    def graph_frame(
        self,
        name: str | None = None,
        *,
        spark: "SparkSession | None" = None,
        **options: Unpack[keywords.FrameKeywords],
    ) -> "GraphFrame":
        """Return the class graph, or a subgraph, for Spark's executors to read when it is used.

        Vertices have `id` and `label` and, if there is a stored partition, `cluster`, `attractor`
        and `topic`. Edges have `src`, `dst` and `weight`.

        Args:
            name: As for `partition`.
            spark: Default: the active session, or one that is started and left running.
            **options: Those of `partition` that choose the graph and its language.

        Raises:
            SparkError: Spark is missing or failed.

        Examples:
            >>> db.graph_frame("instruments").vertices.count()
            71
        """
        settings = Settings.parse(options, *FRAME_OPTIONS)
        spark, _ = session(spark, None)
        from ontopart.jobs import frames

        return frames.graph_frame(self._stored(name), settings, spark)

    def write_partition(
        self,
        name: str | None,
        assignments: "DataFrame",
        **options: Unpack[keywords.FrameWriteKeywords],
    ) -> Partition:
        """Store clusters that were found on Spark, under the database's own cluster ids.

        Args:
            name: As for `partition`.
            assignments: `id`, `cluster` and `attractor`, for each vertex of `graph_frame`.
            **options: Those given to `graph_frame`, and `write_property` and `style`.

        Raises:
            DatabaseError: The frame lacks a class, or a cluster has not just one attractor.

        Examples:
            >>> found = flowcluster.spark.cluster(db.graph_frame("instruments"))
            >>> db.write_partition("instruments", found.assignments)
            <Partition of 71 classes into 8 clusters>
        """
        settings = Settings.parse(options, *FRAME_OPTIONS, WriteOptions)
        from ontopart.jobs import frames

        return frames.write_assignments(self._stored(name), settings, assignments)

    def drop(self, name: str) -> None:
        """Remove an ontology and its partition. What others state, or was adopted, stays.

        Args:
            name: The name of an ontology.

        Examples:
            >>> db.drop(db.import_ontology("examples/orchestra.owl", "copy").name)
        """
        importer.drop(self._connection, name)

    def _stored(self, name: str | None) -> Stored:
        return Stored(self._connection, name)
