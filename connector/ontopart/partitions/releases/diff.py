"""The difference between two partitions, as users see it."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ontopart._util.files import DIFF_SUFFIXES, check_destination, saving_text
from ontopart._util.tables import Columns, columns_of, one_line, save_table
from ontopart.model.snapshot import Snapshot
from ontopart.partitions.releases.comparison import ClassChange, ClusterChange, Comparison
from ontopart.partitions.releases.snapshots import fill_labels
from ontopart.partitions.writers import import_optional

if TYPE_CHECKING:
    import pandas

KINDS = ("added", "removed", "moved", "changed", "split", "merged")
_HEADER = (
    "change",
    "topic",
    "id",
    "label",
    "old_cluster",
    "old_cluster_label",
    "new_cluster",
    "new_cluster_label",
)
Change = ClassChange | ClusterChange
# By the topic's label and then by kind, each change as its subject and what became of that.
Sections = dict[str, dict[str, list[tuple[str, str]]]]


class Diff:
    """What differs between two partitions. It is true if anything does, and prints as one line.

    Examples:
        >>> changes = ontopart.diff(parts, ontopart.partition("examples/instruments-next.ttl"))
        >>> len(changes.added), changes.removed
        (5, [])
    """

    def __init__(self, old: Snapshot, new: Snapshot) -> None:
        """Compare two snapshots. `ontopart.diff` makes them from partitions, files or names."""
        self._title = f"{old.source} to {new.source}"
        self._comparison = Comparison(fill_labels(old, new), fill_labels(new, old))

    def __bool__(self) -> bool:
        return any(self._counts.values())

    def __str__(self) -> str:
        if not self:
            return "no class or cluster has changed"
        counts = self._counts
        classes = "class" if counts["added"] == 1 else "classes"
        clusters = "cluster" if counts["changed"] == 1 else "clusters"
        return (
            f"{counts['added']:,} {classes} added, {counts['removed']:,} removed and "
            f"{counts['moved']:,} moved; {counts['changed']:,} {clusters} changed, "
            f"{counts['split']:,} split and {counts['merged']:,} merged"
        )

    def __repr__(self) -> str:
        return f"<Diff: {self}>"

    @cached_property
    def added(self) -> list[ClassChange]:
        """The classes that only the new partition has."""
        return self._comparison.classes(self._comparison.added)

    @cached_property
    def removed(self) -> list[ClassChange]:
        """The classes that only the old partition has, such as those that became obsolete."""
        return self._comparison.removed_classes()

    @cached_property
    def moved(self) -> list[ClassChange]:
        """The classes that are not in the cluster that carries on their old one."""
        return self._comparison.classes(self._comparison.moved)

    @cached_property
    def changed(self) -> list[ClusterChange]:
        """The clusters that gained or lost classes, came or went, but did not split or merge."""
        return self._comparison.clusters(self._comparison.changed)

    @cached_property
    def split(self) -> list[ClusterChange]:
        """The old clusters from which several new ones have most of their old classes."""
        return self._comparison.clusters(self._comparison.split)

    @cached_property
    def merged(self) -> list[ClusterChange]:
        """The new clusters to which several old ones gave most of their remaining classes."""
        return self._comparison.clusters(self._comparison.merged)

    @property
    def renumbered(self) -> int:
        """How many classes have another cluster id, whether or not they moved."""
        return self._comparison.renumbered

    def summary(self) -> dict[str, Any]:
        """Return every change, as `ontopart diff --json` prints them.

        Examples:
            >>> list(changes.summary())
            ['added', 'removed', 'moved', 'changed', 'split', 'merged', 'renumbered']
        """
        lists = {kind: [change._asdict() for change in getattr(self, kind)] for kind in KINDS}
        return lists | {"renumbered": self.renumbered}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a table with a row for each change, the summary, or a page that works offline.

        Args:
            path: Ends in .tsv, .csv, .json or .html.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> changes.save("changes.html")
        """
        if (suffix := check_destination(Path(path), DIFF_SUFFIXES)) in (".tsv", ".csv"):
            save_table(Path(path), columns(self))
            return
        from ontopart.report.changes import changes_page

        with saving_text(Path(path)) as text:
            if suffix == ".json":
                json.dump(self.summary(), text, ensure_ascii=False)
            else:
                text.write(changes_page(self._title, str(self), sections(self)))

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the table of `save`, with a row for each change.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> list(changes.to_pandas())[:4]
            ['change', 'topic', 'id', 'label']
        """
        return import_optional("pandas").DataFrame(columns(self))

    @cached_property
    def _counts(self) -> dict[str, int]:
        return {kind: len(getattr(self._comparison, kind)) for kind in KINDS}


def columns(diff: Diff) -> Columns:
    """Return a table of the changes, in which a split or a merge has a row for each part."""
    rows = ((kind, change.topic, *row) for kind, change in _by_topic(diff) for row in _rows(change))
    return columns_of(_HEADER, rows)


def _rows(change: Change) -> Iterator[tuple[object, ...]]:
    """Yield the cells that follow the kind and the topic."""
    if isinstance(change, ClassChange):
        old = change.old_cluster, change.old_cluster_label
        yield change.id, change.label, *old, change.new_cluster, change.new_cluster_label
        return
    olds = zip(change.old_clusters or [None], change.old_labels or [None], strict=True)
    news = zip(change.new_clusters or [None], change.new_labels or [None], strict=True)
    for (old_id, old_label), (new_id, new_label) in product(olds, news):
        yield None, new_label or old_label, old_id, old_label, new_id, new_label


def sections(diff: Diff) -> Sections:
    """Return the changes in words, by topic and by kind."""
    found: Sections = defaultdict(lambda: defaultdict(list))
    for kind, change in _by_topic(diff):
        subject, outcome = _in_words(change)
        found[change.topic or ""][kind].append((one_line(subject), one_line(outcome)))
    return found


def _by_topic(diff: Diff) -> Iterator[tuple[str, Change]]:
    """Yield each change with its kind: the topic with most first, and those in none last."""
    found = defaultdict[str | None, list[tuple[str, Change]]](list)
    for kind in KINDS:
        for change in getattr(diff, kind):
            found[change.topic].append((kind, change))
    for topic in sorted(found, key=lambda topic: (topic is None, -len(found[topic]))):
        yield from found[topic]


def _in_words(change: Change) -> tuple[str, str]:
    """Return what a change is about, and what became of that."""
    if isinstance(change, ClassChange):
        old = f"from {change.old_cluster_label} [{change.old_cluster}]"
        new = f"to {change.new_cluster_label} [{change.new_cluster}]"
        ends = (old, change.old_cluster), (new, change.new_cluster)
        return change.label, " ".join(words for words, id_ in ends if id_ is not None)
    olds = list(map("{} [{}]".format, change.old_labels, change.old_clusters))
    news = list(map("{} [{}]".format, change.new_labels, change.new_clusters))
    if len(news) > 1:
        return olds[0], f"into {_listed(news, change.new_sizes)}"
    if len(olds) > 1:
        return news[0], f"from {_listed(olds, change.old_sizes)}"
    if not (olds and news):
        (size,) = change.old_sizes + change.new_sizes
        return (olds + news)[0], f"{'gone, it had' if olds else 'new, with'} {_count_classes(size)}"
    sizes = f"from {change.old_sizes[0]:,} to {_count_classes(change.new_sizes[0])}"
    return news[0], sizes if olds == news else f"was {olds[0]}, {sizes}"


def _listed(clusters: list[str], sizes: tuple[int, ...]) -> str:
    return "; ".join(
        f"{name}, {_count_classes(size)}" for name, size in zip(clusters, sizes, strict=True)
    )


def _count_classes(count: int) -> str:
    return "1 class" if count == 1 else f"{count:,} classes"
