"""Ranking the items that resemble some terms, or another item."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from flowcluster import OptionError
from ontopart._util.columns import incidence, positions, rows_of
from ontopart.database.layout import records
from ontopart.database.read.items import AnnotatedNodes, elements_of_terms, place_classes
from ontopart.database.read.questions import Node
from ontopart.formats import Source
from ontopart.formats.source.documents import Document
from ontopart.formats.source.frames import is_frame
from ontopart.formats.tables.annotations import Annotations, AnnotationSource, open_annotations
from ontopart.formats.tables.terms import TermTable, read_terms
from ontopart.items.annotated import Items
from ontopart.items.results import Ranking, SimilarItem
from ontopart.items.similarity import Places, rank_items
from ontopart.jobs.annotations import find_items, ids_of_elements, items_of, open_items, read_table
from ontopart.jobs.partition import Partitioned, partition_of
from ontopart.jobs.sources import Connection, Stored
from ontopart.jobs.topics import check_count
from ontopart.model.lookup import all_named
from ontopart.model.ontology import Detail
from ontopart.model.tables import Flag
from ontopart.options import ItemOptions, Settings
from ontopart.partitions.partition import topic_tree_of
from ontopart.partitions.topics.terms import find_classes

QuerySource: TypeAlias = AnnotationSource | Iterable[str | Node] | Node
Names: TypeAlias = Sequence[str | Node]

DEFAULT_TOP = 10
# What a query is called if it is only a list of terms.
_UNNAMED = "query"


class _Queries(NamedTuple):
    names: list[str]
    classes: Any
    """A matrix with a row for each query, and a column for each class."""
    items: Mapping[int, int]
    """The item that each query is, if they are items."""


class _Search(NamedTuple):
    items: Items
    queries: _Queries
    places: Places


def similar(
    source: Source | Stored,
    settings: Settings,
    annotations: AnnotationSource | None,
    queries: QuerySource,
    *,
    top: int = DEFAULT_TOP,
    connection: Connection | None = None,
    indexed: bool = False,
) -> tuple[Ranking, list[str]]:
    """Rank the items for each query. Return the ranking, and each row's node if items are nodes.

    `indexed` says whether the database's index of words can be used.
    """
    check_count("top", top)
    asked = _open_queries(queries, settings.read.encoding)
    opened, search = open_items(source, settings, annotations), None
    if (
        isinstance(source, Stored)
        and isinstance(opened, AnnotatedNodes)
        and isinstance(asked, list)
    ):
        search = _prepare_in_place(source, opened, asked, indexed=indexed)
    if search is None:
        found = partition_of(source, settings, Detail.WHOLE, connection=connection)
        search = _prepare(found, find_items(opened, found, settings.items), asked)
    items, posed, places = search
    hits = list(rank_items(items.classes, posed.classes, places, top=top, excluded=posed.items))
    numbers = np.array([hit.item for hit in hits], int)
    named = rows_of(items.ids.take(numbers), items.labels.take(numbers))
    rows, ranks = [], [0] * len(posed.names)
    for hit, (id_, label) in zip(hits, named, strict=True):
        ranks[hit.query] += 1
        query, rank = posed.names[hit.query], ranks[hit.query]
        rows.append(
            SimilarItem(
                query=query,
                rank=rank,
                item=id_,
                score=round(hit.score, 6),
                label=label,
                shared=hit.shared,
            )
        )
    ranking = Ranking(rows, {"items": len(items.ids), "queries": len(posed.names)})
    return ranking, [] if items.elements is None else items.elements.take(numbers).to_pylist()


def _open_queries(
    queries: QuerySource, encoding: str | None
) -> Document | Annotations | list[str | Node]:
    if isinstance(queries, str | os.PathLike) or is_frame(queries):
        return open_annotations(queries, encoding, "queries")
    # The driver's nodes are mappings too.
    if isinstance(queries, Node):
        return [queries]
    if isinstance(queries, Mapping):
        return open_annotations(queries, encoding, "queries")
    names = [name if isinstance(name, Node) else str(name).strip() for name in queries]
    if not names:
        raise OptionError("queries", "must name at least one term or item")
    return names


def _prepare(found: Partitioned, items: Items, asked: Document | Annotations | Names) -> _Search:
    """Pose the queries against a whole ontology."""
    partition, source = found.partition, "the query"
    if isinstance(asked, Document):
        source = asked.name
        asked = read_table(asked, found, ItemOptions()) or _read_list(asked, found, items)
    if isinstance(asked, Annotations):
        posed = items_of(asked, found)
        queries = _Queries(posed.ids.to_pylist(), posed.classes, {})
    else:
        queries = _items_as_queries(items, asked) or _terms_as_query(found, source, asked)
    terms = np.unique(queries.classes.indices)
    places = Places(
        labels=dict(rows_of(terms, partition.class_graph.labels.take(terms))),
        cluster_of=partition.clustering.labels,
        cluster_labels=partition.cluster_graph.labels,
        tree=topic_tree_of(partition),
    )
    return _Search(items, queries, places)


def _read_list(document: Document, found: Partitioned, items: Items) -> list[str]:
    def known(names: list[str]) -> set[str]:
        classes = all_named(found.ontology, found.ontology.has(Flag.CLASS), names)
        return items.known(names) | classes.keys()

    return read_terms(document, None, known).terms


def _spell(names: Names) -> list[str]:
    return [name if isinstance(name, str) else name.element_id for name in names]


def _items_as_queries(items: Items, names: Names) -> _Queries | None:
    """Make a query of each item, if the names are items' ids or nodes.

    Labels will not do, since a disease may have the name of a phenotype.
    """
    numbers = items._replace(labels=None).find(_spell(names))
    if not names or (numbers < 0).any():
        return None
    ids = items.ids.take(numbers).to_pylist()
    return _Queries(ids, items.classes[numbers], dict(enumerate(numbers.tolist())))


def _terms_as_query(found: Partitioned, source: str, names: Names) -> _Queries:
    terms, ids = _spell(names), found.partition.class_graph.ids
    if found.nodes:
        terms = ids_of_elements(found, terms)
    numbers = positions(found.ontology.ids, ids)
    classes = np.array(find_classes(found.ontology, numbers, TermTable(source, terms, {})))
    return _one_query(classes[classes >= 0], len(ids))


def _one_query(classes: Any, size: int) -> _Queries:
    return _Queries([_UNNAMED], incidence(np.zeros_like(classes), classes, (1, size)), {})


def _prepare_in_place(
    source: Stored, nodes: AnnotatedNodes, names: Names, *, indexed: bool
) -> _Search | None:
    """Pose the queries without reading the ontology, which would take most of the time.

    None if a term is doubtful, since only the whole ontology can say what it stands for.
    """
    terms = nodes.annotations.terms
    items = Items.of(nodes.annotations, range(len(terms)), len(terms))
    queries = _items_as_queries(items, names)
    with source.connection.reading() as tx:
        record = records.record_of(tx, source.name or "")
        if queries:
            asked: list[str] | None = [terms[term] for term in np.unique(queries.classes.indices)]
        else:
            asked = elements_of_terms(tx, record, names, indexed=indexed)
        if not asked or not (placed := place_classes(tx, record, nodes, asked)):
            return None
    places, numbers = placed
    # The query may have classes that no item has.
    items.classes.resize((len(items.ids), len(numbers)))
    queries = queries or _one_query(np.array([numbers[term] for term in asked]), len(numbers))
    return _Search(items, queries, places)
