"""GraphML, as ontopart, networkx, igraph, Gephi, Cytoscape and yEd write it."""

from collections import defaultdict
from typing import NamedTuple
from xml.parsers import expat

from ontopart.formats.graphs.builder import GraphBuilder
from ontopart.formats.source.documents import Document
from ontopart.formats.source.safe_xml import parse_xml
from ontopart.formats.statements import Statements
from ontopart.formats.tables.delimited import NUMBER

_LABELS = ("label", "name", "shared name", "yed label")
_WEIGHTS = ("weight", "edge weight", "value", "score")


class Element(NamedTuple):
    """An XML element, with the data that its children give."""

    tag: str
    """Its name, such as node, edge or hyperedge."""
    line: int
    attributes: dict[str, str]
    data: dict[str, str]
    """Each value by its key's name, in lower case."""


def read_graphml(document: Document) -> Statements:
    """Read GraphML as a plain graph."""
    graph = GraphBuilder(document)
    elements = elements_of(document)
    weights = [key for key in _WEIGHTS if not _holds_words(elements, key)]
    for tag, line, attributes, data in elements:
        try:
            if tag == "node":
                graph.nodes[attributes["id"]] = next(filter(None, map(data.get, _LABELS)), "")
            elif tag == "edge":
                ends = attributes["source"], attributes["target"]
                weight = next(filter(None, map(data.get, weights)), "")
                graph.add_edge(
                    line, *ends, weight, is_directed=attributes["directed"] in ("true", "1")
                )
            else:
                graph.omissions.add(line, "hyperedges are left out")
        except KeyError as error:
            raise document.error(line, f"this {tag} lacks its {error}") from None
    return graph.finish()


def _holds_words(elements: list[Element], key: str) -> bool:
    """Tell whether a key of edges, such as `value`, holds no number at all and so is no weight."""
    values = [
        element.data[key] for element in elements if element.tag == "edge" and key in element.data
    ]
    return key != "weight" and not any(map(NUMBER.fullmatch, values))


def elements_of(document: Document) -> list[Element]:
    """Return the nodes and edges of a document in plain XML, with nested graphs merged."""
    parser, names = expat.ParserCreate(), dict[str, str]()
    defaults = defaultdict[str, dict[str, str]](dict)
    found, unclosed, text = list[Element](), list[Element](), list[str]()

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], parser.CurrentLineNumber, attributes, {})
        if element.tag == "key":
            key = attributes.get("id", "")
            names[key] = attributes.get("attr.name", key).lower()
        elif element.tag in ("node", "edge", "hyperedge"):
            element.data.update(defaults["all"] | defaults[element.tag])
            is_undirected = (
                bool(unclosed) and unclosed[-1].attributes.get("edgedefault") == "undirected"
            )
            attributes.setdefault("directed", str(not is_undirected).lower())
            found.append(element)
        # yEd writes a label's text before the children of its element.
        if (
            unclosed
            and unclosed[-1].tag == "NodeLabel"
            and found
            and (label := "".join(text).strip())
        ):
            found[-1].data.setdefault("yed label", label)
        unclosed.append(element)
        text.clear()

    def end(_: str) -> None:
        element, value = unclosed.pop(), "".join(text).strip()
        if element.tag == "data" and unclosed and value:
            key = element.attributes.get("key", "")
            unclosed[-1].data[names.get(key, key.lower())] = value
        elif element.tag == "default" and unclosed:
            of_key = unclosed[-1].attributes
            defaults[of_key.get("for", "all")][names.get(of_key.get("id", ""), "")] = value
        elif element.tag == "NodeLabel" and found and value:
            found[-1].data.setdefault("yed label", value)
        text.clear()

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    parse_xml(parser, document)
    return found
