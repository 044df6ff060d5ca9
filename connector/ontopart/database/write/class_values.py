"""Writing each class's cluster to its node, with the labels for Browser that go with it."""

from collections.abc import Iterable, Iterator
from itertools import compress, islice
from typing import Any, NamedTuple

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import Mask, Strings, rows_of
from ontopart._util.progress import progress
from ontopart.database.client.transaction import BATCH_ROWS, Transaction, batches
from ontopart.database.layout.assignments import KEYS, Assignment, assign, assignment_of, unassign
from ontopart.database.layout.descriptions import Properties
from ontopart.database.layout.nodes import ABSENT, Nodes
from ontopart.database.write import journal, styling
from ontopart.partitions.partition import Partition


class Styles(NamedTuple):
    """What decides the labels for Browser of each node."""

    colours: Longs
    """The colour of its cluster, from 1, or 0 for none."""
    has_label: Mask
    is_outdated: Mask
    """Whether its labels may be wrong, though its cluster is the same."""
    was_styled: bool


def class_values(partition: Partition) -> Longs:
    """Return a row for each class: its cluster's id, its attractor flag and its subcluster."""
    clustering = partition.clustering
    finer = (
        np.full(len(partition), ABSENT)
        if clustering.subclusters is None
        else clustering.subclusters
    )
    return np.column_stack(
        (partition.cluster_graph.ids[clustering.labels], clustering.is_attractor, finer)
    )


def as_assignment(values: list[int]) -> Assignment:
    """Return a row of `class_values` as properties hold it."""
    cluster, is_attractor, subcluster = values
    if cluster == ABSENT:
        return Assignment()
    return Assignment(cluster, bool(is_attractor), None if subcluster == ABSENT else subcluster)


def write_regular(
    tx: Transaction,
    nodes: Nodes,
    values: Longs,
    styles: Styles | None = None,
    *,
    postponed_uris: Strings | None = None,
) -> None:
    """Write the values that differ on ordinary nodes. Given their uris, they go to the journal."""
    if styles is None:
        never = np.zeros(len(nodes.ids), bool)
        styles = Styles(
            np.zeros(never.size, np.int64), has_label=never, is_outdated=never, was_styled=False
        )
    differs = values != nodes.values
    rows = np.flatnonzero((differs.any(axis=1) | styles.is_outdated) & ~nodes.is_irregular)
    if not rows.size:
        return
    changes = np.column_stack((values, differs, styles.colours, styles.has_label))[rows]
    # Nodes that get the same change come together, and share one row.
    order = np.lexsort(changes.T[::-1])
    write, names = journal.assign, nodes.elements
    if postponed_uris is not None:
        write, names = journal.postpone, postponed_uris
    with progress("Writing", rows.size) as advance:
        for batch in batches(order):
            named = names.take(rows[batch]).to_pylist()
            write(tx, list(_group_changes(named, changes[batch], styles.was_styled)))
            advance(batch.size)


def _group_changes(elements: list[str], changes: Longs, was_styled: bool) -> Iterator[list[Any]]:
    """Yield a row for the query nodes/assign from each run of equal changes."""
    is_first = np.concatenate(([True], (changes[1:] != changes[:-1]).any(axis=1)))
    starts = np.flatnonzero(is_first)
    ends = np.append(starts[1:], len(elements))
    for start, end, (*numbers, colour, has_label) in rows_of(starts, ends, changes[starts]):
        values, differs = as_assignment(numbers[: len(KEYS)]), numbers[len(KEYS) :]
        properties = dict(compress(zip(KEYS, values, strict=True), differs))
        added = styling.labels_for(
            colour or None, is_attractor=bool(values.is_attractor), has_label=has_label
        )
        removed = [label for label in styling.LABELS if was_styled and label not in added]
        yield [elements[start:end], properties, added, removed]


def write_irregular(tx: Transaction, name: str, nodes: Nodes, values: Longs) -> None:
    """Write the values of shared classes and edited ones, each by itself."""

    def change(properties: Properties, wanted: Assignment) -> Properties:
        if wanted.cluster is None:
            return unassign(properties, name)
        return {} if assignment_of(properties, name) == wanted else assign(properties, name, wanted)

    rows = np.flatnonzero(nodes.is_irregular)
    found = rows_of(nodes.elements.take(rows), nodes.ids.take(rows), values[rows])
    changes = ((node, change(nodes.irregular[id_], as_assignment(new))) for node, id_, new in found)
    update(tx, ((node, properties) for node, properties in changes if properties), rows.size)


def update(tx: Transaction, changes: Iterable[tuple[str, Properties]], count: int) -> None:
    """Set properties on about `count` nodes, by their element ids."""
    waiting = iter(changes)
    with progress("Writing", count) as advance:
        while batch := list(islice(waiting, BATCH_ROWS)):
            tx.run("nodes/update", rows=batch)
            advance(len(batch))
