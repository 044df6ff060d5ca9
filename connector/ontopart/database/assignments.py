"""Which properties of a class hold an ontology's cluster id and attractor flag.

The first partition to reach a class gets `clusterId` and `isAttractor`. On a shared class,
`clusterOntology` names that one, and each other gets `clusterId_NAME` and `isAttractor_NAME`.
Changes are maps for Cypher's `+=`, where None removes a property.
"""

from ontopart.database.descriptions import Properties

ID, FLAG, HOLDER = "clusterId", "isAttractor", "clusterOntology"
# Stands for the user, where a node was theirs before an ontology came to share it.
USER = ""


def own_keys(ontology: str) -> tuple[str, str]:
    return f"{ID}_{ontology}", f"{FLAG}_{ontology}"


def _keys(node: Properties, ontology: str) -> tuple[str, str]:
    own = own_keys(ontology)
    taken = node.get(ID) is not None and node.get(HOLDER, ontology) != ontology
    return own if taken or own[0] in node else (ID, FLAG)


def assignment(node: Properties, ontology: str) -> tuple[object, object]:
    """The cluster id and attractor flag, as stored. Users can edit them to anything."""
    id_key, flag_key = _keys(node, ontology)
    return node.get(id_key), node.get(flag_key)


def assign(node: Properties, ontology: str, cluster: int, is_attractor: bool) -> Properties:
    id_key, flag_key = _keys(node, ontology)
    changes: Properties = {id_key: cluster, flag_key: is_attractor}
    if id_key == ID and "statements" in node:
        changes[HOLDER] = ontology
    return changes


def unassign(node: Properties, ontology: str) -> Properties:
    """If that frees the plain properties, the next ontology's values move into them."""
    keys = _keys(node, ontology)
    if keys[0] not in node:
        return {}
    changes: Properties = dict.fromkeys(keys)
    if keys[0] == ID:
        changes[HOLDER] = None
        for heir in node.get("ontologies", ()):
            id_key, flag_key = own_keys(heir)
            if id_key in node:
                moved = {ID: node[id_key], FLAG: node.get(flag_key), HOLDER: heir}
                return moved | {id_key: None, flag_key: None}
    return changes
