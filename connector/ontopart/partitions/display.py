"""A partition and its topics as the plain data that pages and notebooks show."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Floats
from ontopart._util.files import check_destination
from ontopart.model.class_graph import MOST_DESCRIBED
from ontopart.model.vocabulary import short_id
from ontopart.partitions.descriptions import describe_entities
from ontopart.report import page
from ontopart.report.notebook import MatchedSide, TopicEntry

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition
    from ontopart.partitions.topics.themes import Themes
    from ontopart.partitions.topics.views import Topic, Topics

# Notebooks are saved with their output, so a large tree loses its lower levels.
_MOST_NOTEBOOK_TOPICS = 1000


def save_report(
    path: Path,
    partitions: Sequence["Partition"],
    review: dict[str, Any] | None = None,
    *,
    items: dict[str, Any] | None = None,
    details: Sequence[dict[str, Any]] = (),
) -> None:
    """Write the report of one partition with any counts of `items`, or of two with a `review`.

    A review comes with the `details` of its entities.
    """
    check_destination(path)
    sides, described = [], list(details)
    for partition in partitions:
        sides.append(_describe_clusters(partition) | {"items": items})
        # Mappings are between classes, so those must stay however many they are.
        if len(partition) <= MOST_DESCRIBED or review:
            sides[-1] |= _place_classes(partition)
        if not details:
            graph = partition.class_graph
            described.append(
                describe_entities(graph, graph.ids, graph.labels)
                if "clusterOf" in sides[-1]
                else {}
            )
    page.save_page(path, sides, described, review)


def save_themes(path: Path, title: str, themes: "Themes") -> None:
    """Write the page that draws the themes of a list, with a tile for each term."""
    check_destination(path)
    leaves = [theme for theme in themes if not themes.subtopics(theme)]
    terms = [(theme.id, term) for theme in leaves for term in themes.terms(theme)]
    side = {
        "title": f"Themes in {title}",
        "topics": [(theme.parent, theme.label, theme.size, None) for theme in themes],
        "topicOf": [theme for theme, _ in terms],
        "names": [term.label for _, term in terms],
        "sizes": [1] * len(terms),
        "terms": [(short_id(term.id), term.score) for _, term in terms],
        "scores": {"classes": len(terms)},
    }
    page.save_page(path, [side], [{}])


def topic_entries(topics: "Topics") -> list[TopicEntry]:
    """Return as many whole levels of the tree as a notebook should hold."""
    shown, level = set[int](), topics.top
    while level and len(shown) + len(level) <= _MOST_NOTEBOOK_TOPICS:
        shown |= {topic.id for topic in level}
        level = [subtopic for topic in level for subtopic in topics.subtopics(topic)]

    def entry(topic: "Topic") -> TopicEntry:
        below = [entry(subtopic) for subtopic in topics.subtopics(topic) if subtopic.id in shown]
        return TopicEntry(topics.caption(topic), topic.size, below)

    return list(map(entry, topics.top))


def matched_side(partition: "Partition") -> MatchedSide:
    """Return what a notebook shows of one side of an alignment."""
    return MatchedSide(
        name=partition.class_graph.name,
        cluster_labels=partition.cluster_graph.labels,
        cluster_sizes=partition.clustering.sizes.tolist(),
        between_clusters=partition.cluster_graph.adjacency,
    )


def _describe_clusters(partition: "Partition") -> dict[str, Any]:
    clustering, clusters = partition.clustering, partition.cluster_graph
    topics, between = partition.topics, sparse.triu(clusters.adjacency, k=1)
    place: dict[int | None, int] = {topic.id: number for number, topic in enumerate(topics)}
    topic_of = topics.columns["topic"][clustering.attractors]
    return {
        "title": partition.class_graph.name,
        "topics": [
            (place.get(topic.parent), topic.label, topic.size, topic.below, topic.head)
            for topic in topics
        ],
        "topicOf": [place[topic] for topic in topic_of.tolist()],
        "clusterIds": clusters.ids.tolist(),
        "names": clusters.labels,
        "sizes": clustering.sizes.tolist(),
        "kinds": clusters.kinds if any(clusters.kinds) else None,
        "ties": [between.row.tolist(), between.col.tolist(), _shorten(between.data)],
        "scores": {
            "classes": len(partition),
            "edges": partition.class_graph.edge_count,
            "median": float(np.median(clustering.sizes)),
            "largest": int(clustering.sizes.max()),
            "modularity": partition.modularity,
            "cut": partition.cut,
        },
    }


def _place_classes(partition: "Partition") -> dict[str, Any]:
    edges = partition.class_graph.adjacency
    return {
        "clusterOf": partition.clustering.labels.tolist(),
        "attractors": partition.clustering.attractors.tolist(),
        # The edges of a partition that Spark made from the database stay on Spark.
        "degrees": None if edges is None else np.diff((edges + edges.T).indptr).tolist(),
    }


def _shorten(weights: Floats) -> list[float]:
    """Return whole weights as integers, which JSON writes without ".0"."""
    return list((weights.astype(int) if (weights % 1 == 0).all() else weights).tolist())
