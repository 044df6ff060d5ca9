"""SNOMED CT's Release Format 2: a file of relationships, with those that lie beside it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ontopart.errors import warn
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import all_beside
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Entity, Kind, Link, Synonym, Text

_NAMESPACE = "http://snomed.info/id/"
_IS_A, _FULL_NAME, _DEFINITION = "116680003", "900000000000003001", "900000000000550004"
# Such a relationship is no part of its concept's definition, and so no axiom.
_ADDITIONAL = "900000000000227009"
_PREFERRED = "900000000000548007"
_COMMON = {"id", "effectivetime", "active", "moduleid"}
_RELATIONSHIPS = ("sourceid", "destinationid", "typeid")
_DESCRIPTIONS = ("id", "conceptid", "typeid", "term", "languagecode")
_ACCEPTABILITY = ("referencedcomponentid", "acceptabilityid")
# Sorts after every date, since a row that is not yet released has none.
_UNRELEASED = "9"


class _Version(NamedTuple):
    time: str
    is_active: bool
    values: tuple[str, ...]


def is_rf2(table: Table) -> bool:
    """Tell whether a table has the columns that every RF2 file has."""
    return set(table.names) >= _COMMON


def read_rf2(table: Table) -> Statements:
    """Read the latest version of each row, so that a full release reads like its snapshot."""
    if not set(_RELATIONSHIPS) <= set(table.names):
        raise table.document.error(
            None, "this RF2 file holds no relationships. Name the one that does"
        )
    links, entities = [], defaultdict[str, Entity](Entity)
    for source, target, kind, *characteristic in _relationships(table):
        for concept in (source, target):
            entities[concept].is_class = entities[concept].declared = True
        link = Link(_NAMESPACE + source, Kind.SUBCLASS, _NAMESPACE + target)
        if characteristic == [_ADDITIONAL]:
            link = link._replace(kind=Kind.REFERS_TO)
        elif kind != _IS_A:
            entities[kind].is_object_property = True
            link = link._replace(
                kind=Kind.SUBCLASS_RESTRICTION, property=_NAMESPACE + kind, restriction="SOME"
            )
        links.append(link)
    _describe_concepts(table, entities)
    rows = ((_NAMESPACE + concept, entity) for concept, entity in entities.items())
    return Statements(
        [Fragment.of_entity_rows(rows), Fragment.of_link_rows(links)], unread_columns=[]
    )


def _relationships(table: Table) -> list[tuple[str, ...]]:
    """Return the source, target, type and any characteristic type of each active relationship."""
    name, characteristic = table.document.name, {"characteristictypeid"}.intersection(table.names)
    if re.search(r"(?i)_[a-z]*delta[^/]*$", name):
        warn(f"{name}: a delta holds only one release's changes. For the whole, give the snapshot.")
    if not (rows := _active_rows(table, (*_RELATIONSHIPS, *characteristic))):
        advice = "Stated ones ended in 2019, so give the inferred sct2_Relationship_Snapshot"
        raise table.document.error(None, f"none of its relationships is active. {advice}")
    return rows


def _describe_concepts(relationships: Table, entities: dict[str, Entity]) -> None:
    """Give concepts the names and definitions in the files beside their relationships."""
    beside = list(_beside(relationships))
    preferred = {
        description
        for table in beside
        if set(_ACCEPTABILITY) <= set(table.names)
        for description, rating in _active_rows(table, _ACCEPTABILITY)
        if rating == _PREFERRED
    }
    tables = [table for table in beside if set(_DESCRIPTIONS) <= set(table.names)]
    if not tables:
        name = relationships.document.name
        warn(f"{name}: no file of descriptions is beside it, so it has no labels.")
    descriptions = (row for table in tables for row in _active_rows(table, _DESCRIPTIONS))
    names = defaultdict(list)
    for id_, concept, kind, term, language in descriptions:
        if concept in entities and kind == _DEFINITION:
            entities[concept].definitions += (Text(term, language),)
        elif concept in entities:
            # The label in a language is its preferred term, else its full name, else any synonym.
            rank = 1 if kind == _FULL_NAME else 0 if id_ in preferred else 2
            names[concept, language].append((rank, term))
    for (concept, language), ranked in names.items():
        label, *synonyms = (term for _, term in sorted(ranked, key=lambda name: name[0]))
        entities[concept].labels += (Text(label, language),)
        entities[concept].synonyms += tuple(Synonym(term, language, "exact") for term in synonyms)


def _beside(table: Table) -> Iterator[Table]:
    """Yield the descriptions and languages of the same kind of release: full, snapshot or delta."""
    kind = re.findall(r"(?i)_[a-z]*(snapshot|full|delta)", table.document.name.rpartition("/")[2])
    pattern = rf".*(?:description|textdefinition|refset_language).*{''.join(kind[-1:])}.*"
    for document in all_beside(table.document, pattern):
        for way in Delimited.ways(as_utf8(document, None))[:1]:
            yield from filter(
                is_rf2, (way.without_quotes() if way.delimiter == "\t" else way).headers()
            )


def _active_rows(table: Table, wanted: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Return the wanted cells of each row whose latest version is active."""
    places = [table.names.index(name) for name in ("id", "effectivetime", "active", *wanted)]
    latest, omissions = dict[str, _Version](), Omissions(table.document.name)
    for line, cells in table.rows(omissions):
        id_, time, active, *values = (cells[place] for place in places)
        ids = [value for value, name in zip(values, wanted, strict=True) if name.endswith("id")]
        # A member of a reference set has a UUID.
        ids += [] if "refsetid" in table.names else [id_]
        if damaged := [text for text in ids if not text.isdecimal()]:
            problem = f"{damaged[0][:40]!r} is no SNOMED CT id. Has a spreadsheet rounded it?"
            raise table.document.error(line, problem)
        if active not in ("0", "1"):
            raise table.document.error(line, f"active must be 0 or 1, not {active[:40]!r}")
        version = _Version(time or _UNRELEASED, active == "1", tuple(values))
        if id_ not in latest or version.time >= latest[id_].time:
            latest[id_] = version
    omissions.tell()
    return [version.values for version in latest.values() if version.is_active]
