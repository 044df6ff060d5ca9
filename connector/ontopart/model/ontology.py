"""An ontology as ontopart holds it, whether it came from a file or from Neo4j."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Final, NamedTuple

from ontopart.model.vocabulary import local_name

DEFAULT_LANGUAGE = "en"


class Kind:
    """The kinds of link. Each is a relationship type in Neo4j, under n10s's name if it has one."""

    SUBCLASS: Final = "SCO"
    EQUIVALENT: Final = "EQC"
    SUBCLASS_RESTRICTION: Final = "SCO_RESTRICTION"
    EQUIVALENT_RESTRICTION: Final = "EQC_RESTRICTION"
    SUBPROPERTY: Final = "SPO"
    DOMAIN: Final = "DOMAIN"
    RANGE: Final = "RANGE"
    # One of several alternatives: a member of a union, or schema.org's domainIncludes.
    DOMAIN_INCLUDES: Final = "DOMAIN_INCLUDES"
    RANGE_INCLUDES: Final = "RANGE_INCLUDES"
    DISJOINT: Final = "DISJOINT_WITH"
    RELATED: Final = "RELATED"
    # An axiom names both classes, in a way that none of the kinds above would state truly.
    REFERS_TO: Final = "REFERS_TO"
    # An edge of a plain graph.
    EDGE: Final = "EDGE"


DOMAIN_KINDS = (Kind.DOMAIN, Kind.DOMAIN_INCLUDES)
RANGE_KINDS = (Kind.RANGE, Kind.RANGE_INCLUDES)


class Text(NamedTuple):
    value: str
    language: str = ""


class Synonym(NamedTuple):
    value: str
    language: str
    scope: str
    """exact, broad, narrow or related from OBO; alternative or hidden from SKOS."""


class Link(NamedTuple):
    source: str
    kind: str
    target: str
    property: str | None = None
    restriction: str | None = None
    """SOME, ALL, VALUE, or a cardinality's name in capitals."""
    cardinality: int | None = None
    weight: float | None = None


@dataclass(slots=True)
class Entity:
    """A class, a property, or something that they only refer to, such as a datatype."""

    is_class: bool = False
    is_concept: bool = False
    is_object_property: bool = False
    is_data_property: bool = False
    declared: bool = False
    obsolete: bool = False
    labels: tuple[Text, ...] = ()
    synonyms: tuple[Synonym, ...] = ()
    definitions: tuple[Text, ...] = ()
    comments: tuple[Text, ...] = ()
    xrefs: tuple[str, ...] = ()


@dataclass
class Ontology:
    entities: dict[str, Entity] = field(default_factory=dict)
    """By IRI or, in a plain graph, by node name."""
    links: set[Link] = field(default_factory=set)
    is_plain_graph: bool = False
    source: str = ""
    checksum: str | None = None
    language: str = DEFAULT_LANGUAGE
    name: str = "ontology"
    iri: str | None = None
    """As its file declares it."""

    def name_of(self, iri: str) -> str:
        return iri if self.is_plain_graph else local_name(iri)

    def label_of(self, iri: str) -> str:
        """The name that people read."""
        if labels := self.entities[iri].labels:
            return preferred(labels, self.language)
        return self.name_of(iri) or iri


def preferred(texts: Sequence[Text], language: str) -> str:
    """The text in that language; failing that in a variant of it, untagged, or in English."""
    if len(texts) == 1:
        return texts[0].value
    wanted = language.lower()
    fallbacks = [wanted.partition("-")[0], "", DEFAULT_LANGUAGE]

    def rank(text: Text) -> tuple[bool, int, Text]:
        base = text.language.partition("-")[0]
        place = fallbacks.index(base) if base in fallbacks else len(fallbacks)
        return text.language != wanted, place, text

    return min(texts, key=rank).value
