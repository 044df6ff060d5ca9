"""Topics as users see them."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self, overload

import numpy as np

from ontopart._util.columns import Mask, strings
from ontopart._util.tables import Columns, one_line, save_table_or_json
from ontopart.model.lookup import row_named
from ontopart.model.ontology import Ontology
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.partitions.display import topic_entries
from ontopart.partitions.writers import as_data_frame
from ontopart.report.notebook import topics_html

if TYPE_CHECKING:
    import pandas


# The columns that end the table of classes: the names of the smallest and the top-level topic.
LABEL_COLUMNS = ("topic_label", "top_label")


class _TopicFields(NamedTuple):
    id: int
    parent: int | None
    label: str
    head: str | None
    size: int


class Topic(_TopicFields):
    """A named group of classes, at any depth. It unpacks into the first five of these.

    Attributes:
        id: Its number in its ontology.
        parent: The id of the topic that holds it, or None at the top.
        label: Its name.
        head: The id of the class that it lies under; None if no class covers it.
        size: Its classes, those of its subtopics included.
        below: How many classes are its head or lie below it, in any topic; None with no head.
    """

    below: int | None = None

    def __new__(  # noqa: PLR0917
        cls,
        id: int,
        parent: int | None,
        label: str,
        head: str | None,
        size: int,
        below: int | None = None,
    ) -> Self:
        """Make a topic."""
        topic = super().__new__(cls, id, parent, label, head, size)
        topic.below = below
        return topic

    def _asdict(self) -> dict[str, Any]:
        return super()._asdict() | {"below": self.below}


class Topics(Sequence[Topic]):
    """Every topic, level by level. Printing it shows the tree.

    A method takes a Topic or its id, and raises KeyError if there is no such topic.

    Examples:
        >>> parts.topics
        <5 topics of 71 classes>
        >>> [(topic.size, topic.label) for topic in parts.topics.top[:2]]
        [(25, 'wind instrument'), (16, 'string instrument')]
    """

    def __init__(
        self,
        tree: TopicTree,
        sizes: list[int],
        table: Columns,
        other_names: Ontology | None,
    ) -> None:
        """Wrap a tree and the table of its classes. `Partition.topics` gives one ready made."""
        parents = (None if parent == TOP else tree.ids[parent] for parent in tree.parents)
        below = tree.below or [None] * len(sizes)
        self._topics = list(map(Topic, tree.ids, parents, tree.labels, tree.heads, sizes, below))
        self._by_id = dict(zip(tree.ids, self._topics, strict=True))
        self._tree, self._table, self._other_names = tree, table, other_names

    @overload
    def __getitem__(self, index: int) -> Topic: ...
    @overload
    def __getitem__(self, index: slice) -> list[Topic]: ...
    def __getitem__(self, index: int | slice) -> Topic | list[Topic]:
        return self._topics[index]

    def __len__(self) -> int:
        return len(self._topics)

    def __repr__(self) -> str:
        return f"<{len(self):,} topics of {sum(topic.size for topic in self.top):,} classes>"

    def __str__(self) -> str:
        return "\n".join(margin + label for _, margin, label in tree_lines(self))

    @property
    def top(self) -> list[Topic]:
        """The top level."""
        return list(self._subtopics[None])

    @property
    def columns(self) -> dict[str, Any]:
        """The table of `save`, as Arrow and NumPy arrays."""
        tree = self._tree
        order = np.argsort(tree.ids)
        smallest = order[np.searchsorted(tree.ids, self._table["topic"], sorter=order)]
        names = (
            strings(tree.labels).take(numbers) for numbers in (smallest, tree.top_level()[smallest])
        )
        return dict(self._table) | dict(zip(LABEL_COLUMNS, names, strict=True))

    def subtopics(self, topic: Topic | int) -> list[Topic]:
        """Return the topics directly in a topic. One of 30 clusters or fewer has none.

        Examples:
            >>> parts.topics.subtopics(0)
            []
        """
        return list(self._subtopics[self._id(topic)])

    def clusters(self, topic: Topic | int) -> list[int]:
        """Return the ids of the clusters in a topic and its subtopics.

        Examples:
            >>> parts.topics.clusters(parts.topics.top[0])
            [0, 1]
        """
        return list(np.unique(self._table["cluster"][self._holds(topic)]).tolist())

    def members(self, topic: Topic | int) -> list[str]:
        """Return the ids of the classes in a topic and its subtopics.

        Examples:
            >>> len(parts.topics.members(0))
            25
        """
        return list(self._table["id"].filter(self._holds(topic)).unique().to_pylist())

    def path(self, id: str) -> list[Topic]:
        """Return the topics that hold a class, from the top down.

        Args:
            id: As for `Partition.cluster_of`.

        Raises:
            KeyError: That names no class in a topic, or several.

        Examples:
            >>> parts.topics.path("oboe")[-1].label
            'wind instrument'
        """
        row = row_named(self._table["id"], self._table["label"], self._other_names, id)
        path = [self._by_id[int(self._table["topic"][row])]]
        while path[0].parent is not None:
            path.insert(0, self._by_id[path[0].parent])
        return path

    def caption(self, topic: Topic | int) -> str:
        """Return a topic's label as it is printed: for a remainder, with the count below its head.

        Examples:
            >>> parts.topics.caption(1)
            'string instrument'
        """
        topic = self._by_id[self._id(topic)]
        if not topic.below:
            return topic.label
        is_remainder = 2 * topic.size < topic.below or topic.label.endswith(", other")
        return f"{topic.label} (of {topic.below:,})" if is_remainder else topic.label

    def summary(self) -> dict[str, Any]:
        """Return every topic, as `ontopart topics --json` prints them.

        Examples:
            >>> list(parts.topics.summary()["topics"][0])
            ['id', 'parent', 'label', 'head', 'size', 'below']
        """
        return {"topics": [topic._asdict() for topic in self]}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the summary, or a row for each class: id, label, cluster, and its topics.

        Args:
            path: Ends in .json, .tsv or .csv.

        Raises:
            OutputError: The suffix is another, or the file cannot be written.

        Examples:
            >>> parts.topics.save("topics.tsv")
        """
        save_table_or_json(Path(path), lambda: self.columns, self.summary)

    def to_pandas(self) -> "pandas.DataFrame":
        """Return the table of `save`, with a row for each class.

        Raises:
            OutputError: pandas is not installed.

        Examples:
            >>> list(parts.topics.to_pandas())
            ['id', 'label', 'cluster', 'topic', 'topic_label', 'top_label']
        """
        return as_data_frame(self.columns)

    def _repr_html_(self) -> str:
        return topics_html(topic_entries(self))

    @cached_property
    def _subtopics(self) -> dict[int | None, list[Topic]]:
        found = defaultdict(list)
        for topic in self:
            found[topic.parent].append(topic)
        return found

    def _id(self, topic: Topic | int) -> int:
        return self._by_id[topic.id if isinstance(topic, Topic) else topic].id

    def _holds(self, topic: Topic | int) -> Mask:
        inside = [self._id(topic)]
        for number in inside:
            inside += (subtopic.id for subtopic in self._subtopics[number])
        return np.isin(self._table["topic"], inside)


def tree_lines(topics: Topics) -> Iterator[tuple[Topic, str, str]]:
    """Yield each topic before its subtopics, with a margin that holds its size, and its label."""
    width = len(f"{max(topic.size for topic in topics.top):,}")
    waiting = [(topic, "  ") for topic in reversed(topics.top)]
    while waiting:
        topic, indent = waiting.pop()
        yield topic, f"{topic.size:>{width},}{indent}", one_line(topics.caption(topic))
        waiting += ((subtopic, indent + "  ") for subtopic in reversed(topics.subtopics(topic)))
