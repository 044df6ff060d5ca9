"""GML, the Graph Modelling Language.

Written here because networkx's parser refuses repeated labels and edges, as real files have.
"""

import html
import re
from typing import NamedTuple

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source import limits
from ontopart.formats.source.documents import Document
from ontopart.formats.source.nesting import TOO_DEEP
from ontopart.formats.statements import Statements

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')
# The document, a graph in it, and a node or edge in that.
_DEEPEST_READ = 3


class _List(NamedTuple):
    key: str
    line: int
    values: dict[str, str]


def read_gml(document: Document) -> Statements:
    """Read GML. Nodes are named by their labels if those all differ, and else by their ids."""
    graph, lists = GraphBuilder(document), _lists(document)
    graphs = [entry for entry in lists if entry.key == "graph"]
    if len(graphs) > 1:
        raise document.error(graphs[1].line, "a second graph. Give one in a file")
    is_directed = any(entry.values.get("directed") == "1" for entry in graphs)
    for key, line, values in lists:
        try:
            if key == "node":
                graph.nodes[values["id"]] = values.get("label") or values.get("name", "")
            elif key == "edge":
                weight = values.get("weight") or values.get("value", "")
                graph.add_edge(
                    line, values["source"], values["target"], weight, is_directed=is_directed
                )
        except KeyError as error:
            raise document.error(line, f"this {key} lacks its {error}") from None
    return graph.finish(labels_name=True)


def _lists(document: Document) -> list[_List]:
    """Return the lists at the top of a document, and those directly in them."""
    text, found, unclosed = document.data.decode(), list[_List](), [_List("", 1, {})]
    key, line, counted = "", 1, 0
    for token in _TOKEN.finditer(text):
        word = token[0]
        line += text.count("\n", counted, token.start())
        counted = token.start()
        if word[0] == "#":
            continue
        if not key and word == "]" and unclosed[1:]:
            unclosed.pop()
        elif not key and word[0] not in '[]"':
            key = word.lower()
        elif not key or word in ("]", '"'):
            raise document.error(line, f"the GML is broken: did not expect {word[:40]!r}")
        elif word == "[":
            if len(unclosed) > limits.NESTING:
                raise document.error(line, TOO_DEEP)
            unclosed.append(_List(key, line, {}))
            if len(unclosed) <= _DEEPEST_READ:
                found.append(unclosed[-1])
            key = ""
        else:
            unclosed[-1].values[key], key = html.unescape(word.strip('"')), ""
    if key or unclosed[1:]:
        raise document.error(line, "the GML ends early. Was the download cut short?")
    return found
