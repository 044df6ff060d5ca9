"""A :Topic node for each topic. Clusters hang on them, so they cost no write to any class."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ontopart._util.colours import colours
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.overview import Overview
from ontopart.partitions.partition import Partition, topic_tree_of
from ontopart.partitions.topics.tree import TOP, TopicTree


class StoredTopic(NamedTuple):
    id: int
    parent: int | None
    label: str
    head: str | None
    size: int
    colour: int | None
    links: list[list[float]]
    """The id and weight of the topic that it is most tied to, at the top."""


def read(tx: Transaction, ontology: str) -> list[StoredTopic]:
    return list(map(StoredTopic._make, tx.run("topics/read", ontology=ontology)[0]["rows"]))


def stored_tree(
    topics: list[StoredTopic], overview: Overview, clusters: list[int]
) -> TopicTree | None:
    """None unless it is whole, and has all those clusters."""
    topic_of = [overview.topics.get(cluster) for cluster in clusters]
    parents = [TOP if topic.parent is None else topic.parent for topic in topics]
    is_whole = all(t.id == number > parents[number] for number, t in enumerate(topics))
    if not is_whole or parents != sorted(parents) or None in topic_of:
        return None
    labels, heads = [str(topic.label) for topic in topics], [topic.head for topic in topics]
    return TopicTree(parents, labels, heads, np.array(topic_of))


def replace(
    tx: Transaction,
    ontology: str,
    stored: Overview,
    partition: Partition,
    elements: Mapping[int, str],
    *,
    styled: bool,
) -> None:
    """Unless they are the same. `elements` gives the node of each cluster."""
    tree = topic_tree_of(partition)
    topics = _described(tree, partition, styled)
    topic_of = dict(zip(partition.cluster_graph.ids.tolist(), tree.topic_of.tolist(), strict=True))
    if topic_of == stored.topics and topics == read(tx, ontology):
        return
    tx.run("topics/drop", ontology=ontology)
    rows = [(*topic[:6], [f"Colour{topic.colour}"] * styled) for topic in topics]
    nodes = dict(run_batched(tx, "topics/create", rows, ontology=ontology))
    links: dict[str, list[Any]] = {
        "SUBTOPIC_OF": [
            (nodes[t.id], nodes[t.parent], None) for t in topics if t.parent is not None
        ],
        "TOPIC_LINK": [(nodes[t.id], nodes[to], weight) for t in topics for to, weight in t.links],
        "IN_TOPIC": [(elements[c], nodes[topic], None) for c, topic in topic_of.items()],
    }
    for link_type, own in links.items():
        run_batched(tx, "topics/link", own, type=link_type)


def _described(tree: TopicTree, partition: Partition, styled: bool) -> list[StoredTopic]:
    ties = tree.top_ties(partition.cluster_graph.adjacency)
    palette = np.array(colours(ties))[tree.top_level()] + 1
    # All the ties would make Browser's map a tangle.
    strongest = {top: int(row.argmax()) for top, row in enumerate(ties.toarray()) if row.any()}
    links = {
        one: [[other, float(ties[one, other])]]
        for one, other in strongest.items()
        if one < other or strongest[other] != one
    }
    columns = (tree.parents, tree.labels, tree.heads, tree.totals(partition.clustering.sizes))
    return [
        StoredTopic(
            *(number, None if parent == TOP else parent, label, head, size),
            colour=int(palette[number]) if styled else None,
            links=links.get(number, []),
        )
        for number, (parent, label, head, size) in enumerate(zip(*columns, strict=True))
    ]
