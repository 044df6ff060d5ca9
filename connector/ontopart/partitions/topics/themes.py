"""A list of terms, such as an enrichment result, grouped into themes."""

import os
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from flowcluster import OptionError
from flowcluster.arrays import Floats, Longs
from ontopart._util.columns import Indices, positions, rows_of, strings
from ontopart._util.tables import Columns, one_line
from ontopart.formats.tables.terms import TermTable
from ontopart.model.class_graph import ClassGraph
from ontopart.model.hierarchy import hierarchy_matrix, regulation_links
from ontopart.model.ontology import Ontology
from ontopart.model.topic_tree import TOP, TopicTree
from ontopart.partitions import display
from ontopart.partitions.topics.scores import find_score_column, read_merits
from ontopart.partitions.topics.terms import find_classes
from ontopart.partitions.topics.tree import count_below_heads
from ontopart.partitions.topics.views import LABEL_COLUMNS, Topic, Topics, tree_lines

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition

_TERMS_SHOWN = 5


class ListedTerm(NamedTuple):
    """A term of the list."""

    id: str
    label: str
    given: str
    """How the list names it."""
    score: str | None
    """The score, as the list writes it."""


class Themes(Topics):
    """The themes of a list of terms, the best or largest first. Printing it shows the tree.

    It has all that `Topics` has, for the listed classes alone.

    Examples:
        >>> p_values = {"oboe": 0.01, "flute": 0.04, "viola": 0.001, "cello": 0.02}
        >>> themes = ontopart.topics("examples/instruments.ttl", terms=p_values)
        >>> [(theme.size, theme.label) for theme in themes]
        [(2, 'viola'), (2, 'oboe')]
    """

    def __init__(
        self, tree: TopicTree, table: Columns, graph: ClassGraph, listed: list[ListedTerm]
    ) -> None:
        """Wrap a tree and its `listed` terms, the best first. `ontopart.topics` makes one."""
        super().__init__(tree, tree.totals(None), table, graph.other_names)
        self._title, self._listed = graph.name, listed

    def terms(self, theme: Topic | int) -> list[ListedTerm]:
        """Return the terms in a theme and its subthemes: by score, or else as they were listed.

        Each has an `id`, a `label`, the name that was `given` for it, and any `score` as text.

        Examples:
            >>> [term.label for term in themes.terms(0)]
            ['viola', 'cello']
        """
        return list(self._terms[self._id(theme)])

    def representative(self, theme: Topic | int) -> str | None:
        """Return the id of a theme's best term, or None if the list has no scores.

        Examples:
            >>> themes.representative(0)
            'https://example.org/instruments#Viola'
        """
        best = self._terms[self._id(theme)][0]
        return None if best.score is None else best.id

    def caption(self, topic: Topic | int) -> str:
        """Return a theme's label.

        Examples:
            >>> themes.caption(0)
            'viola'
        """
        return self._by_id[self._id(topic)].label

    def summary(self) -> dict[str, Any]:
        """Return every theme, as `ontopart topics --terms --json` prints them.

        Examples:
            >>> list(themes.summary()["topics"][0])[-1]
            'representative'
        """
        entries = super().summary()["topics"]
        for entry in entries:
            if best := self.representative(entry["id"]):
                entry["representative"] = best
        return {"topics": entries}

    def report(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which works offline, that draws the themes.

        Args:
            path: Where to write it.

        Raises:
            OutputError: The file cannot be written.

        Examples:
            >>> themes.report("themes.html")
        """
        display.save_themes(Path(path), self._title, self)

    @cached_property
    def _terms(self) -> dict[int, list[ListedTerm]]:
        smallest = dict(rows_of(self._table["id"], self._table["topic"]))
        found = defaultdict(list)
        for term in self._listed:
            theme: int | None = smallest[term.id]
            while theme is not None:
                found[theme].append(term)
                theme = self._by_id[theme].parent
        return found


def theme_lines(themes: Themes) -> Iterator[str]:
    """Yield each theme with its first terms, which in an enrichment result are the strongest."""
    for theme, margin, label in tree_lines(themes):
        terms = [] if themes.subtopics(theme) else themes.terms(theme)
        if themes.representative(theme):
            label, terms = label + _bracket(terms[0].score), terms[1:]
        elif [term.id for term in terms] == [theme.head]:
            terms = []
        yield margin + label
        indent = " " * (len(margin) + 2)
        for term in terms[:_TERMS_SHOWN]:
            yield f"{indent}- {one_line(term.label)}{_bracket(term.score)}"
        if len(terms) > _TERMS_SHOWN:
            yield f"{indent}  and {len(terms) - _TERMS_SHOWN:,} more"


def _bracket(score: str | None) -> str:
    return f" ({score})" if score else ""


def group_into_themes(
    ontology: Ontology,
    partition: "Partition",
    table: TermTable,
    *,
    depth: int | None,
    score: str | None,
) -> Themes:
    """Group a table's terms: by flow if a column has their `score`, or else under their heads."""
    graph = partition.class_graph
    if not graph.hierarchy.nnz:
        raise OptionError(
            "terms", f"needs a hierarchy to find themes in, and {graph.name} has none"
        )
    score = score and find_score_column(table, score)
    merits = read_merits(table, score) if score else np.zeros(len(table.terms))
    numbers = positions(ontology.ids, graph.ids)
    classes = np.array(find_classes(ontology, numbers, table))
    rows = _distinct_rows(classes, table)
    terms, term_of_row = np.unique(classes[rows], return_inverse=True)
    best_rows = _best_row_of_each_term(rows, term_of_row, merits)
    if score:
        ranking = np.searchsorted(terms, classes[best_rows])
        tree = _group_by_flow(graph, _regulation(ontology, numbers, graph), terms, ranking)
    else:
        tree = _group_under_heads(graph, terms)
    tree = count_below_heads(tree, graph)
    tree = tree.down_to(depth) if depth else tree
    columns = {
        "id": graph.ids.take(classes[rows]),
        "label": graph.labels.take(classes[rows]),
        "cluster": partition.cluster_graph.ids[partition.clustering.labels[classes[rows]]],
        "topic": tree.topic_of[term_of_row],
    }
    for name, cells in (*table.others.items(), (table.heading, table.terms)):
        while name in (*columns, *LABEL_COLUMNS):
            name = f"input_{name}"
        columns[name] = strings(cells).take(rows)
    best = classes[best_rows]
    listed = [
        ListedTerm(id_, label, table.terms[row], table.others[score][row] if score else None)
        for id_, label, row in rows_of(graph.ids.take(best), graph.labels.take(best), best_rows)
    ]
    return Themes(tree, columns, graph, listed)


def _distinct_rows(classes: Longs, table: TermTable) -> Longs:
    """Return the rows that name a class, but for those that only repeat another."""
    first_rows: dict[tuple[object, ...], int] = {}
    for row, (number, *cells) in enumerate(zip(classes, *table.others.values(), strict=True)):
        if number >= 0:
            first_rows.setdefault((number, *cells), row)
    return np.array(list(first_rows.values()))


def _best_row_of_each_term(rows: Longs, term_of_row: Indices, merits: Floats) -> Longs:
    """Return one row for each term, the best first. Rows of equal merit keep their order."""
    order = np.argsort(-merits[rows], kind="stable")
    _, firsts = np.unique(term_of_row[order], return_index=True)
    return rows[order[np.sort(firsts)]]


def _regulation(ontology: Ontology, numbers: Indices, graph: ClassGraph) -> Any:
    links, nothing = regulation_links(ontology), np.empty(0, int)
    ends = numbers[links.sources], numbers[links.targets]
    return hierarchy_matrix(ends, (nothing, nothing), len(graph.ids))


def _group_by_flow(graph: ClassGraph, regulation: Any, terms: Longs, ranking: Indices) -> TopicTree:
    """Make one level of themes, in the order of their best terms. `ranking` has the best first."""
    from flowcluster.hierarchy.kinship import group_by_kinship, narrowest_covers
    from ontopart.partitions.topics.names import head_ids, labels_of_best_terms

    groups = group_by_kinship(graph.hierarchy + regulation, terms)
    _, best_ranks = np.unique(groups[ranking], return_index=True)
    theme_of = np.argsort(np.argsort(best_ranks))[groups]
    labels = labels_of_best_terms(terms[ranking[np.sort(best_ranks)]].tolist(), graph)
    heads = head_ids(narrowest_covers(graph.hierarchy, terms, theme_of), graph)
    return TopicTree([TOP] * len(labels), labels, heads, theme_of)


def _group_under_heads(graph: ClassGraph, terms: Longs) -> TopicTree:
    from flowcluster.hierarchy.themes import themes_of
    from ontopart.partitions.topics.names import head_ids, theme_labels

    found, theme_of = themes_of(graph.hierarchy, terms)
    heads = head_ids([theme.head for theme in found], graph)
    return TopicTree([theme.parent for theme in found], theme_labels(found, graph), heads, theme_of)
