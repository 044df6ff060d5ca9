"""What holds of every tree of topics."""

from collections import Counter

import networkx as nx


def assert_is_a_table_of_contents(parts):
    topics, sizes = parts.topics, {cluster.id: cluster.size for cluster in parts.clusters}
    assert min(3, len(sizes)) <= len(topics.top) <= 50
    assert sorted(c for top in topics.top for c in topics.clusters(top)) == sorted(sizes)
    assert set(Counter((topic.parent, topic.label) for topic in topics).values()) == {1}
    for topic in topics:
        clusters, subtopics = topics.clusters(topic), topics.subtopics(topic)
        assert topic.size == sum(map(sizes.get, clusters)) > 0
        if len(clusters) <= 30:
            assert subtopics == []
        else:
            assert 2 <= len(subtopics) <= 30
            assert sum(subtopic.size for subtopic in subtopics) == topic.size
    assert_names_are_true(parts)


def assert_names_are_true(parts):
    """Each count below a head is networkx's, and a topic with less than half is a remainder."""
    ids = parts.class_graph.ids.to_pylist()
    down = nx.from_scipy_sparse_array(parts.class_graph.hierarchy.T, create_using=nx.DiGraph)
    # A very deep hierarchy would take too long.
    for topic in parts.topics[:60]:
        if topic.head is None:
            assert topic.below is None
            continue
        assert topic.below == 1 + len(nx.descendants(down, ids.index(topic.head)))
        assert 2 * topic.size >= topic.below or " other" in topic.label
