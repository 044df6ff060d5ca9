"""A partition without its graph: what a file or the database keeps of one."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow.compute as pc

from flowcluster.arrays import Longs
from ontopart._util.columns import Indices, Mask, Strings, positions
from ontopart.model.vocabulary import local_name

if TYPE_CHECKING:
    from ontopart.partitions.topics.tree import TopicTree


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """Arrays are by class. Classes in no cluster are left out."""

    source: str
    ids: Strings
    labels: Strings
    """Null where the format holds none."""
    clusters: Longs
    """By their ids."""
    is_attractor: Mask
    is_pinned: Mask
    """Whether a user chose its cluster."""
    is_doubtful: Mask | None = None
    """Whether a user may have, without a trace. None if nothing about edits is known."""
    subclusters: Longs | None = None
    has_modules: bool = False
    cluster_labels: dict[int, str] = field(default_factory=dict)
    """Those that are not simply their attractor's."""
    options: dict[str, Any] = field(default_factory=dict)
    topics: "TopicTree | None" = None
    """Over `cluster_ids`."""
    next_id: int = 0
    """No cluster has had this id or a higher one, if the source knows of any that have gone."""
    vanished: int = 0
    """How many of its classes an import has removed since."""

    @cached_property
    def cluster_ids(self) -> Longs:
        return np.unique(self.clusters)

    @cached_property
    def numbers(self) -> Longs:
        """By class, the place of its cluster in `cluster_ids`."""
        return np.searchsorted(self.cluster_ids, self.clusters)

    @cached_property
    def attractors(self) -> Longs:
        """By cluster, its attractor or else its first class."""
        order = np.lexsort((self.is_pinned, ~self.is_attractor, self.numbers))
        return order[np.searchsorted(self.numbers[order], np.arange(self.cluster_ids.size))]

    @cached_property
    def names(self) -> list[str]:
        """By cluster, its label."""
        own = zip(self.cluster_ids.tolist(), self.labels_of(self.attractors), strict=True)
        return [self.cluster_labels.get(cluster, label) for cluster, label in own]

    def labels_of(self, rows: Indices) -> list[str]:
        ids, labels = (column.take(rows).to_pylist() for column in (self.ids, self.labels))
        return [label or local_name(id_) or id_ for id_, label in zip(ids, labels, strict=True)]

    def rows_of(self, ids: Strings) -> Indices:
        """Where each is, or -1. A table holds no tab or line break, and Pajek's no quote."""
        rows = positions(ids, self.ids).copy()
        missing, is_free = np.flatnonzero(rows < 0), np.ones(len(self.ids), bool)
        is_free[rows[rows >= 0]] = False
        if missing.size and is_free.any():
            found = positions(_plain(ids.take(missing)), _plain(self.ids.filter(is_free)))
            _, first = np.unique(found, return_index=True)
            rows[missing[first]] = np.append(np.flatnonzero(is_free), -1)[found[first]]
        return rows


def _plain(ids: Strings) -> Strings:
    return pc.replace_substring(pc.replace_substring_regex(ids, r"[\t\r\n]+", " "), '"', "'")
