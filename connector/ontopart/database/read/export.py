"""Reading an ontology back out of Neo4j, a page of nodes at a time."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from ontopart._util.columns import Strings, concatenated, mask, strings
from ontopart._util.progress import progress
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.assignments import KEYS
from ontopart.database.layout.descriptions import Describer, check_weight, stored_texts
from ontopart.database.layout.names import CLASS, CONCEPT, DATA_PROPERTY, OBJECT_PROPERTY, Names
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.layout.records import Record
from ontopart.database.layout.sharing import Node, statements
from ontopart.database.read import projection
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.tables import Flag, LinkForm, TextForm, Texts, coded
from ontopart.model.vocabulary import node_name

PAGE_ROWS = 20_000


class Range(NamedTuple):
    """Some uris: those above one, up to another."""

    after: str = ""
    last: str = "\U0010ffff"


ALL_URIS = Range()


class Export(NamedTuple):
    ontology: Ontology
    nodes: Nodes
    """By entity."""
    read_in_rows: Strings = None
    """The ids of those with more to them than the plugin's columns say."""

    @classmethod
    def of(cls, ontology: Ontology, nodes: Nodes) -> "Export":
        return cls(ontology, nodes.of_each(ontology.ids))


def pages(
    tx: Transaction, query: str, within: Range = ALL_URIS, **parameters: Any
) -> Iterator[tuple[Range, dict[str, Any]]]:
    """The answers to a query that begins with nodes/_page, each with the uris that it covers."""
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
    names: Names,
    detail: Detail,
    within: Range = ALL_URIS,
    *,
    links: bool = True,
) -> Export:
    """Within a range, a link may lead to an entity of which nothing else is known."""
    reader, fragments, parts = _Reader(record, names), [], []
    keys: dict[str, Any] = {"ontology": record["name"], **reader.keys}
    is_projected, irregular = tx.has_plugin, []
    keys["projection"] = {**reader.keys, "whole": detail == "whole", "links": links}
    query = "nodes/projected" if is_projected else f"nodes/{detail}"
    with progress("Reading", record["classes"] if within == ALL_URIS else 0) as advance:
        for uris, page in pages(tx, query, within, **keys):
            if is_projected:
                found = [reader.projected(page["columns"]), reader.whole(page["columns"]["rows"])]
            else:
                found = [reader.ordinary(page.get("ordinary")), reader.whole(page["rows"])]
            irregular.append(found[1][1].ids)
            for fragment, nodes in found:
                fragments.append(fragment)
                parts.append(nodes)
            if links and not is_projected:
                (own,) = tx.run("links/of_ontology", ontology=record["name"], **uris._asdict())
                fragments.append(reader.links(own["rows"]))
            advance(page["count"])
    ontology, nodes = reader.ontology(fragments), Nodes.joined(parts)
    if within == ALL_URIS and len(nodes.ids) != len(ontology.ids):
        ontology = ontology.only(mask(pc.is_in(ontology.ids, nodes.ids)))
    return Export.of(ontology, nodes)._replace(read_in_rows=concatenated(irregular))


def nodes_by_uri(tx: Transaction, record: Record, names: Names, uris: Strings) -> Nodes:
    """Those of them that the ontology has."""
    rows = run_batched(tx, "nodes/by_uri", uris.to_pylist())
    return _Reader(record, names).whole(rows)[1]


def export_properties(tx: Transaction, record: Record, names: Names) -> Ontology:
    """The object properties alone."""
    reader = _Reader(record, names)
    (found,) = tx.run("nodes/properties", ontology=record["name"], **reader.keys)
    return reader.ontology([reader.whole(found["rows"])[0]])


class _Reader:
    """From the rows of queries to columns."""

    def __init__(self, record: Record, names: Names) -> None:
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

    def ordinary(self, rows: Sequence[list[Any]] | None) -> tuple[Fragment, Nodes]:
        rows = rows or ()
        own = ((self._id_of(r[1]), r[0], partition_properties(None, *r[5:])) for r in rows)
        nodes = Nodes.of(own, self._name)
        flags = [Flag.CLASS | (Flag.OBSOLETE if row[4] else 0) for row in rows]
        labels = [(n, *text) for n, row in enumerate(rows) for text in stored_texts(*row[2:4])]
        form_of, languages = coded(label[2] for label in labels)
        texts = Texts(
            np.array([label[0] for label in labels], int),
            strings(label[1] for label in labels),
            form_of,
            [TextForm("labels", str(language)) for language in languages],
        )
        return Fragment(nodes.ids, np.array(flags, np.uint16), texts), nodes

    def projected(self, columns: dict[str, Any]) -> tuple[Fragment, Nodes]:
        kinds = self._describer.kind_of_type
        return projection.unpacked(columns, kinds, is_plain_graph=self._record["plainGraph"])

    def whole(self, rows: Sequence[list[Any]]) -> tuple[Fragment, Nodes]:
        entities, nodes = [], []
        for node in map(Node._make, rows):
            properties, description = (
                node.properties,
                statements(node, self._describer).get(self._name),
            )
            if description and "uri" in properties:
                entities.append(
                    (id_ := self._id_of(properties["uri"]), self._describer.entity(description))
                )
                if "statements" not in properties:
                    properties = partition_properties(None, *map(properties.get, KEYS))
                nodes.append((id_, node.id, properties))
        return Fragment.of_entity_rows(entities), Nodes.of(nodes, self._name)

    def links(self, rows: Sequence[list[Any]]) -> Fragment:
        kinds = self._describer.kind_of_type
        rows = [row for row in rows if row[2] in kinds]
        for sources, targets, *_, weight in rows:
            check_weight(sources[0], targets[0], weight)
        ends = (strings(self._id_of(uri) for row in rows for uri in row[end]) for end in (0, 1))
        form_of = np.repeat(np.arange(len(rows)), [len(row[0]) for row in rows])
        forms = [LinkForm(kinds[row[2]], *row[3:6]) for row in rows]
        weights = np.array([row[6] for row in rows], float)[form_of]
        return Fragment.of_links(next(ends), next(ends), forms, form_of, weights)
