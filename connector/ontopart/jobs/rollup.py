"""Counting the items of each topic, and testing whether a subset has more than its share."""

import os
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from ontopart._util.columns import Mask, incidence, positions, strings
from ontopart.database.read.questions import Node
from ontopart.formats import Source
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import is_frame
from ontopart.formats.tables.annotations import AnnotationSource
from ontopart.formats.tables.terms import TermTable, open_terms, read_terms
from ontopart.items.annotated import Items
from ontopart.items.counting import Counts, classes_below, classes_of_topics, count_items
from ontopart.items.results import Rollup, TopicCount
from ontopart.jobs.annotations import find_items, open_items
from ontopart.jobs.partition import Partitioned, partition_of
from ontopart.jobs.sources import Connection, Stored
from ontopart.jobs.steering import resolve_steering
from ontopart.jobs.topics import check_count
from ontopart.model.ontology import Detail
from ontopart.model.topic_tree import TOP
from ontopart.options import Settings, TopicOptions
from ontopart.partitions import display
from ontopart.partitions.partition import Partition, topic_tree_of
from ontopart.partitions.topics.tree import make_topic_tree

Subset: TypeAlias = str | os.PathLike[str] | Iterable[str | int | Node]


def rollup(
    source: Source | Stored,
    settings: Settings,
    annotations: AnnotationSource | None,
    *,
    subset: Subset | None = None,
    depth: int | None = None,
    connection: Connection | None = None,
) -> Rollup:
    """Count the distinct items of each topic of a source, down to any `depth`."""
    check_count("depth", depth)
    opened = open_items(source, settings, annotations)
    listed = None if subset is None else _open_subset(subset, settings.read.encoding)
    found = partition_of(source, settings, Detail.WHOLE, connection=connection)
    items = find_items(opened, found, settings.items)
    figures, chosen = {"items": len(items.ids)}, None
    if listed is not None:
        table = listed if isinstance(listed, TermTable) else read_terms(listed, None, items.known)
        chosen = items.subset(table.source, table.terms)
        figures["subset_items"] = int(chosen.sum())
    partition = _with_topics(found, settings, is_stored=isinstance(source, Stored))
    rows = _count_topics(partition, items, chosen, depth)
    return Rollup(rows, figures, partial(_draw, partition, items, chosen))


def _open_subset(subset: Subset, encoding: str | None) -> Document | TermTable:
    if isinstance(subset, str | os.PathLike) or is_frame(subset):
        return open_terms(subset, encoding)
    names = [item.element_id if isinstance(item, Node) else str(item).strip() for item in subset]
    return TermTable("the subset", names, {})


def _with_topics(found: Partitioned, settings: Settings, *, is_stored: bool) -> Partition:
    """Return the partition with its topics. A stored one gets new ones if they are steered."""
    partition = found.partition
    if is_stored and settings.topics.in_use:
        settings = replace(settings, inherited_topics=TopicOptions.pick(partition.options))
        steering = resolve_steering(found.ontology, partition.class_graph, settings)
        partition = replace(partition, options=partition.options | steering.as_dict())
    elif partition.topic_tree:
        return partition
    tree = make_topic_tree(
        partition.class_graph,
        partition.clustering,
        partition.cluster_graph.adjacency,
        TopicOptions.pick(partition.options),
        depth=None,
        warns_of_heads=False,
    )
    return replace(partition, topic_tree=tree)


def _count_topics(
    partition: Partition, items: Items, subset: Mask | None, depth: int | None
) -> list[TopicCount]:
    """Return a row for each topic, and then for each chosen head that is too small to have one."""
    graph, tree, slim = partition.class_graph, topic_tree_of(partition, depth), _slim_of(partition)
    labels, highest = list(tree.labels), tree.first_topics()
    for head in slim.keys() & highest.keys():
        if highest[head] not in tree.made_labels:
            labels[highest[head]] = graph.labels[slim[head]].as_py()
    parents = [None if parent == TOP else tree.ids[parent] for parent in tree.parents]
    described = list(zip(tree.ids, parents, labels, tree.heads, strict=True))
    small = [head for head in slim if head not in highest]
    for id_, head in enumerate(small, max(topic_tree_of(partition).ids) + 1):
        described.append((id_, None, graph.labels[slim[head]].as_py(), head))
    below_small = classes_below(graph, np.array([slim[head] for head in small], np.int64))
    groups = sparse.hstack([classes_of_topics(partition, tree, slim), below_small], format="csr")
    figures = _by_group(count_items(items, groups, subset))
    return [TopicCount._make((*names, *row)) for names, row in zip(described, figures, strict=True)]


def _slim_of(partition: Partition) -> dict[str, int]:
    """Return the number of each head that the user chose, by its id."""
    options = TopicOptions.pick(partition.options)
    ids = sorted(set(options.heads or ()) - set(options.not_heads or ()))
    numbers = positions(strings(ids), partition.class_graph.ids).tolist()
    return {id_: number for id_, number in zip(ids, numbers, strict=True) if number >= 0}


def _by_group(counts: Counts) -> list[tuple[Any, ...]]:
    absent = [None] * counts.items.size
    return list(
        zip(*(absent if column is None else column.tolist() for column in counts), strict=True)
    )


def _draw(partition: Partition, items: Items, subset: Mask | None, path: Path) -> None:
    """Write the partition's page with the counts of all its topics and clusters."""
    labels = partition.clustering.labels
    groups = {
        "topics": classes_of_topics(partition, topic_tree_of(partition), _slim_of(partition)),
        "clusters": incidence(np.arange(labels.size), labels, (labels.size, labels.max() + 1)),
    }
    counts = {kind: count_items(items, classes, subset) for kind, classes in groups.items()}
    shown = {
        kind: {
            field: column.tolist()
            for field, column in found._asdict().items()
            if column is not None
        }
        for kind, found in counts.items()
    }
    totals = {"total": len(items.ids), "subset": None if subset is None else int(subset.sum())}
    display.save_report(path, [partition], items=shown | totals)
