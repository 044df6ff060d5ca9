"""Which properties of a class hold its place in an ontology's partition.

The first partition to reach a class gets `clusterId`, `isAttractor` and `subcluster`. On a shared
class, `clusterOntology` names that one, and each other gets `clusterId_NAME` and so on.
Changes are maps for Cypher's `+=`, where None removes a property.
"""

from typing import NamedTuple

from ontopart.database.layout.descriptions import Properties

ID, FLAG, SUBCLUSTER = KEYS = "clusterId", "isAttractor", "subcluster"
HOLDER = "clusterOntology"
# Stands for the user, where a node was theirs before an ontology came to share it.
USER = ""


class Assignment(NamedTuple):
    """The values of KEYS on one node. Users can edit them to anything."""

    cluster: object = None
    is_attractor: object = None
    subcluster: object = None


def suffixed_keys(ontology: str) -> tuple[str, ...]:
    """Return the keys that an ontology uses on a class whose plain ones another has."""
    return f"{ID}_{ontology}", f"{FLAG}_{ontology}", f"{SUBCLUSTER}_{ontology}"


def _keys(node: Properties, ontology: str) -> tuple[str, ...]:
    taken = node.get(ID) is not None and node.get(HOLDER, ontology) != ontology
    return suffixed_keys(ontology) if taken or f"{ID}_{ontology}" in node else KEYS


def assignment_of(node: Properties, ontology: str) -> Assignment:
    """Return a node's place in an ontology's partition, as it is stored."""
    return Assignment._make(map(node.get, _keys(node, ontology)))


def assign(node: Properties, ontology: str, values: Assignment) -> Properties:
    """Return the changes that give a node that place in an ontology's partition."""
    pairs = zip(_keys(node, ontology), values, strict=True)
    changes = {key: value for key, value in pairs if value is not None or key in node}
    if ID in changes and "statements" in node:
        changes[HOLDER] = ontology
    return changes


def unassign(node: Properties, ontology: str) -> Properties:
    """Return the changes that take a node out of an ontology's partition.

    If that frees the plain properties, the next ontology's values move into them.
    """
    keys = _keys(node, ontology)
    if keys[0] not in node:
        return {}
    changes: Properties = dict.fromkeys(keys)
    if keys[0] == ID:
        changes[HOLDER] = None
        for heir in node.get("ontologies", ()):
            if (theirs := suffixed_keys(heir))[0] in node:
                moved = dict(zip(KEYS, map(node.get, theirs), strict=True))
                return moved | {HOLDER: heir} | dict.fromkeys(theirs)
    return changes
