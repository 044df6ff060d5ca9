"""Partitioning a file or what is in the database, on this machine or on Spark."""

from collections import Counter
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import flowcluster
from ontopart._util.columns import release_memory
from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.nodes import Nodes
from ontopart.database.read import snapshots, stored_partitions, subgraphs
from ontopart.database.write import write_back
from ontopart.errors import warn
from ontopart.formats import Source, read, read_with_originals
from ontopart.formats.originals import Originals
from ontopart.jobs.previous import following, starting_point
from ontopart.jobs.sources import Connection, Stored
from ontopart.model.class_graph import ClassGraph, class_graph, class_numbers
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED, GraphOptions, ModuleOptions, Settings
from ontopart.partitions.partition import Partition, labelled
from ontopart.partitions.releases.snapshots import require_related
from ontopart.spark.session import session_for

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


class Partitioned(NamedTuple):
    """An ontology and its partition."""

    ontology: Ontology
    partition: Partition
    originals: Originals | None = None
    """Of a file, if they were asked for."""
    nodes: Nodes | None = None
    """In the database."""
    previous: Snapshot | None = None


def partition_file(
    source: Source,
    settings: Settings,
    spark: "SparkSession | None" = None,
    connection: Connection | None = None,
    *,
    whole: bool = False,
) -> Partition:
    """The `connection` is for a previous partition that is in the database.

    `whole` reads every text, so that the caller can go on to ask for a class by a synonym.
    """
    watch = Stopwatch()
    previous, settings = starting_point(settings, connection, watch)
    with session_for(settings, spark) as session:
        with watch.stage("read"):
            ontology = read(source, settings, "whole" if whole else _detail(settings))
        problem = _Problem.of(ontology, settings, watch, previous)
        # Clustering needs as much room again as a large ontology takes.
        del ontology
        release_memory()
        return problem.solve(settings, watch, session)


def read_and_partition(
    source: Source,
    settings: Settings,
    watch: Stopwatch,
    detail: Detail | None,
    spark: "SparkSession | None" = None,
    connection: Connection | None = None,
    *,
    needs_edges: bool = True,
) -> Partitioned:
    """With no `detail`, even the file's own statements are kept."""
    previous, settings = starting_point(settings, connection, watch)
    with session_for(settings, spark) as session:
        with watch.stage("read"):
            if detail:
                ontology, originals = read(source, settings, detail), None
            else:
                ontology, originals = read_with_originals(source, settings)
        problem = _Problem.of(ontology, settings, watch, previous, needs_edges=needs_edges)
        partition = problem.solve(settings, watch, session)
        return Partitioned(ontology, partition, originals, previous=previous)


def partition_stored(
    source: Stored, settings: Settings, *, write: bool, spark: "SparkSession | None" = None
) -> tuple[Partition, Nodes | None]:
    """With the nodes that it came from, unless Spark read those and nothing was written."""
    watch, connection, previous = Stopwatch(), source.connection, None
    # Its own partition is read with its graph, and under the same lock.
    is_own = bool(source.name) and settings.start.previous == f"{STORED}{source.name}"
    if not is_own:
        previous, settings = starting_point(settings, connection, watch)
    with session_for(settings, spark) as session, ExitStack() as transaction:
        if write:
            # The lock keeps any import from changing the graph meanwhile.
            tx, store = transaction.enter_context(connection.writing(source.name))
        else:
            tx, store = transaction.enter_context(connection.reading()), {}
        record = subgraphs.record_for(tx, source.name, settings.selection)
        if session and not (settings.start.previous or settings.modules.in_use):
            from ontopart.jobs import frames

            partition = frames.partition(tx, connection, record, settings, watch, session)
            exported = frames.nodes_of(tx, record, partition, watch) if write else None
        else:
            with watch.stage("read"):
                if is_own:
                    settings = settings.inheriting(snapshots.recorded_options(record))
                exported = subgraphs.export_graph(tx, record, settings, "outline")
                if is_own:
                    previous = snapshots.of_export(tx, record, exported)
                    settings = following(previous, settings)
            problem = _Problem.of(exported.ontology, settings, watch, previous)
            partition = problem.solve(settings, watch, session)
        if write and exported:
            with watch.stage("write"):
                job = (tx, store, record, settings.write, partition, exported)
                partition, _ = write_back.write(*job, capacity=connection.capacity())
                transaction.close()
        else:
            subgraphs.require_unchanged(tx, record)
    return partition, exported.nodes if exported else None


def current_partition(
    source: Source | Stored, settings: Settings, watch: Stopwatch, *, whole: bool
) -> Partitioned:
    """A file's partition, made now, or the stored one as it stands.

    `whole` keeps every text, for matching, which can do without edges.
    """
    if not isinstance(source, Stored):
        return read_and_partition(
            source, settings, watch, None if whole else _detail(settings), needs_edges=not whole
        )
    with source.connection.reading() as tx:
        return read_stored(tx, source.name or "", watch, "whole" if whole else "outline")


def read_stored(tx: Transaction, name: str, watch: Stopwatch, detail: Detail) -> Partitioned:
    exported, partition = stored_partitions.read(tx, name, detail, watch)
    return Partitioned(exported.ontology, partition, nodes=exported.nodes)


def _detail(settings: Settings) -> Detail:
    # A relation, too, may be named by a synonym.
    is_named = settings.names_classes or settings.graph.relations or settings.graph.weights
    return "whole" if is_named else "outline"


class _Problem(NamedTuple):
    """All that clustering needs of an ontology."""

    graph: ClassGraph
    seeds: list[int] | None
    language: str
    previous: Snapshot | None

    @classmethod
    def of(
        cls,
        ontology: Ontology,
        settings: Settings,
        watch: Stopwatch,
        previous: Snapshot | None,
        *,
        needs_edges: bool = True,
    ) -> "_Problem":
        with watch.stage("graph"):
            graph = class_graph(ontology, settings.graph)
        if needs_edges and not graph.edge_count and len(graph.ids) > 1:
            warn(_no_edges(ontology, len(graph.ids), settings))
        seeds = class_numbers(ontology, graph, settings.seeds.seeds, "seeds")
        if previous:
            require_related(previous, graph.ids, ontology.source)
        return cls(graph, seeds, ontology.language, previous)

    def solve(
        self, settings: Settings, watch: Stopwatch, spark: "SparkSession | None"
    ) -> Partition:
        graph, least = self.graph, settings.modules.min_size
        with watch.stage("cluster"):
            clustering = self._clustering(settings, spark)
            if self.previous:
                from ontopart.partitions.releases.carrying import carried_on

                echoed = settings.echoed(self.language)
                partition = carried_on(self.previous, graph, clustering, echoed, watch)
                return _with_scraps_told(partition, least)
            if self.seeds:
                graph, clustering = _reached(graph, clustering)
            partition = labelled(graph, clustering, settings.echoed(self.language), watch)
            return _with_scraps_told(partition, least)

    def _clustering(
        self, settings: Settings, spark: "SparkSession | None"
    ) -> "flowcluster.Clustering":
        graph, wanted, modules = self.graph, settings.method, settings.modules
        if modules.by == "topic":
            settings = replace(
                settings,
                method=replace(wanted, max_size=None, clusters=None),
                modules=ModuleOptions(),
            )
        if self.seeds and modules.in_use:
            raise flowcluster.OptionError("seeds", "cannot go with a size or number of modules")
        if spark:
            from ontopart.spark.frames import cluster_classes

            found = cluster_classes(graph, settings, spark)
        else:
            found = flowcluster.cluster(
                graph.adjacency, seeds=self.seeds, **settings.method.as_dict()
            )
        if modules.by == "topic":
            from flowcluster.hierarchy.modules import modules_by_topic

            found = modules_by_topic(graph.undirected(), graph.hierarchy, found, wanted)
        if modules.min_size:
            from flowcluster.sizing.folding import fold_small_modules

            found = fold_small_modules(graph.undirected(), found, modules.min_size)
        return found


def _no_edges(ontology: Ontology, count: int, settings: Settings) -> str:
    problem = f"{ontology.source}: no edge joins its {count:,} classes, so each stands alone."
    if ontology.links.size and (options := settings.given_in(GraphOptions)):
        return f"{problem} It has {ontology.links.size:,} links. See {', '.join(options)}."
    kinds = Counter(link.kind for link in ontology.link_rows())
    held = [f"{kind} links ({n:,})" for kind, n in kinds.items()] + [ontology.contents]
    return f"{problem} It holds {', '.join(filter(None, held)) or 'no link'}."


def _with_scraps_told(partition: Partition, least: int | None) -> Partition:
    sizes = partition.clustering.sizes
    if least and sizes.size > 1 and (count := int(np.sum(sizes < least))):
        warn(f"modules that stay under {least:,} classes, since no other has room: {count:,}.")
    return partition


def _reached(
    graph: ClassGraph, clustering: "flowcluster.Clustering"
) -> tuple[ClassGraph, "flowcluster.Clustering"]:
    """Without the classes that BorderFlow did not reach from its seeds."""
    kept = clustering.labels >= 0
    numbers = np.cumsum(kept) - 1
    return graph.only(kept), replace(
        clustering,
        labels=clustering.labels[kept],
        attractors=numbers[clustering.attractors],
        overlapping=tuple(numbers[cluster] for cluster in clustering.overlapping),
    )
