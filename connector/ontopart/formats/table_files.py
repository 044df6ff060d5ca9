"""Telling what a text in rows and columns holds, and handing it to its reader."""

from collections.abc import Sequence

from ontopart.formats.graphs import edge_list, interactions, kgx
from ontopart.formats.hierarchies import rf2, robot
from ontopart.formats.hierarchies.columns import read_hierarchy
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.formats.tables.roles import chosen_table, hierarchy_roles, unclear

_BY_HEADER = (
    (rf2.is_rf2, rf2.read_rf2),
    (interactions.is_biogrid, interactions.read_biogrid),
    (kgx.is_kgx, kgx.read_kgx),
    (robot.is_template, robot.read_template),
)
_TEMPLATE_ROWS = 10


def read_table_file(document: Document, columns: Sequence[str] | None) -> Statements:
    """Read a table by the `columns` that the user named, or else by what its header says."""
    ways = Delimited.ways(document)
    if columns:
        return _read_chosen_columns(ways, columns)
    if interactions.is_sif(ways[0]):
        return interactions.read_sif(document)
    tables = [table for way in ways for table in way.headers()]
    # A template's strings repeat the headings above them, so it is looked for in each row.
    rows = [Table(way, *row) for way in ways for row in way.sample[:_TEMPLATE_ROWS]]
    for fits, read in _BY_HEADER:
        if fitting := next(filter(fits, tables + rows), None):
            return read(fitting.tolerant())
    for table in tables:
        if table.text is ways[0] and (layout := edge_list.layout_of(table)):
            return edge_list.read_edge_list(table, layout)
        if {"id", "cluster"} <= set(table.names) and "parent" not in table.names:
            raise document.error(None, "this is a saved partition, which holds no edges")
        if roles := hierarchy_roles(table):
            return read_hierarchy(table.tolerant(), roles)
    return edge_list.read_bare_edge_list(ways[0])


def _read_chosen_columns(ways: list[Delimited], columns: Sequence[str]) -> Statements:
    table, given = chosen_table(ways, columns)
    if {"source", "target"} <= given.keys():
        weight = given["weight"][0] if "weight" in given else None
        layout = edge_list.Layout(given["source"][0], given["target"][0], weight)
        return edge_list.read_edge_list(table, layout)
    if {"source", "target", "weight"} & given.keys():
        raise unclear(table, "which are the source and the target")
    if not (roles := hierarchy_roles(table, given)):
        raise unclear(table, "which holds the parents")
    return read_hierarchy(table.tolerant(), roles)
