"""How many items each topic has, and whether a subset has more of them than chance would give."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Floats, Longs
from flowcluster.hierarchy.ancestry import list_reachable
from ontopart._util.columns import Mask, incidence, positions, slices, strings
from ontopart.items.annotated import Items
from ontopart.model.class_graph import ClassGraph
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.partitions.partition import Partition


class Counts(NamedTuple):
    """The items in each of some groups of classes. The last five are None with no subset."""

    items: Longs
    subset_items: Longs | None = None
    expected: Floats | None = None
    fold: Floats | None = None
    p: Floats | None = None
    q: Floats | None = None


def count_items(items: Items, groups: Any, subset: Mask | None) -> Counts:
    """Count the distinct items of some `groups`, which are the columns of a matrix of classes."""
    counts = _count_distinct(items.classes, groups)
    if subset is None:
        return Counts(counts)
    # It takes half a second to import.
    from scipy.stats import false_discovery_control, hypergeom

    chosen = _count_distinct(items.classes[np.flatnonzero(subset)], groups)
    total, drawn = subset.size, int(subset.sum())
    expected = drawn * counts / total
    fold = np.divide(chosen, expected, out=np.zeros(counts.size), where=counts > 0)
    p = np.clip(hypergeom.sf(chosen - 1, total, counts, drawn), 0, 1)
    return Counts(counts, chosen, expected, fold, p, false_discovery_control(p))


def _count_distinct(classes: Any, groups: Any) -> Longs:
    counts = np.zeros(groups.shape[1], np.int64)
    # A part at a time, since each annotation counts in a topic of every level.
    for part in slices(classes.shape[0]):
        counts += np.bincount((classes[part] @ groups).indices, minlength=counts.size)
    return counts


def classes_of_topics(partition: Partition, tree: TopicTree, slim: Collection[str]) -> Any:
    """Return a matrix with a column for each topic, of the classes that count for it.

    Those are all that lie below its head. A remainder has only its own, as a topic with no head
    has, unless it is the highest topic of a head in the `slim`.
    """
    from ontopart.partitions.topics.names import names_a_remainder

    graph, highest = partition.class_graph, tree.first_topics()
    heads = positions(strings(tree.heads), graph.ids).astype(np.int64)
    head_labels = graph.labels.take(np.maximum(heads, 0)).to_pylist()
    of_the_slim = {highest.get(head) for head in slim}
    for topic, label in enumerate(tree.labels):
        is_remainder = names_a_remainder(tree.made_labels.get(topic, label), head_labels[topic])
        if is_remainder and topic not in of_the_slim:
            heads[topic] = -1
    own = topics_of_clusters(tree).multiply(heads < 0).tocsr()
    own.eliminate_zeros()
    return classes_below(graph, heads) + own[partition.clustering.labels]


def classes_below(graph: ClassGraph, heads: Longs) -> Any:
    """Return a matrix with a column for each head's classes, which is empty for a head of -1."""
    columns = np.flatnonzero(heads >= 0)
    counts, below = list_reachable(Columns.from_rows_of(graph.hierarchy.T.tocsr()), heads[columns])
    return incidence(below, np.repeat(columns, counts), (len(graph.ids), heads.size))


def topics_of_clusters(tree: TopicTree) -> Any:
    """Return a matrix with a row for each cluster, of its topic on every level."""
    parents, clusters, topics = np.array(tree.parents), np.arange(tree.topic_of.size), tree.topic_of
    rows, columns = [], []
    while clusters.size:
        rows.append(clusters)
        columns.append(topics)
        has_parent = parents[topics] != TOP
        clusters, topics = clusters[has_parent], parents[topics[has_parent]]
    shape = tree.topic_of.size, parents.size
    return incidence(np.concatenate(rows), np.concatenate(columns), shape)
