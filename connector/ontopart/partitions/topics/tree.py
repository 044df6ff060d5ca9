"""A tree of topics in columns."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import sparse

from flowcluster import Clustering
from flowcluster.arrays import Longs
from ontopart.model.class_graph import ClassGraph

TOP = -1


@dataclass(frozen=True, eq=False)
class TopicTree:
    """Topics are numbered level by level, so leaving out the lower levels changes no number."""

    parents: list[int]
    labels: list[str]
    heads: list[str | None]
    topic_of: Longs
    """The smallest topic of each thing that is grouped: a cluster by its number, or a term."""
    lasting_ids: list[int] | None = None
    """If the topics carry on earlier ones. Each is higher than its parent's."""
    next_id: int = 0
    """With `lasting_ids`: no topic has had this id or a higher one."""

    @property
    def ids(self) -> Sequence[int]:
        """What users know the topics by."""
        return self.lasting_ids or range(len(self.parents))

    @classmethod
    def of(cls, graph: ClassGraph, clustering: Clustering, between: Any, depth: int | None) -> Self:
        """`between` holds the weights between clusters."""
        # Late, since these load Numba.
        from flowcluster.hierarchy.topics import topics_of
        from ontopart.partitions.topics.names import head_ids, topic_labels

        outlines, topic_of = topics_of(graph.hierarchy, clustering, between, depth)
        parents, heads = [own.parent for own in outlines], [own.head for own in outlines]
        return cls(parents, topic_labels(outlines, graph), head_ids(heads, graph), topic_of)

    def totals(self, weights: Longs | None) -> list[int]:
        """By topic, the sum over the things in it and in its subtopics."""
        sums: list[int] = (
            np.bincount(self.topic_of, weights, len(self.parents)).astype(int).tolist()
        )
        for topic in reversed(range(len(sums))):
            if self.parents[topic] != TOP:
                sums[self.parents[topic]] += sums[topic]
        return sums

    def up_to(self, count: int) -> Longs:
        """By topic, the smallest of the first so many that it is in."""
        found = list(range(count))
        for parent in self.parents[count:]:
            found.append(found[parent])
        return np.array(found)

    def top_level(self) -> Longs:
        return self.up_to(self.parents.count(TOP))

    def top_ties(self, between: Any) -> Any:
        """The weight between each two topics at the top, both ways, from that between clusters."""
        ties, size = between.tocoo(), self.parents.count(TOP)
        one, other = self.top_level()[self.topic_of][np.stack(ties.coords)]
        apart = one != other
        return sparse.csr_array((ties.data[apart], (one[apart], other[apart])), (size, size))

    def down_to(self, depth: int) -> "TopicTree":
        """Without the topics below so many levels, whose things go to the one above."""
        depths: list[int] = []
        for parent in self.parents:
            depths.append(1 if parent == TOP else depths[parent] + 1)
        count = bisect_right(depths, depth)
        topic_of = self.up_to(count)[self.topic_of]
        columns = self.parents[:count], self.labels[:count], self.heads[:count]
        return TopicTree(*columns, topic_of, list(self.ids[:count]), self.next_id)
