"""How two partitions differ. Clusters are told by their members, and never by their ids."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import repeat
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Longs
from flowcluster.updating.succession import NONE, overlaps, predecessors
from ontopart._util.columns import Indices
from ontopart.model.snapshot import Snapshot


class ClassChange(NamedTuple):
    """A class that was added, removed or moved."""

    id: str
    label: str
    topic: str | None
    """The label of its top-level topic, if topics are known."""
    old_cluster: int | None
    """The old cluster's id. It and its label are None if the class was added."""
    old_cluster_label: str | None
    new_cluster: int | None
    """The new cluster's id. It and its label are None if the class was removed."""
    new_cluster_label: str | None


class ClusterChange(NamedTuple):
    """A cluster that changed or split, or several that merged. The largest comes first."""

    topic: str | None
    old_clusters: tuple[int, ...]
    """Empty if it is new."""
    old_labels: tuple[str, ...]
    old_sizes: tuple[int, ...]
    new_clusters: tuple[int, ...]
    """Empty if it has gone."""
    new_labels: tuple[str, ...]
    new_sizes: tuple[int, ...]


# Each change to clusters, as the numbers of the old ones and of the new ones.
Groups = list[tuple[list[int], list[int]]]


class Comparison:
    """Two snapshots side by side. A class is a row of one, and a cluster its number there."""

    def __init__(self, old: Snapshot, new: Snapshot) -> None:
        """Find the classes that were added, removed and moved."""
        self._old, self._new = old, new
        rows = old.rows_of(new.ids)
        self._before = before = np.where(rows < 0, NONE, old.numbers[rows])
        self._sizes = np.bincount(old.numbers), np.bincount(new.numbers)
        self._overlaps = overlaps(before, new.numbers)
        # Of two equal parts, the one that has the id carries the cluster on.
        has_id = (rows >= 0) & (old.clusters[rows] == new.clusters)
        self._origins = predecessors(before, new.numbers, favoured=has_id)
        self.added = np.flatnonzero(rows < 0)
        self.removed = np.setdiff1d(np.arange(len(old.ids)), rows)
        self.moved = np.flatnonzero((rows >= 0) & (self._origins[new.numbers] != before))
        self.renumbered = int(np.sum((rows >= 0) & ~has_id))

    @cached_property
    def split(self) -> Groups:
        """Old clusters that gave several new ones most of their old classes."""
        olds, news, counts = self._overlaps
        return [([one], several) for one, several in _several(olds, news, counts)]

    @cached_property
    def merged(self) -> Groups:
        """New clusters to which several old ones gave most of their remaining classes."""
        olds, news, counts = self._overlaps
        return [(several, [one]) for one, several in _several(news, olds, counts)]

    @cached_property
    def changed(self) -> Groups:
        """The other clusters whose classes are not the same, new and gone ones too."""
        (olds, news, counts), (old_sizes, new_sizes) = self._overlaps, self._sizes
        is_same = (counts == old_sizes[olds]) & (counts == new_sizes[news])
        told_old, told_new = set(olds[is_same].tolist()), set(news[is_same].tolist())
        for old, new in (*self.split, *self.merged):
            told_old.update(old)
            told_new.update(new)
        pairs = [
            (old, new) for new, old in enumerate(self._origins.tolist()) if new not in told_new
        ]
        gone = set(range(old_sizes.size)) - told_old - set(self._origins.tolist())
        groups: Groups = [([] if old == NONE else [old], [new]) for old, new in pairs]
        return groups + [([old], []) for old in sorted(gone)]

    def classes(self, rows: Indices) -> list[ClassChange]:
        """Describe the classes in those rows of the new snapshot."""
        new = self._new
        ids, labels = new.ids.take(rows).to_pylist(), new.labels_of(rows)
        olds, news = self._before[rows].tolist(), new.numbers[rows].tolist()
        return list(map(self._describe_class, ids, labels, olds, news))

    def removed_classes(self) -> list[ClassChange]:
        """Describe the classes that only the old snapshot has."""
        old, rows = self._old, self.removed
        ids, labels = old.ids.take(rows).to_pylist(), old.labels_of(rows)
        return list(
            map(self._describe_class, ids, labels, old.numbers[rows].tolist(), repeat(NONE))
        )

    def topics_by_id(self) -> dict[str, str | None]:
        """Return the top-level topic of each class: in the new snapshot, or else in the old."""
        found: dict[str, str | None] = {}
        for side in (self._old, self._new):
            topics = [
                self._topic([number], []) if side is self._old else self._topic([], [number])
                for number in range(side.cluster_ids.size)
            ]
            found |= zip(side.ids.to_pylist(), map(topics.__getitem__, side.numbers), strict=True)
        return found

    def former_topics(self, rows: Indices) -> list[str | None]:
        """Return the top-level topic that the classes in those rows of the new snapshot were in."""
        old_topics, _ = self._topics
        return [old_topics[old] or self._topic([old], []) for old in self._before[rows].tolist()]

    def clusters(self, groups: Groups) -> list[ClusterChange]:
        """Describe the changes to those groups of clusters."""
        old_sizes, new_sizes = self._sizes
        return [
            ClusterChange(
                topic=self._topic(old, new),
                old_clusters=tuple(self._old.cluster_ids[old].tolist()),
                old_labels=tuple(self._old.names[number] for number in old),
                old_sizes=tuple(old_sizes[old].tolist()),
                new_clusters=tuple(self._new.cluster_ids[new].tolist()),
                new_labels=tuple(self._new.names[number] for number in new),
                new_sizes=tuple(new_sizes[new].tolist()),
            )
            for old, new in groups
        ]

    def _describe_class(self, iri: str, label: str, old: int, new: int) -> ClassChange:
        old_id, old_label = _id_and_label(self._old, old)
        new_id, new_label = _id_and_label(self._new, new)
        return ClassChange(
            id=iri,
            label=label,
            topic=self._topic([old], []) if new == NONE else self._topic([], [new]),
            old_cluster=old_id,
            old_cluster_label=old_label,
            new_cluster=new_id,
            new_cluster_label=new_label,
        )

    def _topic(self, old: list[int], new: list[int]) -> str | None:
        """Return a change's topic in the new partition, or else in the old.

        A cluster that has gone is in the topic to which its classes went.
        """
        old_of_new, new_of_old = self._counterparts
        old_number = old[0] if old else old_of_new[new[0]]
        new_number = new[0] if new else new_of_old[old[0]]
        old_topics, new_topics = self._topics
        return new_topics[new_number] or old_topics[old_number] or None

    @cached_property
    def _counterparts(self) -> tuple[list[int], list[int]]:
        """The old cluster that each new one shares most with, and the reverse."""
        olds, news, counts = self._overlaps
        order = np.argsort(counts, kind="stable")
        of_old, of_new = (np.full(sizes.size, NONE) for sizes in self._sizes)
        of_new[news[order]], of_old[olds[order]] = olds[order], news[order]
        return of_new.tolist(), of_old.tolist()

    @cached_property
    def _topics(self) -> list[list[str | None]]:
        """The top-level topic of each old cluster and each new one, with a last entry for NONE."""
        found = []
        for side in (self._old, self._new):
            labels: list[str | None] = [None] * side.cluster_ids.size
            if tree := side.topics:
                tops = [*(tree.labels[top] for top in tree.top_level().tolist()), None]
                labels = [tops[topic] for topic in tree.topic_of.tolist()]
            found.append([*labels, None])
        return found


def _several(ones: Longs, others: Longs, counts: Longs) -> Iterator[tuple[int, list[int]]]:
    """Yield each of the `ones` in which several of the `others` have most of their classes."""
    found, is_most = defaultdict(list), 2 * counts > np.bincount(others, counts)[others]
    order = np.flatnonzero(is_most)[np.argsort(-counts[is_most], kind="stable")]
    for one, other in zip(ones[order].tolist(), others[order].tolist(), strict=True):
        found[one].append(other)
    return ((one, several) for one, several in found.items() if len(several) > 1)


def _id_and_label(side: Snapshot, number: int) -> tuple[int | None, str | None]:
    return (None, None) if number == NONE else (int(side.cluster_ids[number]), side.names[number])
