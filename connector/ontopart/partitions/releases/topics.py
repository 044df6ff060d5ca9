"""The previous partition's topics, changed no more than its clusters' changes demand."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from flowcluster.arrays import Longs
from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.topics import MOST_AT_THE_TOP, MOST_ENTRIES, Outline, Part, Splitter
from flowcluster.updating.succession import NONE
from ontopart._util.columns import Mask, positions, strings
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.options import TopicOptions
from ontopart.partitions.partition import Partition
from ontopart.partitions.topics.names import OTHER, still_fits
from ontopart.partitions.topics.tree import give_names, steering_of, tree_of_outlines

# A topic is split only well beyond the size at which a fresh run would split it.
_OVERGROWN = 2 * MOST_ENTRIES


@dataclass(eq=False)
class _Topic:
    id: int
    head: int
    made_label: str | None = None
    """The label that it was made with, or None if it needs a new one."""
    given_name: str | None = None
    has_lost_its_head: bool = False
    subtopics: list["_Topic"] = field(default_factory=list)
    clusters: list[int] = field(default_factory=list)

    def all_clusters(self) -> list[int]:
        return [
            *self.clusters,
            *(cluster for subtopic in self.subtopics for cluster in subtopic.all_clusters()),
        ]


def update_topics(old: TopicTree, origins: Longs, partition: Partition) -> TopicTree:
    """Fit the old topics to a new partition, given each cluster's number in `old`, or NONE."""
    options = TopicOptions.pick(partition.options)
    return give_names(_Revision(old, partition, options).tree(origins), options.topic_names or {})


class _Revision:
    """The old tree as objects, which clusters leave and join."""

    def __init__(self, old: TopicTree, partition: Partition, options: TopicOptions) -> None:
        self._old, self._graph, self._clustering = old, partition.class_graph, partition.clustering
        self._between = partition.cluster_graph.adjacency
        self._splitter = Splitter(
            self._graph.hierarchy,
            self._clustering,
            self._between,
            steering_of(self._graph, options),
        )
        self._next_id = max(old.next_id, max(old.ids) + 1)
        self._root = _Topic(TOP, NO_NODE)
        self._topics: list[_Topic] = []
        first_topics = old.first_topics()
        for number, head in enumerate(positions(strings(old.heads), self._graph.ids).tolist()):
            topic = _Topic(old.ids[number], head, old.made_labels.get(number, old.labels[number]))
            topic.has_lost_its_head = head == NO_NODE and old.heads[number] is not None
            # The name of a head's highest topic comes with the options, where it can be changed.
            is_by_head = head != NO_NODE and first_topics[str(old.heads[number])] == number
            if number in old.made_labels and not is_by_head:
                topic.given_name = old.labels[number]
            parent = self._root if old.parents[number] == TOP else self._topics[old.parents[number]]
            parent.subtopics.append(topic)
            self._topics.append(topic)

    def tree(self, origins: Longs) -> TopicTree:
        """Leave each cluster in its topic if that still covers it, and place the others."""
        homes = np.where(origins == NONE, NONE, self._old.topic_of[origins])
        is_staying = self._are_covered(homes)
        for cluster in np.flatnonzero(is_staying).tolist():
            self._topics[homes[cluster]].clusters.append(cluster)
        homes = np.where(is_staying, homes, NONE)
        for cluster in np.flatnonzero(~is_staying).tolist():
            self._place(cluster, homes)
        self._extend_top_level()
        self._tidy(self._root, NO_NODE)
        return self._in_columns()

    def _are_covered(self, homes: Longs) -> Mask:
        """Tell for each cluster whether the head of each topic over it covers it, or is in it."""
        heads, parents = (
            np.array([topic.head for topic in self._topics]),
            np.array(self._old.parents),
        )
        is_covered, asking = homes != NONE, np.flatnonzero(homes != NONE)
        topics = homes[asking]
        while asking.size:
            fits = self._splitter.covers.counts_under(asking, heads[topics]) > 0
            fits |= (heads[topics] == NO_NODE) | (self._clustering.labels[heads[topics]] == asking)
            is_covered[asking[~fits]] = False
            goes_on = parents[topics] != TOP
            asking, topics = asking[goes_on], parents[topics[goes_on]]
        return np.asarray(is_covered)

    def _place(self, cluster: int, homes: Longs) -> None:
        """Send a cluster down by the narrowest head that covers it, or else by its ties."""
        covers, ties = self._splitter.covers, self._ties_to_topics(cluster, homes)
        above = covers.of_cluster(cluster)

        def fits(topic: _Topic) -> bool:
            if topic.head != NO_NODE:
                return topic.head in above
            # A new root gets its chance to be a topic before it goes to "Other".
            if topic.made_label == OTHER:
                return False
            return bool(ties[topic.id]) or not (topic.has_lost_its_head or any(ties.values()))

        def nearness(topic: _Topic) -> tuple[float, float]:
            return -np.inf if topic.head == NO_NODE else -covers.below[topic.head], ties[topic.id]

        topic = self._root
        while fitting := list(filter(fits, topic.subtopics)):
            topic = max(fitting, key=nearness)
        topic.clusters.append(cluster)

    def _ties_to_topics(self, cluster: int, homes: Longs) -> defaultdict[int, float]:
        """Sum a cluster's ties to the clusters that stay, by the id of each topic over them."""
        between, ties = self._between, defaultdict[int, float](float)
        row = slice(between.indptr[cluster], between.indptr[cluster + 1])
        for home, weight in zip(homes[between.indices[row]], between.data[row], strict=True):
            while home != TOP:
                ties[self._old.ids[home]] += weight
                home = self._old.parents[home]
        return ties

    def _extend_top_level(self) -> None:
        """Make topics of the clusters that fit none, as far as there is room beside "Other"."""
        root = self._root
        clusters, root.clusters = self._part(root, root.clusters).clusters, []
        other = next((topic for topic in root.subtopics if topic.made_label == OTHER), None)
        room = MOST_AT_THE_TOP - len(root.subtopics) + bool(other)
        for part in self._splitter.divide_top(clusters, room):
            if other and part.is_other:
                other.clusters += part.clusters.tolist()
            else:
                self._add_subtopics(root, [part])

    def _tidy(self, topic: _Topic, above: int) -> bool:
        """Split a topic or find it a head as it needs, and tell whether anything is left in it."""
        if topic.has_lost_its_head and (clusters := topic.all_clusters()):
            topic.head = self._splitter.part_of(np.array(clusters), under=above).head
            topic.made_label = None
        topic.subtopics = [
            subtopic for subtopic in topic.subtopics if self._tidy(subtopic, topic.head)
        ]
        if topic.clusters and topic.subtopics:
            part = self._splitter.part_of(np.array(topic.clusters), under=topic.head)
            self._add_subtopics(topic, [part])
        elif len(topic.clusters) > _OVERGROWN:
            self._add_subtopics(topic, self._splitter.split(self._part(topic, topic.clusters)))
        return bool(topic.clusters or topic.subtopics)

    def _part(self, topic: _Topic, clusters: list[int]) -> Part:
        numbers = np.array(clusters, np.int64)
        return Part(topic.head, numbers[np.argsort(self._clustering.attractors[numbers])])

    def _add_subtopics(self, topic: _Topic, parts: list[Part]) -> None:
        """Move the clusters that a topic holds itself into new subtopics, one for each part."""
        topic.clusters = []
        topic_of = np.empty(self._clustering.attractors.size, np.int64)
        new: list[_Topic] = []
        for outline in self._splitter.outlines(parts, topic.head, topic_of, None):
            is_other = outline.head == NO_NODE and not outline.examples
            new.append(_Topic(self._next_id, outline.head, OTHER if is_other else None))
            self._next_id += 1
            (topic if outline.parent == TOP else new[outline.parent]).subtopics.append(new[-1])
        for part in parts:
            for cluster in part.clusters.tolist():
                new[topic_of[cluster]].clusters.append(cluster)

    def _in_columns(self) -> TopicTree:
        topics, outlines = list(self._root.subtopics), self._outline_subtopics(self._root, TOP)
        topic_of = np.empty(self._clustering.attractors.size, np.int64)
        for number, topic in enumerate(topics):
            topic_of[topic.clusters] = number
            topics += topic.subtopics
            outlines += self._outline_subtopics(topic, number)
        kept = {
            number: topic.made_label
            for number, topic in enumerate(topics)
            if topic.made_label and still_fits(topic.made_label, outlines[number], self._graph)
        }
        tree = tree_of_outlines(outlines, topic_of, self._graph, kept)
        tree = replace(tree, lasting_ids=[topic.id for topic in topics], next_id=self._next_id)
        return tree.renamed(
            {number: topic.given_name for number, topic in enumerate(topics) if topic.given_name}
        )

    def _outline_subtopics(self, topic: _Topic, number: int) -> list[Outline]:
        parts = [self._part(subtopic, subtopic.all_clusters()) for subtopic in topic.subtopics]
        return self._splitter.outline_siblings(parts, number, topic.head)
