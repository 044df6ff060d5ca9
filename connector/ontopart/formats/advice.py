"""The error for a table that fits no layout, with only such advice as its cells bear out."""

import shlex
from itertools import combinations

from ontopart.errors import SourceError
from ontopart.formats.hierarchies.levels import find_nested
from ontopart.formats.tables.contents import Column, find_references, read_contents
from ontopart.formats.tables.delimited import Table
from ontopart.formats.tables.layouts import ANNOTATIONS, Roles, fit_layout

_MOST_LISTED = 20
_LONGEST_HEADING = 40


def unclear(table: Table, doubt: str = "how its rows are linked") -> SourceError:
    """Return the error for a table whose columns leave a doubt."""
    headed = f"its columns are {list_headings(table)}" if table.line else "it has no header"
    problem = f"{headed}, and it is not clear {doubt}. {_advise(table, read_contents(table))}"
    return table.document.error(table.line or None, problem)


def list_headings(table: Table) -> str:
    """Return a table's first headings, for a message."""
    places = range(min(table.width, _MOST_LISTED))
    listed = ", ".join(repr(table.heading_of(place)[:_LONGEST_HEADING]) for place in places)
    return f"{listed} and more" if table.width > _MOST_LISTED else listed


def as_option(table: Table, roles: Roles) -> str:
    """Return the flag that gives a table's columns those roles, as it is typed in a shell."""
    pairs = (f"{role}={table.heading_of(at)}" for role, places in roles.items() for at in places)
    return f"--columns {shlex.quote(','.join(pairs))}"


def _advise(table: Table, columns: list[Column]) -> str:
    places, offers = range(len(columns)), list[str]()
    if found := find_references(columns, places):
        offers.append(
            f"{as_option(table, {'id': [found[0]], 'parent': [found[1]]})} for a hierarchy"
        )
    if ends := found or _find_ends(columns):
        offers.append(f"{as_option(table, {'source': [ends[0]], 'target': [ends[1]]})} for a graph")
        return f"Give {', or '.join(offers)}"
    levels = find_nested(columns, [place for place in places if columns[place].has_names], [])
    items = fit_layout(table, ANNOTATIONS)
    if items and (columns[items.roles["term"][0]].has_codes or not levels[1:]):
        return "If these are items with their terms, give the file with --annotations"
    if levels[1:]:
        return f"If those are levels, give {as_option(table, {'level': levels})}"
    missing = "No column names what another holds, as one of parents or of an edge's ends would"
    if any(each.has_codes for each in columns) and any(each.has_names for each in columns):
        missing += ", and few codes begin with another. These look like ids with their names"
    return f"{missing}. Add a column of parents, and name it with --columns"


def _find_ends(columns: list[Column]) -> tuple[int, int] | None:
    """Find the two columns that share most names, in different rows."""
    shared = {
        (first, second): len(one.values & other.values)
        for (first, one), (second, other) in combinations(enumerate(columns), 2)
        if one.is_linked_to(other) and min(len(one.values), len(other.values)) > 1
    }
    return max(shared, key=shared.__getitem__, default=None)
