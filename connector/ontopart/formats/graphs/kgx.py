"""KGX knowledge graphs: a table of edges, and beside it one of nodes."""

import re

from ontopart.errors import warn
from ontopart.formats.hierarchies.classes import Classes
from ontopart.formats.omissions import Omissions
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import all_beside
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited
from ontopart.formats.tables.layouts import KGX_EDGES, KGX_NODES, Fit, find_layout
from ontopart.model.rows import Kind, Link

_BELOW = ("biolink:subclass_of", "rdfs:subClassOf")
_ABOVE = ("biolink:superclass_of",)


def find_kgx(ways: list[Delimited]) -> Fit | None:
    """Return the table of a text that holds KGX's nodes or its edges."""
    if edges := find_layout(ways, KGX_EDGES):
        # A table of triples without Biolink's terms is an edge list.
        has_biolink = any("biolink:" in cell for row in edges.table.sample for cell in row)
        return edges if has_biolink or _find_companion(edges) else None
    nodes = find_layout(ways, KGX_NODES) if "nodes" in ways[0].document.name.lower() else None
    return None if nodes and any("parent" in name for name in nodes.table.names) else nodes


def read_kgx(fit: Fit) -> Statements:
    """Read a graph from either of its tables. Ids stay as spelt, since most are not OBO's."""
    document, other = fit.table.document, _find_companion(fit)
    edges, nodes = (fit, other) if fit.layout is KGX_EDGES else (other, fit)
    if not edges:
        raise document.error(None, "these are KGX nodes, and no file of edges is beside them")
    classes = Classes(edges.table.document)
    if nodes:
        _add_nodes(classes, nodes)
    else:
        warn(f"{document.name}: no file of KGX nodes is beside it, so nodes have no labels.")
    for heading in {"weight", "score"}.intersection(edges.table.names):
        advice = "To weigh edges by it, give --columns source=subject,target=object"
        warn(f"{edges.table.document.name}: its {heading} is not read. {advice}.")
    _add_edges(classes, edges)
    return classes.finish(keeps_ids=True)


def _add_nodes(classes: Classes, nodes: Fit) -> None:
    omissions = Omissions(nodes.table.document.name)
    for line, row in nodes.records(omissions):
        if not row["id"]:
            omissions.add(line, "rows with no id are left out")
            continue
        classes.add(line, row["id"], row["label"])
        for role in ("definition", "obsolete"):
            classes.describe(row["id"], role, row[role])
        for synonym in row["synonym"].split("|"):
            classes.describe(row["id"], "synonym", synonym)
    omissions.tell()


def _add_edges(classes: Classes, edges: Fit) -> None:
    for line, row in edges.records(classes.omissions):
        source, predicate, target = row["source"], row["relation"], row["target"]
        if not (source and target):
            raise edges.table.document.error(line, "this edge lacks one of its two nodes")
        for end in (source, target):
            classes.add(line, end)
        if row["negated"].lower() == "true":
            classes.omissions.add(line, "negated edges are left out")
        elif predicate in _ABOVE:
            classes.links.append(Link(target, Kind.SUBCLASS, source))
        elif predicate in _BELOW:
            classes.links.append(Link(source, Kind.SUBCLASS, target))
        else:
            classes.links.append(Link(source, Kind.EDGE, target, predicate or None))


def _find_companion(fit: Fit) -> Fit | None:
    """Find the file that has "nodes" in its name where this has "edges", or the reverse."""
    has_edges, document = fit.layout is KGX_EDGES, fit.table.document
    word, other = ("edges", "nodes") if has_edges else ("nodes", "edges")
    start, found, end = re.split(r"[/\\]", document.name)[-1].lower().rpartition(word)
    beside = all_beside(document, re.escape(start + other + end)) if found else ()
    ways = (way for each in beside for way in Delimited.ways(as_utf8(each, None)))
    return find_layout(ways, KGX_NODES if has_edges else KGX_EDGES)
