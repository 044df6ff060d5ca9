"""GML, the Graph Modelling Language.

Written here because networkx's parser refuses repeated labels and edges, as real files have.
"""

import html
import re
from typing import NamedTuple

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[\[\]"]|[^\s\[\]"]+')


class _List(NamedTuple):
    key: str
    line: int
    values: dict[str, str]


def read_gml(document: Document) -> Statements:
    """Nodes are named by their labels if those differ, and otherwise by their ids."""
    graph, lists = GraphBuilder(document), _lists(document)
    for second in [own for own in lists if own.key == "graph"][1:]:
        raise document.error(second.line, "a second graph. Give one in a file")
    is_directed = any(own.key == "graph" and own.values.get("directed") == "1" for own in lists)
    for key, line, values in lists:
        try:
            if key == "node":
                graph.nodes[values["id"]] = values.get("label") or values.get("name", "")
            elif key == "edge":
                weight = values.get("weight") or values.get("value", "")
                graph.edge(
                    line, values["source"], values["target"], weight, is_directed=is_directed
                )
        except KeyError as error:
            raise document.error(line, f"this {key} lacks its {error}") from None
    return graph.finish(labels_name=True)


def _lists(document: Document) -> list[_List]:
    """Those at the top, and those directly in them."""
    text, found, open_ = document.data.decode(), list[_List](), [_List("", 1, {})]
    key, line, counted = "", 1, 0
    for token in _TOKEN.finditer(text):
        word, line, counted = (
            token[0],
            line + text.count("\n", counted, token.start()),
            token.start(),
        )
        if word[0] == "#":
            continue
        if not key and word == "]" and open_[1:]:
            open_.pop()
        elif not key and word[0] not in '[]"':
            key = word.lower()
        elif not key or word in ("]", '"'):
            raise document.error(line, f"the GML is broken: did not expect {word[:40]!r}")
        elif word == "[":
            open_.append(_List(key, line, {}))
            found += open_[-1:] * (len(open_) <= 3)
            key = ""
        else:
            open_[-1].values[key], key = html.unescape(word.strip('"')), ""
    if key or open_[1:]:
        raise document.error(line, "the GML ends early. Was the download cut short?")
    return found
