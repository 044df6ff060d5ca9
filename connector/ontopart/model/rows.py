"""One entity, link or text at a time: the row view of an Ontology's columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple

DEFAULT_LANGUAGE = "en"
# The rank of a language that is neither wanted nor a fallback.
FOREIGN = 3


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
_WORDS = {Kind.EQUIVALENT: "equivalent to", Kind.EDGE: "linked to"}


def relation_words(kind: str) -> str:
    """Return what people call a kind of link that has no property."""
    return _WORDS.get(kind, kind.lower().replace("_", " "))


class Text(NamedTuple):
    """A label, definition or comment, with its language tag."""

    value: str
    language: str = ""


class Synonym(NamedTuple):
    """Another name for an entity, with how closely it fits."""

    value: str
    language: str
    scope: str
    """exact, broad, narrow or related from OBO; alternative or hidden from SKOS."""


class Link(NamedTuple):
    """A statement that leads from one entity to another."""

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
    alternative_ids: tuple[str, ...] = ()
    replacements: tuple[str, ...] = ()
    """The ids of the classes that take an obsolete one's place."""
    suggestions: tuple[str, ...] = ()
    """The ids of the classes that may take its place, if a person agrees."""
    subsets: tuple[str, ...] = ()
    """The names of the OBO subsets and SKOS collections that it is in."""


# The fields that hold ids as the source spells them, with their tags in OBO and keys in Neo4j.
ID_FIELDS = {
    "xrefs": ("xref", "xrefs"),
    "alternative_ids": ("alt_id", "alternativeIds"),
    "replacements": ("replaced_by", "replacedBy"),
    "suggestions": ("consider", "consider"),
    "subsets": ("subset", "subsets"),
}


def language_rank(language: str, wanted: str) -> int:
    """Rank a language tag, with the best lowest.

    The order is the wanted language, a variant of it, no tag, English, and any other.
    """
    wanted, base = wanted.lower(), language.partition("-")[0]
    fallbacks = [wanted.partition("-")[0], "", DEFAULT_LANGUAGE, base]
    return -1 if language == wanted else fallbacks.index(base)


def is_readable(name: str) -> bool:
    """Tell whether a local name is words, and so better than a label in a foreign language."""
    return bool(re.fullmatch(r"[^\W\d]{3,}(?:-[^\W\d]+)*", name)) and not name.isupper()


def preferred_text(texts: Sequence[Text], language: str, name: str = "") -> str:
    """Choose the text in the best language.

    For labels, give the local `name` too. It wins over a foreign label if it is readable.
    """
    if len(texts) == 1 and not texts[0].language:
        return texts[0].value
    rank, best = min((language_rank(text.language, language), text) for text in texts)
    return name if rank == FOREIGN and is_readable(name) else best.value
