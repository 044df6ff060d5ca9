"""Making the tree of topics over a graph's clusters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from flowcluster import Clustering
from flowcluster.arrays import Columns, Longs
from flowcluster.hierarchy.ancestry import NO_NODE, count_reachable
from ontopart._util.columns import positions, strings
from ontopart.errors import warn
from ontopart.model.class_graph import ClassGraph
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.options import TopicOptions

if TYPE_CHECKING:
    from flowcluster.hierarchy.topics import Outline, Steering

_MOST_LISTED = 5


def make_topic_tree(
    graph: ClassGraph,
    clustering: Clustering,
    between: Any,
    options: TopicOptions,
    depth: int | None,
    *,
    warns_of_heads: bool = True,
) -> TopicTree:
    """Group clusters into named topics, given the matrix of weights `between` them.

    The `options` name classes by their ids.
    """
    # Late, since most jobs on a stored partition need none of this.
    from flowcluster.hierarchy.topics import topics_of

    steering = steering_of(graph, options)
    outlines, topic_of = topics_of(
        graph.hierarchy, clustering, between, depth=depth, steering=steering
    )
    at_the_top = {outline.head for outline in outlines if outline.parent == TOP}
    missing = sorted(set(steering.heads) - at_the_top - set(steering.not_heads))
    if missing and warns_of_heads:
        listed = ", ".join(map(repr, graph.labels.take(missing[:_MOST_LISTED]).to_pylist()))
        warn(
            f"heads that get no topic, since no cluster is left that they cover: {len(missing):,}, "
            f"such as {listed}. A higher inflation makes smaller clusters."
        )
    tree = give_names(tree_of_outlines(outlines, topic_of, graph), options.topic_names or {})
    # A shallow tree lacks the heads of its lower levels.
    if not depth and (unused := sorted((options.topic_names or {}).keys() - tree.heads)):
        warn(f"names that are not used, since their class heads no topic: {', '.join(unused)}.")
    return tree


def steering_of(graph: ClassGraph, options: TopicOptions) -> "Steering":
    """Return the numbers in a graph of the classes that the options name by id."""
    from flowcluster.hierarchy.topics import Steering

    def numbers(ids: Sequence[str] | None) -> tuple[int, ...]:
        found = positions(strings(ids), graph.ids).tolist() if ids else []
        return tuple(number for number in found if number >= 0)

    return Steering(heads=numbers(options.heads), not_heads=numbers(options.not_heads))


def tree_of_outlines(
    outlines: Sequence["Outline"],
    topic_of: Longs,
    graph: ClassGraph,
    kept: Mapping[int, str] | None = None,
) -> TopicTree:
    """Make a tree of outlines, naming each topic but those whose labels are `kept`, by number."""
    from ontopart.partitions.topics.names import head_ids, topic_labels

    return TopicTree(
        parents=[outline.parent for outline in outlines],
        labels=topic_labels(outlines, graph, kept or {}),
        heads=head_ids([outline.head for outline in outlines], graph),
        topic_of=topic_of,
        below=[outline.below or None for outline in outlines],
    )


def give_names(tree: TopicTree, names: Mapping[str, str]) -> TopicTree:
    """Give the highest topic of each head the name that a user chose for that head's id."""
    return tree.renamed(
        {number: names[head] for head, number in tree.first_topics().items() if head in names}
    )


def with_given_names(options: Mapping[str, Any], tree: TopicTree | None) -> dict[str, Any]:
    """Return a stored partition's options, with the names that its topics now have from users."""
    if not tree:
        return dict(options)
    names = dict(options.get("topic_names") or {})
    for head, number in tree.first_topics().items():
        names.pop(head, None)
        if number in tree.made_labels and tree.labels[number].strip():
            names[head] = tree.labels[number]
    others = {option: value for option, value in options.items() if option != "topic_names"}
    return others | ({"topic_names": names} if names else {})


def count_below_heads(tree: TopicTree, graph: ClassGraph) -> TopicTree:
    """Return the tree with a count of the classes that each head covers, unless it has those."""
    if tree.below is not None:
        return tree
    heads = positions(strings(tree.heads), graph.ids).astype(np.int64)
    distinct = np.unique(heads[heads != NO_NODE])
    counts = count_reachable(
        Columns.from_rows_of(graph.hierarchy.T.tocsr()), distinct, len(graph.ids)
    )
    count_of = dict(zip(distinct.tolist(), counts.tolist(), strict=True))
    return replace(tree, below=list(map(count_of.get, heads.tolist())))
