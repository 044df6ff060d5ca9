"""Any subgraph, picked by node labels and relationship types or by a query."""

from collections import Counter
from typing import Any, NamedTuple

from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.descriptions import check_weight, stored_texts
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.read.export import Export
from ontopart.errors import DatabaseError
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Entity, Kind, Link, Text
from ontopart.model.vocabulary import type_iri
from ontopart.options import SelectionOptions

_QUERY_FORM = "must return two nodes as source and target, and perhaps a number as weight"


class _Edge(NamedTuple):
    """A relationship, with its ends as element ids."""

    source: str
    target: str
    type: str | None
    weight: Any


def export_selection(tx: Transaction, options: SelectionOptions) -> Export:
    """Read a subgraph as a plain graph. A node's id is its own uri, or else its element id."""
    members, edges = _run_query(tx, options) if options.query else _pick(tx, options)
    members |= {end for edge in edges for end in (edge.source, edge.target)}
    described = run_batched(tx, "selection/describe", list(members))
    if len(described) < len(members):
        raise OptionError("query", _QUERY_FORM)
    if not members:
        raise DatabaseError("the selection holds no node. Labels and types are case-sensitive.")

    uses = Counter(uri for _, uri, *_ in described if isinstance(uri, str))
    entities, nodes, ids, shown = [], [], {}, {}
    for node_id, uri, label, *stored in described:
        ids[node_id] = key = uri if isinstance(uri, str) and uses[uri] == 1 else node_id
        texts = stored_texts(label, None)
        entities.append((key, Entity(is_class=True, labels=texts)))
        nodes.append((key, node_id, partition_properties(*stored)))
        shown[node_id] = texts[0].value if texts else key
    # A relationship type stands in for a property, so that `weights` can name it.
    types = {edge.type for edge in edges if edge.type}
    relations = {name: type_iri(name) for name in types}
    for name, iri in relations.items():
        entities.append((iri, Entity(is_object_property=True, labels=(Text(name),))))
    links = []
    for source, target, kind, weight in edges:
        check_weight(shown[source], shown[target], weight)
        links.append(
            Link(ids[source], Kind.EDGE, ids[target], kind and relations[kind], weight=weight)
        )
    fragments = [Fragment.of_entity_rows(entities), Fragment.of_link_rows(links)]
    graph = Ontology.of(fragments, is_plain_graph=True, source="the selection")
    return Export.of(graph, Nodes.of(nodes, ""))


def _pick(tx: Transaction, options: SelectionOptions) -> tuple[set[str], list[_Edge]]:
    labels, types, key = options.node_labels, options.relationship_types, options.weight_property
    if not (labels or types):
        raise OptionError("weight_property", "needs node labels or relationship types beside it")
    members = tx.run("selection/nodes", labels=labels)[0]["rows"] if labels else []
    rows = tx.run("selection/links", labels=labels, types=types, weightKey=key)[0]["rows"]
    edges = list(map(_Edge._make, rows))
    if types and (absent := set(types).difference(edge.type for edge in edges)):
        raise OptionError(
            "relationship_types", f"names {min(absent)!r}, and none of those is there"
        )
    if key and edges and all(edge.weight is None for edge in edges):
        raise OptionError("weight_property", f"is {key!r}, which no chosen relationship has")
    return set(members), edges


def _run_query(tx: Transaction, options: SelectionOptions) -> tuple[set[str], list[_Edge]]:
    if options.node_labels or options.relationship_types or options.weight_property:
        raise OptionError("query", "picks the whole subgraph, so labels and types go inside it")
    members, edges = set(), list[_Edge]()
    for row in tx.run_text(str(options.query)):
        source, target = row.get("source"), row.get("target", 0)
        if not (isinstance(source, str) and isinstance(target, str | None)):
            raise OptionError("query", _QUERY_FORM)
        members.add(source)
        if target is not None:
            edges.append(_Edge(source, target, None, row.get("weight")))
    return members, edges
