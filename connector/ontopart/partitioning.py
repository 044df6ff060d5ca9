"""Partitioning an ontology."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import flowcluster
from flowcluster.declare import check_options
from flowcluster.scores import contracted
from ontopart.class_graph import ClassGraph, class_graph
from ontopart.formats import Source, read
from ontopart.ontology import Ontology
from ontopart.options import FILE_OPTIONS, GraphOptions
from ontopart.progress import Stopwatch
from ontopart.results import Found, Partition, echoed
from ontopart.spark.session import session_for

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

# Python with NumPy, SciPy and Numba while it compiles; and an export's rows beside its objects.
_BYTES_AT_START = 300 << 20
_BYTES_PER_ENTITY = 1200
_BYTES_PER_LINK = 700


def partition(source: Source, *, spark: "SparkSession | None" = None, **options: Any) -> Partition:
    """Partition a file, an http(s) URL, standard input ("-") or an rdflib.Graph.

    Needs no database. `options` are those of the shell, in snake_case. Given a session as `spark`,
    it clusters there.
    """
    options = options if spark is None else {"engine": "spark", **options}
    check_options(options, *FILE_OPTIONS)
    watch = Stopwatch()
    with watch.stage("read"):
        ontology = read(source, options)
    with session_for(options, spark) as session:
        return partition_ontology(ontology, options, watch, session)


def partition_ontology(
    ontology: Ontology,
    options: Mapping[str, Any],
    watch: Stopwatch,
    spark: "SparkSession | None" = None,
) -> Partition:
    with watch.stage("graph"):
        graph = class_graph(ontology, GraphOptions.pick(options))
    with watch.stage("cluster"):
        if spark is None:
            found = _cluster_locally(graph, flowcluster.Options.pick(options))
        else:
            from ontopart.spark.frames import cluster_frames, frames_of

            found = cluster_frames(*frames_of(graph, spark), options)
    return Partition._of(found, options, ontology.language, watch)


def _cluster_locally(graph: ClassGraph, options: flowcluster.Options) -> Found:
    clustering = flowcluster.cluster(graph.adjacency, **options.as_dict())
    return Found(
        ids=graph.ids,
        labels=graph.labels,
        clusters=clustering.labels,
        is_attractor=clustering.is_attractor,
        edges=graph.edge_count,
        between=contracted(graph.adjacency, clustering.labels),
        iterations=clustering.iterations,
        converged=clustering.converged,
    )


def estimate(ontology: Ontology, options: Mapping[str, Any], watch: Stopwatch) -> dict[str, Any]:
    """The most memory that a process could need to partition the ontology."""
    with watch.stage("graph"):
        graph = class_graph(ontology, GraphOptions.pick(options))
    size = (
        _BYTES_AT_START
        + _BYTES_PER_ENTITY * len(ontology.entities)
        + _BYTES_PER_LINK * len(ontology.links)
        + flowcluster.estimate_memory(
            graph.adjacency, **flowcluster.Options.pick(options).as_dict()
        )
    )
    return {
        "nodes": len(graph.ids),
        "edges": graph.edge_count,
        "bytes": size,
        "requiredMemory": f"{size / 2**20:,.0f} MiB",
        "options": echoed(options, ontology.language),
        "seconds": watch.seconds,
    }
