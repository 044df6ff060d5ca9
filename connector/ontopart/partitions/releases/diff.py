"""The difference between two partitions or two versions of an ontology, as users see it."""

import json
import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from ontopart._util.files import DIFF_SUFFIXES, check_destination, saving_text
from ontopart._util.tables import Columns, columns_of, one_line, save_table
from ontopart.model.ontology import Ontology
from ontopart.model.snapshot import Snapshot
from ontopart.model.vocabulary import short_id
from ontopart.partitions.releases.comparison import ClassChange, ClusterChange, Comparison
from ontopart.partitions.releases.edits import Edit, EditKind, describe_edit, find_edits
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
_EDIT_HEADER = ("old", "new")
_ONLY_MEMBERSHIP = (
    "Only membership was compared. To see edits to names, parents and the like, "
    "give two ontology files."
)
Change = ClassChange | ClusterChange | Edit
# By the topic's label and then by kind, each change as its subject and what became of that.
Sections = dict[str, dict[str, list[tuple[str, str]]]]


class Diff:
    """What differs between two versions. It is true if anything does, and prints as one line.

    Examples:
        >>> changes = ontopart.diff(parts, ontopart.partition("examples/instruments-next.ttl"))
        >>> len(changes.added), changes.removed
        (5, [])
    """

    def __init__(
        self,
        old: Snapshot,
        new: Snapshot,
        *,
        ontologies: tuple[Ontology, Ontology] | None = None,
        has_clusters: bool = True,
    ) -> None:
        """Compare two snapshots. `ontopart.diff` makes them from partitions, files or names.

        An ontology's file is clustered only for its topics, so nobody `has_clusters` to compare.
        """
        # Folders mean nothing to those who read a saved diff, unless only they tell the two apart.
        names = [Path(side.source).name for side in (old, new)]
        self._title = " to ".join(names if names[0] != names[1] else (old.source, new.source))
        self._comparison = Comparison(fill_labels(old, new), fill_labels(new, old))
        self._ontologies, self._has_clusters = ontologies, has_clusters

    def __bool__(self) -> bool:
        return any(self._counts.values()) or bool(self.edits)

    def __str__(self) -> str:
        if not self:
            return f"no class {'or cluster ' if self._has_clusters else ''}has changed"
        counts = self._counts
        edited = f"{len({edit.id for edit in self.edits}):,} edited"
        if not self._has_clusters:
            ending = f", {counts['removed']:,} removed and {edited}"
            if not self.has_edits_compared:
                ending = f" and {counts['removed']:,} removed"
            return f"{_count_classes(counts['added'])} added{ending}"
        classes = "class" if counts["added"] == 1 else "classes"
        clusters = "cluster" if counts["changed"] == 1 else "clusters"
        return (
            f"{counts['added']:,} {classes} added, {counts['removed']:,} removed and "
            f"{counts['moved']:,} moved; {counts['changed']:,} {clusters} changed, "
            f"{counts['split']:,} split and {counts['merged']:,} merged"
        ) + (f"; {edited}" if self.edits else "")

    def __repr__(self) -> str:
        return f"<Diff: {self}>"

    @cached_property
    def added(self) -> list[ClassChange]:
        """The classes that only the new partition has."""
        return self._as_shown(self._comparison.classes(self._comparison.added))

    @cached_property
    def removed(self) -> list[ClassChange]:
        """The classes that only the old partition has, such as those that became obsolete."""
        return self._as_shown(self._comparison.removed_classes())

    @cached_property
    def moved(self) -> list[ClassChange]:
        """The classes that are not in the cluster that carries on their old one."""
        return self._comparison.classes(self._comparison.moved) if self._has_clusters else []

    @cached_property
    def changed(self) -> list[ClusterChange]:
        """The clusters that gained or lost classes, came or went, but did not split or merge."""
        return self._comparison.clusters(self._comparison.changed) if self._has_clusters else []

    @cached_property
    def split(self) -> list[ClusterChange]:
        """The old clusters from which several new ones have most of their old classes."""
        return self._comparison.clusters(self._comparison.split) if self._has_clusters else []

    @cached_property
    def merged(self) -> list[ClusterChange]:
        """The new clusters to which several old ones gave most of their remaining classes."""
        return self._comparison.clusters(self._comparison.merged) if self._has_clusters else []

    @cached_property
    def edits(self) -> list[Edit]:
        """The edits to labels, definitions, synonyms, parents and relations, and obsoletions."""
        if not self._ontologies:
            return []
        return find_edits(*self._ontologies, self._comparison.topics_by_id())

    @property
    def has_edits_compared(self) -> bool:
        """Whether both sides hold an ontology. If not, only membership was compared."""
        return self._ontologies is not None

    @property
    def renumbered(self) -> int:
        """How many classes have another cluster id, whether or not they moved."""
        return self._comparison.renumbered if self._has_clusters else 0

    def summary(self) -> dict[str, Any]:
        """Return every change, as `ontopart diff --json` prints them.

        Examples:
            >>> list(changes.summary())
            ['added', 'removed', 'moved', 'changed', 'split', 'merged', 'renumbered', 'edits']
        """
        lists = {kind: [change._asdict() for change in getattr(self, kind)] for kind in KINDS}
        edits = [edit._asdict() for edit in self.edits]
        return lists | {"renumbered": self.renumbered, "edits": edits}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a table with a row for each change, the summary, a page, or Markdown.

        Args:
            path: Ends in .tsv, .csv, .json, .html or .md.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> changes.save("changes.html")
        """
        if (suffix := check_destination(Path(path), DIFF_SUFFIXES)) in (".tsv", ".csv"):
            save_table(Path(path), columns(self))
            return
        from ontopart.report.changes import changes_page
        from ontopart.report.markdown import changes_as_markdown

        with saving_text(Path(path)) as text:
            if suffix == ".json":
                json.dump(self.summary(), text, ensure_ascii=False)
            else:
                render = changes_as_markdown if suffix == ".md" else changes_page
                text.write(render(self._title, " ".join(headlines(self)), self._page_sections()))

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
        kinds = KINDS if self._has_clusters else ("added", "removed")
        return {kind: len(getattr(self._comparison, kind)) for kind in kinds}

    def _page_sections(self) -> Sections:
        """Return the sections, with a class that changed topic also in the one that it left."""
        formers = self._comparison.former_topics(self._comparison.moved) if self.moved else []
        left = [
            change._replace(topic=former)
            for change, former in zip(self.moved, formers, strict=True)
            if former and former != change.topic
        ]
        return sections(self, left, with_ids=True)

    def _as_shown(self, changes: list[ClassChange]) -> list[ClassChange]:
        if self._has_clusters:
            return changes
        return [
            ClassChange(each.id, each.label, each.topic, None, None, None, None) for each in changes
        ]


def headlines(diff: Diff) -> list[str]:
    """Return the sentence that sums a diff up, and one more if it could not see edits."""
    line = str(diff)
    return [
        f"{line[0].upper()}{line[1:]}.",
        *([] if diff.has_edits_compared else [_ONLY_MEMBERSHIP]),
    ]


def columns(diff: Diff) -> Columns:
    """Return a table of the changes, in which a split or a merge has a row for each part."""
    rows = ((kind, change.topic, *row) for kind, change in _by_topic(diff) for row in _rows(change))
    if not diff.has_edits_compared:
        return columns_of(_HEADER, rows)
    header = (*_HEADER, *_EDIT_HEADER)
    return columns_of(header, (row + (None,) * (len(header) - len(row)) for row in rows))


def _rows(change: Change) -> Iterator[tuple[object, ...]]:
    """Yield the cells that follow the kind and the topic."""
    if isinstance(change, Edit):
        texts = (
            " | ".join(each) if isinstance(each, list) else each
            for each in (change.old, change.new)
        )
        yield change.id, change.label, None, None, None, None, *texts
        return
    if isinstance(change, ClassChange):
        old = change.old_cluster, change.old_cluster_label
        yield change.id, change.label, *old, change.new_cluster, change.new_cluster_label
        return
    olds = zip(change.old_clusters or [None], change.old_labels or [None], strict=True)
    news = zip(change.new_clusters or [None], change.new_labels or [None], strict=True)
    for (old_id, old_label), (new_id, new_label) in product(olds, news):
        yield None, new_label or old_label, old_id, old_label, new_id, new_label


def sections(diff: Diff, left: Sequence[ClassChange] = (), *, with_ids: bool = False) -> Sections:
    """Return the changes in words, by topic and by kind."""
    found: Sections = defaultdict(lambda: defaultdict(list))
    # An obsolete class also leaves its cluster and loses its name and parents, which goes unsaid.
    retired = {
        edit.id for edit in diff.edits if edit.kind == "obsolete" and edit.new and not edit.old
    }
    for kind, change in (*_by_topic(diff), *(("left", change) for change in left)):
        if kind != "obsolete" and getattr(change, "id", None) in retired:
            continue
        subject, outcome = _in_words(change)
        if with_ids and isinstance(change, ClassChange) and outcome != short_id(change.id):
            subject += f" [{short_id(change.id)}]"
        found[change.topic or ""][kind].append((one_line(subject), one_line(outcome)))
    counts = {topic: sum(map(len, rows.values())) for topic, rows in found.items()}
    return {
        topic: found[topic]
        for topic in sorted(found, key=lambda topic: (not topic, -counts[topic]))
    }


def _by_topic(diff: Diff) -> Iterator[tuple[str, Change]]:
    """Yield each change with its kind: the topic with most first, and those in none last."""
    found = defaultdict[str | None, list[tuple[str, Change]]](list)
    for kind in KINDS:
        for change in getattr(diff, kind):
            found[change.topic].append((kind, change))
    for edit in sorted(diff.edits, key=lambda edit: get_args(EditKind).index(edit.kind)):
        found[edit.topic].append((edit.kind, edit))
    for topic in sorted(found, key=lambda topic: (topic is None, -len(found[topic]))):
        yield from found[topic]


def _in_words(change: Change) -> tuple[str, str]:
    """Return what a change is about, and what became of that."""
    if isinstance(change, Edit):
        return f"{change.label} [{short_id(change.id)}]", describe_edit(change)
    if isinstance(change, ClassChange):
        old = f"from {change.old_cluster_label} [{change.old_cluster}]"
        new = f"to {change.new_cluster_label} [{change.new_cluster}]"
        if change.old_cluster_label == change.new_cluster_label:
            old, new = old.replace("from", "from the old", 1), new.replace("to", "to the new", 1)
        ends = (old, change.old_cluster), (new, change.new_cluster)
        outcome = " ".join(words for words, id_ in ends if id_ is not None)
        return change.label, outcome or short_id(change.id)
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
