"""The OBO flat file format, versions 1.0 to 1.4.

Written here because fastobo and horned-owl both refuse published files such as ChEBI 105, whose
cross-references hold spaces, and take three to five times as long on those that they accept.
"""

import re
from collections.abc import Callable
from functools import partial

from ontopart.formats.originals import OboFile
from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.model.ontology import Entity, Kind, Link, Synonym, Text
from ontopart.model.vocabulary import OBO, STANDARD_PREFIXES, expand_obo_id

_QUOTED = re.compile(r'"((?:[^"\\]++|\\.)*+)"\s*(\w*)')
_ID = re.compile(r"[^\s!{][^\s!]*")
_TWO_IDS = re.compile(rf"({_ID.pattern})\s+({_ID.pattern})")
_TRAILER = re.compile(r"(?:\s\{\s*[^\s={}]+\s*=[^{}]*\})?\s*(?:(?<=\s)!.*)?$")
_MODIFIER = re.compile(r'(\w+)\s*=\s*"?([^",}]*)')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
_SCOPES = {name.upper(): name for name in ("exact", "broad", "narrow", "related")}
_CARDINALITIES = {
    "cardinality": "QUALIFIEDCARDINALITY",
    "minCardinality": "MINQUALIFIEDCARDINALITY",
    "maxCardinality": "MAXQUALIFIEDCARDINALITY",
}
_UNION_OF = "union_of"

# A Link without its source, in OBO ids.
_RawLink = tuple[str, str, str | None, str | None, int | None]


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
        self._stanzas: list[tuple[str, Entity, list[_RawLink]]] = []
        self._ids: dict[int, str] = {}
        self._line = self._opened_at = 0
        self._id, self._entity = "", Entity()
        self._stanza_links: list[_RawLink] = []
        self._header_tags: dict[str, Callable[[str], None]] = {
            "ontology": self._name_ontology,
            "idspace": self._declare_prefix,
            "import": lambda value: self._statements.imports.append(_unquoted(value)),
        }
        text_tags: dict[str, Callable[[str], None]] = {
            "id": self._identify,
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
                "union_of": partial(self._link, _UNION_OF),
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
        tags = self._tags = self._header_tags
        lines = self._document.data.decode().split("\n")
        try:
            for self._line, line in enumerate(lines, 1):
                tag, _, value = line.partition(": ")
                if handler := tags.get(tag):
                    handler(value.strip())
                elif line:
                    self._other_line(line)
                    tags = self._tags
        except _BadValueError as error:
            raise self._document.error(self._line, str(error)) from None
        self._close_stanza()
        return self._with_iris()

    def _other_line(self, line: str) -> None:
        """A heading, a comment, a line with odd spacing, or a tag that is new here."""
        if not (line := line.strip()) or line[0] in "!#":
            return
        if line[0] == "[":
            self._open_stanza(line if line[-1] == "]" else _unquoted(line))
            return
        tag, colon, value = line.partition(":")
        if not colon:
            raise _BadValueError(f"expected 'tag: value', not {line[:60]!r}")
        self._tags.setdefault(tag.rstrip(), _ignore)(value.strip())

    def _open_stanza(self, heading: str) -> None:
        self._close_stanza()
        if heading not in self._stanza_tags:
            if not heading.endswith("]"):
                raise _BadValueError(f"expected a heading such as [Term], not {heading!r}")
            self._statements.contents[f"{heading} stanzas"] += 1
            self._tags, self._opened_at = {}, 0
            return
        is_class = heading == "[Term]"
        self._entity = Entity(is_class, is_object_property=not is_class, declared=True)
        self._tags, self._opened_at, self._id = self._stanza_tags[heading], self._line, ""
        self._stanza_links = []

    def _close_stanza(self) -> None:
        if not self._opened_at:
            return
        if not self._id:
            raise self._document.error(self._opened_at, "this stanza has no id")
        self._ids[self._opened_at] = self._id
        self._stanzas.append((self._id, self._entity, self._stanza_links))

    def _identify(self, value: str) -> None:
        if self._id:
            raise _BadValueError(f"{self._id} has a second id. Is a [Term] line missing?")
        self._id = _first_id(value)

    def _name_ontology(self, value: str) -> None:
        self._ontology = _unquoted(value).removesuffix(".obo").removesuffix(".owl")
        name = self._ontology
        self._statements.ontology_iris.add(name if "://" in name else f"{OBO}{name}.owl")

    def _declare_prefix(self, value: str) -> None:
        prefix, iri = _two_ids(value)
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
        self._entity.is_object_property = not value.startswith("true")

    def _link(self, kind: str, value: str) -> None:
        self._stanza_links.append((kind, _first_id(value), None, None, None))

    def _superclass(self, value: str) -> None:
        kind = Kind.REFERS_TO if "gci_relation" in value else Kind.SUBCLASS
        self._stanza_links.append((kind, _first_id(value), None, None, None))

    def _conjunct(self, value: str) -> None:
        words = value.split(None, 2)
        is_restriction = len(words) > 1 and words[1][0] not in "!{"
        (self._restriction if is_restriction else self._superclass)(value)

    def _restriction(self, value: str) -> None:
        relation, filler = _two_ids(value)
        kind: str = Kind.SUBCLASS_RESTRICTION
        forms: list[tuple[str | None, int | None]] = [("SOME", None)]
        if "{" in value:
            modifiers = dict(_MODIFIER.findall(value.partition("{")[2]))
            bounds: list[tuple[str | None, int | None]] = [
                (name, int(modifiers[key]))
                for key, name in _CARDINALITIES.items()
                if re.fullmatch("[0-9]{1,18}", modifiers.get(key, ""))
            ]
            forms = bounds or ([("ALL", None)] if modifiers.get("all_only") == "true" else forms)
            if "gci_relation" in modifiers:
                kind, forms = Kind.REFERS_TO, [(None, None)]
        for form, cardinality in forms:
            self._stanza_links.append((kind, filler, relation, form, cardinality))

    def _with_iris(self) -> Statements:
        statements = self._statements
        namespace = f"{self._ontology}#" if "://" in self._ontology else f"{OBO}{self._ontology}#"
        iris = _Iris(self._prefixes, namespace)
        # A relation with a bare id such as part_of is shorthand for the one it cross-references.
        for identifier, entity, _ in self._stanzas:
            prefixed = () if entity.is_class else [x for x in entity.xrefs if ":" in x]
            if prefixed and ":" not in identifier:
                iris[identifier] = iris[min(prefixed, key=lambda x: x[:3] not in ("BFO", "RO:"))]
                entity.synonyms = (*entity.synonyms, Synonym(identifier, "", "alternative"))
        statements.original = OboFile(self._document, self._ids, iris)
        add_link = statements.links.append
        for identifier, entity, links in self._stanzas:
            statements.add_entity(iri := iris[identifier], entity)
            if not (entity.is_class or entity.is_object_property):
                statements.annotation_properties.add(iri)
            for kind, target, relation, form, cardinality in links:
                if kind == _UNION_OF:
                    add_link(Link(iris[target], Kind.SUBCLASS, iri))
                else:
                    on_property = relation and iris[relation]
                    add_link(Link(iri, kind, iris[target], on_property, form, cardinality))
        return statements


class _Iris(dict[str, str]):
    """From an OBO id to its IRI, worked out once."""

    def __init__(self, prefixes: dict[str, str], own_namespace: str) -> None:
        self._prefixes, self._own_namespace = prefixes, own_namespace

    def __missing__(self, identifier: str) -> str:
        prefix, colon, local = identifier.partition(":")
        if local.isdigit() and prefix.isalpha() and prefix not in self._prefixes:
            iri = f"{OBO}{prefix}_{local}"
        elif colon:
            iri = escape_iri(expand_obo_id(identifier, self._prefixes))
        else:
            iri = escape_iri(self._own_namespace + identifier)
        self[identifier] = iri
        return iri


def _ignore(_: str) -> None:
    pass


def _first_id(value: str) -> str:
    if not (found := _ID.match(value)):
        raise _BadValueError(f"expected an id, not {value[:60]!r}")
    return _unescaped(found[0]) if "\\" in value else found[0]


def _two_ids(value: str) -> tuple[str, str]:
    if not (found := _TWO_IDS.match(value)):
        raise _BadValueError(f"expected two ids, not {value[:60]!r}")
    return _unescaped(found[1]), _unescaped(found[2])


def _quoted(value: str) -> tuple[str, str]:
    """The quoted text that a value begins with, and the word after it."""
    if not (found := _QUOTED.match(value)):
        raise _BadValueError(f"expected text in double quotes, not {value[:60]!r}")
    text, word = found.groups()
    return _unescaped(text) if "\\" in text else text, word


def _unquoted(value: str) -> str:
    """A value without its trailing modifiers and comment."""
    if "!" in value or value.endswith("}"):
        value = _TRAILER.sub("", value, count=1)
    return _unescaped(value) if "\\" in value else value


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text)
