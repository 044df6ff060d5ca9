"""The error for a table that fits no layout, with only such advice as its cells bear out."""

import shlex
from collections import Counter
from itertools import combinations

from ontopart.errors import SourceError
from ontopart.formats.hierarchies.levels import find_nested
from ontopart.formats.tables.contents import Column, find_references, read_contents
from ontopart.formats.tables.delimited import NUMBER, Table, mostly
from ontopart.formats.tables.layouts import ANNOTATIONS, HIERARCHY, Roles, fit_layout, is_heading
from ontopart.formats.tables.terms import TERM_ID

_MOST_LISTED = 20
_LONGEST_HEADING = 40
_ADD_PARENTS = "Add a column of parents, and name it with --columns"
_ADVICE_BY_OPTION = {
    "annotations": "If these are items with their terms, give the file with --annotations",
    "terms": f"{_ADD_PARENTS}. If these are an ontology's terms, give the file with --terms",
}


class SideTableError(SourceError):
    """A table was given as a source, but looks like one that goes with a job."""

    option: str
    """The option that takes such a table."""


def side_table_error(table: Table, option: str, problem: str) -> SideTableError:
    """Return the error for a table that belongs after that option."""
    error = SideTableError(*table.document.error(table.line or None, problem).args)
    error.option = option
    return error


def unclear(table: Table, doubt: str = "how its rows are linked") -> SourceError:
    """Return the error for a table whose columns leave a doubt."""
    headed = f"its columns are {list_headings(table)}" if table.line else "it has no header"
    problem, columns = f"{headed}, and it is not clear {doubt}", read_contents(table)
    links, levels = _offer_links(table, columns), _find_levels(table, columns)
    if not links and (option := _find_option(table, columns, has_levels=bool(levels))):
        return side_table_error(table, option, f"{problem}. {_ADVICE_BY_OPTION[option]}")
    if links:
        advice = f"Give {', or '.join(links)}"
    elif levels:
        advice = f"If those are levels, give {as_option(table, {'level': levels})}"
    else:
        advice = _say_what_is_missing(columns)
    return table.document.error(table.line or None, f"{problem}. {advice}")


def list_headings(table: Table) -> str:
    """Return a table's first headings, for a message."""
    places = range(min(table.width, _MOST_LISTED))
    listed = ", ".join(repr(table.heading_of(place)[:_LONGEST_HEADING]) for place in places)
    return f"{listed} and more" if table.width > _MOST_LISTED else listed


def as_option(table: Table, roles: Roles) -> str:
    """Return the flag that gives a table's columns those roles, as it is typed in a shell."""
    pairs = (f"{role}={table.heading_of(at)}" for role, places in roles.items() for at in places)
    return f"--columns {shlex.quote(','.join(pairs))}"


def _offer_links(table: Table, columns: list[Column]) -> list[str]:
    """Return the flags that would link the rows by two columns which share names."""
    offers, places = [], list(range(len(columns)))
    # Beside terms, numbers are the ranks and counts of an enrichment result.
    if any(map(_holds_terms, columns)):
        places = [at for at in places if not mostly(map(NUMBER.fullmatch, columns[at].values))]
    if found := find_references(columns, places):
        parents = {"id": [found[0]], "parent": [found[1]]}
        offers.append(f"{as_option(table, parents)} for a hierarchy")
    if ends := found or _find_ends(columns, places):
        offers.append(f"{as_option(table, {'source': [ends[0]], 'target': [ends[1]]})} for a graph")
    return offers


def _find_ends(columns: list[Column], places: list[int]) -> tuple[int, int] | None:
    """Find the two columns that share most names, in different rows."""
    shared = {
        (first, second): len(columns[first].values & columns[second].values)
        for first, second in combinations(places, 2)
        if _could_be_ends(columns[first], columns[second])
    }
    return max(shared, key=shared.__getitem__, default=None)


def _could_be_ends(one: Column, other: Column) -> bool:
    fewest, shared = min(len(one.values), len(other.values)), one.values & other.values
    # Counts and row numbers share many values by chance. In a graph some node has two edges.
    is_chance = mostly(map(NUMBER.fullmatch, shared)) and (
        2 * len(shared) < fewest or not (one.has_repeats or other.has_repeats)
    )
    return fewest > 1 and one.is_linked_to(other) and not is_chance


def _find_levels(table: Table, columns: list[Column]) -> list[int]:
    """Find two or more columns of names, of which each divides the groups of the one before."""
    places = [
        place
        for place, column in enumerate(columns)
        if column.has_names
        and not is_heading(table.heading_of(place), HIERARCHY, "definition", "synonym")
    ]
    levels = find_nested(columns, places, [])
    return levels if levels[1:] and not columns[levels[0]].is_varied else []


def _find_option(table: Table, columns: list[Column], *, has_levels: bool) -> str | None:
    """Return the option that takes a table with the ids of terms, or with items and terms."""
    items = fit_layout(table, ANNOTATIONS)
    terms = list(filter(_holds_terms, columns))
    do_recur = [not mostly(uses == 1 for uses in Counter(each.cells).values()) for each in terms]
    if items and (columns[items.roles["term"][0]].has_codes or not (has_levels or terms)):
        return "annotations"
    if terms:
        return "annotations" if all(do_recur) and columns[1:] else "terms"
    return None


def _holds_terms(column: Column) -> bool:
    """Tell whether most rows have a term's id. An enrichment result may have pathways too."""
    return 2 * sum(bool(TERM_ID.search(cell)) for cell in column.cells) > len(column.cells)


def _say_what_is_missing(columns: list[Column]) -> str:
    missing = "No column names what another holds, as one of parents or of an edge's ends would"
    if any(each.has_codes for each in columns) and any(each.has_names for each in columns):
        missing += ", and few codes begin with another. These look like ids with their names"
    return f"{missing}. {_ADD_PARENTS}"
