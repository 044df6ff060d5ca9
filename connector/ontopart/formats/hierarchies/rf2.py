"""SNOMED CT's Release Format 2: a file of relationships, with those that lie beside it."""

import re
from collections import defaultdict
from collections.abc import Iterator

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
_COMMON = {"id", "effectivetime", "active", "moduleid"}
_RELATIONSHIPS = ("sourceid", "destinationid", "typeid")
_DESCRIPTIONS = ("conceptid", "typeid", "term", "languagecode")


def is_rf2(table: Table) -> bool:
    return set(table.names) >= _COMMON


def read_rf2(table: Table) -> Statements:
    """Only the latest version of each row counts, so a full release reads like its snapshot."""
    if not set(_RELATIONSHIPS) <= set(table.names):
        raise table.document.error(
            None, "this RF2 file holds no relationships. Name the one that does"
        )
    links, entities = [], defaultdict[str, Entity](Entity)
    for source, target, kind in _active(table, _RELATIONSHIPS):
        for concept in (source, target):
            entities[concept].is_class = entities[concept].declared = True
        link = Link(_NAMESPACE + source, Kind.SUBCLASS, _NAMESPACE + target)
        if kind != _IS_A:
            entities[kind].is_object_property = True
            link = link._replace(
                kind=Kind.SUBCLASS_RESTRICTION, property=_NAMESPACE + kind, restriction="SOME"
            )
        links.append(link)
    described = [own for own in _beside(table) if set(_DESCRIPTIONS) <= set(own.names)]
    if not described:
        warn(f"{table.document.name}: no file of descriptions is beside it, so it has no labels.")
    for concept, kind, term, language in (
        r for own in described for r in _active(own, _DESCRIPTIONS)
    ):
        if not (entity := entities.get(concept)):
            continue
        if kind == _FULL_NAME:
            entity.labels += (Text(term, language),)
        elif kind == _DEFINITION:
            entity.definitions += (Text(term, language),)
        else:
            entity.synonyms += (Synonym(term, language, "exact"),)
    for entity in entities.values():
        entity.labels = entity.labels or tuple(Text(*own[:2]) for own in entity.synonyms[:1])
    rows = ((_NAMESPACE + concept, entity) for concept, entity in entities.items())
    return Statements(
        [Fragment.of_entity_rows(rows), Fragment.of_link_rows(links)], unread_columns=[]
    )


def _beside(table: Table) -> Iterator[Table]:
    """Of a release that has both, the full files go with each other, and so do the snapshots."""
    kind = re.findall(r"(?i)_(snapshot|full|delta)", table.document.name.rpartition("/")[2])
    pattern = rf".*(?:description|textdefinition).*{''.join(kind[-1:])}.*"
    for document in all_beside(table.document, pattern):
        for way in Delimited.ways(as_utf8(document, None))[:1]:
            yield from filter(
                is_rf2, (way.without_quotes() if way.delimiter == "\t" else way).headers()
            )


def _active(table: Table, wanted: tuple[str, ...]) -> list[tuple[str, ...]]:
    places = [table.names.index(name) for name in ("id", "effectivetime", "active", *wanted)]
    latest, omissions = (
        dict[str, tuple[str, str, tuple[str, ...]]](),
        Omissions(table.document.name),
    )
    for line, cells in table.rows(omissions):
        id_, time, active, *values = (cells[place] for place in places)
        numbers = (id_, *(v for v, name in zip(values, wanted, strict=True) if name.endswith("id")))
        for number in (own for own in numbers if not own.isdecimal()):
            problem = f"{number[:40]!r} is no SNOMED CT id. Has a spreadsheet rounded it?"
            raise table.document.error(line, problem)
        if active not in ("0", "1"):
            raise table.document.error(line, f"active must be 0 or 1, not {active[:40]!r}")
        # A row that is not yet released has no time.
        if (time := time or "9") >= latest.get(id_, ("",))[0]:
            latest[id_] = time, active, tuple(values)
    omissions.tell()
    return [values for _, active, values in latest.values() if active == "1"]
