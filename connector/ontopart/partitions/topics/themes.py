"""A list of terms, such as an enrichment result, grouped into themes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from flowcluster import OptionError
from ontopart._util.columns import Indices, positions, strings
from ontopart.errors import SourceError, warn
from ontopart.formats.tables.terms import TermTable
from ontopart.model.lookup import all_named, replacements_of
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag
from ontopart.model.topic_tree import TopicTree
from ontopart.model.vocabulary import short_id
from ontopart.partitions.topics.views import Topics

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

_MOST_SHOWN = 5


class _Outcome(NamedTuple):
    """The class that a term stands for, if any, and why that is not simply the one it names."""

    entity: int | None
    remark: str = ""
    """What the user is told of all the terms that fare alike."""
    detail: str = ""


def group_into_themes(
    ontology: Ontology, partition: "Partition", table: TermTable, depth: int | None
) -> Topics:
    """Group a table's terms under the classes that cover them, down to any `depth`."""
    from flowcluster.hierarchy.themes import themes_of
    from ontopart.partitions.topics.names import head_ids, theme_labels

    graph = partition.class_graph
    if not graph.hierarchy.nnz:
        raise OptionError(
            "terms", f"needs a hierarchy to find themes in, and {graph.name} has none"
        )
    classes = _find_classes(ontology, positions(ontology.ids, graph.ids), table)
    # A row that only repeats another says nothing new.
    first_rows: dict[tuple[object, ...], int] = {}
    for row, (number, *cells) in enumerate(zip(classes, *table.others.values(), strict=True)):
        if number >= 0:
            first_rows.setdefault((number, *cells), row)
    rows = list(first_rows.values())
    listed = np.array(classes)[rows]
    terms, term_of_row = np.unique(listed, return_inverse=True)
    found, theme_of = themes_of(graph.hierarchy, terms)
    heads = head_ids([theme.head for theme in found], graph)
    tree = TopicTree([theme.parent for theme in found], theme_labels(found, graph), heads, theme_of)
    tree = tree.down_to(depth) if depth else tree
    columns = {
        "id": graph.ids.take(listed),
        "label": graph.labels.take(listed),
        "cluster": partition.cluster_graph.ids[partition.clustering.labels[listed]],
        "topic": tree.topic_of[term_of_row],
    }
    for name, cells in table.others.items():
        while name in columns:
            name = f"input_{name}"
        columns[name] = strings(cells).take(rows)
    return Topics(tree, tree.totals(None), columns, graph.other_names)


def _find_classes(ontology: Ontology, numbers: Indices, table: TermTable) -> list[int]:
    """Return the number in the graph of each row's class, or -1 after a warning."""
    names = list(dict.fromkeys(table.terms))
    found = all_named(ontology, ontology.has(Flag.CLASS), names)
    outcomes = {name: _resolve_term(ontology, numbers, found.get(name, [])) for name in names}
    if all(outcome.entity is None for outcome in outcomes.values()) and not found:
        example = short_id(ontology.ids[int(np.argmax(numbers >= 0))].as_py())
        held = f"It names {names[0][:80]!r}" if names else "It is empty"
        raise SourceError.at(table.source, None, f"it names no class, such as {example}. {held}")
    _warn_of_outcomes(table.source, outcomes)
    if all(outcome.entity is None for outcome in outcomes.values()):
        raise SourceError.at(table.source, None, "none of its terms is in the partition")
    entities = (outcomes[name].entity for name in table.terms)
    return [-1 if entity is None else int(numbers[entity]) for entity in entities]


def _resolve_term(ontology: Ontology, numbers: Indices, entities: Sequence[int]) -> _Outcome:
    def shown(entities: Iterable[int], word: str) -> str:
        pairs = (
            (ontology.ids[entity].as_py(), ontology.labels[entity])
            for entity in list(entities)[:_MOST_SHOWN]
        )
        return f" {word} ".join(f'{short_id(iri)} "{label}"' for iri, label in pairs)

    if not entities:
        return _Outcome(None, "unknown, and left out")
    if len(entities) > 1:
        return _Outcome(None, "ambiguous, and left out", shown(entities, "or"))
    if ontology.flags[entities[0]] & Flag.OBSOLETE:
        replacements, suggestions = replacements_of(ontology, entities[0])
        if len(replacements) == 1 and numbers[replacements[0]] >= 0:
            return _Outcome(
                replacements[0], "obsolete, and replaced", "by " + shown(replacements, "")
            )
        if numbers[entities[0]] < 0:
            others = shown([*replacements, *suggestions], "or")
            return _Outcome(None, "obsolete, and left out", others and f"consider {others}")
    if numbers[entities[0]] < 0:
        return _Outcome(None, "outside the classes that were chosen, and left out")
    return _Outcome(entities[0])


def _warn_of_outcomes(source: str, outcomes: Mapping[str, _Outcome]) -> None:
    for remark in dict.fromkeys(filter(None, (outcome.remark for outcome in outcomes.values()))):
        named = [
            name[:200] + (f" ({outcome.detail})" if outcome.detail else "")
            for name, outcome in outcomes.items()
            if outcome.remark == remark
        ]
        count = "1 term is" if len(named) == 1 else f"{len(named):,} terms are"
        warn(f"{source}: {count} {remark}: {'; '.join(named)}.")
