"""Reading an ontology back out of Neo4j, a page of nodes at a time."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Strings, concatenate, mask, strings
from ontopart._util.progress import progress
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.assignments import KEYS
from ontopart.database.layout.descriptions import Describer, Properties, check_weight, stored_texts
from ontopart.database.layout.names import CLASS, CONCEPT, DATA_PROPERTY, OBJECT_PROPERTY, N10sNames
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.layout.records import Record
from ontopart.database.layout.sharing import Node, statements
from ontopart.database.read import projection
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.rows import Text
from ontopart.model.tables import Flag, LinkForm, TextForm, Texts, encode_forms
from ontopart.model.vocabulary import node_name

PAGE_ROWS = 20_000


class Range(NamedTuple):
    """Some uris: those above one, up to another."""

    after: str = ""
    last: str = "\U0010ffff"


ALL_URIS = Range()


class Export(NamedTuple):
    """An ontology as it was read from the database."""

    ontology: Ontology
    nodes: Nodes
    """The node of each entity."""
    read_in_rows: Strings = None
    """The ids of the entities with more to them than the plugin's columns say."""
    enrolments: Sequence[tuple[str, Properties]] = ()
    """The changes to each node that has joined an adopted graph since it was last written.
    """
    layout: Record | None = None
    """The labels, types and keys by which the questions read an adopted graph."""

    @classmethod
    def of(cls, ontology: Ontology, nodes: Nodes) -> "Export":
        """Pair an ontology with nodes in any order."""
        return cls(ontology, nodes.of_each(ontology.ids))


def pages(
    tx: Transaction, query: str, within: Range = ALL_URIS, **parameters: Any
) -> Iterator[tuple[Range, dict[str, Any]]]:
    """Yield the answers to a query that begins with nodes/_page, with the uris of each."""
    after = within.after
    while True:
        (page,) = tx.run(query, after=after, last=within.last, limit=PAGE_ROWS, **parameters)
        yield Range(after, page["last"] or after), page
        if page["count"] < PAGE_ROWS:
            return
        after = page["last"]


def export(
    tx: Transaction,
    record: Record,
    names: N10sNames,
    detail: Detail,
    within: Range = ALL_URIS,
    *,
    links: bool = True,
) -> Export:
    """Read an ontology. Within a range, a link may lead to an entity that is otherwise unknown."""
    reader, irregular = _Reader(record, names), []
    fragments, parts = list[Fragment](), list[Nodes]()
    is_whole, is_projected = detail != Detail.OUTLINE, tx.has_plugin
    keys: dict[str, Any] = {"ontology": record["name"], **reader.keys}
    keys["projection"] = {**reader.keys, "whole": is_whole, "links": links}
    query = "nodes/projected" if is_projected else "nodes/whole" if is_whole else "nodes/outline"
    with progress("Reading", record["classes"] if within == ALL_URIS else 0) as advance:
        for uris, page in pages(tx, query, within, **keys):
            if is_projected:
                plain, plain_nodes = reader.projected(page["columns"])
                other, other_nodes = reader.whole(page["columns"]["rows"])
            else:
                plain, plain_nodes = reader.ordinary(page.get("ordinary") or ())
                other, other_nodes = reader.whole(page["rows"])
            fragments += plain, other
            parts += plain_nodes, other_nodes
            irregular.append(other_nodes.ids)
            if links and not is_projected:
                (found,) = tx.run("links/of_ontology", ontology=record["name"], **uris._asdict())
                fragments.append(reader.links(found["rows"]))
            advance(page["count"])
    ontology, nodes = reader.ontology(fragments), Nodes.concatenate(parts)
    if within == ALL_URIS and len(nodes.ids) != len(ontology.ids):
        ontology = ontology.only(mask(pc.is_in(ontology.ids, nodes.ids)))
    return Export.of(ontology, nodes)._replace(read_in_rows=concatenate(irregular))


def nodes_by_uri(tx: Transaction, record: Record, names: N10sNames, uris: Strings) -> Nodes:
    """Read the nodes with those uris that the ontology has."""
    rows = run_batched(tx, "nodes/by_uri", uris.to_pylist())
    _, nodes = _Reader(record, names).whole(rows)
    return nodes


def export_properties(tx: Transaction, record: Record, names: N10sNames) -> Ontology:
    """Read only an ontology's object properties."""
    reader = _Reader(record, names)
    (found,) = tx.run("nodes/properties", ontology=record["name"], **reader.keys)
    fragment, _ = reader.whole(found["rows"])
    return reader.ontology([fragment])


class _Reader:
    """Turns the rows of queries into columns."""

    def __init__(self, record: Record, names: N10sNames) -> None:
        self._record, self._name, self._describer = record, record["name"], Describer(names)
        self._id_of: Callable[[str], str] = node_name if record["plainGraph"] else str
        self.keys = {
            "classLabel": names[CLASS],
            "propertyLabel": names[OBJECT_PROPERTY],
            "conceptLabel": names[CONCEPT],
            "dataPropertyLabel": names[DATA_PROPERTY],
            **{f"{key}Key": names[key] for key in ("name", "label", "definition", "comment")},
        }

    def ontology(self, fragments: list[Fragment]) -> Ontology:
        return Ontology.of(
            fragments,
            is_plain_graph=self._record["plainGraph"],
            source=f"db:{self._name}",
            checksum=self._record.get("checksum"),
            language=self._record["language"],
            name=self._name,
        )

    def ordinary(self, rows: Sequence[list[Any]]) -> tuple[Fragment, Nodes]:
        """Read the short rows that nodes/outline gives for ordinary classes."""
        described, flags, owners, labels = [], [], [], list[Text]()
        for number, (element, uri, values, languages, is_obsolete, *stored) in enumerate(rows):
            described.append((self._id_of(uri), element, partition_properties(None, *stored)))
            flags.append(Flag.CLASS | (Flag.OBSOLETE if is_obsolete else 0))
            for label in stored_texts(values, languages):
                owners.append(number)
                labels.append(label)
        nodes = Nodes.of(described, self._name)
        form_of, forms = encode_forms(TextForm("labels", str(label.language)) for label in labels)
        texts = Texts(
            np.array(owners, int), strings(label.value for label in labels), form_of, forms
        )
        return Fragment(nodes.ids, np.array(flags, np.uint16), texts), nodes

    def projected(self, columns: dict[str, Any]) -> tuple[Fragment, Nodes]:
        kinds = self._describer.kind_of_type
        return projection.unpack(columns, kinds, is_plain_graph=self._record["plainGraph"])

    def whole(self, rows: Sequence[list[Any]]) -> tuple[Fragment, Nodes]:
        entities, nodes = [], []
        for node in map(Node._make, rows):
            properties = node.properties
            description = statements(node, self._describer).get(self._name)
            if description and "uri" in properties:
                id_ = self._id_of(properties["uri"])
                entities.append((id_, self._describer.entity(description)))
                if "statements" not in properties:
                    properties = partition_properties(None, *map(properties.get, KEYS))
                nodes.append((id_, node.id, properties))
        return Fragment.of_entity_rows(entities), Nodes.of(nodes, self._name)

    def links(self, rows: Sequence[list[Any]]) -> Fragment:
        """Read the rows of links/of_ontology, each of which has all the links of one form."""
        sources, targets = list[str](), list[str]()
        forms, weights, counts = [], [], []
        for source_uris, target_uris, link_type, *details, weight in rows:
            if kind := self._describer.kind_of_type.get(link_type):
                check_weight(source_uris[0], target_uris[0], weight)
                sources += map(self._id_of, source_uris)
                targets += map(self._id_of, target_uris)
                forms.append(LinkForm(kind, *details))
                weights.append(weight)
                counts.append(len(source_uris))
        form_of = np.repeat(np.arange(len(forms)), np.array(counts, int))
        by_link = np.array(weights, float)[form_of]
        return Fragment.of_links(strings(sources), strings(targets), forms, form_of, by_link)
