"""The RDF terms that carry an ontology's meaning."""

from ontopart.model.rows import Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, SKOS_XL

TYPE = RDF + "type"
FIRST, REST = RDF + "first", RDF + "rest"
SUBCLASS, EQUIVALENT = RDFS + "subClassOf", OWL + "equivalentClass"
INTERSECTION, UNION, COMPLEMENT = OWL + "intersectionOf", OWL + "unionOf", OWL + "complementOf"
DISJOINT, DISJOINT_UNION, MEMBERS = OWL + "disjointWith", OWL + "disjointUnionOf", OWL + "members"
ON_PROPERTY, INVERSE, ON_CLASS = OWL + "onProperty", OWL + "inverseOf", OWL + "onClass"
DEPRECATED, IMPORTS, VERSION_IRI = OWL + "deprecated", OWL + "imports", OWL + "versionIRI"
ABOVE, BELOW = SKOS + "broaderTransitive", SKOS + "narrowerTransitive"
# Predicates that are misspelt, or in the wrong namespace.
LOOKALIKE = r"(?i)[#/](?:sub_?class(?:_?of)?|equivalentclass|broader|narrower|is_?a)>?$"
MARKUP_TYPES = (RDF + "XMLLiteral", RDF + "HTML")
# Predicate: the field of Entity that it fills with an id, which may be a literal or an IRI.
IDS = {
    OBO_IN_OWL + "hasDbXref": "xrefs",
    OBO_IN_OWL + "hasAlternativeId": "alternative_ids",
    OBO + "IAO_0100001": "replacements",
    OBO_IN_OWL + "consider": "suggestions",
}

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
    SUBCLASS: (Kind.SUBCLASS, False),
    RDFS + "subPropertyOf": (Kind.SUBPROPERTY, False),
    SKOS + "broader": (Kind.SUBCLASS, False),
    SKOS + "narrower": (Kind.SUBCLASS, True),
    SKOS + "related": (Kind.RELATED, False),
    **{
        f"http://purl.org/iso25964/skos-thes#{way}{kind}": (Kind.SUBCLASS, way == "narrower")
        for way in ("broader", "narrower")
        for kind in ("Generic", "Partitive", "Instantial")
    },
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
# These name a class only if it has no label, and are then its synonyms.
OTHER_NAMES = (
    OBO + "IAO_0000111",
    "http://purl.org/dc/terms/title",
    "http://purl.org/dc/elements/1.1/title",
    "http://xmlns.com/foaf/0.1/name",
    *(schema + "name" for schema in _SCHEMA),
)
IN_SUBSET, MEMBER, MEMBER_LIST = OBO_IN_OWL + "inSubset", SKOS + "member", SKOS + "memberList"
# Where the text is when a synonym or definition hangs on a node of its own.
NODE_TEXTS = (RDFS + "label", SKOS_XL + "literalForm", RDF + "value")

FLAGS_OF_TYPE = {
    OWL + "Class": Flag.CLASS,
    RDFS + "Class": Flag.CLASS,
    OWL + "DeprecatedClass": Flag.CLASS | Flag.OBSOLETE,
    SKOS + "Concept": Flag.CLASS | Flag.CONCEPT,
    **{
        f"{OWL}{name}Property": Flag.OBJECT_PROPERTY
        for name in ("Object", "Transitive", "Symmetric", "Asymmetric")
    },
    OWL + "DatatypeProperty": Flag.DATA_PROPERTY,
    OWL + "AnnotationProperty": Flag.ANNOTATION_PROPERTY,
    RDF + "Property": Flag.RDF_PROPERTY,
    RDFS + "Datatype": Flag.DATATYPE,
}

PREDICATES = frozenset(
    [
        TYPE,
        FIRST,
        REST,
        SUBCLASS,
        EQUIVALENT,
        INTERSECTION,
        UNION,
        COMPLEMENT,
        DISJOINT,
        DISJOINT_UNION,
        MEMBERS,
        ON_PROPERTY,
        INVERSE,
        ON_CLASS,
        DEPRECATED,
        IMPORTS,
        ABOVE,
        BELOW,
        VERSION_IRI,
        *IDS,
        *FILLERS,
        *CARDINALITIES,
        *DOMAINS_AND_RANGES,
        *PLAIN_LINKS,
        *TEXTS,
        *SYNONYM_SCOPES,
        *NODE_TEXTS,
        *OTHER_NAMES,
        IN_SUBSET,
        MEMBER,
        MEMBER_LIST,
    ]
)
# Synonyms are not among these, since a class with no label may be shown by one.
BEYOND_AN_OUTLINE = {
    *IDS,
    IN_SUBSET,
    MEMBER,
    MEMBER_LIST,
    *(key for key, field in TEXTS.items() if field != "labels"),
}


def is_named(value: object) -> bool:
    """Tell whether a triple's subject or object is an IRI."""
    return isinstance(value, str) and not value.startswith("_:")
