"""The OBO flat file format, versions 1.0 to 1.4.

Written here because fastobo and horned-owl both refuse published files such as ChEBI 105, whose
cross-references hold spaces, and take three to five times as long on those that they accept.
"""

import re
from collections.abc import Callable
from functools import cache, partial

from ontopart.formats.documents import Document
from ontopart.formats.rdf import escape_iri
from ontopart.formats.statements import Statements
from ontopart.ontology import Entity, Kind, Link, Synonym, Text
from ontopart.vocabulary import OBO, STANDARD_PREFIXES, expand_obo_id

_QUOTED = re.compile(r'"((?:[^"\\]++|\\.)*+)"\s*(\w*)')
_TRAILER = re.compile(r"(?:\s\{\s*[^\s={}]+\s*=[^{}]*\})?\s*(?:(?<=\s)!.*)?$")
_MODIFIER = re.compile(r'(\w+)\s*=\s*"?([^",}]*)')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_SCOPES = {name.upper(): name for name in ("exact", "broad", "narrow", "related")}
_CARDINALITIES = {
    "cardinality": "QUALIFIEDCARDINALITY",
    "minCardinality": "MINQUALIFIEDCARDINALITY",
    "maxCardinality": "MAXQUALIFIEDCARDINALITY",
}


class _BadValueError(ValueError):
    pass


def read_obo(document: Document) -> Statements:
    return _Reader(document).read()


class _Reader:
    """Collects each stanza under its OBO id. IRIs come last, since Typedefs can change them."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._statements = Statements()
        self._prefixes = dict(STANDARD_PREFIXES)
        self._ontology = "TEMP"
        self._stanzas: dict[str, Entity] = {}
        self._links: list[Link] = []
        self._metadata_tags: list[str] = []
        self._id, self._entity = "", Entity()
        self._header_tags: dict[str, Callable[[str], None]] = {
            "ontology": self._name_ontology,
            "idspace": self._declare_prefix,
            "import": lambda value: self._statements.imports.append(_unquoted(value)),
        }
        text_tags: dict[str, Callable[[str], None]] = {
            "name": self._name,
            "def": self._definition,
            "comment": self._comment,
            "synonym": self._synonym,
            **{
                f"{scope}_synonym": partial(self._synonym, scope=scope)
                for scope in _SCOPES.values()
            },
            "xref": self._xref,
            "xref_analog": self._xref,
            "is_obsolete": self._obsolete,
        }
        self._stanza_tags: dict[str, dict[str, Callable[[str], None]]] = {
            "[Term]": text_tags
            | {
                "is_a": self._superclass,
                "relationship": self._restriction,
                "intersection_of": self._conjunct,
                "union_of": self._disjunct,
                "equivalent_to": partial(self._link, Kind.EQUIVALENT),
                "disjoint_from": partial(self._link, Kind.DISJOINT),
            },
            "[Typedef]": text_tags
            | {
                "is_a": partial(self._link, Kind.SUBPROPERTY),
                "domain": partial(self._link, Kind.DOMAIN),
                "range": partial(self._link, Kind.RANGE),
                "is_metadata_tag": self._metadata_tag,
            },
        }

    def read(self) -> Statements:
        tags, stanza, opened_at = self._header_tags, "", 0
        number = 0
        try:
            for number, line in enumerate(self._document.data.decode().split("\n"), 1):
                if not (line := line.strip()) or line[0] in "!#":
                    continue
                tag, colon, value = line.partition(":")
                if line[0] == "[":
                    self._require_id(opened_at)
                    stanza = _unquoted(line)
                    if not stanza.endswith("]"):
                        raise _BadValueError(f"expected a heading such as [Term], not {line!r}")
                    self._statements.contents[f"{stanza} stanzas"] += 1
                    tags = self._stanza_tags.get(stanza, {})
                    self._id, self._entity, opened_at = "", Entity(), number if tags else 0
                elif not colon:
                    raise _BadValueError(f"expected 'tag: value', not {line[:60]!r}")
                elif handler := tags.get(tag):
                    if opened_at and not self._id:
                        self._require_id(opened_at)
                    handler(value.lstrip())
                elif tag == "id" and opened_at:
                    self._identify(value, is_class=stanza == "[Term]")
        except _BadValueError as error:
            raise self._document.error(number, str(error)) from None
        self._require_id(opened_at)
        return self._with_iris()

    def _require_id(self, opened_at: int) -> None:
        if opened_at and not self._id:
            raise self._document.error(opened_at, "this stanza does not begin with an id")

    def _identify(self, value: str, *, is_class: bool) -> None:
        if self._id:
            raise _BadValueError(f"{self._id} has a second id. Is a [Term] line missing?")
        self._id = _ids(value, 1)[0]
        self._entity = entity = self._stanzas.setdefault(self._id, self._entity)
        entity.declared = True
        entity.is_class |= is_class
        entity.is_object_property |= not is_class

    def _name_ontology(self, value: str) -> None:
        self._ontology = _unquoted(value).removesuffix(".obo").removesuffix(".owl")
        name = self._ontology
        self._statements.ontology_iris.add(name if "://" in name else f"{OBO}{name}.owl")

    def _declare_prefix(self, value: str) -> None:
        prefix, iri = _ids(value, 2)
        self._prefixes[prefix] = iri

    def _name(self, value: str) -> None:
        if value:
            self._entity.labels = (*self._entity.labels, Text(_unquoted(value)))

    def _comment(self, value: str) -> None:
        if value:
            self._entity.comments = (*self._entity.comments, Text(_unquoted(value)))

    def _definition(self, value: str) -> None:
        if text := _quoted(value)[0]:
            self._entity.definitions = (*self._entity.definitions, Text(text))

    def _synonym(self, value: str, scope: str = "related") -> None:
        text, stated_scope = _quoted(value)
        if text:
            synonym = Synonym(text, "", _SCOPES.get(stated_scope, scope))
            self._entity.synonyms = (*self._entity.synonyms, synonym)

    def _xref(self, value: str) -> None:
        if xref := _unquoted(value.partition(' "')[0]):
            self._entity.xrefs = (*self._entity.xrefs, xref)

    def _obsolete(self, value: str) -> None:
        self._entity.obsolete = value.lower().startswith("true")

    def _metadata_tag(self, value: str) -> None:
        if value.startswith("true"):
            self._entity.is_object_property = False
            self._metadata_tags.append(self._id)

    def _link(self, kind: str, value: str) -> None:
        self._links.append(Link(self._id, kind, _ids(value, 1)[0]))

    def _superclass(self, value: str) -> None:
        self._link(Kind.REFERS_TO if "gci_relation" in value else Kind.SUBCLASS, value)

    def _conjunct(self, value: str) -> None:
        words = _unquoted(value).split()
        (self._restriction if len(words) > 1 else self._superclass)(value)

    def _disjunct(self, value: str) -> None:
        self._links.append(Link(_ids(value, 1)[0], Kind.SUBCLASS, self._id))

    def _restriction(self, value: str) -> None:
        relation, filler = _ids(value, 2)
        modifiers = dict(_MODIFIER.findall(value.partition("{")[2])) if "{" in value else {}
        if "gci_relation" in modifiers:
            self._links.append(Link(self._id, Kind.REFERS_TO, filler, relation))
            return
        forms: list[tuple[str, int | None]] = [
            (name, int(modifiers[key]))
            for key, name in _CARDINALITIES.items()
            if re.fullmatch("[0-9]{1,18}", modifiers.get(key, ""))
        ]
        for form in forms or [("ALL" if modifiers.get("all_only") == "true" else "SOME", None)]:
            self._links.append(Link(self._id, Kind.SUBCLASS_RESTRICTION, filler, relation, *form))

    def _with_iris(self) -> Statements:
        statements = self._statements
        # A relation with a bare id such as part_of is shorthand for the one it cross-references.
        aliases = {}
        for identifier, entity in self._stanzas.items():
            prefixed = [x for x in entity.xrefs if ":" in x] if not entity.is_class else []
            if prefixed and ":" not in identifier:
                aliases[identifier] = min(prefixed, key=lambda x: not x.startswith(("BFO:", "RO:")))
                entity.synonyms = (*entity.synonyms, Synonym(identifier, "", "alternative"))
        own_namespace = (
            self._ontology + "#" if "://" in self._ontology else f"{OBO}{self._ontology}#"
        )

        @cache
        def iri(identifier: str) -> str:
            identifier = aliases.get(identifier, identifier)
            if ":" not in identifier:
                return escape_iri(own_namespace + identifier)
            return escape_iri(expand_obo_id(identifier, self._prefixes))

        for identifier, entity in self._stanzas.items():
            statements.add_entity(iri(identifier), entity)
        statements.annotation_properties.update(map(iri, self._metadata_tags))
        statements.links = [
            Link(iri(source), kind, iri(target), relation and iri(relation), form, cardinality)
            for source, kind, target, relation, form, cardinality, _ in self._links
        ]
        return statements


def _ids(value: str, count: int) -> list[str]:
    words = value.split(None, count)[:count]
    if len(words) < count or words[0][0] in "!{" or words[-1][0] in "!{":
        wanted = "an id" if count == 1 else "two ids"
        raise _BadValueError(f"expected {wanted}, not {value.strip()[:60]!r}")
    words[-1] = words[-1].partition("!")[0]
    return [_unescaped(word) for word in words] if "\\" in value else words


def _quoted(value: str) -> tuple[str, str]:
    """The quoted text that a value begins with, and the word after it."""
    if not (found := _QUOTED.match(value)):
        raise _BadValueError(f"expected text in double quotes, not {value[:60]!r}")
    return _unescaped(found[1]), found[2]


def _unquoted(value: str) -> str:
    """A value without its trailing modifiers and comment."""
    if "!" in value or value.endswith("}"):
        value = _TRAILER.sub("", value, count=1)
    return _unescaped(value)


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
