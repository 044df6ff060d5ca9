"""Reading a partition back from the classes, with whatever users have edited."""

import json
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from ontopart._util.progress import Stopwatch
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import overview, records
from ontopart.database.layout.assignments import assignment
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Detail, Export, export
from ontopart.errors import DatabaseError, warn
from ontopart.model.class_graph import ClassGraph, class_graph
from ontopart.options import GraphOptions
from ontopart.partitions.found import GATHERED, Found
from ontopart.partitions.partition import Partition

# Stored ids start at 0.
NO_CLUSTER = -1
_MOST_READS = 10


def read(tx: Transaction, name: str, detail: Detail, watch: Stopwatch) -> tuple[Export, Partition]:
    """On the class graph that the partition's options chose."""
    with watch.stage("read"):
        record, exported, stored = _between_writes(tx, name, detail)
    options = json.loads(record.get("options", "{}"))
    exported.ontology.language = options.get("language") or exported.ontology.language
    with watch.stage("graph"):
        graph = class_graph(exported.ontology, GraphOptions.pick(options))
    assigned = [assignment(exported.nodes[iri][1], name) for iri in graph.ids]
    lacking = sum(type(cluster) is not int for cluster, *_ in assigned)
    if lacking == len(assigned):
        raise DatabaseError(f'"{name}" has no partition yet. Run `ontopart partition db:{name}`.')
    if lacking:
        warn(f'{lacking:,} classes of "{name}" have no clusterId, and count as cluster -1.')
    elif records.StoredOntology._from_record(record).stale:
        warn(f'the partition of "{name}" is stale: an import has changed it since.')
    found = replace(
        _found(graph, assigned, stored),
        iterations=record.get("iterations", 0),
        converged=record.get("converged", True),
    )
    return exported, Partition._of(found, options, exported.ontology.language, watch)


def _between_writes(
    tx: Transaction, name: str, detail: Detail
) -> tuple[Record, Export, overview.Overview]:
    """Neo4j has no snapshots: a read that a commit cuts across sees part of it, and is redone."""
    previous = None
    for _ in range(_MOST_READS):
        record, names = records.record_of(tx, name), Names.from_store(records.read_store(tx))
        has_root = json.loads(record.get("options", "{}")).get("root")
        exported = export(tx, record, names, "whole" if has_root else detail)
        stored = overview.read(tx, name)
        ids = {iri: assignment(node, name)[0] for iri, (_, node) in exported.nodes.items()}
        sizes = {cluster: summary.size for cluster, (_, summary) in stored.clusters.items()}
        fits = sizes == Counter(cluster for cluster in ids.values() if type(cluster) is int)
        # After an edit the classes do not fit the overview either, but then they stay as they are.
        if (fits or (record, ids) == previous) and records.record_of(tx, name) == record:
            return record, exported, stored
        previous = record, ids
    raise DatabaseError(f'"{name}" kept changing while it was read. Try again.')


def _found(graph: ClassGraph, assigned: list[tuple[Any, ...]], stored: overview.Overview) -> Found:
    ids, flags, subclusters = zip(*assigned, strict=True)
    distinct, clusters = np.unique(_integers(ids, NO_CLUSTER), return_inverse=True)
    # An edit may leave a cluster with no attractor, or several. Then the best linked stands in.
    degrees = np.diff((graph.adjacency + graph.adjacency.T).indptr)
    order = np.lexsort((-degrees, np.array([flag is not True for flag in flags]), clusters))
    is_attractor = np.zeros(clusters.size, bool)
    is_attractor[order[np.searchsorted(clusters[order], np.arange(distinct.size))]] = True
    found = Found.in_graph(graph, clusters, is_attractor)

    names, kinds = list(found.names), list[str | None]([None] * distinct.size)
    for place, cluster in enumerate(distinct.tolist()):
        _, summary = stored.clusters.get(cluster, (None, None))
        if cluster == NO_CLUSTER:
            names[place], kinds[place] = "no cluster", GATHERED
        elif summary and summary.attractor == graph.ids[found.attractors[place]]:
            names[place], kinds[place] = summary.label, summary.kind
    has_subclusters = any(type(subcluster) is int for subcluster in subclusters)
    return replace(
        found,
        stored_ids=distinct,
        given_names=names,
        kinds=kinds,
        subclusters=np.array(_integers(subclusters, 0)) if has_subclusters else None,
    )


def _integers(values: tuple[Any, ...], default: int) -> list[int]:
    return [value if type(value) is int else default for value in values]
