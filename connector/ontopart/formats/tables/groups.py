"""Known groups to score a partition against: a group a line, or a table of member and group."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ontopart.errors import warn
from ontopart.formats.omissions import Omissions, warn_of_lookalikes
from ontopart.formats.source.decoding import open_text
from ontopart.formats.source.documents import Document
from ontopart.formats.tables.delimited import Delimited, Row
from ontopart.formats.tables.layouts import GROUPS, find_layout, is_heading
from ontopart.model.class_graph import ClassGraph
from ontopart.model.lookup import all_named, name_table

# A longer line is a group.
_MOST_COLUMNS = 100

# Gives the number of the class that a cell names, if it names one.
Finder = Callable[[str], int | None]


def read_groups(
    source: str | os.PathLike[str], graph: ClassGraph, encoding: str | None = None
) -> list[set[int]]:
    """Read groups of classes, each as their numbers in the graph."""
    document = open_text(source, encoding)
    ways = Delimited.ways(document)
    ways = [*(way for way in ways if way.delimiter), replace(ways[0], delimiter=None)]
    tables = [list(way.lenient().rows()) for way in ways]
    find = _make_finder(graph, {cell for table in tables for _, cells in table for cell in cells})

    def count_known(table: list[Row]) -> int:
        return sum(any(find(cell) is not None for cell in cells) for _, cells in table)

    table = max(tables, key=count_known)
    fit = find_layout([ways[tables.index(table)].lenient()], GROUPS)
    # A comment such as "# gene complex" may as well stand above a group on each line.
    if fit and any(row.line == fit.table.line for row in table):
        below = [row for row in table if row.line > fit.table.line]
        groups = _collect_groups(document, below, fit.roles["member"][0], fit.roles["group"][0])
    else:
        groups = _read_by_column(document, table, find) or [
            [*filter(None, row)] for _, row in table
        ]
    found = {name: find(name) for group in groups for name in group}
    unknown = [name for name, place in found.items() if place is None]
    if len(unknown) == len(found):
        held = f"It names {unknown[0][:80]!r}" if unknown else "It is empty"
        raise document.error(
            None, f"it names no class of the graph, such as {graph.ids[0]}. {held}"
        )
    if unknown:
        warn(
            f"{document.name}: {len(unknown):,} of {len(found):,} members, such as "
            f"{unknown[0][:80]!r}, are not in the graph and are left out."
        )
    known = ({node for node in map(found.get, group) if node is not None} for group in groups)
    return [group for group in known if group]


def _make_finder(graph: ClassGraph, cells: set[str]) -> Finder:
    # Our own tables put an apostrophe before what looks like a formula.
    names = list((cells | {cell.removeprefix("'") for cell in cells}) - {""})
    classes = name_table(graph.ids, graph.labels, graph.other_names)
    fits = all_named(classes, np.ones(len(graph.ids), bool), names)
    numbers = {name: nodes[0] for name, nodes in fits.items() if len(nodes) == 1}
    return lambda cell: numbers.get(cell, numbers.get(cell.removeprefix("'")))


def _read_by_column(document: Document, table: list[Row], find: Finder) -> list[list[str]]:
    """Return the groups of a table of member and group, or none if each line is a group."""
    start = next(
        (index for index, row in enumerate(table) if set(map(find, row.cells)) != {None}), 0
    )
    rows, header = table[start:], table[start - 1].cells if start else []
    if not (found := _member_and_groups([row.cells for row in rows], find)):
        return []
    member, groups = found
    named = [index for index in groups if is_heading(_cell(header, index), GROUPS, "group")]
    if len(groups := named[:1] or groups) > 1:
        shown = ", ".join(
            repr(_cell(header, index) or _cell(rows[0].cells, index)) for index in groups
        )
        raise document.error(
            None, f"any of the columns {shown} may hold the groups. Head one 'group'"
        )
    # Rows above are titles and a header, unless they are of a group that is also below.
    seen = {_cell(row.cells, groups[0]) for row in rows} - {""}
    above = [row for row in table[:start] if _cell(row.cells, groups[0]) in seen]
    return _collect_groups(document, above + rows, member, groups[0])


def _member_and_groups(rows: list[list[str]], find: Finder) -> tuple[int, list[int]] | None:
    """Return the column of the members, and the columns that could hold their groups."""
    width = max(map(len, rows), default=0)
    if not 2 <= width <= _MOST_COLUMNS:
        return None
    columns = [[_cell(row, place) for row in rows] for place in range(width)]
    nodes = [list(map(find, column)) for column in columns]
    known = [len(set(column) - {None}) for column in nodes]
    member = known.index(max(known))
    # Groups may be numbered like the nodes, but then far fewer numbers stand for them.
    most = known[member] // 2 if known[member] == len(rows) else 0
    groups = []
    for place, column in enumerate(nodes):
        values = set(filled := list(filter(None, columns[place])))
        if known[place] and (len(values) > most or len(values) == len(filled)):
            # A second column of members makes each line a group, unless it names the same ones.
            if any(
                node not in (None, other) for node, other in zip(column, nodes[member], strict=True)
            ):
                return None
        elif 2 * len(filled) > len(rows) and (len(values) < len(filled) or width == 2):
            groups.append(place)
    return (member, groups) if groups else None


def _collect_groups(
    document: Document, table: list[Row], member: int, group: int
) -> list[list[str]]:
    groups, omissions = defaultdict(list), Omissions(document.name)
    for line, cells in table:
        if _cell(cells, member) and _cell(cells, group):
            groups[cells[group]].append(cells[member])
        else:
            omissions.add(line, "rows that lack a member or a group are left out")
    omissions.tell()
    warn_of_lookalikes(document.name, groups, "groups")
    return list(groups.values())


def _cell(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""
