"""Reading an ontology back out of Neo4j."""

from typing import NamedTuple

from ontopart.database.assignments import FLAG, ID
from ontopart.database.descriptions import Describer, Properties, node_name, stored_texts
from ontopart.database.names import CLASS, OBJECT_PROPERTY, Names
from ontopart.database.records import Record
from ontopart.database.sharing import Node, statements
from ontopart.database.transaction import Transaction
from ontopart.ontology import Entity, Link, Ontology


class Export(NamedTuple):
    ontology: Ontology
    nodes: dict[str, tuple[str, Properties]]
    """For each entity, its element id and at least the properties that hold partitions."""


def partition_properties(ontologies: object, cluster: object, is_attractor: object) -> Properties:
    properties = {} if cluster is None else {ID: cluster, FLAG: is_attractor}
    return properties | {"ontologies": ontologies} if ontologies else properties


def export(tx: Transaction, record: Record, names: Names, *, whole: bool) -> Export:
    """Unless `whole`, most classes come with no text but their labels, which is far quicker."""
    name, describer = record["name"], Describer(names)
    if whole:
        ordinary, others = [], tx.run("nodes/of_ontology", ontology=name)[0]["rows"]
    else:
        (outline,) = tx.run(
            "nodes/outline",
            ontology=name,
            classLabel=names[CLASS],
            propertyLabel=names[OBJECT_PROPERTY],
            labelKey=names["label"],
        )
        ordinary, others = outline["ordinary"], outline["others"]

    entities, nodes = {}, {}
    for node_id, uri, labels, languages, obsolete, cluster, is_attractor in ordinary:
        texts = stored_texts(labels, languages)
        entities[uri] = Entity(is_class=True, obsolete=bool(obsolete), labels=texts)
        nodes[uri] = node_id, partition_properties(None, cluster, is_attractor)
    for node in map(Node._make, others):
        if description := statements(node, describer).get(name):
            entities[node.properties["uri"]] = describer.entity(description)
            nodes[node.properties["uri"]] = node.id, node.properties
    # A user may have added a class in Cypher and not given it a uri.
    entities.pop(None, None)

    kinds = describer.kind_of_type
    forms = tx.run("links/of_ontology", ontology=name)[0]["rows"]
    links = {
        Link(source, kinds[link_type], target, on_property, restriction, cardinality, weight)
        for sources, targets, link_type, on_property, restriction, cardinality, weight in forms
        if link_type in kinds
        for source, target in zip(sources, targets, strict=True)
        if source in entities and target in entities
    }
    if record["plainGraph"]:
        ids = {uri: node_name(uri) for uri in entities}
        entities = {ids[uri]: entity for uri, entity in entities.items()}
        nodes = {ids[uri]: nodes[uri] for uri in ids}
        links = {Link(ids[link[0]], link[1], ids[link[2]], *link[3:]) for link in links}
    ontology = Ontology(
        entities,
        links,
        record["plainGraph"],
        f"db:{name}",
        record.get("checksum"),
        record["language"],
    )
    return Export(ontology, nodes)
