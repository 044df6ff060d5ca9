"""A :Topic node for each topic. Clusters hang on them, so they cost no write to any class."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ontopart._util.colours import COLOUR_LABELS, choose_colours
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.overview import Overview
from ontopart.database.layout.records import Record
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.partitions.partition import Partition, topic_tree_of

# Without `topTopics`, the query for the top level looks among these.
_FIRST_IDS = 30


class StoredTopic(NamedTuple):
    """A topic as its node and links describe it."""

    id: int
    parent: int | None
    label: str
    head: str | None
    size: int
    below: int | None
    made_label: str | None
    """The label that ontopart made, which tells a user's edit of `label`. Null before 0.3."""
    colour: int | None
    links: list[list[float]]
    """The id and weight of the topic that it is most tied to, at the top."""


def read(tx: Transaction, ontology: str) -> list[StoredTopic]:
    """Read an ontology's topics, in order of id."""
    return list(map(StoredTopic._make, tx.run("topics/read", ontology=ontology)[0]["rows"]))


def stored_tree(
    topics: list[StoredTopic],
    topic_ids: Mapping[int, int | None],
    clusters: list[int],
    record: Record,
) -> TopicTree | None:
    """Return the stored topics as a tree, given each cluster's, or None unless they are whole.

    A cluster that the user has made is in topic -1.
    """
    subtopics = defaultdict(list)
    for topic in topics:
        subtopics[topic.parent].append(topic)
    ordered = subtopics.pop(None, [])
    for topic in ordered:
        ordered += subtopics.pop(topic.id, ())
    place: dict[int | None, int] = {topic.id: number for number, topic in enumerate(ordered)}
    is_whole = len(place) == len(topics) == record.get("topics", len(topics))
    if not (topics and is_whole and all(type(topic.id) is int for topic in topics)):
        return None
    lacks_counts = any(topic.head and type(topic.below) is not int for topic in topics)
    return TopicTree(
        parents=[place.get(topic.parent, TOP) for topic in ordered],
        labels=[str(topic.label) for topic in ordered],
        heads=[topic.head for topic in ordered],
        topic_of=np.array([place.get(topic_ids.get(cluster), -1) for cluster in clusters], int),
        lasting_ids=[topic.id for topic in ordered],
        next_id=record.get("nextTopicId", 0),
        below=None if lacks_counts else [topic.below for topic in ordered],
        made_labels={
            number: topic.made_label
            for number, topic in enumerate(ordered)
            if topic.made_label not in (None, topic.label) and isinstance(topic.made_label, str)
        },
    )


def record_fields(tree: TopicTree) -> Record:
    """Return what the ontology's record says of its topics."""
    top, count = tree.parents.count(TOP), len(tree.parents)
    is_fresh = list(tree.ids) == list(range(count)) and tree.next_id <= count and top <= _FIRST_IDS
    return {
        "topics": count,
        "topTopics": None if is_fresh else list(tree.ids[:top]),
        "nextTopicId": None if is_fresh else max(tree.next_id, count),
    }


def replace(
    tx: Transaction,
    ontology: str,
    stored: Overview,
    partition: Partition,
    elements: Mapping[int, str],
    *,
    styled: bool,
) -> None:
    """Write a partition's topics, unless they are stored. `elements` has each cluster's node."""
    tree = topic_tree_of(partition)
    topics = _describe(tree, partition, styled=styled)
    ids = partition.cluster_graph.ids.tolist()
    topic_of = dict(zip(ids, np.take(tree.ids, tree.topic_of).tolist(), strict=True))
    before = {topic.id: topic for topic in read(tx, ontology)}
    if topic_of == stored.topics and {topic.id: topic for topic in topics} == before:
        return
    # A topic that is still the same keeps its node, with whatever users have added to that.
    kept: set[int] = set()
    for topic in topics:
        old = before.get(topic.id)
        if not old or old.parent != topic.parent:
            continue
        is_same = tree.lasting_ids or (old.made_label or old.label, old.head) == (
            topic.made_label,
            topic.head,
        )
        if is_same and (topic.parent is None or topic.parent in kept):
            kept.add(topic.id)
    moved = [
        cluster
        for cluster, id_ in topic_of.items()
        if id_ not in kept or stored.topics.get(cluster) != id_
    ]
    tx.run("topics/prune", ontology=ontology, kept=list(kept))
    run_batched(
        tx, "topics/unlink", [elements[cluster] for cluster in moved if cluster in stored.topics]
    )
    nodes = _write_nodes(tx, ontology, topics)
    below = (topic for topic in topics if topic.parent is not None and topic.id not in kept)
    links: dict[str, list[Any]] = {
        "SUBTOPIC_OF": [(nodes[topic.id], nodes[topic.parent], None) for topic in below],
        "TOPIC_LINK": [
            (nodes[topic.id], nodes[other], weight)
            for topic in topics
            for other, weight in topic.links
        ],
        "IN_TOPIC": [(elements[cluster], nodes[topic_of[cluster]], None) for cluster in moved],
    }
    for link_type, rows in links.items():
        run_batched(tx, "topics/link", rows, type=link_type)


def _write_nodes(tx: Transaction, ontology: str, topics: list[StoredTopic]) -> dict[Any, str]:
    """Create or update each topic's node, and return their element ids by topic."""
    rows = []
    for topic in topics:
        properties = topic._asdict()
        del properties["links"]
        properties["madeLabel"] = properties.pop("made_label")
        labels = [COLOUR_LABELS[topic.colour - 1]] if topic.colour else []
        rows.append({"properties": properties, "labels": labels})
    return dict(run_batched(tx, "topics/write", rows, ontology=ontology, colours=COLOUR_LABELS))


def _describe(tree: TopicTree, partition: Partition, *, styled: bool) -> list[StoredTopic]:
    ties = tree.top_ties(partition.cluster_graph.adjacency)
    palette = np.array(choose_colours(ties))[tree.top_level()] + 1
    # All the ties would make Browser's map a tangle.
    strongest = {top: int(row.argmax()) for top, row in enumerate(ties.toarray()) if row.any()}
    links = {
        one: [[tree.ids[other], float(ties[one, other])]]
        for one, other in strongest.items()
        if one < other or strongest[other] != one
    }
    sizes = tree.totals(partition.clustering.sizes)
    return [
        StoredTopic(
            id=tree.ids[number],
            parent=None if parent == TOP else tree.ids[parent],
            label=tree.labels[number],
            head=tree.heads[number],
            size=sizes[number],
            below=tree.below[number] if tree.below else None,
            made_label=tree.made_labels.get(number, tree.labels[number]),
            colour=int(palette[number]) if styled else None,
            links=links.get(number, []),
        )
        for number, parent in enumerate(tree.parents)
    ]
