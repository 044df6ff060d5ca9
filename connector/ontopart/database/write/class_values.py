"""Writing each class's cluster to its node, with the labels for Browser that go with it."""

from collections.abc import Iterable, Iterator
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import Mask, rows_of
from ontopart._util.progress import progress
from ontopart.database.client.transaction import BATCH_ROWS, Transaction, batches
from ontopart.database.layout.assignments import KEYS, assign, assignment, unassign
from ontopart.database.layout.descriptions import Properties
from ontopart.database.layout.nodes import ABSENT, Nodes
from ontopart.database.write import journal, styling
from ontopart.partitions.partition import Partition


class Styles(NamedTuple):
    """By node."""

    colours: Longs
    """0 for none."""
    has_label: Mask
    is_outdated: Mask
    """Whether its labels may be wrong, though its cluster is the same."""
    was_styled: bool


def class_values(partition: Partition) -> Longs:
    """By class, its cluster's id, whether it is the attractor, and its subcluster."""
    clustering = partition.clustering
    finer = (
        np.full(len(partition), ABSENT)
        if clustering.subclusters is None
        else clustering.subclusters
    )
    return np.column_stack(
        (partition.cluster_graph.ids[clustering.labels], clustering.is_attractor, finer)
    )


def typed(values: list[int]) -> tuple[object, ...]:
    """A row of `class_values` as properties hold it."""
    cluster, is_attractor, subcluster = values
    if cluster == ABSENT:
        return None, None, None
    return cluster, bool(is_attractor), None if subcluster == ABSENT else subcluster


def write_regular(
    tx: Transaction,
    nodes: Nodes,
    values: Longs,
    styles: Styles | None = None,
    *,
    postpone: bool = False,
) -> None:
    """Those that differ. Nodes that get the same change share one row."""
    never = np.zeros(size := len(nodes.ids), bool)
    styles = styles or Styles(np.zeros(size, np.int64), never, never, False)
    differs = values != nodes.values
    rows = np.flatnonzero((differs.any(axis=1) | styles.is_outdated) & ~nodes.is_irregular)
    if not rows.size:
        return
    changes = np.column_stack((values, differs, styles.colours, styles.has_label))[rows]
    order = np.lexsort(changes.T[::-1])
    write = journal.postpone if postpone else journal.assign
    with progress("Writing", rows.size) as advance:
        for batch in batches(order):
            elements = nodes.elements.take(rows[batch]).to_pylist()
            write(tx, list(_grouped(elements, changes[batch], styles.was_styled)))
            advance(batch.size)


def _grouped(elements: list[str], changes: Longs, was_styled: bool) -> Iterator[list[Any]]:
    starts = np.flatnonzero(np.append(True, (changes[1:] != changes[:-1]).any(axis=1)))
    for start, end, change in rows_of(
        starts, np.append(starts[1:], len(elements)), changes[starts]
    ):
        values, differs, (colour, has_label) = typed(change[:3]), change[3:6], change[6:]
        properties = dict(compress(zip(KEYS, values, strict=True), differs))
        added = styling.labels_for(colour or None, values[1] is True, has_label)
        removed = [label for label in styling.LABELS * was_styled if label not in added]
        yield [elements[start:end], properties, added, removed]


def write_irregular(tx: Transaction, name: str, nodes: Nodes, values: Longs) -> None:
    """Shared classes and edited ones, each by itself."""

    def change(properties: Properties, wanted: tuple[object, ...]) -> Properties:
        if wanted[0] is None:
            return unassign(properties, name)
        return {} if assignment(properties, name) == wanted else assign(properties, name, wanted)

    rows = np.flatnonzero(nodes.is_irregular)
    found = rows_of(nodes.elements.take(rows), nodes.ids.take(rows), values[rows])
    changes = ((node, change(nodes.irregular[id_], typed(new))) for node, id_, new in found)
    update(tx, (row for row in changes if row[1]), rows.size)


def update(tx: Transaction, changes: Iterable[tuple[str, Properties]], count: int) -> None:
    waiting = iter(changes)
    with progress("Writing", count) as advance:
        while batch := list(islice(waiting, BATCH_ROWS)):
            tx.run("nodes/update", rows=batch)
            advance(len(batch))
