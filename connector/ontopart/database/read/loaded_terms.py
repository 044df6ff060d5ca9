"""What the names in a graph that n10s loaded stand for, under any handleVocabUris."""

from collections.abc import Collection, Mapping
from typing import Any

from ontopart.formats.owl import terms
from ontopart.model.rows import DOMAIN_KINDS, RANGE_KINDS, Kind
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OWL, RDF, RDFS, SKOS, local_name

_N10S_NAMESPACE = "neo4j://graph.schema#"
# How n10s stores the values of handleVocabUris that drop namespaces.
_IGNORE, _MAP = 2, 3
_CONFIGURABLE = {
    "_classLabel": "Class",
    "_objectPropertyLabel": "Relationship",
    "_dataTypePropertyLabel": "Property",
    "_subClassOfRel": "SCO",
    "_subPropertyOfRel": "SPO",
    "_domainRel": "DOMAIN",
    "_rangeRel": "RANGE",
}
NAME = _N10S_NAMESPACE + "name"
# rdf:Property if n10s.rdf.import wrote it, and a data property if n10s.onto.import did.
PROPERTY = _N10S_NAMESPACE + "Property"
RESTRICTIONS = (Kind.SUBCLASS_RESTRICTION, Kind.EQUIVALENT_RESTRICTION)
# What onto.import and skos.import call things.
_N10S_TERMS = {
    "Class": OWL + "Class",
    "Relationship": OWL + "ObjectProperty",
    "Property": PROPERTY,
    "SCO": terms.SUBCLASS,
    "EQC": terms.EQUIVALENT,
    "SPO": RDFS + "subPropertyOf",
    "DOMAIN": RDFS + "domain",
    "RANGE": RDFS + "range",
    "RELATED": SKOS + "related",
    "name": NAME,
    "label": RDFS + "label",
    "comment": RDFS + "comment",
    "definition": SKOS + "definition",
    "prefLabel": SKOS + "prefLabel",
    "altLabel": SKOS + "altLabel",
    **{kind: kind for kind in RESTRICTIONS},
}
_STANDARD_TERMS = terms.PREDICATES | {*terms.FLAGS_OF_TYPE, OWL + "AllDisjointClasses"}


class LoadedTerms:
    """The RDF term behind each of a graph's `labels`, `types` and `keys` that has one."""

    def __init__(self, vocabulary: Mapping[str, Any]) -> None:
        """Take the answer to the query loaded/vocabulary."""
        config: dict[str, Any] = next(iter(vocabulary["configs"]), {})
        self.has_language_tags = bool(config.get("_keepLangTag"))
        self._namespace = config.get("_baseSchemaNamespace") or _N10S_NAMESPACE
        # Under SHORTEN_STRICT, n10s uses its own prefix without defining it.
        self._prefixes: dict[str, str] = {
            config.get("_baseSchemaPrefix") or "n4sch": self._namespace
        }
        self._prefixes |= next(iter(vocabulary["prefixes"]), {})
        self._mappings = dict(vocabulary["mappings"])
        n10s_terms = _N10S_TERMS | {
            config[key]: _N10S_TERMS[name] for key, name in _CONFIGURABLE.items() if key in config
        }
        # applyNeo4jNaming changes case. Of two terms with one local name, either will do.
        self._n10s_terms = {name.lower(): term for name, term in n10s_terms.items()}
        self._bare = {
            local_name(term).lower(): term for term in sorted(_STANDARD_TERMS)
        } | self._n10s_terms
        self._ignores_namespaces = config.get("_handleVocabUris") in (_IGNORE, _MAP)
        self.labels = self._known(vocabulary["labels"], are_types=True)
        self.types = self._known(vocabulary["types"], are_types=False)
        self.keys = self._known(vocabulary["keys"], are_types=False)

    def layout(self) -> dict[str, Any]:
        """Return the labels, types and keys by which adopted.cypher reads the graph."""

        def types(*wanted: str) -> list[str]:
            return _names_of(self.types, wanted)

        def keys(field: str) -> list[str]:
            return _names_of(
                self.keys, [term for term in terms.TEXTS if terms.TEXTS[term] == field]
            )

        def to(*kinds: str) -> list[str]:
            return types(
                *(term for term, kind in terms.DOMAINS_AND_RANGES.items() if kind in kinds)
            )

        upward = [
            term for term, form in terms.PLAIN_LINKS.items() if form == (Kind.SUBCLASS, False)
        ]
        downward = [
            term for term, form in terms.PLAIN_LINKS.items() if form == (Kind.SUBCLASS, True)
        ]
        of_properties = [
            term for term, flags in terms.FLAGS_OF_TYPE.items() if not flags & Flag.CLASS
        ]
        synonym_keys = _names_of(self.keys, terms.SYNONYM_SCOPES)
        return {
            "nodeLabels": ["Resource"],
            "propertyLabels": _names_of(self.labels, [*of_properties, PROPERTY]),
            "idKey": "uri",
            "labelKeys": keys("labels"),
            "synonymKeys": synonym_keys,
            "synonymScopes": [terms.SYNONYM_SCOPES[self.keys[key]] for key in synonym_keys],
            "definitionKeys": keys("definitions") + keys("comments"),
            "languageTags": self.has_language_tags,
            "parentTypes": types(*upward),
            "childTypes": types(*downward),
            "linkTypes": types(
                *upward, *downward, *RESTRICTIONS, terms.EQUIVALENT, SKOS + "related"
            ),
            "expressionTypes": types(*terms.FILLERS, terms.ON_CLASS, terms.FIRST),
            "domainTypes": to(*DOMAIN_KINDS),
            "rangeTypes": to(*RANGE_KINDS),
        }

    def _known(self, names: list[str], *, are_types: bool) -> dict[str, str]:
        found = ((name, self._term(name)) for name in names)
        return {name: term for name, term in found if term and _is_type(term) == are_types}

    def _term(self, name: str) -> str | None:
        prefix, separator, local = name.partition("__")
        if name in self._mappings:
            name = self._mappings[name]
        elif separator and prefix in self._prefixes:
            name = self._prefixes[prefix] + local
        elif self._ignores_namespaces:
            return self._bare.get(name.lower())
        if name.startswith((self._namespace, _N10S_NAMESPACE)):
            return self._n10s_terms.get(local_name(name).lower())
        return name if name in _STANDARD_TERMS else None


def _names_of(known: Mapping[str, str], wanted: Collection[str]) -> list[str]:
    return sorted(name for name, term in known.items() if term in wanted)


def _is_type(term: str) -> bool:
    return term in terms.FLAGS_OF_TYPE or term in (PROPERTY, OWL + "AllDisjointClasses")


def type_of(label_term: str, *, has_name: bool) -> str:
    """Return the rdf:type that a label stands for. Only n10s.onto.import gives nodes a name."""
    if label_term != PROPERTY:
        return label_term
    return OWL + "DatatypeProperty" if has_name else RDF + "Property"
