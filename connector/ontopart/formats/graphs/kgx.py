"""KGX knowledge graphs: a table of edges, and beside it one of nodes."""

import re
from collections.abc import Iterator

from ontopart.errors import warn
from ontopart.formats.hierarchies.classes import Classes
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import all_beside
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited, Table
from ontopart.model.rows import Kind, Link

_BELOW = ("biolink:subclass_of", "rdfs:subClassOf")
_ABOVE = ("biolink:superclass_of",)


def is_kgx(table: Table) -> bool:
    """Tell whether a table holds KGX's nodes or its edges."""
    if _holds_nodes(table):
        return "nodes" in table.document.name.lower()
    # A table of triples without Biolink's terms is an edge list.
    return _holds_edges(table) and (
        any("biolink:" in cell for row in table.sample for cell in row)
        or bool(_find_companion(table))
    )


def read_kgx(table: Table) -> Statements:
    """Read a graph from either of its tables. Ids stay as spelt, since most are not OBO's."""
    other = _find_companion(table)
    edges, nodes = (table, other) if _holds_edges(table) else (other, table)
    if not edges:
        raise table.document.error(None, "these are KGX nodes, and no file of edges is beside them")
    classes = Classes(edges.document)
    if nodes:
        _add_nodes(classes, nodes)
    else:
        warn(f"{table.document.name}: no file of KGX nodes is beside it, so nodes have no labels.")
    for heading in {"weight", "score"}.intersection(edges.names):
        advice = "To weigh edges by it, give --columns source=subject,target=object"
        warn(f"{edges.document.name}: its {heading} is not read. {advice}.")
    _add_edges(classes, edges)
    return classes.finish(keeps_ids=True)


def _add_nodes(classes: Classes, nodes: Table) -> None:
    omissions = Omissions(nodes.document.name)
    for line, row in _rows(nodes, omissions):
        if not row["id"]:
            omissions.add(line, "rows with no id are left out")
            continue
        classes.add(line, row["id"], row.get("name", ""))
        classes.describe(row["id"], "definition", row.get("description", ""))
        classes.describe(row["id"], "obsolete", row.get("deprecated", ""))
        for synonym in row.get("synonym", "").split("|"):
            classes.describe(row["id"], "synonym", synonym)
    omissions.tell()


def _add_edges(classes: Classes, edges: Table) -> None:
    for line, row in _rows(edges, classes.omissions):
        source, predicate, target = row["subject"], row["predicate"], row["object"]
        if not (source and target):
            raise edges.document.error(line, "this edge lacks one of its two nodes")
        for end in (source, target):
            classes.add(line, end)
        if row.get("negated", "").lower() == "true":
            classes.omissions.add(line, "negated edges are left out")
        elif predicate in _ABOVE:
            classes.links.append(Link(target, Kind.SUBCLASS, source))
        elif predicate in _BELOW:
            classes.links.append(Link(source, Kind.SUBCLASS, target))
        else:
            classes.links.append(Link(source, Kind.EDGE, target, predicate or None))


def _holds_edges(table: Table) -> bool:
    return {"subject", "predicate", "object"} <= set(table.names)


def _holds_nodes(table: Table) -> bool:
    return {"id", "category"} <= set(table.names) and not any(
        "parent" in name for name in table.names
    )


def _rows(table: Table, omissions: Omissions) -> Iterator[tuple[int, dict[str, str]]]:
    names = table.names
    return ((line, dict(zip(names, cells, strict=True))) for line, cells in table.rows(omissions))


def _find_companion(table: Table) -> Table | None:
    """Find the file that has "nodes" in its name where this has "edges", or the reverse."""
    words, fits = ("edges", "nodes"), _holds_nodes
    if not _holds_edges(table):
        words, fits = ("nodes", "edges"), _holds_edges
    name = re.split(r"[/\\]", table.document.name)[-1]
    start, word, end = name.lower().rpartition(words[0])
    found = all_beside(table.document, re.escape(start + words[1] + end)) if word else ()
    ways = (way for document in found for way in Delimited.ways(as_utf8(document, None)))
    return next((other.tolerant() for way in ways for other in way.headers() if fits(other)), None)
