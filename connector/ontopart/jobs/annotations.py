"""The items that a job is given: in a table, or as nodes of the ontology's database."""

from functools import partial

from flowcluster import OptionError
from ontopart._util.columns import positions, strings
from ontopart.database.layout import records
from ontopart.database.read.items import AnnotatedNodes, read_annotated_nodes
from ontopart.formats import Source
from ontopart.formats.source.documents import Document
from ontopart.formats.tables.annotations import (
    Annotations,
    AnnotationSource,
    fit_annotations,
    open_annotations,
    read_annotations,
)
from ontopart.formats.tables.terms import TermTable
from ontopart.items.annotated import Items
from ontopart.jobs.partition import Partitioned
from ontopart.jobs.sources import Stored
from ontopart.model.lookup import all_named
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import short_id
from ontopart.options import ItemOptions, Settings
from ontopart.partitions.topics.terms import find_many_classes

Opened = Document | Annotations | AnnotatedNodes


def open_items(
    source: Source | Stored, settings: Settings, annotations: AnnotationSource | None
) -> Opened:
    """Open the annotations, before a wrong path or label can cost a clustering."""
    options = settings.items
    if annotations is not None:
        if options.item_label:
            raise OptionError("item_label", "stands in place of annotations, so give only one")
        return open_annotations(annotations, settings.read.encoding, "annotations")
    if not options.item_label:
        if not settings.may_open_files:
            raise OptionError("item_label", "is needed, with via, to say what the items are")
        raise OptionError("annotations", "are needed, or else the label of items in the database")
    if not isinstance(source, Stored):
        raise OptionError("item_label", "is for an ontology in the database, as in db:hp")
    with source.connection.reading() as tx:
        record = records.require_settled(records.record_of(tx, source.name or ""))
        return read_annotated_nodes(tx, record, options)


def find_items(opened: Opened, found: Partitioned, options: ItemOptions) -> Items:
    """Look up the terms of some annotations, and return the items that are left with a class."""
    if isinstance(opened, AnnotatedNodes):
        terms = ids_of_elements(found, opened.annotations.terms)
        return items_of(opened.annotations._replace(terms=terms), found)
    annotations = opened if isinstance(opened, Annotations) else read_table(opened, found, options)
    if annotations is None:
        assert isinstance(opened, Document)
        example = short_id(found.partition.class_graph.ids[0].as_py())
        problem = f"expected a column of items, and one of terms such as {example}"
        raise opened.error(None, problem)
    return items_of(annotations, found)


def read_table(document: Document, found: Partitioned, options: ItemOptions) -> Annotations | None:
    """Read a table of items and terms of an ontology, or return None if it is only a list."""
    known = partial(all_named, found.ontology, found.ontology.has(Flag.CLASS))
    fit = fit_annotations(document, options, known)
    return read_annotations(fit) if fit else None


def items_of(annotations: Annotations, found: Partitioned) -> Items:
    """Look up the terms of some annotations, with one warning for all that are doubtful."""
    ids = found.partition.class_graph.ids
    table = TermTable(annotations.source, annotations.terms, {})
    classes = find_many_classes(found.ontology, positions(found.ontology.ids, ids), table)
    return Items.of(annotations, classes, len(ids))


def ids_of_elements(found: Partitioned, elements: list[str]) -> list[str]:
    """Return the id of the class that each node is. Any other node stays an element id."""
    assert found.nodes
    rows = positions(strings(elements), found.nodes.elements)
    ids = found.nodes.ids.take(rows.clip(min=0)).to_pylist()
    return [
        id_ if row >= 0 else element for id_, row, element in zip(ids, rows, elements, strict=True)
    ]
