"""From an ontology to its partition, wherever the ontology came from."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import flowcluster
from ontopart._util.progress import Stopwatch
from ontopart.errors import warn
from ontopart.jobs.steering import resolve_steering
from ontopart.model.class_graph import ClassGraph, build_class_graph, class_numbers
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import GraphOptions, ModuleOptions, Settings, TopicOptions
from ontopart.partitions.partition import Partition, label_clusters
from ontopart.partitions.releases.snapshots import require_related
from ontopart.partitions.topics.tree import steering_of

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

# In an ontology of at least so many classes, a cluster with over this share is worth a warning.
_LARGE_ONTOLOGY, _GIANT_SHARE = 1000, 1 / 4


class Problem(NamedTuple):
    """All that clustering needs of an ontology, which can then be let go."""

    graph: ClassGraph
    seeds: list[int] | None
    language: str
    previous: Snapshot | None
    topics: TopicOptions
    """The options on topics, with an id for each class."""


def pose_problem(
    ontology: Ontology,
    settings: Settings,
    watch: Stopwatch,
    previous: Snapshot | None,
    *,
    needs_edges: bool = True,
) -> Problem:
    """Build the class graph, find the seeds in it, and check that `previous` is of it."""
    with watch.stage("graph"):
        graph = build_class_graph(ontology, settings.graph)
    if needs_edges and not graph.edge_count and len(graph.ids) > 1:
        warn(_explain_lack_of_edges(ontology, len(graph.ids), settings))
    seeds = class_numbers(ontology, graph, settings.seeds.seeds, "seeds")
    if previous:
        require_related(previous, graph.ids, ontology.source)
    return Problem(
        graph, seeds, ontology.language, previous, resolve_steering(ontology, graph, settings)
    )


def solve(
    problem: Problem, settings: Settings, watch: Stopwatch, spark: "SparkSession | None"
) -> Partition:
    """Cluster a problem's graph, and name the clusters or carry its previous ones on."""
    settings = replace(settings, topics=problem.topics)
    graph, options = problem.graph, settings.to_record(problem.language)
    with watch.stage("cluster"):
        clustering = _cluster(problem, settings, spark)
        if problem.previous:
            from ontopart.partitions.releases.carrying import update_partition

            partition = update_partition(problem.previous, graph, clustering, options, watch)
        else:
            if problem.seeds:
                graph, clustering = _drop_unreached(graph, clustering)
            partition = label_clusters(graph, clustering, options, watch)
    _warn_of_small_modules(partition, settings.modules.min_size)
    if not (problem.seeds or problem.previous):
        warn_of_a_giant(partition)
    return partition


def _cluster(
    problem: Problem, settings: Settings, spark: "SparkSession | None"
) -> "flowcluster.Clustering":
    graph, wanted, modules = problem.graph, settings.method, settings.modules
    if modules.by == "topic":
        # The modules are made below, from the topics of plain clusters.
        method = replace(wanted, max_size=None, clusters=None)
        settings = replace(settings, method=method, modules=ModuleOptions())
    if problem.seeds and modules.in_use:
        raise flowcluster.OptionError("seeds", "cannot go with a size or number of modules")
    if spark:
        from ontopart.spark.frames import cluster_classes

        found = cluster_classes(graph, settings, spark)
    else:
        from flowcluster.methods import run_method

        found = run_method(
            graph.adjacency, settings.method, damped=graph.damping.adjacency, seeds=problem.seeds
        )
    if modules.by == "topic":
        from flowcluster.hierarchy.modules import modules_by_topic

        steering = steering_of(graph, problem.topics)
        found = modules_by_topic(graph.undirected(), graph.hierarchy, found, wanted, steering)
    if modules.min_size:
        from flowcluster.sizing.folding import fold_small_modules

        found = fold_small_modules(graph.undirected(), found, modules.min_size)
    return found


def _explain_lack_of_edges(ontology: Ontology, classes: int, settings: Settings) -> str:
    problem = f"{ontology.source}: no edge joins its {classes:,} classes, so each stands alone."
    if ontology.links.size and (options := settings.given_in(GraphOptions)):
        return f"{problem} It has {ontology.links.size:,} links. See {', '.join(options)}."
    kinds = Counter(link.kind for link in ontology.link_rows())
    held = [f"{kind} links ({count:,})" for kind, count in kinds.items()] + [ontology.contents]
    return f"{problem} It holds {', '.join(filter(None, held)) or 'no link'}."


def _warn_of_small_modules(partition: Partition, least: int | None) -> None:
    sizes = partition.clustering.sizes
    if least and sizes.size > 1 and (count := int(np.sum(sizes < least))):
        warn(f"modules that stay under {least:,} classes, since no other has room: {count:,}.")


def warn_of_a_giant(partition: Partition) -> None:
    """Warn if the flow has put much of a large ontology into one cluster that no class explains."""
    clustering, hierarchy = partition.clustering, partition.class_graph.hierarchy
    largest = int(clustering.sizes.max())
    is_giant = len(partition) >= _LARGE_ONTOLOGY and largest > _GIANT_SHARE * len(partition)
    if not (is_giant and hierarchy.nnz) or clustering.options.wants_modules:
        return
    # A class and its children are one cluster whatever the options.
    if largest > 2 * np.bincount(hierarchy.indices).max():
        hub = partition.class_graph.labels[clustering.attractors[clustering.sizes.argmax()]].as_py()
        warn(
            f"one cluster holds {largest / len(partition):.0%} of the classes, around {hub!r}. "
            "Leave out the relations that lead there, or raise the inflation."
        )


def _drop_unreached(
    graph: ClassGraph, clustering: "flowcluster.Clustering"
) -> tuple[ClassGraph, "flowcluster.Clustering"]:
    """Leave out the classes that BorderFlow did not reach from its seeds."""
    kept = clustering.labels >= 0
    numbers = np.cumsum(kept) - 1
    return graph.only(kept), replace(
        clustering,
        labels=clustering.labels[kept],
        attractors=numbers[clustering.attractors],
        overlapping=tuple(numbers[cluster] for cluster in clustering.overlapping),
    )
