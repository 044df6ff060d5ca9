"""Thin calls to n10s."""

import re
import time
from collections.abc import Iterable

import ontopart_cypher
from ontopart.database.client.transaction import Transaction
from ontopart.database.layout.names import CLASS, DATA_PROPERTY, OBJECT_PROPERTY, N10sNames
from ontopart.errors import DatabaseError
from ontopart.model.rows import Kind, Link
from ontopart.model.vocabulary import OWL, RDFS, SKOS

# Only these go through n10s. It would make a class visible as soon as it read its type or a
# restriction, and it fails on a class with two equivalent or two like restrictions.
PREDICATES = {
    Kind.SUBCLASS: RDFS + "subClassOf",
    Kind.EQUIVALENT: OWL + "equivalentClass",
    Kind.SUBPROPERTY: RDFS + "subPropertyOf",
    Kind.DOMAIN: RDFS + "domain",
    Kind.RANGE: RDFS + "range",
}

# n10s commits after so many triples, and each call is to be one commit.
_IMPORT_CONFIG = {"verifyUriSyntax": False, "commitSize": 2**63 - 1, "nodeCacheSize": 100_000}

# Each thing in it is named after the default name of what n10s will make of it.
_PROBE = f"""
    @prefix : <urn:probe:> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> .
    :{CLASS} a owl:Class ;
        rdfs:label "label" ; rdfs:comment "comment" ; <{SKOS}definition> "definition" ;
        rdfs:subClassOf :SCO, [ owl:onProperty :p ; owl:someValuesFrom :SCO_RESTRICTION ] ;
        owl:equivalentClass :EQC, [ owl:onProperty :p ; owl:someValuesFrom :EQC_RESTRICTION ] .
    :{OBJECT_PROPERTY} a owl:ObjectProperty ;
        rdfs:subPropertyOf :SPO ; rdfs:domain :DOMAIN ; rdfs:range :RANGE .
    :{DATA_PROPERTY} a owl:DatatypeProperty .
"""


def configured_names(database: Transaction) -> N10sNames | None:
    """Return the names that n10s uses here, or None if it cannot import here.

    Gives n10s a graph config if it has none and no resources. An existing one is never changed.
    """
    if not database.run("n10s/installed"):
        return None
    state = database.run("n10s/state")[0]
    if not state["configured"]:
        if not state["empty"]:
            return None
        database.run("n10s/configure")
    # Asking n10s what it would write covers every config without repeating its rules.
    preview = database.run("n10s/preview", turtle=_PROBE)[0]
    names = {_probed(link.end_node["uri"]): link.type for link in preview["relationships"]}
    arrays = set()
    for node in preview["nodes"]:
        labels, properties = node.labels, dict(node)
        default = _probed(properties.pop("uri"))
        if default in (CLASS, OBJECT_PROPERTY, DATA_PROPERTY):
            names[default] = next(label for label in labels if label != "Resource")
        if default != CLASS:
            continue
        for key, stored in properties.items():
            # Each value is the default name of its key, or the class's local name.
            value = stored[0] if isinstance(stored, list) else stored
            if isinstance(stored, list):
                arrays.add(value)
            names["name" if value == CLASS else value] = key
    return N10sNames({key: name for key, name in names.items() if key != name}, frozenset(arrays))


def _probed(uri: str) -> str:
    return uri.rpartition(":")[2]


def import_links(tx: Transaction, links: Iterable[Link]) -> None:
    """Have n10s make these links and their nodes. It commits them, whatever becomes of `tx`."""
    triples = "".join(
        f"<{link.source}> <{PREDICATES[link.kind]}> <{link.target}> .\n" for link in links
    )
    if not triples.isascii():
        # n10s encodes the text in the server's default character set, and reads it as UTF-8.
        triples = re.sub(r"[^\x00-\x7f]", lambda found: f"\\U{ord(found[0]):08X}", triples)
    (result,) = tx.run("n10s/import", triples=triples, config=_IMPORT_CONFIG)
    if result["status"] != "OK":
        raise DatabaseError(f"n10s could not import the ontology: {result['problem']}.")


def wait_for_imports(database: Transaction) -> None:
    """Wait for n10s, which goes on and commits after a client has died and lost its locks."""
    while database.run(
        "n10s/importing", start=ontopart_cypher.query("n10s/import").partition("'")[0]
    ):
        time.sleep(0.1)
