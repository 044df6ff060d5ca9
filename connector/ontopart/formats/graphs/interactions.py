"""Cytoscape's SIF, and BioGRID's tables. STRING's are edge lists with a header."""

import re

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited, Table

# The interaction types that Cytoscape's manual lists.
_SIF_TYPES = frozenset("pp pd pr rc cr gl pm mp".split())
# SIF has no comments, so a mark that begins a word is part of a name.
_SIF_COMMENT = re.compile(r"\s*[#%]+(?:\s|\S*\s*$)")
_NONE = ("", "-")


def is_sif(text: Delimited) -> bool:
    """Tell whether a text is SIF, by its suffix or by the types in its second column."""
    rows = [row.cells for row in text.sample if row.cells[1:]]
    by_content = bool(rows) and all(cells[2:] and cells[1] in _SIF_TYPES for cells in rows)
    return text.document.suffix == ".sif" or by_content


def read_sif(document: Document) -> Statements:
    """Read SIF, in which a line is a source, a type and any number of targets."""
    graph, text = GraphBuilder(document), document.data.decode()
    way = Delimited(document, document.data, "\t" if "\t" in text else None, comment=_SIF_COMMENT)
    for line, cells in way.all_rows():
        source, *rest = filter(None, cells)
        if len(rest) == 1:
            raise document.error(line, "expected a source, a type and a target, not 2 fields")
        graph.nodes.setdefault(source, "")
        for target in rest[1:]:
            graph.add_edge(line, source, target)
    return graph.finish()


def is_biogrid(table: Table) -> bool:
    """Tell whether a table has BioGRID's header."""
    return {"biogrididinteractora", "biogrididinteractorb"} <= set(table.names)


def read_biogrid(table: Table) -> Statements:
    """Read BioGRID's TAB 2 or 3. Its scores are no weights, as each paper has its own scale."""
    graph, names = GraphBuilder(table.document), table.names
    for line, cells in table.rows(graph.omissions):
        row = dict(zip(names, cells, strict=True))
        ends = [row[f"biogrididinteractor{end}"] for end in "ab"]
        if any(end in _NONE for end in ends):
            graph.omissions.add(line, "rows that lack an interactor are left out")
            continue
        graph.add_edge(line, ends[0], ends[1], is_directed=False)
        for node, end in zip(ends, "ab", strict=True):
            labels = (
                row.get(f"{kind}interactor{end}", "")
                for kind in ("officialsymbol", "systematicname")
            )
            graph.nodes[node] = next((label for label in labels if label not in _NONE), "")
        if row.get("score", "") not in _NONE:
            graph.omissions.add(
                line, "scores, whose scales differ by paper, are not used as weights"
            )
    return graph.finish()
