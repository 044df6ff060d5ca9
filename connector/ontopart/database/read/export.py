"""Reading an ontology back out of Neo4j."""

from typing import Any, Literal, NamedTuple

from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.assignments import FLAG, ID, SUBCLUSTER
from ontopart.database.layout.descriptions import Describer, Properties, stored_texts
from ontopart.database.layout.names import CLASS, OBJECT_PROPERTY, Names
from ontopart.database.layout.records import Record
from ontopart.database.layout.sharing import Node, statements
from ontopart.model.ontology import Entity, Link, Ontology
from ontopart.model.vocabulary import node_name

# In an outline, most classes come with no text but their labels, which is far quicker.
Detail = Literal["whole", "outline", "properties"]
# The uris from one up to another.
Range = tuple[str, str]


class Export(NamedTuple):
    ontology: Ontology
    nodes: dict[str, tuple[str, Properties]]
    """For each entity, its element id and at least the properties that hold partitions."""


def partition_properties(
    ontologies: object, cluster: object, is_attractor: object, subcluster: object = None
) -> Properties:
    properties = {} if cluster is None else {ID: cluster, FLAG: is_attractor}
    if subcluster is not None:
        properties[SUBCLUSTER] = subcluster
    return properties | {"ontologies": ontologies} if ontologies else properties


def export(tx: Transaction, record: Record, names: Names, detail: Detail) -> Export:
    exported = export_nodes(tx, record, names, detail)
    entities = exported.ontology.entities
    exported.ontology.links = links = export_links(tx, record, names)
    links -= {link for link in links if link[0] not in entities or link[2] not in entities}
    return exported


def export_nodes(
    tx: Transaction, record: Record, names: Names, detail: Detail, within: Range | None = None
) -> Export:
    """An ontology without its links."""
    name, describer = record["name"], Describer(names)
    keys = {
        "classLabel": names[CLASS],
        "propertyLabel": names[OBJECT_PROPERTY],
        "labelKey": names["label"],
    }
    found = _run(tx, f"nodes/{detail}", within, ontology=name, **keys)
    entities, nodes = {}, {}
    for node_id, uri, labels, languages, obsolete, *assigned in found.get("ordinary", ()):
        texts = stored_texts(labels, languages)
        entities[uri] = Entity(is_class=True, obsolete=bool(obsolete), labels=texts)
        nodes[uri] = node_id, partition_properties(None, *assigned)
    for node in map(Node._make, found["rows"]):
        if description := statements(node, describer).get(name):
            entities[node.properties.get("uri")] = describer.entity(description)
            nodes[node.properties.get("uri")] = node.id, node.properties
    # A user may have added a class in Cypher and not given it a uri.
    entities.pop(None, None)
    nodes.pop(None, None)
    if record["plainGraph"]:
        entities = {node_name(uri): entity for uri, entity in entities.items()}
        nodes = {node_name(uri): node for uri, node in nodes.items()}
    about = (record["plainGraph"], f"db:{name}", record.get("checksum"), record["language"], name)
    return Export(Ontology(entities, set(), *about), nodes)


def export_links(
    tx: Transaction, record: Record, names: Names, within: Range | None = None
) -> set[Link]:
    kinds = Describer(names).kind_of_type
    forms = _run(tx, "links/of_ontology", within, ontology=record["name"])["rows"]
    if record["plainGraph"]:
        forms = [
            [map(node_name, sources), map(node_name, targets), *form]
            for sources, targets, *form in forms
        ]
    return {
        Link(source, kinds[link_type], target, on_property, restriction, cardinality, weight)
        for sources, targets, link_type, on_property, restriction, cardinality, weight in forms
        if link_type in kinds
        for source, target in zip(sources, targets, strict=True)
    }


def _run(tx: Transaction, query: str, within: Range | None, **parameters: Any) -> dict[str, Any]:
    if within is None:
        return tx.run(query, **parameters)[0]
    return tx.run(f"{query}_in_range", start=within[0], end=within[1], **parameters)[0]
