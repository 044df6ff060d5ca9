"""Writing a partition to the nodes that it came from."""

import json
from collections.abc import Mapping
from itertools import repeat
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from flowcluster.arrays import Longs
from ontopart._util.colours import colours
from ontopart._util.columns import Mask, positions, rows_of
from ontopart.database.client.capacity import Capacity
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import overview, records, topics
from ontopart.database.layout.assignments import HOLDER, ID, KEYS
from ontopart.database.layout.descriptions import Describer
from ontopart.database.layout.fingerprints import fingerprints
from ontopart.database.layout.names import Names
from ontopart.database.layout.nodes import ABSENT, Nodes
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.write import styling
from ontopart.database.write.class_values import (
    Styles,
    class_values,
    typed,
    update,
    write_irregular,
    write_regular,
)
from ontopart.database.write.cluster_ids import with_lasting_ids
from ontopart.model.tables import Flag
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition, topic_tree_of, with_topics

_SCORES = ("clusters", "largest", "modularity", "cut", "iterations", "converged")


class Written(NamedTuple):
    partition: Partition
    """With the ids that were stored."""
    colours: list[int] | None = None
    """By cluster, if its classes get labels for Browser."""


def write(
    tx: Transaction,
    store: Record,
    record: Record,
    options: WriteOptions,
    partition: Partition,
    exported: Export,
    *,
    capacity: Capacity,
) -> Written:
    """`tx` must hold the store's lock. A class that has no node yet is left to its importer."""
    if not options.is_default_property:
        _write_property(tx, options, store, partition, exported)
        return Written(partition)
    if record:
        return _write_ontology(tx, store, record, options, partition, exported, capacity)
    return Written(_write_subgraph(tx, store, partition, exported.nodes))


def _write_ontology(
    tx: Transaction,
    store: Record,
    record: Record,
    options: WriteOptions,
    partition: Partition,
    exported: Export,
    capacity: Capacity,
) -> Written:
    """The stored partition of an imported ontology, with its overview, topics and scores."""
    name, nodes = record["name"], exported.nodes
    stored = overview.read(tx, name)
    partition = with_lasting_ids(tx, store, with_topics(partition), nodes, stored.clusters.keys())
    values = _values_by_node(partition, nodes)
    gone = len(stored.clusters.keys() - partition.cluster_graph.ids.tolist())
    capacity.reserve("write-back", changed=gone)
    write_irregular(tx, name, nodes, values)
    clusters, clustering = partition.cluster_graph, partition.clustering
    was_styled = record.get("styled", False)
    is_styled = was_styled if options.style is None else options.style
    ids, before = clusters.ids.tolist(), {id_: own for id_, (_, own) in stored.clusters.items()}
    palette = _palette(partition, before) if is_styled else None
    is_pinned = partition.lineage.is_pinned if partition.lineage else None
    prints = fingerprints(partition.class_graph.ids, clustering.labels, is_pinned)
    attractors = partition.class_graph.ids.take(clustering.attractors).to_pylist()
    columns = (clustering.sizes.tolist(), clusters.labels, attractors, clusters.kinds)
    summaries = map(overview.Summary, *columns, palette or repeat(None), prints)
    by_id = dict(zip(ids, summaries, strict=True))
    elements = overview.replace(tx, name, stored, by_id, _cluster_links(partition))
    topics.replace(tx, name, stored, partition, elements, styled=is_styled)
    styles, is_changed = None, (values != nodes.values).any(axis=1)
    if is_styled or was_styled:
        names = Names.from_store(store)
        styling.restyle_clusters(tx, name, names)
        styling.restyle_nodes(tx, nodes.elements.filter(nodes.is_irregular).to_pylist(), names)
        is_outdated = _may_be_miscoloured(partition, nodes, values, before, by_id)
        styles = _styles(exported, partition, palette, is_outdated, was_styled)
        is_changed |= is_outdated
    # A class loses one colour and gets another.
    count = int(is_changed.sum())
    is_pending = not capacity.fits(assigned=count, labelled=2 * count * bool(styles))
    write_regular(tx, nodes, values, styles, postpone=is_pending)
    summary = partition.summary()
    changes = {key: summary[key] for key in _SCORES} | {
        "options": json.dumps(partition.options),
        **topics.recorded(topic_tree_of(partition)),
        "styled": is_styled,
        records.PENDING: is_pending or None,
        "partitionedAt": records.now(),
        "partitionedRevision": record["revision"],
    }
    records.update_record(tx, name, changes)
    return Written(partition, palette)


def _palette(partition: Partition, before: Mapping[int, overview.Summary]) -> list[int]:
    """By cluster, from 1. A cluster that keeps its colour costs no write to its classes."""
    old = (
        before[id_].colour if id_ in before else None
        for id_ in partition.cluster_graph.ids.tolist()
    )
    kept = [colour - 1 if type(colour) is int else None for colour in old]
    return [colour + 1 for colour in colours(partition.cluster_graph.adjacency, kept)]


def _may_be_miscoloured(
    partition: Partition,
    nodes: Nodes,
    values: Longs,
    before: Mapping[int, overview.Summary],
    after: Mapping[int, overview.Summary],
) -> Mask:
    """By node: its cluster has another colour, or a user has moved it there."""
    if lineage := partition.lineage:
        changed = [
            id_
            for id_, own in after.items()
            if id_ not in before or before[id_].colour != own.colour
        ]
        is_pinned = positions(nodes.ids, partition.class_graph.ids.filter(lineage.is_pinned)) >= 0
        return np.isin(values[:, 0], changed) | is_pinned
    return np.isin(values[:, 0], [id_ for id_, own in before.items() if after.get(id_) != own])


def _styles(
    exported: Export,
    partition: Partition,
    palette: list[int] | None,
    is_outdated: Mask,
    was_styled: bool,
) -> Styles:
    ontology, by_class = exported.ontology, np.zeros(len(partition) + 1, np.int64)
    if palette:
        by_class[:-1] = np.take(palette, partition.clustering.labels)
    by_node = by_class[positions(ontology.ids, partition.class_graph.ids)]
    has_label = np.bincount(ontology.texts.of_field("labels").entities, minlength=by_node.size) > 0
    return Styles(by_node, has_label, is_outdated, was_styled)


def _write_subgraph(
    tx: Transaction, store: Record, partition: Partition, nodes: Nodes
) -> Partition:
    """`clusterId` and `isAttractor` on nodes that no import has, with ids of their own."""
    for properties in nodes.irregular.values():
        if owners := properties.get("ontologies"):
            problem = f'is needed, since {ID} here holds the partition of "{owners[0]}"'
            raise OptionError("write_property", problem)
    ids = np.unique(nodes.clusters)
    free = np.setdiff1d(
        ids[(ids >= 0) & (ids < store["nextClusterId"])], tx.run("overview/ids")[0]["rows"]
    )
    partition = with_lasting_ids(tx, store, partition, nodes, free.tolist())
    values = class_values(partition)
    # Here a property called subcluster may be the user's.
    values[:, 2] = ABSENT
    nodes = nodes.of_each(partition.class_graph.ids)
    write_irregular(tx, "", nodes, values)
    write_regular(tx, nodes, values)
    return partition


def check_property(options: WriteOptions, store: Record) -> None:
    """Refuse to write over what an import or its partition keeps."""
    key, reserved = (
        options.write_property,
        {"uri", "ontologies", "statements", HOLDER, *KEYS} - {ID},
    )
    reserved |= Describer(Names.from_store(store)).keys
    if key in reserved or key.startswith(tuple(f"{own}_" for own in KEYS)):
        raise OptionError("write_property", f"cannot be {key!r}, which holds something else")


def _write_property(
    tx: Transaction, options: WriteOptions, store: Record, partition: Partition, exported: Export
) -> None:
    """Under the user's own name, beside any stored partition."""
    check_property(options, store)
    nodes, is_class = exported.nodes, exported.ontology.has(Flag.CLASS)
    rows = rows_of(nodes.elements.filter(is_class), _values_by_node(partition, nodes)[is_class])
    changes = ((node, dict(zip(options.keys, typed(new), strict=False))) for node, new in rows)
    update(tx, changes, int(is_class.sum()))


def _values_by_node(partition: Partition, nodes: Nodes) -> Longs:
    """ABSENT for a node that the partition leaves out."""
    values = np.concatenate((class_values(partition), [[ABSENT] * len(KEYS)]))
    return np.asarray(values[positions(nodes.ids, partition.class_graph.ids)])


def _cluster_links(partition: Partition) -> dict[tuple[int, int], float]:
    """The weight between each two clusters, from the lower id to the higher."""
    between = sparse.triu(partition.cluster_graph.adjacency, k=1)
    ends = np.sort(partition.cluster_graph.ids[np.stack(between.coords)], axis=0)
    return dict(zip(zip(*ends.tolist(), strict=True), between.data.tolist(), strict=True))
