"""From an ontology to its partition, wherever the ontology came from."""

from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

import flowcluster
from ontopart._util.progress import Stopwatch
from ontopart.errors import warn
from ontopart.model.class_graph import ClassGraph, build_class_graph, class_numbers
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.options import GraphOptions, ModuleOptions, Settings
from ontopart.partitions.partition import Partition, label_clusters
from ontopart.partitions.releases.snapshots import require_related

if TYPE_CHECKING:
    from pyspark.sql import SparkSession


class Problem(NamedTuple):
    """All that clustering needs of an ontology, which can then be let go."""

    graph: ClassGraph
    seeds: list[int] | None
    language: str
    previous: Snapshot | None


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
    return Problem(graph, seeds, ontology.language, previous)


def solve(
    problem: Problem, settings: Settings, watch: Stopwatch, spark: "SparkSession | None"
) -> Partition:
    """Cluster a problem's graph, and name the clusters or carry its previous ones on."""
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
        found = flowcluster.cluster(
            graph.adjacency, seeds=problem.seeds, **settings.method.as_dict()
        )
    if modules.by == "topic":
        from flowcluster.hierarchy.modules import modules_by_topic

        found = modules_by_topic(graph.undirected(), graph.hierarchy, found, wanted)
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
