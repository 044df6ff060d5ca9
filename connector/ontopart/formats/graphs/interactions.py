"""Cytoscape's SIF, and BioGRID's tables. STRING's are edge lists with a header."""

import re

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import Delimited
from ontopart.formats.tables.layouts import Fit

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
    for line, cells in way.lenient().rows():
        source, *rest = filter(None, cells)
        if len(rest) == 1:
            raise document.error(line, "expected a source, a type and a target, not 2 fields")
        graph.nodes.setdefault(source, "")
        for target in rest[1:]:
            graph.add_edge(line, source, target)
    return graph.finish()


def read_biogrid(fit: Fit) -> Statements:
    """Read BioGRID's TAB 2 or 3. Its scores are no weights, as each paper has its own scale."""
    graph = GraphBuilder(fit.table.document)
    for line, row in fit.records(graph.omissions):
        if row["source"] in _NONE or row["target"] in _NONE:
            graph.omissions.add(line, "rows that lack an interactor are left out")
            continue
        graph.add_edge(line, row["source"], row["target"], is_directed=False)
        for end in ("source", "target"):
            labels = (row[f"{end}_label"], row[f"{end}_name"])
            graph.nodes[row[end]] = next((label for label in labels if label not in _NONE), "")
        if row["score"] not in _NONE:
            kind = "scores, whose scales differ by paper, are not used as weights"
            graph.omissions.add(line, kind)
    return graph.finish()
