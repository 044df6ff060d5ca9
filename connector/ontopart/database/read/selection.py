"""Any subgraph, picked by node labels and relationship types or by a query."""

from collections import Counter
from typing import Any
from urllib.parse import quote

from flowcluster import OptionError
from ontopart.database.client.transaction import Transaction, run_batched
from ontopart.database.layout.descriptions import check_weight, stored_texts
from ontopart.database.layout.nodes import Nodes, partition_properties
from ontopart.database.read.export import Export
from ontopart.errors import DatabaseError
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Entity, Kind, Link, Text
from ontopart.options import SelectionOptions

_QUERY_FORM = "must return two nodes as source and target, and perhaps a number as weight"

# The element ids of its ends, its relationship type, and its weight.
_Edge = tuple[Any, Any, str | None, Any]


def export_selection(tx: Transaction, options: SelectionOptions) -> Export:
    """A node's id is its uri if it has one of its own, and otherwise its element id."""
    members, edges = _queried(tx, options) if options.query else _picked(tx, options)
    members |= {end for edge in edges for end in edge[:2]}
    described = run_batched(tx, "selection/describe", list(members))
    if len(described) < len(members):
        raise OptionError("query", _QUERY_FORM)
    if not members:
        raise DatabaseError("the selection holds no node. Labels and types are case-sensitive.")

    uses = Counter(uri for _, uri, *_ in described if isinstance(uri, str))
    entities, nodes, ids, shown = [], [], {}, {}
    for node_id, uri, label, *stored in described:
        ids[node_id] = key = uri if isinstance(uri, str) and uses[uri] == 1 else node_id
        entities.append((key, Entity(is_class=True, labels=(texts := stored_texts(label, None)))))
        nodes.append((key, node_id, partition_properties(*stored)))
        shown[node_id] = texts[0].value if texts else key
    # A relationship type stands in for a property, so that `weights` can name it.
    relations = {kind: f"urn:ontopart:type:{quote(kind)}" for kind in {e[2] for e in edges} if kind}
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


def _picked(tx: Transaction, options: SelectionOptions) -> tuple[set[str], list[_Edge]]:
    labels, types, key = options.node_labels, options.relationship_types, options.weight_property
    if not (labels or types):
        raise OptionError("weight_property", "needs node labels or relationship types beside it")
    members = tx.run("selection/nodes", labels=labels)[0]["rows"] if labels else []
    edges = tx.run("selection/links", labels=labels, types=types, weightKey=key)[0]["rows"]
    if types and (absent := set(types) - {edge[2] for edge in edges}):
        raise OptionError(
            "relationship_types", f"names {min(absent)!r}, and none of those is there"
        )
    if key and edges and all(edge[3] is None for edge in edges):
        raise OptionError("weight_property", f"is {key!r}, which no chosen relationship has")
    return set(members), edges


def _queried(tx: Transaction, options: SelectionOptions) -> tuple[set[str], list[_Edge]]:
    if options.node_labels or options.relationship_types or options.weight_property:
        raise OptionError("query", "picks the whole subgraph, so labels and types go inside it")
    members, edges = set(), list[_Edge]()
    for row in tx.run_text(str(options.query)):
        source, target = row.get("source"), row.get("target", 0)
        if not (isinstance(source, str) and isinstance(target, str | None)):
            raise OptionError("query", _QUERY_FORM)
        members.add(source)
        if target is not None:
            edges.append((source, target, None, row.get("weight")))
    return members, edges
