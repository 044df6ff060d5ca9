"""What a topic or a theme is called."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from flowcluster.hierarchy.ancestry import NO_NODE
from flowcluster.hierarchy.themes import Theme
from flowcluster.hierarchy.topics import Outline
from ontopart._util.columns import Strings
from ontopart.model.class_graph import ClassGraph
from ontopart.model.topic_tree import TOP
from ontopart.model.vocabulary import local_name

_MOST_EXAMPLES = 2
OTHER = "Other"


def topic_labels(
    outlines: Sequence[Outline], graph: ClassGraph, kept: Mapping[int, str]
) -> list[str]:
    """Name each topic after its head, unless its label is among those `kept`, by number.

    A remainder is called "X, other", or "a, b and other X" if it comes in parts.
    """
    nodes = (node for outline in outlines for node in (outline.head, *outline.examples))
    label_of = _by_node(graph.labels, nodes)
    rests = Counter((outline.parent, outline.head) for outline in outlines if outline.examples)

    def label(outline: Outline) -> str:
        if not outline.examples:
            return OTHER if outline.head == NO_NODE else label_of[outline.head]
        examples = [node for node in outline.examples if node != outline.head]
        names = [label_of[node] for node in examples[:_MOST_EXAMPLES]]
        listed, is_split = ", ".join(names), rests[outline.parent, outline.head] > 1
        if outline.head == NO_NODE:
            return f"{listed} and others" if outline.size > len(names) else listed
        above = None if outline.parent == TOP else outlines[outline.parent]
        is_within_a_rest = above and above.head == outline.head and above.examples
        head = label_of[outline.head]
        return (
            f"{listed} and other {head}"
            if (is_split or is_within_a_rest) and names
            else f"{head}, other"
        )

    labels = [kept.get(number) or label(outline) for number, outline in enumerate(outlines)]
    return _tell_apart(labels, outlines, graph)


def still_fits(label: str, outline: Outline, graph: ClassGraph) -> bool:
    """Tell whether a label that `topic_labels` once made is true of a topic as it is now."""
    if outline.head == NO_NODE:
        return True
    head, forms = graph.labels[outline.head].as_py(), _without_brackets(label)
    if outline.examples:
        return any(
            form == f"{head}, other" or form.endswith(f" and other {head}") for form in forms
        )
    return head in forms


def names_a_remainder(label: str, head: str) -> bool:
    """Tell whether a label that `topic_labels` made is a remainder's, given its head's label."""
    forms = _without_brackets(label)
    says_so = any(form.endswith(", other") or " and other " in form for form in forms)
    return says_so and head not in forms


def _without_brackets(label: str) -> list[str]:
    # What tells two topics of one name apart comes last, in brackets.
    return [label.rsplit(" (", brackets)[0] for brackets in range(3)]


def theme_labels(themes: Sequence[Theme], graph: ClassGraph) -> list[str]:
    """Name each theme after its head."""
    label_of = _by_node(graph.labels, (theme.head for theme in themes))

    def label(theme: Theme) -> str:
        if theme.head == NO_NODE:
            return "Other terms"
        return f"{label_of[theme.head]}, other" if theme.is_rest else label_of[theme.head]

    return _tell_apart(list(map(label, themes)), themes, graph)


def labels_of_best_terms(terms: Sequence[int], graph: ClassGraph) -> list[str]:
    """Name each theme of a scored list after its best term."""
    themes = [Theme(TOP, term, is_rest=False) for term in terms]
    return theme_labels(themes, graph)


def head_ids(heads: Sequence[int], graph: ClassGraph) -> list[str | None]:
    """Return the id of each head, or None for NO_NODE."""
    return list(map(_by_node(graph.ids, heads).get, heads))


def _by_node(texts: Strings, nodes: Iterable[int]) -> dict[int, str]:
    distinct = sorted(set(nodes) - {NO_NODE})
    return dict(zip(distinct, texts.take(distinct).to_pylist(), strict=True)) if distinct else {}


def _tell_apart(
    labels: list[str], topics: Sequence[Outline | Theme], graph: ClassGraph
) -> list[str]:
    """Make the labels of siblings differ: by their heads' local names, and then by a count."""

    def repeated() -> list[int]:
        keys = [(topic.parent, label) for topic, label in zip(topics, labels, strict=True)]
        uses = Counter(keys)
        return [number for number, key in enumerate(keys) if uses[key] > 1]

    for number in repeated():
        if (head := topics[number].head) != NO_NODE:
            labels[number] += f" ({local_name(graph.ids[head].as_py())})"
    while numbers := repeated():
        for count, number in enumerate(numbers, 1):
            labels[number] += f" ({count})"
    return labels
