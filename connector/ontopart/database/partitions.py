"""Partitioning an ontology that is in Neo4j, and writing the result back."""

import json
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from ontopart.database import overview, records
from ontopart.database.assignments import assign, assignment, unassign
from ontopart.database.exporting import Export, export
from ontopart.database.names import Names
from ontopart.database.records import Record
from ontopart.database.transaction import Transaction, run_batched
from ontopart.errors import DatabaseError
from ontopart.partitioning import Partition, partition_ontology
from ontopart.progress import Stopwatch, progress

_READ_ATTEMPTS = 3


def partition_only(
    tx: Transaction, name: str, options: Mapping[str, Any], watch: Stopwatch
) -> Partition:
    """Takes no lock, and so works in a read-only transaction."""
    for _ in range(_READ_ATTEMPTS):
        record = records.record_of(tx, name)
        exported = _export(tx, records.read_store(tx), record, options, watch)
        # Neo4j lets a transaction see others' commits, so an import may have cut across.
        if records.record_of(tx, name)["revision"] == record["revision"]:
            return partition_ontology(exported.ontology, options, watch)
    raise DatabaseError(f'"{name}" kept changing while it was read. Try again.')


def partition_and_write(
    tx: Transaction, store: Record, name: str, options: Mapping[str, Any], watch: Stopwatch
) -> Partition:
    """`tx` must hold the store's lock, so that the graph cannot change under the partition."""
    record = records.record_of(tx, name)
    exported = _export(tx, store, record, options, watch)
    partition = partition_ontology(exported.ontology, options, watch)
    with watch.stage("write"):
        stored = overview.read(tx, name)
        partition = _with_lasting_ids(tx, store, name, partition, exported, stored.clusters.keys())
        _write_assignments(tx, name, partition, exported)
        clusters = {
            c.id: overview.Summary(c.size, c.label, c.attractor) for c in partition.clusters
        }
        overview.replace(tx, name, stored, clusters, _cluster_links(partition))
        scores = ("clusters", "largest", "modularity", "cut", "iterations", "converged")
        summary = partition.summary()
        changes = {key: summary[key] for key in scores} | {
            "options": json.dumps(partition.options),
            "partitionedAt": records.now(),
            "partitionedRevision": record["revision"],
        }
        records.update_record(tx, name, changes)
    return partition


def _export(
    tx: Transaction, store: Record, record: Record, options: Mapping[str, Any], watch: Stopwatch
) -> Export:
    with watch.stage("read"):
        # A root may be given by a synonym.
        exported = export(tx, record, Names.from_store(store), whole=bool(options.get("root")))
    exported.ontology.language = options.get("language") or exported.ontology.language
    return exported


def _with_lasting_ids(
    tx: Transaction,
    store: Record,
    name: str,
    partition: Partition,
    exported: Export,
    own_ids: Collection[int],
) -> Partition:
    """A cluster with the same classes as before keeps its id. No other id is ever used again."""
    old_id = {}
    for iri, (_, properties) in exported.nodes.items():
        if properties and type(cluster := assignment(properties, name)[0]) is int:
            old_id[iri] = cluster
    old_sizes = Counter(old_id.values())
    next_id = store["nextClusterId"]
    lasting = np.empty(len(partition.clusters), np.int64)
    for found in partition.clusters:
        old = old_id.get(found.attractor, -1)
        if (
            old in own_ids
            and old_sizes[old] == found.size
            and all(old_id.get(member) == old for member in found.members)
        ):
            lasting[found.id] = old
        else:
            lasting[found.id], next_id = next_id, next_id + 1
    tx.run("store/update", changes={"nextClusterId": next_id})
    return replace(partition, _cluster_ids=lasting[partition._cluster_ids])


def _write_assignments(tx: Transaction, name: str, partition: Partition, exported: Export) -> None:
    left_out, rows = dict(exported.nodes), []
    for iri, _, cluster, is_attractor in partition:
        node_id, properties = left_out.pop(iri)
        if not properties or assignment(properties, name) != (cluster, is_attractor):
            rows.append((node_id, assign(properties, name, cluster, is_attractor)))
    for node_id, properties in left_out.values():
        if changes := unassign(properties, name):
            rows.append((node_id, changes))
    with progress("Writing", len(rows)) as advance:
        run_batched(tx, "nodes/update", rows, advance)


def _cluster_links(partition: Partition) -> dict[tuple[int, int], float]:
    """The weight between each two clusters, from the lower id to the higher."""
    adjacency = partition._graph.adjacency
    edges = adjacency.maximum(adjacency.T).tocoo()
    ids, dense = np.unique(partition._cluster_ids, return_inverse=True)
    between = sparse.coo_array((edges.data, (dense[edges.row], dense[edges.col])), (ids.size,) * 2)
    between = sparse.triu(between.tocsr(), k=1)
    pairs = zip(ids[between.row].tolist(), ids[between.col].tolist(), strict=True)
    return dict(zip(pairs, between.data.tolist(), strict=True))
