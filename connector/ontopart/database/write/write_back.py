"""Writing a partition to the nodes that it came from."""

import json
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import repeat

import numpy as np
from scipy import sparse

from flowcluster import OptionError
from ontopart._util.colours import colours
from ontopart._util.progress import progress
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout import overview, records
from ontopart.database.layout.assignments import HOLDER, ID, KEYS, assign, assignment, unassign
from ontopart.database.layout.descriptions import Describer, Properties
from ontopart.database.layout.names import Names
from ontopart.database.layout.records import Record
from ontopart.database.read.export import Export
from ontopart.database.write import styling
from ontopart.options import result_keys
from ontopart.partitions.partition import Partition
from ontopart.partitions.writers import columns

_SCORES = ("clusters", "largest", "modularity", "cut", "iterations", "converged")


def check_property(key: str, store: Record, exported: Export, *, is_imported: bool) -> None:
    """Refuse to write over what an import or its partition keeps."""
    reserved = {"uri", "ontologies", "statements", HOLDER, *KEYS} - {ID}
    reserved |= Describer(Names.from_store(store)).keys
    if key in reserved or key.startswith(tuple(f"{own}_" for own in KEYS)):
        raise OptionError("write_property", f"cannot be {key!r}, which holds something else")
    if key == ID and not is_imported:
        for _, properties in exported.nodes.values():
            if owners := properties.get("ontologies"):
                raise OptionError(
                    "write_property",
                    f'is needed, since {ID} here holds the partition of "{owners[0]}"',
                )


def write_ontology(
    tx: Transaction, store: Record, record: Record, partition: Partition, exported: Export
) -> Partition:
    """The stored partition of an imported ontology, with its overview and scores."""
    name = record["name"]
    stored = overview.read(tx, name)
    partition = _write_assignments(
        tx, store, name, partition, exported, stored.clusters.__contains__
    )
    members = set(partition._found.ids)
    left_out = (node for iri, node in exported.nodes.items() if iri not in members)
    _update(tx, [(id_, change) for id_, node in left_out if (change := unassign(node, name))])
    found, was_styled = partition._found, record.get("styled", False)
    is_styled = was_styled if (style := partition.options.get("style")) is None else style
    clusters = {
        cluster: overview.Summary(len(members), label, found.ids[attractor], kind, colour)
        for cluster, members, label, attractor, kind, colour in zip(
            *(found.cluster_ids.tolist(), found.members, found.names, found.attractors),
            found.kinds or repeat(None),
            (colour + 1 for colour in colours(found.between)) if is_styled else repeat(None),
            strict=False,
        )
    }
    overview.replace(tx, name, stored, clusters, _cluster_links(partition))
    if is_styled or was_styled:
        styling.restyle_ontology(tx, name, Names.from_store(store))
    summary = partition.summary()
    changes = {key: summary[key] for key in _SCORES} | {
        "options": json.dumps(partition.options),
        "styled": is_styled,
        "partitionedAt": records.now(),
        "partitionedRevision": record["revision"],
    }
    records.update_record(tx, name, changes)
    return partition


def write_subgraph(
    tx: Transaction, store: Record, partition: Partition, exported: Export
) -> Partition:
    """`clusterId` and `isAttractor` on nodes that no import has, with ids of their own."""
    taken = set(tx.run("overview/ids")[0]["rows"])

    def may_keep(old: int) -> bool:
        return 0 <= old < store["nextClusterId"] and old not in taken

    return _write_assignments(tx, store, "", partition, exported, may_keep)


def write_property(tx: Transaction, key: str, partition: Partition, exported: Export) -> None:
    """Under the user's own name, beside any stored partition."""
    keys = result_keys(key)
    values = {member.id: (member.cluster, member.attractor) for member in partition}
    rows = [
        (node_id, dict(zip(keys, values.get(iri, (None, None)), strict=True)))
        for iri, (node_id, _) in exported.nodes.items()
        if exported.ontology.entities[iri].is_class
    ]
    _update(tx, rows)


def _write_assignments(
    tx: Transaction,
    store: Record,
    name: str,
    partition: Partition,
    exported: Export,
    may_keep: Callable[[int], bool],
) -> Partition:
    """A cluster with the same classes as before keeps its id. No other id is ever used again."""
    before = {iri: assignment(node, name) for iri, (_, node) in exported.nodes.items() if node}
    old_id = {iri: cluster for iri, (cluster, *_) in before.items() if type(cluster) is int}
    old_sizes = Counter(old_id.values())
    next_id = store["nextClusterId"]
    lasting = np.empty(len(partition.clusters), np.int64)
    for found in partition.clusters:
        old = old_id.get(found.attractor, -1)
        unchanged = old_sizes[old] == found.size and all(
            old_id.get(m) == old for m in found.members
        )
        if unchanged and may_keep(old):
            lasting[found.id] = old
        else:
            lasting[found.id], next_id = next_id, next_id + 1
    tx.run("store/update", changes={"nextClusterId": next_id})
    partition = replace(partition, _found=replace(partition._found, stored_ids=lasting))
    table = columns(partition._found)
    # Only an imported ontology has subclusters written: elsewhere the name may be the user's.
    subclusters = (name and table.get("subcluster")) or repeat(None)
    after = zip(table["cluster"], table["attractor"], subclusters, strict=False)
    rows = [
        (exported.nodes[iri][0], assign(exported.nodes[iri][1], name, values))
        for iri, values in zip(table["id"], after, strict=True)
        if before.get(iri) != values
    ]
    _update(tx, rows)
    return partition


def _update(tx: Transaction, rows: Sequence[tuple[str, Properties]]) -> None:
    with progress("Writing", len(rows)) as advance:
        run_batched(tx, "nodes/update", rows, advance)


def _cluster_links(partition: Partition) -> dict[tuple[int, int], float]:
    """The weight between each two clusters, from the lower id to the higher."""
    between = sparse.triu(partition._found.between, k=1)
    ends = np.sort(partition._found.cluster_ids[np.stack(between.coords)], axis=0)
    return dict(zip(zip(*ends.tolist(), strict=True), between.data.tolist(), strict=True))
