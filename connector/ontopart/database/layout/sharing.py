"""Nodes that several ontologies state, or that the user had before any did.

A node of one ontology just carries that ontology's description. A shared node keeps each one's in
`statements`, as JSON, and shows the fullest. So no ontology can change what another reads back.
"""

import json
from typing import NamedTuple

from ontopart.database.layout.assignments import ADOPTERS, HOLDER, USER, settle_holder, unassign
from ontopart.database.layout.descriptions import Describer, Description, Properties
from ontopart.errors import warn


class Node(NamedTuple):
    """A stored node, with its element id."""

    id: str
    labels: list[str]
    properties: Properties


class Change(NamedTuple):
    """What must change on one node."""

    properties: Properties
    """The changes for Cypher's `+=`, where None removes a property."""
    added_labels: tuple[str, ...]
    removed_labels: tuple[str, ...]


def statements(node: Node, describer: Describer) -> dict[str, Description]:
    """Return each ontology's description of a node.

    That of USER holds only the labels and keys that the node came with.
    """
    properties = node.properties
    if "statements" in properties:
        try:
            stated = json.loads(properties["statements"])
            return {name: Description(*description) for name, description in stated.items()}
        except (AttributeError, TypeError, ValueError):
            warn(
                f"{properties.get('uri')} has a property `statements` that ontopart did not write. "
                "That name is ontopart's own, so give yours another."
            )
    labels = [label for label in describer.labels if label in node.labels]
    described = {key: value for key, value in properties.items() if key in describer.keys}
    if ontologies := properties.get("ontologies"):
        return dict.fromkeys(ontologies, Description(labels, described))
    return {USER: Description(labels, dict.fromkeys(described))}


def restate(
    node: Node, ontology: str, description: Description | None, describer: Describer, next_id: int
) -> Change:
    """Return what to change so that the ontology says this of the node or, given None, nothing.

    `next_id` is the store's next cluster id.
    """
    stated = statements(node, describer)
    wanted = node.properties | settle_holder(node.properties, next_id)
    if description is None:
        del stated[ontology]
        wanted |= unassign(wanted, ontology)
    else:
        stated[ontology] = description

    ontologies = [name for name in stated if name != USER]
    wanted["ontologies"] = ontologies or None
    wanted["statements"] = json.dumps(stated, ensure_ascii=False) if len(stated) > 1 else None
    if len(stated) <= 1 and ADOPTERS not in wanted:
        wanted[HOLDER] = None

    def fullness(name: str) -> tuple[bool, bool]:
        properties = stated[name].properties
        return describer.names["label"] in properties, "undeclared" not in properties

    shown = stated[max(ontologies, key=fullness)].properties if ontologies else {}
    users_keys = stated[USER].properties.keys() if USER in stated else set()
    wanted |= {key: shown.get(key) for key in describer.keys - users_keys}
    labels = {label for said in stated.values() for label in said.labels}
    return Change(
        {key: value for key, value in wanted.items() if value != node.properties.get(key)},
        tuple(sorted(labels.difference(node.labels))),
        tuple(sorted(set(node.labels).intersection(describer.labels) - labels)),
    )
