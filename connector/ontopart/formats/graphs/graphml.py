"""GraphML, as ontopart, networkx, igraph, Gephi, Cytoscape and yEd write it."""

from collections import defaultdict
from typing import NamedTuple
from xml.parsers import expat

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.source.safe_xml import parse_xml
from ontopart.formats.statements import Statements

_LABELS = ("label", "name", "shared name", "yed label")
_WEIGHTS = ("weight", "edge weight", "value", "score")


class Element(NamedTuple):
    tag: str
    """node, edge or hyperedge."""
    line: int
    attributes: dict[str, str]
    data: dict[str, str]
    """By the key's name, in lower case."""


def read_graphml(document: Document) -> Statements:
    graph = GraphBuilder(document)
    for tag, line, attributes, data in elements_of(document):
        try:
            if tag == "node":
                graph.nodes[attributes["id"]] = next(filter(None, map(data.get, _LABELS)), "")
            elif tag == "edge":
                ends = attributes["source"], attributes["target"]
                weight = next(filter(None, map(data.get, _WEIGHTS)), "")
                graph.edge(line, *ends, weight, is_directed=attributes["directed"] in ("true", "1"))
            else:
                graph.omissions.add(line, "hyperedges are left out")
        except KeyError as error:
            raise document.error(line, f"this {tag} lacks its {error}") from None
    return graph.finish()


def elements_of(document: Document) -> list[Element]:
    """`document` is plain XML. Nested graphs are merged."""
    parser, names = expat.ParserCreate(), dict[str, str]()
    defaults = defaultdict[str, dict[str, str]](dict)
    found, open_, text = list[Element](), list[Element](), list[str]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        own = Element(tag.rpartition(":")[2], parser.CurrentLineNumber, attributes, {})
        if own.tag == "key":
            key = attributes.get("id", "")
            names[key] = attributes.get("attr.name", key).lower()
        elif own.tag in ("node", "edge", "hyperedge"):
            own.data.update(defaults["all"] | defaults[own.tag])
            is_undirected = bool(open_) and open_[-1].attributes.get("edgedefault") == "undirected"
            attributes.setdefault("directed", str(not is_undirected).lower())
            found.append(own)
        open_.append(own)
        text.clear()

    def end(_: str) -> None:
        own, value = open_.pop(), "".join(text).strip()
        if own.tag == "data" and open_ and value:
            key = own.attributes.get("key", "")
            open_[-1].data[names.get(key, key.lower())] = value
        elif own.tag == "default" and open_:
            of_key = open_[-1].attributes
            defaults[of_key.get("for", "all")][names.get(of_key.get("id", ""), "")] = value
        elif own.tag == "NodeLabel" and found and value:
            found[-1].data.setdefault("yed label", value)
        text.clear()

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    parse_xml(parser, document)
    return found
