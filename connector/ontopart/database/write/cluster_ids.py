"""The ids that clusters are stored under. One that has gone out of use is never used again."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import Mask
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.nodes import ABSENT, Nodes
from ontopart.database.layout.records import Record
from ontopart.errors import warn
from ontopart.partitions.partition import Partition, largest_first

# An id above this is not kept, since all later ones would have to be higher still.
_HIGHEST = 2**53


def give_lasting_ids(
    tx: Transaction, store: Record, partition: Partition, nodes: Nodes, in_use: Collection[int]
) -> Partition:
    """Give each cluster the id that it carries on, or that its very classes have, or a new one.

    `in_use` has the ids of the partition that these nodes hold now.
    """
    in_use, first = [id_ for id_ in in_use if type(id_) is int], store["nextClusterId"]
    ids, is_kept = _of_the_same_classes(partition, nodes)
    is_kept &= np.isin(ids, in_use)
    if lineage := partition.lineage:
        wanted = partition.cluster_graph.ids
        # Users may have moved classes to an id of their own choosing.
        chosen = np.setdiff1d(
            np.setdiff1d(nodes.clusters, in_use), tx.run("overview/ids")[0]["rows"]
        )
        is_free = np.isin(wanted, [*in_use, *chosen]) | (wanted >= first)
        is_carried = lineage.is_carried & is_free & (wanted < _HIGHEST)
        is_kept = is_carried | (is_kept & ~np.isin(ids, wanted[is_carried]))
        ids[is_carried] = wanted[is_carried]
        first = max(first, int(wanted[is_carried].max(initial=-1)) + 1)
        if lost := int(np.sum(lineage.is_carried & ~is_carried)):
            warn(f"{lost:,} clusters get new ids, since this database has used theirs.")
    order, count = largest_first(partition.clustering), int(np.sum(~is_kept))
    ids[order[~is_kept[order]]] = np.arange(first, first + count)
    tx.run("store/update", changes={"nextClusterId": first + count})
    return replace(partition, cluster_graph=replace(partition.cluster_graph, ids=ids))


def _of_the_same_classes(partition: Partition, nodes: Nodes) -> tuple[Longs, Mask]:
    """Return the id that each attractor has now, and whether just its cluster has that."""
    clustering, before = partition.clustering, nodes.of_each(partition.class_graph.ids).clusters
    ids, sizes = before[clustering.attractors], clustering.sizes
    old_ids, old_sizes = np.unique(np.append(nodes.clusters, ABSENT), return_counts=True)
    stayed = np.bincount(clustering.labels, before == ids[clustering.labels])
    return ids, (stayed == sizes) & (old_sizes[np.searchsorted(old_ids, ids)] == sizes)
