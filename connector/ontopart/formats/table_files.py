"""Choosing the layout that a text in rows and columns has, saying so, and reading it that way.

The user's `columns` come first, then a format with fixed headings, then the layout that the
headings fit, and then the one that the cells show. What is left must look like a list of edges.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ontopart.formats.advice import as_option, list_headings, side_table_error, unclear
from ontopart.formats.graphs import edge_list, interactions, kgx
from ontopart.formats.hierarchies import rf2, robot
from ontopart.formats.hierarchies.outlines import fit_indented_lines
from ontopart.formats.hierarchies.roles import fit_by_cells, fit_by_headings
from ontopart.formats.hierarchies.rows import read_hierarchy
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.annotations import find_gaf
from ontopart.formats.tables.contents import guess_header, has_usual_heading, read_contents
from ontopart.formats.tables.delimited import Delimited, Table, bare
from ontopart.formats.tables.layouts import (
    BIOGRID,
    EDGES,
    RF2,
    ROLES_OF_SEVERAL,
    SAVED_PARTITION,
    Fit,
    Roles,
    find_layout,
    fit_layout,
)
from ontopart.model.ontology import Reading

# These head the ends of edges, but as often the dates or the subject of a class.
_VAGUE_ENDS = {"start", "end", "from", "to", "subject"}


def read_table_file(document: Document, columns: Sequence[str] | None) -> Statements:
    """Read a table by the `columns` that the user named, or else by the layout that it fits."""
    ways = Delimited.ways(document)
    if columns:
        return _read(_fit_option(ways, columns))
    if interactions.is_sif(ways[0]):
        return replace(interactions.read_sif(document), reading=Reading("SIF"))
    for fit, read in (
        (find_layout(ways, RF2), rf2.read_rf2),
        (find_layout(ways, BIOGRID), interactions.read_biogrid),
        (kgx.find_kgx(ways), kgx.read_kgx),
        (robot.find_template(ways), robot.read_template),
    ):
        if fit:
            return replace(read(fit), reading=fit.reading)
    headed = (_fit_header(table, ways[0]) for way in ways for table in way.headers())
    fit = next(filter(None, headed), None) or fit_indented_lines(ways[0])
    if not fit and (gaf := find_gaf(ways[0])):
        raise side_table_error(gaf, "annotations", "this is a GAF file. Give it with --annotations")
    if not fit and not edge_list.looks_like_edges(ways[0]):
        fit = next(filter(None, map(fit_by_cells, _split_for_cells(ways[0]))), None)
    return _read(fit or edge_list.fit_bare_edges(ways[0]))


def _read(fit: Fit) -> Statements:
    if fit.layout is not EDGES and not _names_classes(fit):
        raise unclear(fit.table, "which column is the id")
    fit.announce()
    read = edge_list.read_edge_list if fit.layout is EDGES else read_hierarchy
    return replace(read(fit), reading=fit.reading)


def _fit_header(table: Table, likeliest: Delimited) -> Fit | None:
    """Return the layout that a header fits, if any does."""
    edges = edge_list.fit_edges(table) if table.text is likeliest else None
    hierarchy = fit_by_headings(table)
    if hierarchy and _may_be_a_row(hierarchy):
        hierarchy = None
    if not (edges or hierarchy) and fit_layout(table, SAVED_PARTITION):
        raise side_table_error(table, "previous", "this is a saved partition, which holds no edges")
    if edges and hierarchy and _names_classes(hierarchy):
        return _choose_between(edges, hierarchy)
    return edges or hierarchy


def _may_be_a_row(fit: Fit) -> bool:
    """Tell whether a header fits by one word alone, such as BT, which may as well be a node."""
    table = fit.table
    below = {cell for row in table.sample if row != table.headings for cell in row if cell}
    is_borne_out = _names_classes(fit) and below.isdisjoint(table.headings)
    return len(table.headings) <= 3 and not (is_borne_out or has_usual_heading(table))


def _choose_between(edges: Fit, hierarchy: Fit) -> Fit:
    """Choose the layout that the cells bear out, or raise if they do so for both or neither."""
    table, ends = edges.table, {role: edges.roles[role] for role in ("source", "target")}
    (source,), (target,) = ends.values()
    parents = hierarchy.roles.get("parent", [])
    keys = hierarchy.roles.get("id", []) + hierarchy.roles.get("label", [])
    if target in parents:
        # A child and its parent are an edge, unless the row also has the child's name.
        start = "child" if table.names[source].startswith("child") else ""
        is_described = any(
            bare(table.heading_of(key)).startswith(start) for key in keys if key != source
        )
        return hierarchy if is_described else edges
    columns = read_contents(table)

    def recur(places: list[int], others: list[int]) -> bool:
        return any(
            columns[one].values & columns[other].values for one in places for other in others
        )

    are_plain = _VAGUE_ENDS.isdisjoint((table.names[source], table.names[target]))
    is_graph = are_plain and recur([source], [target])
    is_hierarchy = recur(parents, keys)
    if is_hierarchy and not is_graph:
        return hierarchy
    if are_plain and not is_hierarchy:
        return edges
    structure = {role: at for role, at in hierarchy.roles.items() if role in ("parent", "level")}
    raise table.document.error(
        table.line,
        f"its header fits two layouts. For a hierarchy, give {as_option(table, structure)}, "
        f"and for a graph {as_option(table, ends)}",
    )


def _names_classes(fit: Fit) -> bool:
    """Tell whether the roles of a hierarchy leave no doubt which class a row is."""
    keys = fit.roles.get("id") or fit.roles.get("code") or fit.roles.get("label", [])
    return len(keys) == 1 or bool({"level", "path", "outline"} & fit.roles.keys())


def _split_for_cells(text: Delimited) -> Iterator[Table]:
    """Yield the table by each way to split it that paths or codes may need."""
    table = guess_header(text)
    if not text.delimiter or (text.is_prose and not table.line):
        yield guess_header(text.by_lines().lenient())
        if coded := text.by_leading_codes():
            yield guess_header(coded)
    if text.delimiter:
        yield table


def _fit_option(ways: list[Delimited], columns: Sequence[str]) -> Fit:
    """Give a table the roles that the user named, each as ROLE=HEADING or ROLE=NUMBER."""
    pairs = [(role, heading) for role, _, heading in (pair.partition("=") for pair in columns)]
    text, wanted = ways[0], dict(pairs)
    if not text.delimiter and {"path", "outline"} & wanted.keys():
        text = text.by_lines()
    elif not text.delimiter and "code" in wanted:
        text = text.by_leading_codes() or text
    tables = [guess_header(text), *(table for way in ways for table in way.headers())]
    table = max(
        tables, key=lambda table: sum(table.place_of(name) is not None for _, name in pairs)
    )
    given: Roles = {}
    for role, heading in pairs:
        if (place := table.place_of(heading)) is None:
            problem = f"it has no column {heading!r}. Its columns are {list_headings(table)}"
            raise table.document.error(None, problem)
        if role in given and role not in ROLES_OF_SEVERAL:
            raise table.document.error(None, f"only one column can be the {role}")
        given.setdefault(role, []).append(place)
    if given.keys() & EDGES.headings.keys():
        fit = fit_layout(table, EDGES, given)
    else:
        fit = fit_by_headings(table, given) or fit_by_cells(table, given)
    if not fit:
        raise unclear(table)
    return fit
