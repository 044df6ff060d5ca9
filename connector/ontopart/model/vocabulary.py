"""Namespaces, and the short names of IRIs."""

import re
from collections.abc import Mapping
from urllib.parse import quote, unquote

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SWRL = "http://www.w3.org/2003/11/swrl#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
SKOS_XL = "http://www.w3.org/2008/05/skos-xl#"
OBO = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"
# For IRIs that ontopart makes up. OBO tools take only a URL, and this host never answers.
OWN_HOST = "http://ontopart.invalid/"

STANDARD_PREFIXES = {"rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD}


def local_name(iri: str) -> str:
    """Return what follows the last #, or else the last /, or else the last colon, as n10s does."""
    for separator in "#/:":
        if separator in iri:
            return iri.rpartition(separator)[2]
    return iri


def expand_obo_id(identifier: str, prefixes: Mapping[str, str] = STANDARD_PREFIXES) -> str:
    """Return the IRI of an id such as GO:0008150. An IRI, or a name with no prefix, stays."""
    prefix, colon, local = identifier.partition(":")
    if not colon or local.startswith("//") or prefix == "urn":
        return identifier
    return prefixes[prefix] + local if prefix in prefixes else f"{OBO}{prefix}_{local}"


def short_id(iri: str) -> str:
    """Return an OBO IRI as its id, such as GO:0008150. Any other IRI stays as it is."""
    found = re.fullmatch(
        rf"{re.escape(OBO)}([A-Za-z]+(?:_[A-Za-z]+)*(?=_\d+$)|[A-Za-z]+)_(\w+)", iri
    )
    return f"{found[1]}:{found[2]}" if found else iri


def node_uri(graph: str, node: str) -> str:
    """Return the IRI under which a plain graph's node is stored."""
    return f"urn:ontopart:{quote(graph, safe='')}:{quote(node, safe='')}"


def type_iri(relationship_type: str) -> str:
    """Return the IRI of the property that stands for a type of the user's relationships."""
    return f"urn:ontopart:type:{quote(relationship_type)}"


def node_name(uri: str) -> str:
    """Return the name of a plain graph's node, given the IRI under which it is stored."""
    return unquote(uri.rpartition(":")[2])
