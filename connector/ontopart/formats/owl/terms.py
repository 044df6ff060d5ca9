"""The RDF terms that carry an ontology's meaning."""

from ontopart.model.ontology import Kind
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, SKOS_XL

TYPE = RDF + "type"
FIRST, REST = RDF + "first", RDF + "rest"
SUBCLASS, EQUIVALENT = RDFS + "subClassOf", OWL + "equivalentClass"
INTERSECTION, UNION, COMPLEMENT = OWL + "intersectionOf", OWL + "unionOf", OWL + "complementOf"
DISJOINT, DISJOINT_UNION, MEMBERS = OWL + "disjointWith", OWL + "disjointUnionOf", OWL + "members"
ON_PROPERTY, INVERSE, ON_CLASS = OWL + "onProperty", OWL + "inverseOf", OWL + "onClass"
DEPRECATED, IMPORTS, VERSION_IRI = OWL + "deprecated", OWL + "imports", OWL + "versionIRI"
XREF = OBO_IN_OWL + "hasDbXref"

FILLERS = {OWL + "someValuesFrom": "SOME", OWL + "allValuesFrom": "ALL", OWL + "hasValue": "VALUE"}
CARDINALITIES = {
    OWL + name: name.upper()
    for name in (
        *("cardinality", "minCardinality", "maxCardinality"),
        *("qualifiedCardinality", "minQualifiedCardinality", "maxQualifiedCardinality"),
    )
}
_SCHEMA = ("http://schema.org/", "https://schema.org/")
DOMAINS_AND_RANGES = {
    RDFS + "domain": Kind.DOMAIN,
    RDFS + "range": Kind.RANGE,
    **{schema + "domainIncludes": Kind.DOMAIN_INCLUDES for schema in _SCHEMA},
    **{schema + "rangeIncludes": Kind.RANGE_INCLUDES for schema in _SCHEMA},
}
# Predicate: the link's kind, and whether it runs from object to subject.
PLAIN_LINKS = {
    RDFS + "subPropertyOf": (Kind.SUBPROPERTY, False),
    SKOS + "broader": (Kind.SUBCLASS, False),
    SKOS + "narrower": (Kind.SUBCLASS, True),
    SKOS + "related": (Kind.RELATED, False),
}

# Predicate: the field of Entity that it fills.
TEXTS = {
    RDFS + "label": "labels",
    SKOS + "prefLabel": "labels",
    SKOS_XL + "prefLabel": "labels",
    SKOS + "definition": "definitions",
    OBO + "IAO_0000115": "definitions",
    OBO_IN_OWL + "hasDefinition": "definitions",
    RDFS + "comment": "comments",
}
SYNONYM_SCOPES = {
    OBO_IN_OWL + "hasExactSynonym": "exact",
    OBO_IN_OWL + "hasBroadSynonym": "broad",
    OBO_IN_OWL + "hasNarrowSynonym": "narrow",
    OBO_IN_OWL + "hasRelatedSynonym": "related",
    OBO_IN_OWL + "hasSynonym": "related",
    OBO_IN_OWL + "shorthand": "alternative",
    OBO + "IAO_0000118": "alternative",
    SKOS + "altLabel": "alternative",
    SKOS_XL + "altLabel": "alternative",
    SKOS + "hiddenLabel": "hidden",
    SKOS_XL + "hiddenLabel": "hidden",
}
# Where the text is when a synonym or definition hangs on a node of its own.
NODE_TEXTS = (RDFS + "label", SKOS_XL + "literalForm", RDF + "value")

CLASS_TYPES = frozenset({OWL + "Class", RDFS + "Class", OWL + "DeprecatedClass", SKOS + "Concept"})
OBJECT_PROPERTY_TYPES = frozenset(
    OWL + name + "Property" for name in ("Object", "Transitive", "Symmetric", "Asymmetric")
)
DECLARING_TYPES = frozenset(
    {
        *CLASS_TYPES,
        *OBJECT_PROPERTY_TYPES,
        *(OWL + "DatatypeProperty", OWL + "AnnotationProperty"),
        *(RDF + "Property", RDFS + "Datatype"),
    }
)

PREDICATES = frozenset(
    [
        *(TYPE, FIRST, REST, SUBCLASS, EQUIVALENT, INTERSECTION, UNION, COMPLEMENT, DISJOINT),
        *(DISJOINT_UNION, MEMBERS, ON_PROPERTY, INVERSE, ON_CLASS, DEPRECATED, IMPORTS),
        *(VERSION_IRI, XREF, *FILLERS, *CARDINALITIES, *DOMAINS_AND_RANGES, *PLAIN_LINKS),
        *(*TEXTS, *SYNONYM_SCOPES, *NODE_TEXTS),
    ]
)


def is_named(value: object) -> bool:
    """Whether a triple's subject or object is an IRI."""
    return isinstance(value, str) and not value.startswith("_:")
