"""How two partitions differ. Clusters are told by their members, and never by their ids."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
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
    """None if it was added, as is its label."""
    old_cluster_label: str | None
    new_cluster: int | None
    """None if it was removed, as is its label."""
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


Groups = list[tuple[list[int], list[int]]]


class Comparison:
    """Classes are rows of a snapshot, and clusters their numbers there."""

    def __init__(self, old: Snapshot, new: Snapshot) -> None:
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
        return [([old] * (old != NONE), [new]) for old, new in pairs] + [
            ([old], []) for old in sorted(gone)
        ]

    def classes(self, rows: Indices) -> list[ClassChange]:
        """Of the new snapshot."""
        old, new, before = self._old, self._new, self._before[rows].tolist()
        columns = (
            new.ids.take(rows).to_pylist(),
            new.labels_of(rows),
            before,
            new.numbers[rows].tolist(),
        )
        return [
            ClassChange(
                id_,
                label,
                self._topic([], [number]),
                *_named(old, one),
                *_named(new, number),
            )
            for id_, label, one, number in zip(*columns, strict=True)
        ]

    def removed_classes(self) -> list[ClassChange]:
        old, rows = self._old, self.removed
        columns = old.ids.take(rows).to_pylist(), old.labels_of(rows), old.numbers[rows].tolist()
        return [
            ClassChange(id_, label, self._topic([number], []), *_named(old, number), None, None)
            for id_, label, number in zip(*columns, strict=True)
        ]

    def clusters(self, groups: Groups) -> list[ClusterChange]:
        old_sizes, new_sizes = self._sizes
        return [
            ClusterChange(
                self._topic(old, new),
                *_described(self._old, old_sizes, old),
                *_described(self._new, new_sizes, new),
            )
            for old, new in groups
        ]

    def _topic(self, old: list[int], new: list[int]) -> str | None:
        """The new partition's, if it has any. One that has gone is where its classes went."""
        olds, news = self._counterparts
        old, new = old or [olds[new[0]]], new or [news[old[0]]]
        found = (
            topics[number] for topics, number in zip(self._topics, (new[0], old[0]), strict=True)
        )
        return next(filter(None, found), None)

    @cached_property
    def _counterparts(self) -> tuple[list[int], list[int]]:
        """By new cluster the old one that it shares most with, and the reverse."""
        olds, news, counts = self._overlaps
        order = np.argsort(counts, kind="stable")
        of_new, of_old = (np.full(sizes.size, NONE) for sizes in self._sizes[::-1])
        of_new[news[order]], of_old[olds[order]] = olds[order], news[order]
        return of_new.tolist(), of_old.tolist()

    @cached_property
    def _topics(self) -> list[list[str | None]]:
        """Of the new clusters and the old. The last entry is for NONE."""
        found = []
        for side in (self._new, self._old):
            labels: list[str | None] = [None] * side.cluster_ids.size
            if tree := side.topics:
                tops = [*(tree.labels[top] for top in tree.top_level().tolist()), None]
                labels = [tops[topic] for topic in tree.topic_of.tolist()]
            found.append([*labels, None])
        return found


def _several(ones: Longs, others: Longs, counts: Longs) -> Iterator[tuple[int, list[int]]]:
    """Each of the `ones` in which several of the `others` have most of their classes."""
    found, is_most = defaultdict(list), 2 * counts > np.bincount(others, counts)[others]
    order = np.flatnonzero(is_most)[np.argsort(-counts[is_most], kind="stable")]
    for one, other in zip(ones[order].tolist(), others[order].tolist(), strict=True):
        found[one].append(other)
    return ((one, several) for one, several in found.items() if len(several) > 1)


def _named(side: Snapshot, number: int) -> tuple[int | None, str | None]:
    return (None, None) if number == NONE else (int(side.cluster_ids[number]), side.names[number])


def _described(
    side: Snapshot, sizes: Longs, numbers: list[int]
) -> tuple[tuple[int, ...], tuple[str, ...], tuple[int, ...]]:
    labels = tuple(side.names[number] for number in numbers)
    return tuple(side.cluster_ids[numbers].tolist()), labels, tuple(sizes[numbers].tolist())
