"""What a topic or a theme is called."""

from collections import Counter
from collections.abc import Iterable, Sequence

from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.themes import Theme
from flowcluster.hierarchy.topics import Outline
from ontopart._util.columns import Strings
from ontopart.model.class_graph import ClassGraph
from ontopart.model.vocabulary import local_name


def topic_labels(outlines: Sequence[Outline], graph: ClassGraph) -> list[str]:
    """Its head's label. The rest of a head is "X, other", or in parts "a, b and other X"."""
    label_of = _by_node(graph.labels, (n for own in outlines for n in (own.head, *own.examples)))
    uses = Counter(own[:2] for own in outlines if own.examples)

    def label(own: Outline) -> str:
        if not own.examples:
            return label_of[own.head]
        names = [label_of[node] for node in dict.fromkeys(own.examples) if node != own.head]
        listed = ", ".join(names[:2])
        if own.head == NO_NODE:
            return f"{listed} and others" if own.size > len(names[:2]) else listed
        above = outlines[own.parent] if own.parent >= 0 else None
        is_split = uses[own[:2]] > 1 or (above and above.head == own.head and above.examples)
        head = label_of[own.head]
        return f"{listed} and other {head}" if is_split and names else f"{head}, other"

    return _distinct(list(map(label, outlines)), outlines, graph)


def theme_labels(themes: Sequence[Theme], graph: ClassGraph) -> list[str]:
    label_of = _by_node(graph.labels, (own.head for own in themes))
    labels = [
        "Other terms" if own.head == NO_NODE else label_of[own.head] + ", other" * own.is_rest
        for own in themes
    ]
    return _distinct(labels, themes, graph)


def head_ids(heads: Sequence[int], graph: ClassGraph) -> list[str | None]:
    return list(map(_by_node(graph.ids, heads).get, heads))


def _by_node(texts: Strings, nodes: Iterable[int]) -> dict[int, str]:
    distinct = sorted(set(nodes) - {NO_NODE})
    return dict(zip(distinct, texts.take(distinct).to_pylist(), strict=True)) if distinct else {}


def _distinct(labels: list[str], topics: Sequence[Outline | Theme], graph: ClassGraph) -> list[str]:
    """Among siblings. Two classes can have one label, and two ids one local name."""

    def repeated() -> list[int]:
        uses = Counter(keys := [(own.parent, n) for own, n in zip(topics, labels, strict=True)])
        return [number for number, key in enumerate(keys) if uses[key] > 1]

    for number in repeated():
        if (head := topics[number].head) != NO_NODE:
            labels[number] += f" ({local_name(graph.ids[head].as_py())})"
    while numbers := repeated():
        for count, number in enumerate(numbers, 1):
            labels[number] += f" ({count})"
    return labels
