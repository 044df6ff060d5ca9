"""Making the tree of topics over a graph's clusters."""

from typing import Any

from flowcluster import Clustering
from ontopart.model.class_graph import ClassGraph
from ontopart.model.topic_tree import TopicTree


def make_topic_tree(
    graph: ClassGraph, clustering: Clustering, between: Any, depth: int | None
) -> TopicTree:
    """Group clusters into named topics, given the matrix of weights `between` them."""
    # Late, since these load Numba.
    from flowcluster.hierarchy.topics import topics_of
    from ontopart.partitions.topics.names import head_ids, topic_labels

    outlines, topic_of = topics_of(graph.hierarchy, clustering, between, depth)
    return TopicTree(
        parents=[outline.parent for outline in outlines],
        labels=topic_labels(outlines, graph),
        heads=head_ids([outline.head for outline in outlines], graph),
        topic_of=topic_of,
    )
