"""Writing a partition to the nodes that it came from."""

import json
from collections.abc import Collection
from dataclasses import replace
from itertools import repeat
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from flowcluster.arrays import Longs
from ontopart._util.colours import colours
from ontopart._util.columns import Mask, mask, positions, rows_of
from ontopart.database.client.capacity import Capacity
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import overview, records, topics
from ontopart.database.layout.assignments import HOLDER, ID, KEYS
from ontopart.database.layout.descriptions import Describer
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
from ontopart.model.tables import Flag
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition, largest_first, topic_tree_of, with_topics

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
    partition = _with_lasting_ids(tx, store, with_topics(partition), nodes, stored.clusters.keys())
    values = _values_by_node(partition, nodes)
    has_node = mask(nodes.elements.is_valid())
    assigned = int(np.sum((values != nodes.values).any(axis=1) & has_node))
    gone = len(stored.clusters.keys() - partition.cluster_graph.ids.tolist())
    capacity.reserve("write-back", assigned=assigned, changed=gone)
    write_irregular(tx, name, nodes, values)
    clusters, clustering = partition.cluster_graph, partition.clustering
    was_styled = record.get("styled", False)
    is_styled = was_styled if options.style is None else options.style
    palette = [colour + 1 for colour in colours(clusters.adjacency)] if is_styled else None
    attractors = partition.class_graph.ids.take(clustering.attractors).to_pylist()
    columns = (clustering.sizes.tolist(), clusters.labels, attractors, clusters.kinds)
    summaries = map(overview.Summary, *columns, palette or repeat(None))
    by_id = dict(zip(clusters.ids.tolist(), summaries, strict=True))
    elements = overview.replace(tx, name, stored, by_id, _cluster_links(partition))
    topics.replace(tx, name, stored, partition, elements, styled=is_styled)
    styles = None
    if is_styled or was_styled:
        names = Names.from_store(store)
        styling.restyle_clusters(tx, name, names)
        styling.restyle_nodes(tx, nodes.elements.filter(nodes.is_irregular).to_pylist(), names)
        changed = [id_ for id_, (_, old) in stored.clusters.items() if by_id.get(id_) != old]
        is_outdated = np.isin(values[:, 0], changed)
        # A class loses one colour and gets another.
        if capacity.fits(labelled=2 * min(assigned + int(is_outdated.sum()), int(has_node.sum()))):
            styles = _styles(exported, partition, palette, is_outdated, was_styled)
        else:
            tx.run("store/update", changes={styling.POSTPONED: name})
    write_regular(tx, nodes, values, styles)
    summary = partition.summary()
    changes = {key: summary[key] for key in _SCORES} | {
        "options": json.dumps(partition.options),
        "topics": len(topic_tree_of(partition).parents),
        "styled": is_styled,
        "partitionedAt": records.now(),
        "partitionedRevision": record["revision"],
    }
    records.update_record(tx, name, changes)
    return Written(partition, palette)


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
    partition = _with_lasting_ids(tx, store, partition, nodes, free.tolist())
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


def _with_lasting_ids(
    tx: Transaction, store: Record, partition: Partition, nodes: Nodes, keepable: Collection[int]
) -> Partition:
    """A cluster with the same classes as before keeps its id. No other id is ever used again."""
    clustering, before = partition.clustering, nodes.of_each(partition.class_graph.ids).clusters
    ids, sizes = before[clustering.attractors], clustering.sizes
    old_ids, old_sizes = np.unique(np.append(nodes.clusters, ABSENT), return_counts=True)
    stayed = np.bincount(clustering.labels, before == ids[clustering.labels])
    is_same = (stayed == sizes) & (old_sizes[np.searchsorted(old_ids, ids)] == sizes)
    is_new = ~(is_same & np.isin(ids, [old for old in keepable if type(old) is int]))
    first, count = store["nextClusterId"], int(is_new.sum())
    order = largest_first(clustering)
    ids[order[is_new[order]]] = np.arange(first, first + count)
    tx.run("store/update", changes={"nextClusterId": first + count})
    return replace(partition, cluster_graph=replace(partition.cluster_graph, ids=ids))


def _values_by_node(partition: Partition, nodes: Nodes) -> Longs:
    """ABSENT for a node that the partition leaves out."""
    values = np.concatenate((class_values(partition), [[ABSENT] * len(KEYS)]))
    return np.asarray(values[positions(nodes.ids, partition.class_graph.ids)])


def _cluster_links(partition: Partition) -> dict[tuple[int, int], float]:
    """The weight between each two clusters, from the lower id to the higher."""
    between = sparse.triu(partition.cluster_graph.adjacency, k=1)
    ends = np.sort(partition.cluster_graph.ids[np.stack(between.coords)], axis=0)
    return dict(zip(zip(*ends.tolist(), strict=True), between.data.tolist(), strict=True))
