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
from ontopart.formats.tables.delimited import Delimited
from ontopart.formats.tables.layouts import RF2, Fit, find_layout
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Entity, Kind, Link, Synonym, Text

_NAMESPACE = "http://snomed.info/id/"
_IS_A, _FULL_NAME, _DEFINITION = "116680003", "900000000000003001", "900000000000550004"
# Such a relationship is no part of its concept's definition, and so no axiom.
_ADDITIONAL = "900000000000227009"
_PREFERRED = "900000000000548007"
_RELATIONSHIPS = ("source", "target", "type")
_DESCRIPTIONS = ("id", "concept", "type", "term", "language")
_ACCEPTABILITY = ("description", "acceptability")
# Sorts after every date, since a row that is not yet released has none.
_UNRELEASED = "9"


class _Version(NamedTuple):
    time: str
    is_active: bool
    values: tuple[str, ...]


def read_rf2(fit: Fit) -> Statements:
    """Read the latest version of each row, so that a full release reads like its snapshot."""
    if not fit.roles.keys() >= set(_RELATIONSHIPS):
        problem = "this RF2 file holds no relationships. Name the one that does"
        raise fit.table.document.error(None, problem)
    links, entities = [], defaultdict[str, Entity](Entity)
    for source, target, kind, characteristic in _relationships(fit):
        for concept in (source, target):
            entities[concept].is_class = entities[concept].declared = True
        link = Link(_NAMESPACE + source, Kind.SUBCLASS, _NAMESPACE + target)
        if characteristic == _ADDITIONAL:
            link = link._replace(kind=Kind.REFERS_TO)
        elif kind != _IS_A:
            entities[kind].is_object_property = True
            link = link._replace(
                kind=Kind.SUBCLASS_RESTRICTION, property=_NAMESPACE + kind, restriction="SOME"
            )
        links.append(link)
    _describe_concepts(fit, entities)
    rows = ((_NAMESPACE + concept, entity) for concept, entity in entities.items())
    return Statements(
        [Fragment.of_entity_rows(rows), Fragment.of_link_rows(links)], unread_columns=[]
    )


def _relationships(fit: Fit) -> list[tuple[str, ...]]:
    """Return the source, target, type and any characteristic type of each active relationship."""
    name = fit.table.document.name
    if re.search(r"(?i)_[a-z]*delta[^/]*$", name):
        warn(f"{name}: a delta holds only one release's changes. For the whole, give the snapshot.")
    if not (rows := _active_rows(fit, (*_RELATIONSHIPS, "characteristic"))):
        advice = "Stated ones ended in 2019, so give the inferred sct2_Relationship_Snapshot"
        raise fit.table.document.error(None, f"none of its relationships is active. {advice}")
    return rows


def _describe_concepts(relationships: Fit, entities: dict[str, Entity]) -> None:
    """Give concepts the names and definitions in the files beside their relationships."""
    beside = list(_beside(relationships))
    preferred = {
        description
        for table in beside
        if set(_ACCEPTABILITY) <= table.roles.keys()
        for description, rating in _active_rows(table, _ACCEPTABILITY)
        if rating == _PREFERRED
    }
    tables = [table for table in beside if set(_DESCRIPTIONS) <= table.roles.keys()]
    if not tables:
        name = relationships.table.document.name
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


def _beside(fit: Fit) -> Iterator[Fit]:
    """Yield the descriptions and languages of the same kind of release: full, snapshot or delta."""
    name = fit.table.document.name.rpartition("/")[2]
    kind = re.findall(r"(?i)_[a-z]*(snapshot|full|delta)", name)
    pattern = rf".*(?:description|textdefinition|refset_language).*{''.join(kind[-1:])}.*"
    for document in all_beside(fit.table.document, pattern):
        way = Delimited.ways(as_utf8(document, None))[0]
        if found := find_layout([way.without_quotes() if way.delimiter == "\t" else way], RF2):
            yield found


def _active_rows(fit: Fit, wanted: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Return the cells with those roles, of each row whose latest version is active."""
    document = fit.table.document
    latest, omissions = dict[str, _Version](), Omissions(document.name)
    # A member of a reference set has a UUID.
    ids = [role for role in wanted if role in fit.roles and role not in ("term", "language")]
    ids += [] if "acceptability" in fit.roles else ["id"]
    for line, row in fit.records(omissions):
        if damaged := [row[role] for role in ids if not row[role].isdecimal()]:
            problem = f"{damaged[0][:40]!r} is no SNOMED CT id. Has a spreadsheet rounded it?"
            raise document.error(line, problem)
        if (active := row["active"]) not in ("0", "1"):
            raise document.error(line, f"active must be 0 or 1, not {active[:40]!r}")
        version = _Version(
            row["time"] or _UNRELEASED, active == "1", tuple(map(row.__getitem__, wanted))
        )
        if row["id"] not in latest or version.time >= latest[row["id"]].time:
            latest[row["id"]] = version
    omissions.tell()
    return [version.values for version in latest.values() if version.is_active]
