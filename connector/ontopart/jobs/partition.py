"""Partitioning an ontology."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

import flowcluster
from flowcluster.declare import check_options
from ontopart._util.progress import Stopwatch
from ontopart.formats import Source, read, read_with_originals
from ontopart.model.class_graph import ClassGraph, class_graph, class_named
from ontopart.model.ontology import Ontology
from ontopart.options import FILE_OPTIONS, ExportOptions, GraphOptions, SeedOptions
from ontopart.partitions.found import Found
from ontopart.partitions.partition import Partition, echoed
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
    with session_for(options, spark) as session:
        with watch.stage("read"):
            ontology = read(source, options)
        job = _Job.of(ontology, options, watch)
        del ontology  # Its texts take more room than the clustering will.
        return job.run(options, watch, session)


def export_modules(source: Source, folder: str | os.PathLike[str], **options: Any) -> Partition:
    """Partition a source, and write each cluster as an ontology in a folder.

    Takes the options of `partition`, and `format`, `border` and `ancestors`.
    """
    from ontopart import modules

    check_options(options, *FILE_OPTIONS, ExportOptions)
    modules.check_folder(Path(folder))
    watch = Stopwatch()
    with session_for(options, None) as session:
        with watch.stage("read"):
            ontology, originals = read_with_originals(source, options)
        result = partition_ontology(ontology, options, watch, session)
    with watch.stage("write"):
        modules.write(Path(folder), ontology, originals, result._found, options)
    return result


def partition_ontology(
    ontology: Ontology,
    options: Mapping[str, Any],
    watch: Stopwatch,
    spark: "SparkSession | None" = None,
) -> Partition:
    return _Job.of(ontology, options, watch).run(options, watch, spark)


class _Job(NamedTuple):
    graph: ClassGraph
    seeds: list[int] | None
    language: str

    @classmethod
    def of(cls, ontology: Ontology, options: Mapping[str, Any], watch: Stopwatch) -> "_Job":
        with watch.stage("graph"):
            graph = class_graph(ontology, GraphOptions.pick(options))
        names = SeedOptions.pick(options).seeds or ()
        seeds = [graph.ids.index(class_named(ontology, graph.ids, n, "seeds")) for n in names]
        return cls(graph, seeds or None, ontology.language)

    def run(
        self, options: Mapping[str, Any], watch: Stopwatch, spark: "SparkSession | None"
    ) -> Partition:
        with watch.stage("cluster"):
            if spark is None:
                found = self._cluster_locally(flowcluster.Options.pick(options))
            else:
                from ontopart.spark.frames import cluster_frames, frames_of

                found = cluster_frames(*frames_of(self.graph, spark), options)
                found = replace(found, adjacency=self.graph.adjacency, title=self.graph.name)
        return Partition._of(found, options, self.language, watch)

    def _cluster_locally(self, options: flowcluster.Options) -> Found:
        clustering = flowcluster.cluster(
            self.graph.adjacency, seeds=self.seeds, **options.as_dict()
        )
        reached = np.flatnonzero(clustering.labels >= 0)
        graph = self.graph.only(reached) if self.seeds else self.graph
        found = Found.in_graph(graph, clustering.labels[reached], clustering.is_attractor[reached])
        return found.described(clustering, self.graph.ids)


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
