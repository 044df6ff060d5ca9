"""The stored partition as something to start from or to compare with. It needs no graph."""

import json
from dataclasses import replace

import numpy as np

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import fingerprints, overview, records, topics
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.read.stored_partitions import between_writes
from ontopart.errors import DatabaseError
from ontopart.model.ontology import Detail
from ontopart.model.snapshot import Snapshot
from ontopart.options import STORED
from ontopart.partitions.topics.tree import with_given_names


def recorded_options(record: Record) -> dict[str, object]:
    """Return the options that an ontology's stored partition was made with."""
    return dict(json.loads(record.get("options", "{}")))


def read(tx: Transaction, name: str) -> Snapshot:
    """Read an ontology's stored partition."""
    return _snapshot(tx, *between_writes(tx, records.check_name(name), Detail.OUTLINE, links=False))


def of_export(tx: Transaction, record: Record, exported: Export) -> Snapshot:
    """Return the stored partition of nodes that have been read already."""
    name = records.require_settled(record)["name"]
    return _snapshot(tx, record, exported, overview.read(tx, name), topics.read(tx, name))


def bare(record: Record, exported: Export) -> Snapshot | None:
    """Return what the classes themselves hold, or None if none has a cluster."""
    nodes = exported.nodes
    if not (kept := nodes.clusters >= 0).any():
        return None
    clusters, flags, subclusters = nodes.values[kept].T
    has_modules = bool((subclusters >= 0).any())
    return Snapshot(
        source=STORED + record["name"],
        ids=nodes.ids.filter(kept),
        labels=exported.ontology.labels.filter(kept),
        clusters=clusters,
        is_attractor=flags == 1,
        is_pinned=np.zeros(clusters.size, bool),
        subclusters=np.maximum(subclusters, 0) if has_modules else None,
        has_modules=has_modules,
        options=recorded_options(record),
    )


def _snapshot(
    tx: Transaction,
    record: Record,
    exported: Export,
    stored: overview.Overview,
    stored_topics: list[topics.StoredTopic],
) -> Snapshot:
    if not (found := bare(record, exported)):
        name = record["name"]
        raise DatabaseError(f'"{name}" has no partition yet. Run `ontopart partition db:{name}`.')
    ids, clusters = found.ids, found.clusters
    distinct, numbers, counts = np.unique(clusters, return_inverse=True, return_counts=True)
    summary_of = {id_: summary for id_, (_, summary) in stored.clusters.items()}
    # A user may have edited a size into anything.
    sizes = {id_: summary.size for id_, summary in summary_of.items() if type(summary.size) is int}
    # All classes of a cluster that no write-back made were put there by a user.
    prints = [summary_of[id_].fingerprint if id_ in summary_of else "" for id_ in distinct.tolist()]
    is_known = np.array(list(map(fingerprints.is_valid, prints)))
    valid = [str(text) if known else "" for text, known in zip(prints, is_known, strict=True)]
    is_written = fingerprints.were_written(ids, numbers, valid)
    has_grown = counts > [sizes.get(id_, 0) for id_ in distinct.tolist()]
    tree = topics.stored_tree(stored_topics, stored.topics, distinct.tolist(), record)
    return replace(
        found,
        is_pinned=is_known[numbers] & ~is_written,
        is_doubtful=(~is_known & has_grown)[numbers],
        cluster_labels={id_: str(summary.label) for id_, summary in summary_of.items()},
        options=with_given_names(found.options, tree),
        topics=tree,
        next_id=records.read_store(tx)["nextClusterId"],
        vanished=max(sum(sizes.values()) - len(ids), 0),
    )
