"""Which properties of a class hold its place in an ontology's partition.

The first partition to reach a class gets `clusterId`, `isAttractor` and `subcluster`. On a shared
class, `clusterOntology` names that one, and each other gets `clusterId_NAME` and so on.
Changes are maps for Cypher's `+=`, where None removes a property.
"""

from typing import NamedTuple

from ontopart.database.layout.descriptions import Properties

ID, FLAG, SUBCLUSTER = KEYS = "clusterId", "isAttractor", "subcluster"
HOLDER = "clusterOntology"
# On a node of the user's, the names of the ontologies that have adopted it.
ADOPTERS = "adoptedBy"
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
    taken = _has_plain_values(node) and node.get(HOLDER, ontology) != ontology
    return suffixed_keys(ontology) if taken or f"{ID}_{ontology}" in node else KEYS


def assignment_of(node: Properties, ontology: str) -> Assignment:
    """Return a node's place in an ontology's partition, as it is stored."""
    return Assignment._make(map(node.get, _keys(node, ontology)))


def assign(node: Properties, ontology: str, values: Assignment) -> Properties:
    """Return the changes that give a node that place in an ontology's partition."""
    pairs = zip(_keys(node, ontology), values, strict=True)
    changes = {key: value for key, value in pairs if value is not None or key in node}
    is_shared = "statements" in node or HOLDER in node or len(_owners(node)) > 1
    if ID in changes and is_shared:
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
        for heir in _owners(node):
            if (theirs := suffixed_keys(heir))[0] in node:
                moved = dict(zip(KEYS, map(node.get, theirs), strict=True))
                return moved | {HOLDER: heir} | dict.fromkeys(theirs)
    return changes


def is_from_a_trial(node: Properties, next_id: int) -> bool:
    """Tell whether a node's cluster looks as ontopart writes it for a graph with no name.

    `next_id` is the store's next cluster id.
    """
    return type(node.get(ID)) is int and 0 <= node[ID] < next_id and type(node.get(FLAG)) is bool


def settle_holder(node: Properties, next_id: int) -> Properties:
    """Return the changes that say whose the plain properties are, before an ontology joins a node.

    Those of a partition with no name give way to one that has a name.
    """
    if HOLDER in node or not _has_plain_values(node):
        return {}
    if owners := _owners(node):
        return {HOLDER: owners[0]}
    return {ID: None, FLAG: None} if is_from_a_trial(node, next_id) else {HOLDER: USER}


def enrol(node: Properties, ontology: str, next_id: int) -> Properties:
    """Return the changes that make a node of the user's a member of an adopted ontology."""
    if ontology in (adopters := node.get(ADOPTERS, [])):
        return {}
    return settle_holder(node, next_id) | {ADOPTERS: [*adopters, ontology]}


def withdraw(node: Properties, ontology: str) -> Properties:
    """Return the changes that undo `enrol`, and take the node out of the partition."""
    others = [name for name in node[ADOPTERS] if name != ontology]
    changes = unassign(node, ontology) | {ADOPTERS: others or None}
    return changes if others or "ontologies" in node else changes | {HOLDER: None}


def _has_plain_values(node: Properties) -> bool:
    return any(node.get(key) is not None for key in KEYS)


def _owners(node: Properties) -> list[str]:
    """Return the ontologies that have adopted or imported a node."""
    return [*(node.get(ADOPTERS) or ()), *(node.get("ontologies") or ())]
