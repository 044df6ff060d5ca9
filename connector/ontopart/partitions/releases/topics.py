"""The previous partition's topics, changed no more than its clusters' changes demand."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from flowcluster.arrays import Columns, Longs
from flowcluster.hierarchy.ancestry import NO_NODE, depths_of, list_reachable
from flowcluster.hierarchy.covers import COVER_SHARE, covers_of
from flowcluster.hierarchy.topics import MOST_ENTRIES, Outline, Splitter
from flowcluster.updating.succession import NONE
from ontopart._util.columns import Mask, positions, strings
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.partitions.partition import Partition
from ontopart.partitions.topics.names import head_ids, topic_labels

# A topic is split only well beyond the size at which a fresh run would split it.
_OVERGROWN = 2 * MOST_ENTRIES


@dataclass(eq=False)
class _Topic:
    id: int
    label: str
    head: int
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
    return _Revision(old, partition).tree(origins)


class _Revision:
    """The old tree as objects, which clusters leave and join."""

    def __init__(self, old: TopicTree, partition: Partition) -> None:
        self._old, self._partition, self._graph = old, partition, partition.class_graph
        self._next_id = max(old.next_id, max(old.ids) + 1)
        self._parents = Columns.from_rows_of(self._graph.hierarchy)
        self._depths = np.append(depths_of(self._parents), NO_NODE)
        heads = positions(strings(old.heads), self._graph.ids).tolist()
        self._root = _Topic(TOP, "", NO_NODE)
        self._topics = [
            _Topic(id_, label, head, has_lost_its_head=head == NO_NODE and name is not None)
            for id_, label, head, name in zip(old.ids, old.labels, heads, old.heads, strict=True)
        ]
        for topic, parent in zip(self._topics, old.parents, strict=True):
            (self._root if parent == TOP else self._topics[parent]).subtopics.append(topic)

    def tree(self, origins: Longs) -> TopicTree:
        """Leave each cluster in its topic if that still covers it, and place the others."""
        homes = np.where(origins == NONE, NONE, self._old.topic_of[origins])
        is_staying = self._are_covered(homes)
        for cluster in np.flatnonzero(is_staying).tolist():
            self._topics[homes[cluster]].clusters.append(cluster)
        self._place(np.flatnonzero(~is_staying), np.where(is_staying, homes, NONE))
        self._tidy(self._root)
        return self._in_columns()

    @cached_property
    def _ancestors(self) -> tuple[Longs, Longs]:
        """Pairs of a cluster and a class above its cover or its attractor, in order of cluster."""
        clustering, depths = self._partition.clustering, self._depths[:-1].astype(np.int32)
        labels, attractors = clustering.labels, clustering.attractors
        covers = covers_of(self._parents, depths, labels, clustering.sizes, COVER_SHARE)
        sources = np.column_stack((attractors, np.where(covers == NO_NODE, attractors, covers)))
        counts, found = list_reachable(self._parents, sources.ravel())
        return np.repeat(np.arange(counts.size) // 2, counts), found

    def _are_covered(self, homes: Longs) -> Mask:
        """Tell for each cluster whether the heads of its home and the topics above all cover it."""
        (clusters, ancestors), size = self._ancestors, len(self._graph.ids)
        heads, parents = (
            np.array([topic.head for topic in self._topics]),
            np.array(self._old.parents),
        )
        is_head = np.isin(ancestors, heads)
        known = np.unique(clusters[is_head] * size + ancestors[is_head])
        is_covered, asking = homes != NONE, np.flatnonzero(homes != NONE)
        topics = homes[asking]
        while asking.size:
            is_above = np.isin(asking * size + heads[topics], known) | (heads[topics] == NO_NODE)
            is_covered[asking[~is_above]] = False
            goes_on = parents[topics] != TOP
            asking, topics = asking[goes_on], parents[topics[goes_on]]
        return np.asarray(is_covered)

    def _place(self, clusters: Longs, homes: Longs) -> None:
        """Send each cluster down by the deepest head above it, or else by its strongest ties."""
        owners, ancestors = self._ancestors
        for cluster in clusters.tolist():
            start, end = np.searchsorted(owners, [cluster, cluster + 1])
            above, ties = set(ancestors[start:end].tolist()), self._ties_to_topics(cluster, homes)
            topic = self._root
            while fitting := [
                subtopic
                for subtopic in topic.subtopics
                if subtopic.head in above
                or (subtopic.head == NO_NODE and (ties[subtopic.id] or not ties))
            ]:
                topic = max(fitting, key=lambda fit: (self._depths[fit.head], ties[fit.id]))
            topic.clusters.append(cluster)

    def _ties_to_topics(self, cluster: int, homes: Longs) -> defaultdict[int, float]:
        """Sum a cluster's ties to the clusters that stay, by the id of each topic over them."""
        between, ties = self._partition.cluster_graph.adjacency, defaultdict[int, float](float)
        row = slice(between.indptr[cluster], between.indptr[cluster + 1])
        for home, weight in zip(homes[between.indices[row]], between.data[row], strict=True):
            while home != TOP:
                ties[self._old.ids[home]] += weight
                home = self._old.parents[home]
        return ties

    def _tidy(self, topic: _Topic) -> bool:
        """Split, rename or empty a topic as it needs, and tell whether anything is left in it."""
        topic.subtopics = [subtopic for subtopic in topic.subtopics if self._tidy(subtopic)]
        if topic.clusters and (topic.subtopics or topic is self._root):
            self._add_subtopics(topic, is_split=False)
        elif len(topic.clusters) > _OVERGROWN:
            self._add_subtopics(topic, is_split=True)
        if not (topic.clusters or topic.subtopics):
            return False
        if topic.has_lost_its_head or not self._is_named_after_its_head(topic):
            outline = self._splitter.outline(
                TOP, self._splitter.part_of(np.array(topic.all_clusters()))
            )
            if not topic.has_lost_its_head:
                is_part = topic.label.endswith(", other") or " and other " in topic.label
                outline = outline._replace(
                    head=topic.head, examples=outline.examples if is_part else ()
                )
            topic.head, (topic.label,) = outline.head, topic_labels([outline], self._graph)
        return True

    def _is_named_after_its_head(self, topic: _Topic) -> bool:
        if topic.head == NO_NODE:
            return True
        head = self._graph.labels[topic.head].as_py()
        # What tells two topics of one name apart comes last, in brackets.
        endings = (f"{head}, other", f" and other {head}")
        return any(
            label == head or label.endswith(endings)
            for label in (
                topic.label,
                *(topic.label.rsplit(" (", brackets)[0] for brackets in (1, 2)),
            )
        )

    def _add_subtopics(self, topic: _Topic, *, is_split: bool) -> None:
        """Move the clusters that a topic holds itself into one new subtopic, or into several."""
        clusters, splitter = np.array(topic.clusters), self._splitter
        topic.clusters = []
        part = splitter.part_of(clusters)
        topic_of = np.empty(self._partition.clustering.attractors.size, np.int64)
        outlines = splitter.outlines(splitter.split(part) if is_split else [part], topic_of, None)
        new = list(map(self._new_topic, outlines, topic_labels(outlines, self._graph)))
        for outline, subtopic in zip(outlines, new, strict=True):
            (topic if outline.parent == TOP else new[outline.parent]).subtopics.append(subtopic)
        for cluster in clusters.tolist():
            new[topic_of[cluster]].clusters.append(cluster)

    def _new_topic(self, outline: Outline, label: str) -> _Topic:
        self._next_id += 1
        return _Topic(self._next_id - 1, label, outline.head)

    @cached_property
    def _splitter(self) -> Splitter:
        between = self._partition.cluster_graph.adjacency
        return Splitter(self._graph.hierarchy, self._partition.clustering, between)

    def _in_columns(self) -> TopicTree:
        topics, parents = list(self._root.subtopics), [TOP] * len(self._root.subtopics)
        topic_of = np.empty(self._partition.clustering.attractors.size, np.int64)
        for number, topic in enumerate(topics):
            topic_of[topic.clusters] = number
            topics += topic.subtopics
            parents += [number] * len(topic.subtopics)
        heads = head_ids([topic.head for topic in topics], self._graph)
        labels, ids = [topic.label for topic in topics], [topic.id for topic in topics]
        return TopicTree(
            parents=parents,
            labels=labels,
            heads=heads,
            topic_of=topic_of,
            lasting_ids=ids,
            next_id=self._next_id,
        )
