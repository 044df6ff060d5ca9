"""Collecting the classes of a table, whose rows name each other by id or by label."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import TypeAlias
from urllib.parse import quote

from ontopart._util.columns import strings
from ontopart.formats.omissions import Omissions, warn_of_lookalikes
from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Row
from ontopart.model.fragments import Fragment
from ontopart.model.lookup import spell_loosely
from ontopart.model.rows import Entity, Link, Synonym, Text
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO, OWL, OWN_HOST, expand_obo_id

# The id of a class, and a row that describes it.
Owner: TypeAlias = tuple[str, Row]

_IRI_OR_CURIE = re.compile(r"(?:https?://|urn:)[^\s<>]+|[A-Za-z]\w*:[\w.-]+")
# How tables say that there is no parent.
_NONE = {*r"0 -1 - null none na n/a #n/a nan \n root owl:thing".split(), f"{OWL}thing"}


class Classes:
    """The classes and links that a table's rows have given so far."""

    def __init__(self, document: Document) -> None:
        """Start with none, for a document that errors and warnings will name."""
        self._document, self.omissions = document, Omissions(document.name)
        self.entities: dict[str, Entity] = {}
        self.links: list[Link] = []
        self.unread: list[str] = []
        """The headings of the columns that are not kept."""

    def add(self, line: int, id_: str, label: str = "", language: str = "") -> None:
        """Add a class if it is new, and give it a label."""
        if (entity := self.entities.get(id_)) is None:
            entity = self.entities[id_] = Entity(is_class=True, declared=True)
        if not label or (text := Text(label, language)) in entity.labels:
            return
        if any(known.language == language for known in entity.labels):
            self.omissions.add(line, "further labels of one id are taken for synonyms", label)
            self.describe(id_, "synonym", label, language)
        else:
            entity.labels += (text,)

    def describe(
        self, id_: str, role: str, value: str, language: str = "", scope: str = "exact"
    ) -> None:
        """Give a class a synonym or a definition, or mark it obsolete, as `role` says."""
        entity, value = self.entities[id_], value.strip()
        if value and role == "synonym":
            entity.synonyms += (Synonym(value, language, scope),)
        elif value and role == "definition":
            entity.definitions += (Text(value, language),)
        elif role == "obsolete":
            entity.obsolete |= value.lower() in ("true", "1", "yes", "y", "x")

    def warn_of_lookalikes(self, names: Iterable[str]) -> None:
        """Warn if two of the names that tell classes apart differ only as a slip would."""
        warn_of_lookalikes(self._document.name, names, "classes")

    def knows(self, name: str) -> bool:
        """Tell whether a name is the id or label of a class that has been added."""
        return bool(self._found(name))

    def named(self, line: int, name: str) -> str | None:
        """Return the id of the class with that id or label. Call it once all rows are added."""
        if len(found := self._found(name)) > 1:
            problem = f"{name!r} is the label of {found[0]} and of {found[1]}. Name it by its id"
            raise self._document.error(line, problem)
        if not found and name and name.lower().removesuffix(".0") not in _NONE:
            self.omissions.add(line, "classes that are named but have no row are added", name)
            self.entities[name] = Entity(is_class=True)
            return name
        return found[0] if found else None

    def _found(self, name: str) -> list[str]:
        # pandas writes the numbers of a column that has gaps as floats.
        for id_ in (name, name.removesuffix(".0")):
            if id_ in self.entities:
                return [id_]
        if name in self._by_label:
            return self._by_label[name]
        if _IRI_OR_CURIE.fullmatch(name) and (id_ := self._by_iri.get(_iri(name), "")):
            return [id_]
        # An id may only differ in case, since the codes 1-1 and 11 are not one.
        by_id = self._by_folded_id.get(name.casefold(), [])
        by_label = self._by_loose_label.get(spell_loosely(strings([name]))[0].as_py(), [])
        return list(dict.fromkeys(by_id + by_label))

    @cached_property
    def _by_iri(self) -> dict[str, str]:
        return {_iri(id_): id_ for id_ in self.entities}

    @cached_property
    def _by_folded_id(self) -> dict[str, list[str]]:
        found = defaultdict[str, list[str]](list)
        for id_ in self.entities:
            found[id_.casefold()].append(id_)
        return found

    @cached_property
    def _by_label(self) -> dict[str, list[str]]:
        found = defaultdict[str, list[str]](list)
        for id_, entity in self.entities.items():
            for label in {text.value for text in entity.labels}:
                found[label].append(id_)
        return found

    @cached_property
    def _by_loose_label(self) -> dict[str, list[str]]:
        pairs = [(label, id_) for label, ids in self._by_label.items() for id_ in ids]
        keys = spell_loosely(strings(name for name, _ in pairs)).to_pylist()
        found = defaultdict[str, dict[str, None]](dict)
        for key, (_, id_) in zip(keys, pairs, strict=True):
            found[key][id_] = None
        return {key: list(ids) for key, ids in found.items()}

    def finish(self, *, keeps_ids: bool = False) -> Statements:
        """Return what was collected. Ids become IRIs if all are IRIs or CURIEs, and else stay."""
        self.omissions.tell()
        entities, links = self.entities, self.links
        declared = (id_ for id_, entity in entities.items() if entity.declared)
        keeps_ids = keeps_ids or not all(map(_IRI_OR_CURIE.fullmatch, declared))
        if not keeps_ids:
            # A template names a relation by its label.
            for name in {link.property for link in links if link.property} - entities.keys():
                entities[name] = Entity(is_object_property=True)
            for id_, entity in entities.items():
                if not _IRI_OR_CURIE.fullmatch(id_):
                    entity.labels = (Text(id_),)
            entities = {_iri(id_): entity for id_, entity in entities.items()}
            links = [
                link._replace(
                    source=_iri(link.source),
                    target=_iri(link.target),
                    property=link.property and _iri(link.property),
                )
                for link in links
            ]
        relations = strings({link.property for link in links} - {None})
        fragments = [
            Fragment.of_entity_rows(entities.items()),
            Fragment.of_entities(relations, Flag.OBJECT_PROPERTY),
            Fragment.of_link_rows(links),
        ]
        return Statements(fragments, is_plain_graph=keeps_ids, unread_columns=self.unread)


def find_scope(heading: str, default: str) -> str:
    """Return the scope that the heading of a column of synonyms names, if any."""
    scopes = ("exact", "broad", "narrow", "related")
    return next((scope for scope in scopes if scope in heading.lower()), default)


def _iri(id_: str) -> str:
    if _IRI_OR_CURIE.fullmatch(id_):
        return escape_iri(expand_obo_id(id_, {"obo": OBO}))
    return f"{OWN_HOST}name#{quote(id_, safe='')}"
