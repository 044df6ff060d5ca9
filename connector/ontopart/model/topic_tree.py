"""A tree of topics in columns."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs

TOP = -1


@dataclass(frozen=True, eq=False)
class TopicTree:
    """Topics numbered level by level, so that leaving out the lower levels changes no number."""

    parents: list[int]
    labels: list[str]
    heads: list[str | None]
    topic_of: Longs
    """The smallest topic of each thing that is grouped: a cluster by its number, or a term."""
    lasting_ids: list[int] | None = None
    """The ids of topics that carry on earlier ones. Each is higher than its parent's."""
    next_id: int = 0
    """The lowest id that no topic has ever had, if there are `lasting_ids`."""
    below: list[int | None] | None = None
    """How many things each head covers, in any topic, if that is known."""
    made_labels: dict[int, str] = field(default_factory=dict)
    """What each topic that a user has named would be called otherwise, by its number."""

    @property
    def ids(self) -> Sequence[int]:
        """What users know the topics by."""
        return self.lasting_ids or range(len(self.parents))

    def first_topics(self) -> dict[str, int]:
        """Return the number of each head's highest topic, by the head's id."""
        return {head: number for number, head in reversed(list(enumerate(self.heads))) if head}

    def renamed(self, names: Mapping[int, str]) -> "TopicTree":
        """Return the tree with a user's names for the topics of those numbers."""
        labels = [names.get(number, label) for number, label in enumerate(self.labels)]
        made = {number: self.labels[number] for number in names} | self.made_labels
        return replace(self, labels=labels, made_labels=made)

    def totals(self, weights: Longs | None) -> list[int]:
        """Return for each topic the sum of the weights of the things in it and in its subtopics."""
        sums: list[int] = (
            np.bincount(self.topic_of, weights, len(self.parents)).astype(int).tolist()
        )
        for topic in reversed(range(len(sums))):
            if self.parents[topic] != TOP:
                sums[self.parents[topic]] += sums[topic]
        return sums

    def up_to(self, count: int) -> Longs:
        """Return for each topic the smallest that holds it among the first `count` topics."""
        found = list(range(count))
        for parent in self.parents[count:]:
            found.append(found[parent])
        return np.array(found)

    def top_level(self) -> Longs:
        """Return for each topic the one at the top that holds it."""
        return self.up_to(self.parents.count(TOP))

    def top_ties(self, between: Any) -> Any:
        """Sum the weights `between` clusters into a matrix of those between top-level topics."""
        ties, size = between.tocoo(), self.parents.count(TOP)
        one, other = self.top_level()[self.topic_of][np.stack(ties.coords)]
        apart = one != other
        return sparse.csr_array((ties.data[apart], (one[apart], other[apart])), (size, size))

    def down_to(self, depth: int) -> "TopicTree":
        """Return the tree cut off below so many levels, with their things in the topic above."""
        depths: list[int] = []
        for parent in self.parents:
            depths.append(1 if parent == TOP else depths[parent] + 1)
        count = bisect_right(depths, depth)
        return TopicTree(
            parents=self.parents[:count],
            labels=self.labels[:count],
            heads=self.heads[:count],
            topic_of=self.up_to(count)[self.topic_of],
            lasting_ids=list(self.ids[:count]),
            next_id=self.next_id,
            below=self.below and self.below[:count],
            made_labels={
                number: label for number, label in self.made_labels.items() if number < count
            },
        )
