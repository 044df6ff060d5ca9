"""Choosing the layout that a text in rows and columns has, saying so, and reading it that way."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ontopart._util.progress import log
from ontopart.formats.graphs import edge_list, interactions, kgx
from ontopart.formats.hierarchies import rf2, robot
from ontopart.formats.hierarchies.columns import read_hierarchy, read_outline
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables import shapes
from ontopart.formats.tables.delimited import NO_MARK, Delimited, Table
from ontopart.formats.tables.roles import Roles, chosen_table, hierarchy_roles, is_heading, unclear
from ontopart.model.ontology import Reading

# Formats whose headings are fixed, so that nothing is guessed.
_FIXED = (
    ("SNOMED CT's RF2", rf2.is_rf2, rf2.read_rf2),
    ("BioGRID", interactions.is_biogrid, interactions.read_biogrid),
    ("KGX", kgx.is_kgx, kgx.read_kgx),
    ("a ROBOT template", robot.is_template, robot.read_template),
)
_TEMPLATE_ROWS = 10
_LONGEST_CODE_OF_LETTERS = 3


class _Choice(NamedTuple):
    table: Table
    roles: Roles


def read_table_file(document: Document, columns: Sequence[str] | None) -> Statements:
    """Read a table by the `columns` that the user named, or else by the layout that it fits."""
    ways = Delimited.ways(document)
    if columns:
        return _read(_by_option(ways, columns), is_guess=False)
    if interactions.is_sif(ways[0]):
        return replace(interactions.read_sif(document), reading=Reading("SIF"))
    tables = [table for way in ways for table in way.headers()]
    # A template's strings repeat the headings above them, so it is looked for in each row.
    rows = [Table(way, *row) for way in ways for row in way.sample[:_TEMPLATE_ROWS]]
    for name, fits, read in _FIXED:
        if fitting := next(filter(fits, tables + rows), None):
            return replace(read(fitting.tolerant()), reading=Reading(name))
    by_headings = (_by_headings(table, ways[0]) for table in tables)
    if choice := next(filter(None, by_headings), None) or _by_cells(ways):
        return _read(choice, is_guess=True)
    if shapes.is_outline(lines := replace(ways[0], delimiter=NO_MARK)):
        log.info("%s: read as an outline, in which indenting makes a subclass", document.name)
        return replace(read_outline(lines), reading=Reading("an outline"))
    return _read(_Choice(*edge_list.as_bare_edge_list(ways[0])), is_guess=True)


def _read(choice: _Choice, *, is_guess: bool) -> Statements:
    table, roles = choice
    is_graph = "source" in roles
    reading = _describe(choice, "an edge list" if is_graph else "a hierarchy")
    if is_guess:
        log.info("%s: read as %s", table.document.name, reading)
    read = edge_list.read_edge_list if is_graph else read_hierarchy
    return replace(read(table if is_graph else table.tolerant(), roles), reading=reading)


def _describe(choice: _Choice, layout: str) -> Reading:
    table, roles = choice
    width = max([len(table.headings), *map(len, table.sample)])
    headings = [*table.headings, *[""] * width][:width]
    role_of = {place: role for role, places in roles.items() for place in places}
    columns = [(heading or str(at + 1), role_of.get(at)) for at, heading in enumerate(headings)]
    return Reading(layout, tuple(columns))


def _by_headings(table: Table, likeliest: Delimited) -> _Choice | None:
    """Choose between an edge list and a hierarchy, if the header fits either."""
    edges = edge_list.roles_of(table) if table.text is likeliest else None
    if edges and not _describes_classes(table, edges):
        return _Choice(table, edges)
    if {"id", "cluster"} <= set(table.names) and "parent" not in table.names:
        raise table.document.error(None, "this is a saved partition, which holds no edges")
    roles = hierarchy_roles(table)
    return _Choice(table, roles) if roles else None


def _describes_classes(table: Table, edges: Roles) -> bool:
    """Tell whether a table with a parent at the end of each edge says more of its classes."""
    source, target = (table.names[edges[role][0]] for role in ("source", "target"))
    if not target.startswith("parent") or "weight" in edges:
        return False
    if source.startswith("child"):
        return {"childid", "childname"} <= set(table.names)
    # Such as id, name, parent and source, where that is where the class came from.
    return any(is_heading(name, "id", "label") for name in table.names if name != source)


def _by_cells(ways: list[Delimited]) -> _Choice | None:
    """Find paths or codes, with a header or without."""
    text = ways[0]
    header = next(text.headers(), None)
    has_header = header and any(is_heading(name) or "path" in name for name in header.names)
    table = header if header and has_header else Table(text, 0, [])
    # A name in a path may hold a comma.
    lines = Table(replace(text, delimiter=NO_MARK, has_quotes=False), 0, [])
    is_ragged = not text.delimiter or len({len(cells) for cells in table.tolerant().sample}) > 1
    for each in (lines,) if is_ragged and not (has_header and text.delimiter) else (table,):
        if (place := shapes.column_of_paths(each.sample)) is not None:
            given = {"path": [place]}
            if not each.line and all(len(cells) == 2 for cells in each.sample):
                if shapes.column_of_paths([[cells[1 - place]] for cells in each.sample]) == 0:
                    return None  # These are edges between paths.
                given["id"] = [1 - place]
            return _Choice(each, hierarchy_roles(each, given) or given)
    # A header in other words shows by having no code in it.
    if header and all(
        len(name) > _LONGEST_CODE_OF_LETTERS and name.isalpha() for name in header.names
    ):
        table = header
    if text.delimiter and (roles := shapes.roles_of_codes(table.tolerant())):
        return _Choice(table, hierarchy_roles(table, roles) or roles)
    return None


def _by_option(ways: list[Delimited], columns: Sequence[str]) -> _Choice:
    table, given = chosen_table(ways, columns)
    if {"source", "target"} <= given.keys():
        weight = edge_list.find_weight(table)
        return _Choice(table, given if weight.get("weight") in given.values() else weight | given)
    if {"source", "target", "weight"} & given.keys():
        raise unclear(table, "which are the source and the target")
    if not (roles := hierarchy_roles(table, given)):
        raise unclear(table, "which holds the parents")
    return _Choice(table, roles)
