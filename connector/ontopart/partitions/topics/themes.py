"""A list of terms, such as an enrichment result, grouped into themes."""

from typing import TYPE_CHECKING

import numpy as np

from flowcluster import OptionError
from ontopart._util.columns import positions, strings
from ontopart.formats.tables.terms import TermTable
from ontopart.model.ontology import Ontology
from ontopart.model.topic_tree import TopicTree
from ontopart.partitions.topics.terms import find_classes
from ontopart.partitions.topics.tree import count_below_heads
from ontopart.partitions.topics.views import LABEL_COLUMNS, Topics

if TYPE_CHECKING:
    from ontopart.partitions.partition import Partition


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
    classes = find_classes(ontology, positions(ontology.ids, graph.ids), table)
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
    tree = count_below_heads(tree, graph)
    tree = tree.down_to(depth) if depth else tree
    columns = {
        "id": graph.ids.take(listed),
        "label": graph.labels.take(listed),
        "cluster": partition.cluster_graph.ids[partition.clustering.labels[listed]],
        "topic": tree.topic_of[term_of_row],
    }
    for name, cells in table.others.items():
        while name in (*columns, *LABEL_COLUMNS):
            name = f"input_{name}"
        columns[name] = strings(cells).take(rows)
    return Topics(tree, tree.totals(None), columns, graph.other_names, are_themes=True)
