"""The user's nodes that are annotated with an ontology's classes."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

import ontopart_cypher
from flowcluster import OptionError
from ontopart._util.columns import incidence, strings
from ontopart.database.client.transaction import Transaction, escape_name
from ontopart.database.layout import topics
from ontopart.database.layout.classes import kind_of, run_on_classes
from ontopart.database.layout.records import Record
from ontopart.database.read.questions import Node, find
from ontopart.errors import DatabaseError
from ontopart.formats.tables.annotations import Annotations
from ontopart.items.similarity import Places
from ontopart.model.vocabulary import expand_obo_id
from ontopart.options import ItemOptions


class AnnotatedNodes(NamedTuple):
    """Items that are nodes. The terms of their annotations are the classes' element ids."""

    annotations: Annotations
    clusters: list[int]
    """The cluster id of each term, or -1."""


def read_annotated_nodes(tx: Transaction, record: Record, options: ItemOptions) -> AnnotatedNodes:
    """Read the nodes with the options' label, and the classes that their relationships lead to."""
    label = escape_name(options.item_label or "")
    types = "|".join(map(escape_name, options.via or ()))
    before, _, rest = ontopart_cypher.query("items/annotations", kind_of(record)).partition(
        ":Item)"
    )
    between, _, after = rest.partition("-[:VIA]->")
    # A category may just as well point at its products.
    for arrow in (f"-[:{types}]->", f"<-[:{types}]-"):
        text = f"{before}:{label}){between}{arrow}{after}"
        (found,) = tx.run_text(text, ontology=record["name"], key=options.item_key)
        if found["classes"] or not found["elements"]:
            break
    if not found["elements"]:
        raise DatabaseError(f"no node has the label {label}. Labels are case-sensitive.")
    if not found["classes"]:
        raise DatabaseError(f'no {types} joins a :{label} to a class of "{record["name"]}".')
    elements, ids = strings(found["elements"]), strings(found["ids"])
    if options.item_key and ids.null_count == len(ids):
        raise OptionError("item_key", f"is {options.item_key!r}, which no :{label} has")
    ids = pc.coalesce(ids, elements)
    labels, order = pc.coalesce(strings(found["labels"]), ids), pc.sort_indices(ids).to_numpy()
    counts = list(map(len, found["places"]))
    places = np.fromiter(chain.from_iterable(found["places"]), np.int64, sum(counts))
    terms = np.repeat(np.arange(len(counts)), counts)
    links = incidence(np.argsort(order)[places], terms, (order.size, len(counts)))
    annotations = Annotations(
        source=f"the :{label} nodes",
        items=ids.take(order),
        labels=labels.take(order),
        terms=found["classes"],
        links=links,
        elements=elements.take(order),
    )
    return AnnotatedNodes(annotations, found["clusters"])


def elements_of_terms(
    tx: Transaction, record: Record, names: Sequence[str | Node], *, indexed: bool
) -> list[str] | None:
    """Return the element id of the class that each name means, or None if one is doubtful."""
    texts = [name for name in names if isinstance(name, str)]
    ids = list({*texts, *map(expand_obo_id, texts)})
    by_id = dict(run_on_classes(tx, record, "items/by_id", ids=ids)[0]["rows"]) if ids else {}
    elements = []
    for name in names:
        if not isinstance(name, str):
            elements.append(name.element_id)
        elif element := by_id.get(name) or by_id.get(expand_obo_id(name)):
            elements.append(element)
        elif len(found := find(tx, record, name, indexed=indexed, classes_only=True)) == 1:
            elements.append(found[0].element)
        else:
            return None
    return elements


def place_classes(
    tx: Transaction, record: Record, nodes: AnnotatedNodes, asked: Sequence[str]
) -> tuple[Places, dict[str, int]] | None:
    """Read where the items' classes and the `asked` ones lie, with no look at any other class.

    Returns:
        Their places, and their numbers by element id, which begin with the items' terms in their
        order. None if one is in no topic.
    """
    (described,) = run_on_classes(tx, record, "items/classes", rows=list(set(asked)))
    cluster_ids = dict(zip(nodes.annotations.terms, nodes.clusters, strict=True))
    cluster_ids |= {element: cluster for element, _, cluster in described["rows"]}
    distinct, cluster_of = np.unique(list(cluster_ids.values()), return_inverse=True)
    rows = sorted(
        tx.run("overview/topics_of", ontology=record["name"], ids=distinct.tolist())[0]["rows"]
    )
    if len(described["rows"]) < len(set(asked)) or len(rows) != distinct.size:
        return None
    topic_ids = {cluster: topic for cluster, _, topic in rows}
    tree = topics.stored_tree(topics.read(tx, record["name"]), topic_ids, list(topic_ids), record)
    if not tree or tree.topic_of.min() < 0:
        return None
    numbers = {element: number for number, element in enumerate(cluster_ids)}
    labels = {numbers[element]: label for element, label, _ in described["rows"]}
    return Places(labels, cluster_of, [label for _, label, _ in rows], tree), numbers
