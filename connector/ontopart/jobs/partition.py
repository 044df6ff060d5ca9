"""The two ways to a partition: take that of a source, or cluster the database's graph anew."""

from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from ontopart._util.columns import release_memory
from ontopart._util.progress import Stopwatch
from ontopart.database.layout.nodes import Nodes
from ontopart.database.read import snapshots, stored_partitions, subgraphs
from ontopart.database.write import write_back
from ontopart.formats import Source, read_with_originals
from ontopart.formats.originals import Originals
from ontopart.jobs.clustering import pose_problem, solve
from ontopart.jobs.previous import inherit_settings, starting_point
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED, Settings
from ontopart.partitions.partition import Partition
from ontopart.spark.session import session_for

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


class Partitioned(NamedTuple):
    """An ontology and its partition."""

    ontology: Ontology
    partition: Partition
    originals: Originals | None = None
    """A file's own statements, if the detail was AXIOMS."""
    previous: Snapshot | None = None
    nodes: Nodes | None = None
    """The node of each entity, if the source is in the database."""


def partition_of(
    source: Source | Stored,
    settings: Settings,
    detail: Detail,
    *,
    watch: Stopwatch | None = None,
    connection: Connection | None = None,
    spark: "SparkSession | None" = None,
    keep_ontology: bool = True,
    needs_edges: bool = True,
    previous: Snapshot | None = None,
) -> Partitioned:
    """Read and cluster a file, or read a stored ontology with its partition as it stands.

    Args:
        source: A file, a URL, a graph, or an ontology in the database.
        settings: How to read and cluster a file.
        detail: How much of the ontology the caller needs.
        watch: Times the stages, if the caller has others.
        connection: Leads to a previous partition that is in the database.
        spark: A session to cluster in.
        keep_ontology: If False, a file's ontology is let go before clustering, which needs as much
            room again, and an empty one is returned.
        needs_edges: Whether a file with no edge deserves a warning.
        previous: The previous partition, if the caller has read it and taken over its options.
    """
    watch = watch or Stopwatch()
    if isinstance(source, Stored):
        with source.connection.reading() as tx:
            exported, partition = stored_partitions.read(tx, source.name or "", detail, watch)
        return Partitioned(exported.ontology, partition, nodes=exported.nodes)
    if not previous:
        previous, settings = starting_point(settings, connection, watch)
    # A class or a relation that an option names may be named by a synonym.
    has_names = settings.names_classes or settings.graph.relations or settings.graph.weights
    if has_names and detail == Detail.OUTLINE:
        detail = Detail.WHOLE
    with session_for(settings, spark) as session:
        with watch.stage("read"):
            ontology, originals = read_with_originals(source, settings, detail)
        problem = pose_problem(ontology, settings, watch, previous, needs_edges=needs_edges)
        if not keep_ontology:
            ontology = Ontology.of([])
            release_memory()
        partition = solve(problem, settings, watch, session)
    return Partitioned(
        ontology, partition, originals if detail == Detail.AXIOMS else None, previous
    )


def partition_stored(
    source: Stored, settings: Settings, *, write: bool, spark: "SparkSession | None" = None
) -> tuple[Partition, Nodes | None]:
    """Cluster a graph in the database anew, and perhaps write the result back.

    Returns:
        The partition, and the nodes that it came from unless Spark read those and nothing was
        written.
    """
    watch, connection, previous = Stopwatch(), source.connection, None
    # Its own partition is read with its graph, and under the same lock.
    follows_itself = bool(source.name) and settings.start.previous == f"{STORED}{source.name}"
    if not follows_itself:
        previous, settings = starting_point(settings, connection, watch)
    with session_for(settings, spark) as session, ExitStack() as transaction:
        if write:
            # The lock keeps any import from changing the graph meanwhile.
            tx, store = transaction.enter_context(connection.writing(source.name))
        else:
            tx, store = transaction.enter_context(connection.reading()), {}
        record = subgraphs.record_for(tx, source.name, settings.selection)
        if session and not (
            settings.start.previous or settings.modules.in_use or settings.steers_topics
        ):
            from ontopart.jobs import frames

            rows = frames.read_rows(tx, connection, record, settings, session)
            partition = frames.partition_rows(rows, record, settings, watch)
            exported = frames.nodes_of(tx, record, partition, watch) if write else None
        else:
            with watch.stage("read"):
                if follows_itself:
                    settings = settings.inherit(snapshots.recorded_options(record))
                exported = subgraphs.export_graph(tx, record, settings, Detail.OUTLINE)
                if follows_itself:
                    previous = snapshots.of_export(tx, record, exported)
                    settings = inherit_settings(previous, settings)
            problem = pose_problem(exported.ontology, settings, watch, previous)
            partition = solve(problem, settings, watch, session)
        subgraphs.warn_of_strays(tx, record)
        if write and exported:
            with watch.stage("write"):
                destination = write_back.Destination(tx, store, record, connection.capacity())
                partition, _ = write_back.write(destination, settings.write, partition, exported)
                transaction.close()
        else:
            subgraphs.require_unchanged(tx, record)
    return partition, exported.nodes if exported else None
