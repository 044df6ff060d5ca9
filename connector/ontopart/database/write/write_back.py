"""Writing a partition to the nodes that it came from."""

import json
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from flowcluster.arrays import Longs
from ontopart._util.colours import choose_colours
from ontopart._util.columns import Mask, Strings, positions, rows_of, strings
from ontopart._util.progress import log
from ontopart.database.client.capacity import Capacity
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout import overview, records, topics
from ontopart.database.layout.assignments import ADOPTERS, HOLDER, ID, KEYS, is_from_a_trial
from ontopart.database.layout.descriptions import Describer
from ontopart.database.layout.fingerprints import fingerprints
from ontopart.database.layout.names import N10sNames
from ontopart.database.layout.nodes import ABSENT, CLUSTER_COLUMN, SUBCLUSTER_COLUMN, Nodes
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.write import adoption, styling
from ontopart.database.write.class_values import (
    Styles,
    as_assignment,
    class_values,
    update,
    write_irregular,
    write_regular,
)
from ontopart.database.write.cluster_ids import give_lasting_ids
from ontopart.database.write.linking import link_classes
from ontopart.errors import warn
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import node_uri
from ontopart.options import WriteOptions
from ontopart.partitions.partition import Partition, add_topics, topic_tree_of
from ontopart.versions import FORMAT_VERSION

_SCORES = ("clusters", "largest", "modularity", "cut", "iterations", "converged")


class Destination(NamedTuple):
    """Where a partition is written."""

    tx: Transaction
    """A transaction that holds the store's lock."""
    store: Record
    record: Record
    """The record of the ontology, which is empty for the user's own graph."""
    capacity: Capacity


class Written(NamedTuple):
    """What a write-back has stored."""

    partition: Partition
    """The partition, under the ids that were stored."""
    colours: list[int] | None = None
    """The colour of each cluster, if its classes get labels for Browser."""


def write(
    destination: Destination, options: WriteOptions, partition: Partition, exported: Export
) -> Written:
    """Write a partition to its nodes. A class that has no node yet is left to its importer."""
    if options.link and not (destination.record and options.is_default_property):
        raise OptionError("link", "needs a named ontology's own partition. Adopt the graph first")
    if not options.is_default_property:
        _write_property(destination.tx, options, destination.store, partition, exported)
        return Written(partition)
    if destination.record:
        return _write_ontology(destination, options, partition, exported)
    if options.style:
        raise OptionError("style", "needs an ontology with a name. Adopt the graph first")
    return Written(_write_subgraph(destination.tx, destination.store, partition, exported.nodes))


def _write_ontology(
    destination: Destination, options: WriteOptions, partition: Partition, exported: Export
) -> Written:
    """Replace an imported ontology's partition, with its overview, topics and scores."""
    tx, store, record, capacity = destination
    record = adoption.synchronise(tx, record, exported)
    name, nodes = record["name"], exported.nodes
    stored = overview.read(tx, name)
    partition = give_lasting_ids(tx, store, add_topics(partition), nodes, stored.clusters.keys())
    values = _values_by_node(partition, nodes)
    gone = len(stored.clusters.keys() - partition.cluster_graph.ids.tolist())
    is_linked = record.get("linked", False) if options.link is None else options.link
    new_links = len(partition) if is_linked and not record.get("linked") else 0
    capacity.reserve("write-back", changed=gone + new_links)
    write_irregular(tx, name, nodes, values)

    was_styled = record.get("styled", False)
    is_styled = was_styled if options.style is None else options.style
    before = {id_: summary for id_, (_, summary) in stored.clusters.items()}
    palette = _palette(partition, before) if is_styled else None
    after = _summarise_clusters(partition, palette)
    elements = overview.replace(tx, name, stored, after, _cluster_links(partition))
    topics.replace(tx, name, stored, partition, elements, styled=is_styled)
    for label in tx.run("overview/label", ontology=name)[0]["rows"]:
        log.info("The label :%s is yours, so ontopart's nodes have only :Ontopart%s.", label, label)

    styles, is_changed = None, (values != nodes.values).any(axis=1)
    if is_styled or was_styled:
        names = N10sNames.from_store(store)
        styling.restyle_clusters(tx, name, names)
        styling.restyle_nodes(tx, nodes.elements.filter(nodes.is_irregular).to_pylist(), names)
        is_outdated = _may_be_miscoloured(partition, nodes, values, before, after)
        styles = _styles(exported, partition, palette, is_outdated, was_styled)
        is_changed |= is_outdated
    count = int(is_changed.sum())
    # A styled class loses one colour and gets another.
    fits = capacity.fits(assigned=count, labelled=2 * count if styles else 0)
    uris = None if fits else _uris(record, nodes)
    write_regular(tx, nodes, values, styles, postponed_uris=uris)

    summary = partition.summary()
    changes = {key: summary[key] for key in _SCORES} | {
        "options": json.dumps(partition.options),
        **topics.record_fields(topic_tree_of(partition)),
        "styled": is_styled,
        "linked": is_linked or None,
        records.PENDING: uris is not None or None,
        "partitionedAt": records.now(),
        "partitionedRevision": record["revision"],
    }
    records.update_record(
        tx, name, changes | ({"formatVersion": FORMAT_VERSION} if is_linked else {})
    )
    if record.get("linked") and not is_linked:
        tx.run("overview/unlink", ontology=name)
    link_classes(tx, name)
    return Written(partition, palette)


def _uris(record: Record, nodes: Nodes) -> Strings | None:
    """Return the uris by which a later transaction finds the nodes, if they have any."""
    if not record["plainGraph"]:
        return nodes.ids
    if records.ADOPTION in record:
        return None
    return strings(node_uri(record["name"], id_) for id_ in nodes.ids.to_pylist())


def _summarise_clusters(
    partition: Partition, palette: list[int] | None
) -> dict[int, overview.Summary]:
    """Return the properties of each cluster's node, by its id."""
    classes, clusters, clustering = (
        partition.class_graph,
        partition.cluster_graph,
        partition.clustering,
    )
    is_pinned = partition.lineage.is_pinned if partition.lineage else None
    prints = fingerprints(classes.ids, clustering.labels, is_pinned)
    attractors, sizes = (
        classes.ids.take(clustering.attractors).to_pylist(),
        clustering.sizes.tolist(),
    )
    return {
        id_: overview.Summary(
            size=sizes[number],
            label=clusters.labels[number],
            attractor=attractors[number],
            kind=clusters.kinds[number],
            colour=palette[number] if palette else None,
            fingerprint=prints[number],
        )
        for number, id_ in enumerate(clusters.ids.tolist())
    }


def _palette(partition: Partition, before: Mapping[int, overview.Summary]) -> list[int]:
    """Choose each cluster's colour, from 1. One that keeps its colour costs no write."""
    old = (
        before[id_].colour if id_ in before else None
        for id_ in partition.cluster_graph.ids.tolist()
    )
    kept = [colour - 1 if type(colour) is int else None for colour in old]
    return [colour + 1 for colour in choose_colours(partition.cluster_graph.adjacency, kept)]


def _may_be_miscoloured(
    partition: Partition,
    nodes: Nodes,
    values: Longs,
    before: Mapping[int, overview.Summary],
    after: Mapping[int, overview.Summary],
) -> Mask:
    """Tell for each node whether its cluster has another colour, or a user moved it there."""
    if lineage := partition.lineage:
        changed = [
            id_
            for id_, summary in after.items()
            if id_ not in before or before[id_].colour != summary.colour
        ]
        is_pinned = positions(nodes.ids, partition.class_graph.ids.filter(lineage.is_pinned)) >= 0
        return np.isin(values[:, CLUSTER_COLUMN], changed) | is_pinned
    return np.isin(
        values[:, CLUSTER_COLUMN],
        [id_ for id_, summary in before.items() if after.get(id_) != summary],
    )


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
    """Write `clusterId` and `isAttractor` to nodes that no import has, under ids of their own."""
    for properties in nodes.irregular.values():
        if owners := properties.get("ontologies"):
            problem = f'is needed, since {ID} here holds the partition of "{owners[0]}"'
            raise OptionError("write_property", problem)
    _warn_of_overwriting(nodes, store["nextClusterId"])
    ids = np.unique(nodes.clusters)
    free = np.setdiff1d(
        ids[(ids >= 0) & (ids < store["nextClusterId"])], tx.run("overview/ids")[0]["rows"]
    )
    partition = give_lasting_ids(tx, store, partition, nodes, free.tolist())
    values = class_values(partition)
    # Here a property called subcluster may be the user's.
    values[:, SUBCLUSTER_COLUMN] = ABSENT
    nodes = nodes.of_each(partition.class_graph.ids)
    write_irregular(tx, "", nodes, values)
    write_regular(tx, nodes, values)
    return partition


def _warn_of_overwriting(nodes: Nodes, next_id: int) -> None:
    """Warn of the nodes whose `clusterId` is the user's own, and is about to be replaced."""
    theirs = sum(
        ID in node and not is_from_a_trial(node, next_id) for node in nodes.irregular.values()
    )
    if theirs:
        warn(
            f"{theirs:,} nodes had a {ID} of your own, which is replaced. To keep one, "
            "choose another property: --write-property, or writeProperty in Cypher."
        )


def check_property(options: WriteOptions, store: Record) -> None:
    """Refuse to write over what an import or its partition keeps."""
    key = options.write_property
    reserved = {"uri", "ontologies", "statements", HOLDER, ADOPTERS, *KEYS} - {ID}
    reserved |= Describer(N10sNames.from_store(store)).keys
    if key in reserved or key.startswith(tuple(f"{plain}_" for plain in KEYS)):
        raise OptionError("write_property", f"cannot be {key!r}, which holds something else")


def _write_property(
    tx: Transaction, options: WriteOptions, store: Record, partition: Partition, exported: Export
) -> None:
    """Write clusters under the user's own key, beside any stored partition."""
    check_property(options, store)
    nodes, is_class = exported.nodes, exported.ontology.has(Flag.CLASS)
    rows = rows_of(nodes.elements.filter(is_class), _values_by_node(partition, nodes)[is_class])
    changes = (
        (node, dict(zip(options.keys, as_assignment(new), strict=False))) for node, new in rows
    )
    update(tx, changes, int(is_class.sum()))


def _values_by_node(partition: Partition, nodes: Nodes) -> Longs:
    """Return `class_values` for each node, with ABSENT for one that the partition leaves out."""
    values = np.concatenate((class_values(partition), [[ABSENT] * len(KEYS)]))
    return np.asarray(values[positions(nodes.ids, partition.class_graph.ids)])


def _cluster_links(partition: Partition) -> dict[tuple[int, int], float]:
    """Return the weight between each two clusters, from the lower id to the higher."""
    between = sparse.triu(partition.cluster_graph.adjacency, k=1)
    ends = np.sort(partition.cluster_graph.ids[np.stack(between.coords)], axis=0)
    return dict(zip(zip(*ends.tolist(), strict=True), between.data.tolist(), strict=True))
