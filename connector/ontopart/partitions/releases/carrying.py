"""A new release's partition, made from the previous one."""

from dataclasses import replace
from typing import Any

import numpy as np

from flowcluster import Clustering
from flowcluster.updating.drift import modularity
from flowcluster.updating.placement import LOOSE
from flowcluster.updating.succession import NONE
from flowcluster.updating.update import Start, keep_modules, update_clustering
from ontopart._util.columns import Indices, Mask, positions, strings
from ontopart._util.progress import Stopwatch
from ontopart.errors import warn
from ontopart.model.class_graph import ClassGraph
from ontopart.model.snapshot import Snapshot, as_in_source
from ontopart.options import TopicOptions
from ontopart.partitions.cluster_graph import ClusterGraph
from ontopart.partitions.partition import Partition, label_clusters
from ontopart.partitions.releases.lineage import Lineage
from ontopart.partitions.releases.topics import update_topics

# The gap to a fresh run's modularity at which the user is told.
_CLEARLY_DIFFERENT = 0.03


def update_partition(
    previous: Snapshot,
    graph: ClassGraph,
    fresh: Clustering,
    options: dict[str, Any],
    watch: Stopwatch,
) -> Partition:
    """Change the previous partition as little as the graph's changes allow.

    `fresh` is a run on the graph, which guides the changes and is what they are judged by.
    """
    rows, undirected = previous.rows_of(graph.ids), graph.undirected()
    is_old, start = rows >= 0, _loose_start(previous, rows)
    present = np.unique(previous.numbers[rows[is_old]])
    start.labels[is_old] = np.searchsorted(present, previous.numbers[rows[is_old]])
    if _has_lasting_modules(previous, options):
        _place_written_classes(previous, graph, start, previous.cluster_ids[present])
        clustering, origins, is_pinned = keep_modules(
            undirected,
            graph.hierarchy,
            start,
            fresh,
            may_follow=is_old & _may_have_new_parents(previous, graph),
            min_size=options.get("min_size"),
        )
    else:
        clustering, origins, is_pinned = update_clustering(
            undirected, start, fresh, options.get("min_size")
        )
    is_carried = origins != NONE
    origins[is_carried] = present[origins[is_carried]]
    first_new = max(previous.next_id, int(previous.cluster_ids[-1]) + 1)
    ids = np.where(
        is_carried, previous.cluster_ids[origins], first_new + np.cumsum(~is_carried) - 1
    )
    figures = {
        "added": int(np.sum(~is_old)),
        "removed": start.removed,
        "moved": int(np.sum(is_old & (ids[clustering.labels] != previous.clusters[rows]))),
        "pinned": int(is_pinned.sum()),
        "fresh_modularity": modularity(undirected, fresh.labels),
    }
    clusters = replace(ClusterGraph.of(graph, clustering), ids=ids)
    partition = label_clusters(graph, clustering, options, watch, clusters)
    tree = None
    # Other heads make other topics.
    if (
        previous.topics
        and TopicOptions.pick(previous.options).shape == TopicOptions.pick(options).shape
    ):
        tree = update_topics(previous.topics, origins, partition)
    partition = replace(partition, lineage=Lineage(is_carried, is_pinned, figures), topic_tree=tree)
    _warn_of_doubts(previous, partition, figures, is_pinned & ~start.is_pinned)
    return partition


def _has_lasting_modules(previous: Snapshot, options: dict[str, Any]) -> bool:
    """Tell whether people work in the modules, which matters more than any score of theirs."""
    # A table does not say how its modules were made.
    was_by_topic = previous.has_modules and (previous.options or options).get("by") == "topic"
    return previous.is_editable or (was_by_topic and options.get("by") == "topic")


def _place_written_classes(
    previous: Snapshot, graph: ClassGraph, start: Start, cluster_ids: Indices
) -> None:
    """Start each class that somebody added to a module's file in that module."""
    label_of = {cluster: label for label, cluster in enumerate(cluster_ids.tolist())}
    nodes = positions(strings(previous.written), graph.ids)
    for node, cluster in zip(nodes, previous.written.values(), strict=True):
        if node >= 0 and cluster in label_of:
            start.labels[node] = label_of[cluster]


def _may_have_new_parents(previous: Snapshot, graph: ClassGraph) -> Mask:
    """Tell for each class whether having no parent in its module would mean that it has new ones.

    That is so unless it is a top that still has a parent that it had. Only an export has tops.
    """
    if previous.tops is None:
        return np.zeros(len(graph.ids), bool)
    ids, hierarchy = list(map(as_in_source, graph.ids.to_pylist())), graph.hierarchy
    found = np.ones(len(ids), bool)
    for node, id_ in enumerate(ids):
        if (earlier := previous.tops.get(id_)) is not None:
            parents = hierarchy.indices[hierarchy.indptr[node] : hierarchy.indptr[node + 1]]
            found[node] = not any(ids[parent] in earlier for parent in parents)
    return found


def _loose_start(previous: Snapshot, rows: Indices) -> Start:
    """Return what the previous partition says of each class, with none placed in a cluster yet."""
    is_old = rows >= 0
    removed = len(previous.ids) + previous.vanished - int(is_old.sum())
    if previous.is_doubtful is not None:
        is_doubtful = previous.is_doubtful[rows] & is_old
    else:
        # With the very same classes, a table has more likely been edited than its ontology.
        is_doubtful = np.full(rows.size, is_old.all() and not removed)
    return Start(
        labels=np.full(rows.size, LOOSE),
        is_attractor=previous.is_attractor[rows] & is_old,
        is_pinned=previous.is_pinned[rows] & is_old,
        subclusters=None if previous.subclusters is None else previous.subclusters[rows],
        removed=removed,
        is_doubtful=is_doubtful,
    )


def _warn_of_doubts(
    previous: Snapshot, partition: Partition, figures: dict[str, Any], guessed: Mask
) -> None:
    """Warn of missing classes, guessed pins, an overfull module, or a drift from a fresh run."""
    source, labels = previous.source, partition.class_graph.labels
    if 2 * figures["added"] > len(partition):
        warn(f"{source} lacks {figures['added']:,} of the {len(partition):,} classes. Is it whole?")
    if guessed.any():
        warn(
            f"{source}: classes with no edge to the rest of their cluster are taken to be there on "
            f"purpose, and pinned: {guessed.sum():,}, such as {labels[guessed.argmax()].as_py()!r}."
        )
    cap, sizes = partition.clustering.options.max_size, partition.clustering.sizes
    if cap and sizes[0] > cap:
        warn(
            f"module {partition.cluster_graph.ids[0]} has {sizes[0]:,} classes, which is over "
            f"{cap:,}, because of those that are pinned to it."
        )
    modularity_now, fresh = partition.modularity, figures["fresh_modularity"]
    is_behind = fresh - modularity_now > _CLEARLY_DIFFERENT * abs(fresh)
    if is_behind and not _has_lasting_modules(previous, partition.options):
        warn(
            f"a fresh run would be better: its modularity is {fresh:.3f}, and this partition's is "
            f"{modularity_now:.3f}. Leave out the previous partition to start afresh, with new ids."
        )
