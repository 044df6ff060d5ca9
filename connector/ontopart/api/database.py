"""The database as users see it."""

import os
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import neo4j

import flowcluster
from flowcluster import OptionError
from flowcluster.declare import check_options
from ontopart import modules
from ontopart._util.progress import Stopwatch
from ontopart.database import partitions
from ontopart.database.client.bolt import Bolt, Login
from ontopart.database.client.transaction import Transaction, escaped
from ontopart.database.ingest import importing
from ontopart.database.layout import records, schema
from ontopart.database.layout.assignments import own_keys
from ontopart.database.layout.names import CLASS, Names
from ontopart.database.layout.records import Record, StoredOntology
from ontopart.database.read import stored_partitions
from ontopart.database.read.answers import (
    BorderClass,
    Counterpart,
    Neighbour,
    SearchHit,
    StoredCluster,
    StoredMapping,
)
from ontopart.database.read.export import Detail, Export
from ontopart.formats import Source, default_name, read
from ontopart.jobs.partition import partition_ontology
from ontopart.options import (
    DATABASE_OPTIONS,
    FRAME_OPTIONS,
    IMPORT_OPTIONS,
    ExportOptions,
    MatchOptions,
    WriteOptions,
)
from ontopart.partitions.partition import Member, Partition
from ontopart.server.managed import USER, ManagedServer
from ontopart.spark.session import explained, session, session_for

if TYPE_CHECKING:
    from graphframes import GraphFrame
    from pyspark.sql import DataFrame, SparkSession

    from ontopart.matching.alignment import Alignment


def connect(
    uri: str | neo4j.Driver | None = None, auth: Any = None, *, database: str | None = None
) -> "Database":
    """Connect to Neo4j: at `uri`, through a driver of yours, or at NEO4J_URI.

    With none of those, the managed server starts when it is first needed, and stays up after.
    `auth` is whatever the Neo4j driver takes, such as (user, password). It and `database` default
    to NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE. A driver of yours is never closed.
    """
    if isinstance(uri, neo4j.Driver):
        return Database(Bolt(uri, database, "Neo4j"), owns_driver=False)
    if not (uri := uri or os.environ.get("NEO4J_URI")):
        if auth is not None or database is not None:
            raise OptionError("uri", "is needed with auth or database")
        return Database(None, owns_driver=True)
    if auth is None and (password := os.environ.get("NEO4J_PASSWORD")):
        auth = (os.environ.get("NEO4J_USERNAME") or USER, password)
    database = database or os.environ.get("NEO4J_DATABASE") or None
    return Database(Bolt.open(Login(uri, auth, database)), owns_driver=True)


class Database:
    """Ontologies in Neo4j. Get one from `connect`. Each change is made whole or not at all."""

    def __init__(self, bolt: Bolt | None, *, owns_driver: bool) -> None:
        self._opened = bolt
        self._owns_driver = owns_driver
        self._managed = ManagedServer() if bolt is None else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._opened and self._owns_driver:
            self._opened.driver.close()

    @property
    def driver(self) -> neo4j.Driver:
        """For queries of your own."""
        return self._bolt.driver

    @property
    def browser(self) -> str | None:
        """The address of Neo4j Browser, on the managed server."""
        return self._managed.start().browser if self._managed else None

    def ontologies(self) -> list[StoredOntology]:
        """By name."""
        with self._bolt.transaction(writes=False) as tx:
            return list(map(StoredOntology._from_record, records.all_records(tx).values()))

    def import_ontology(
        self, source: Source, name: str | None = None, **options: Any
    ) -> StoredOntology:
        """Import a file, URL or rdflib.Graph, in place of any ontology of that name.

        `name` defaults to the file's stem. The options are `language`, `encoding` and `fetch`.
        """
        check_options(options, *IMPORT_OPTIONS)
        with self._importing(source, name, options, Stopwatch()) as (_, record):
            return StoredOntology._from_record(record)

    def partition(
        self,
        name: str | None = None,
        *,
        write: bool = True,
        spark: "SparkSession | None" = None,
        **options: Any,
    ) -> Partition:
        """Partition an imported ontology, and write `clusterId` and `isAttractor` to its classes.

        With no name it takes the subgraph that `node_labels`, `relationship_types` or `query` pick,
        or else whatever was loaded with n10s alone.

        `options` are those of the shell, in snake_case. With write=False nothing is stored, and the
        clusters are numbered from 0, as a file's are. With a session as `spark`, it runs there.
        """
        options = options if spark is None else {"engine": "spark", **options}
        check_options(options, *DATABASE_OPTIONS)
        return self._partition(name, options, Stopwatch(), write=write, spark=spark)

    def stored_partition(self, name: str) -> Partition:
        """The partition that the classes hold now, edits included."""
        return self._stored(name, "outline", Stopwatch())[1]

    def export_modules(
        self, name: str, folder: str | os.PathLike[str], **options: Any
    ) -> Partition:
        """Write each stored cluster as an ontology. Takes `format`, `border` and `ancestors`."""
        check_options(options, ExportOptions)
        modules.check_folder(Path(folder))
        exported, partition = self._stored(name, "whole", watch := Stopwatch())
        with watch.stage("write"):
            modules.write(Path(folder), exported.ontology, None, partition._found, options)
        return partition

    def match(
        self,
        source: str,
        target: str,
        *,
        write: bool = True,
        threads: int | None = None,
        **options: Any,
    ) -> "Alignment":
        """Match two ontologies through their stored partitions, and store the mappings.

        The options are `min_confidence`, `max_subtask` and `many`.
        """
        check_options(options, MatchOptions)
        options["threads"] = flowcluster.Options(threads=threads).threads
        from ontopart.database.write import mappings

        if not write:
            with self._bolt.transaction(writes=False) as tx:
                return mappings.match(tx, (source, target), options, write=False)
        with self._writing(source) as (tx, _):
            return mappings.match(tx, (source, target), options, write=True)

    def graph_frame(
        self, name: str | None = None, *, spark: "SparkSession | None" = None, **options: Any
    ) -> "GraphFrame":
        """The class graph, or a subgraph, for Spark's executors to read whenever it is used.

        Vertices have `id` and `label`, and edges `src`, `dst` and `weight`. With no session given
        or active, one is started on this machine and left running.
        """
        check_options(options, *FRAME_OPTIONS)
        spark, _ = session(spark, None)
        from graphframes import GraphFrame

        from ontopart.database.read import distributed

        with self._bolt.transaction(writes=False) as tx, explained():
            record = partitions.record_for(tx, name, options)
            rows = distributed.graph_rows(tx, self._login, record, options, spark)
            return GraphFrame(*distributed.split(rows))

    def write_partition(
        self, name: str | None, assignments: "DataFrame", **options: Any
    ) -> Partition:
        """Store a DataFrame of id, cluster and attractor, under the database's own cluster ids.

        It must cover the graph that `graph_frame` gives for the same name and options.
        """
        check_options(options, *FRAME_OPTIONS, WriteOptions)
        from ontopart.database.spark_partitions import partition_on_spark

        with self._writing(name) as (tx, store), explained():
            job = (self._login, name, options, Stopwatch(), assignments.sparkSession)
            return partition_on_spark(tx, store, *job, assignments)

    def drop(self, name: str) -> None:
        """Remove an ontology and its partition. What other ontologies also state stays."""
        with self._writing(name) as (tx, store), Stopwatch().stage("drop"):
            importing.drop_ontology(tx, store, name)

    def clusters(self, name: str) -> list[StoredCluster]:
        """The stored clusters, largest first. This and the calls below see edits made in Cypher."""
        return [StoredCluster(*row) for row in self._ask("clusters", name)]

    def members(self, name: str, cluster: int) -> list[Member]:
        """A cluster's classes, its attractor first."""
        return [Member(*row) for row in self._ask("members", name, clusterId=cluster)]

    def neighbours(self, name: str, cluster: int) -> list[Neighbour]:
        """The clusters that a cluster has edges to, most strongly tied first."""
        return [Neighbour(*row) for row in self._ask("neighbours", name, clusterId=cluster)]

    def border(self, name: str, cluster: int) -> list[BorderClass]:
        """A cluster's classes that have an edge to another cluster."""
        return [BorderClass(*row) for row in self._ask("border", name, clusterId=cluster)]

    def search(self, name: str, text: str, limit: int = 25) -> list[SearchHit]:
        """The classes with a label or synonym that holds the text, in any case; nearest first."""
        return [SearchHit(*row) for row in self._ask("search", name, text=text, limit=limit)]

    def cluster_of(self, name: str, id: str) -> int | None:
        """The cluster of an IRI, or of a plain graph's node."""
        return next((row[0] for row in self._ask("cluster_of", name, id=id)), None)

    def mappings(self, name: str, id: str) -> list[StoredMapping]:
        """What a class or property maps to in any other ontology, surest first."""
        return [StoredMapping(*row) for row in self._ask("mappings", name, id=id)]

    def counterparts(self, name: str, cluster: int) -> list[Counterpart]:
        """The clusters of other ontologies that a cluster's classes map into."""
        return [Counterpart(*row) for row in self._ask("counterparts", name, clusterId=cluster)]

    def _stored(self, name: str, detail: Detail, watch: Stopwatch) -> tuple[Export, Partition]:
        with self._bolt.transaction(writes=False) as tx:
            return stored_partitions.read(tx, name, detail, watch)

    def _ask(self, question: str, name: str, **parameters: Any) -> list[list[Any]]:
        with self._bolt.transaction(writes=False) as tx:
            records.record_of(tx, name)
            rows = tx.run(f"explore/{question}", ontology=name, **parameters)
        return [[value for key, value in row.items() if key != "node"] for row in rows]

    @property
    def _bolt(self) -> Bolt:
        if self._opened is None:
            assert self._managed
            address = self._managed.start()
            self._opened = Bolt.open(Login(address.uri, (USER, address.password), None))
            self._opened.advice = self._managed.advice
        return self._opened

    def _writing(self, name: str | None) -> AbstractContextManager[tuple[Transaction, Record]]:
        if name is None:
            schema.ensure(self._bolt, schema.STORE_IS_SINGLE)
        else:
            # Looking first keeps a mistyped name from writing to a database that we never used.
            records.record_of(self._bolt, records.check_name(name))
        return importing.writing(self._bolt)

    @contextmanager
    def _importing(
        self, source: Source, name: str | None, options: Mapping[str, Any], watch: Stopwatch
    ) -> Iterator[tuple[Transaction, Record]]:
        if name is None and not (name := default_name(source)):
            raise OptionError("name", "is needed for a source that has no file name")
        records.check_name(name)
        with watch.stage("read"):
            ontology = read(source, options)
        with watch.stage("connect"):
            job = importing.importing(self._bolt, name, ontology, styled=bool(self._managed))
        with ExitStack() as transaction:
            with watch.stage("import"):
                imported = transaction.enter_context(job)
            del ontology
            yield imported
            with watch.stage("write"):
                transaction.close()

    def _run(
        self, source: Source, name: str | None, options: Mapping[str, Any]
    ) -> tuple[str, Partition]:
        """In one transaction, so that no reader sees a new class without its cluster."""
        watch = Stopwatch()
        with session_for(options, None) as spark:
            with self._importing(source, name, options, watch) as (tx, record):
                stored_name = record["name"]
                if not spark:
                    job = (tx, records.read_store(tx), stored_name, options, watch)
                    return stored_name, partitions.partition_and_write(*job)
            # Executors can read only what has been committed.
            partition = self._partition(stored_name, options, watch, write=True, spark=spark)
            return stored_name, partition

    def _partition(
        self,
        name: str | None,
        options: Mapping[str, Any],
        watch: Stopwatch,
        *,
        write: bool,
        spark: "SparkSession | None" = None,
    ) -> Partition:
        with session_for(options, spark) as spark, ExitStack() as transaction:
            if write:
                tx, store = transaction.enter_context(self._writing(name))
            else:
                tx, store = transaction.enter_context(self._bolt.transaction(writes=False)), None
            if spark:
                from ontopart.database.spark_partitions import partition_on_spark

                partition = partition_on_spark(tx, store, self._login, name, options, watch, spark)
            elif store:
                partition = partitions.partition_and_write(tx, store, name, options, watch)
            else:
                exported = partitions.export_unlocked(tx, name, options, watch)
                partition = partition_ontology(exported.ontology, options, watch)
            with watch.stage("write" if write else "read"):
                transaction.close()
        return partition

    @property
    def _login(self) -> Login:
        if self._bolt.login is None:
            raise OptionError("spark", "needs connect(uri, auth): executors cannot share a driver")
        return self._bolt.login

    def _query_for_cluster(self, name: str, cluster: int) -> str:
        """Cypher to paste into Browser, in this database's names."""
        names = Names.from_store(records.read_store(self._bolt))
        label, texts = (
            escaped(names[CLASS]),
            f"c.{escaped(names['name'])}, c.{escaped(names['label'])}",
        )
        if not self._bolt.run("partitions/uses_own_keys", ontology=name, clusterId=cluster):
            return f"MATCH (c:{label} {{clusterId: {cluster}}}) RETURN {texts}, c.isAttractor;"
        own_id, own_flag, _ = map(escaped, own_keys(name))
        return (
            f"MATCH (c:{label}) WHERE coalesce(c.{own_id}, c.clusterId) = {cluster} "
            f"RETURN {texts}, coalesce(c.{own_flag}, c.isAttractor) AS isAttractor;"
        )
