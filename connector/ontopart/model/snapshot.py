"""A partition without its graph: what a file or the database keeps of one."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import unquote

import numpy as np
import pyarrow.compute as pc

from flowcluster.arrays import Longs
from ontopart._util.columns import Indices, Mask, Strings, mask, patch, positions
from ontopart.model.topic_tree import TopicTree
from ontopart.model.vocabulary import OWN_HOST, local_name


@dataclass(frozen=True, eq=False, kw_only=True)
class Snapshot:
    """The clusters of an earlier partition, in arrays with a row for each class that had one."""

    source: str
    ids: Strings
    labels: Strings
    """Null where the format holds none."""
    clusters: Longs
    """The id of each class's cluster."""
    is_attractor: Mask
    is_pinned: Mask
    """Whether a user chose its cluster."""
    is_doubtful: Mask | None = None
    """Whether a user may have chosen it without a trace. None if nothing about edits is known."""
    subclusters: Longs | None = None
    has_modules: bool = False
    cluster_labels: dict[int, str] = field(default_factory=dict)
    """The labels of the clusters that are not simply named after their attractor."""
    options: dict[str, Any] = field(default_factory=dict)
    topics: TopicTree | None = None
    """The topics, whose clusters are in the order of `cluster_ids`."""
    next_id: int = 0
    """No cluster has had this id or a higher one, if the source knows of any that have gone."""
    vanished: int = 0
    """How many of its classes an import has removed since."""
    is_editable: bool = False
    """Whether it is an export whose modules people edit."""
    tops: dict[str, list[str]] | None = None
    """The parents of each class that had none in its own module, if that was recorded."""
    written: dict[str, int] = field(default_factory=dict)
    """The cluster in whose file somebody has since written each new class."""

    @cached_property
    def cluster_ids(self) -> Longs:
        """The ids of its clusters, in order."""
        return np.unique(self.clusters)

    @cached_property
    def numbers(self) -> Longs:
        """The place of each class's cluster in `cluster_ids`."""
        return np.searchsorted(self.cluster_ids, self.clusters)

    @cached_property
    def attractors(self) -> Longs:
        """The row of each cluster's attractor, or else of its first class."""
        order = np.lexsort((self.is_pinned, ~self.is_attractor, self.numbers))
        return order[np.searchsorted(self.numbers[order], np.arange(self.cluster_ids.size))]

    @cached_property
    def names(self) -> list[str]:
        """The label of each cluster."""
        pairs = zip(self.cluster_ids.tolist(), self.labels_of(self.attractors), strict=True)
        return [self.cluster_labels.get(cluster, label) for cluster, label in pairs]

    def labels_of(self, rows: Indices) -> list[str]:
        """Return the labels of those rows, with a local name where the format holds none."""
        ids, labels = (column.take(rows).to_pylist() for column in (self.ids, self.labels))
        return [label or local_name(id_) or id_ for id_, label in zip(ids, labels, strict=True)]

    def rows_of(self, ids: Strings) -> Indices:
        """Return the row of each id, or -1.

        An id is also found as a file had to spell it: a table holds no tab or line break,
        Pajek's format no quote, and an export only IRIs.
        """
        rows = positions(ids, self.ids).copy()
        missing, is_free = np.flatnonzero(rows < 0), np.ones(len(self.ids), bool)
        is_free[rows[rows >= 0]] = False
        if missing.size and is_free.any():
            found = positions(
                _as_files_spell(ids.take(missing)), _as_files_spell(self.ids.filter(is_free))
            )
            _, first = np.unique(found, return_index=True)
            rows[missing[first]] = np.append(np.flatnonzero(is_free), -1)[found[first]]
        return rows


def as_in_source(iri: str) -> str:
    """Return the id that an IRI stands for, since an export makes up IRIs for a table's ids."""
    found = re.fullmatch(rf"{re.escape(OWN_HOST)}[^/]*/id#(.*)", iri)
    return unquote(found[1]) if found else iri


def _as_files_spell(ids: Strings) -> Strings:
    ids = patch(ids, mask(pc.starts_with(ids, OWN_HOST)), as_in_source)
    return pc.replace_substring(pc.replace_substring_regex(ids, r"[\t\r\n]+", " "), '"', "'")
