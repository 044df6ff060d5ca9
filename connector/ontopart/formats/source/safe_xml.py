"""Checking XML and resolving its entities, before a parser that does neither well sees it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from xml.parsers import expat

from ontopart.formats.source import limits
from ontopart.formats.source.documents import Document
from ontopart.formats.source.nesting import TOO_DEEP

_REFERENCE = re.compile(rb"&([^\s&;#<]+);")
_REFERENCE_OR_VERBATIM = re.compile(rb"<!--.*?-->|<!\[CDATA\[.*?\]\]>|&([^\s&;#<]+);", re.DOTALL)
_CHUNK_BYTES = 1 << 20


@dataclass
class Root:
    """What a document says up to the end of its first tag."""

    namespace: str = ""
    name: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    offset: int = 0
    entities: dict[bytes, bytes] = field(default_factory=dict)


class _Enough(Exception):  # noqa: N818
    """Stops expat at the root element."""


def plain_xml(document: Document) -> tuple[Document, Root]:
    """Return the document without prolog or entities, every line in place, and its root."""
    # Expat takes no blank line before the XML declaration, and people's files have them.
    data = re.sub(rb"\A(\s+)(<\?xml[^>]*>)", rb"\2\1", document.data)
    document = replace(document, data=data)
    root = _read_prolog(document)
    body = data[root.offset :]
    if root.entities:
        values = _expand_entities(document, root.entities, Counter(_REFERENCE.findall(body)))
        body = _REFERENCE_OR_VERBATIM.sub(lambda found: values.get(found[1], found[0]), body)
    return replace(document, data=b"\n" * (document.line_at(root.offset) - 1) + body), root


def check_xml(document: Document, *, depth_matters: bool) -> None:
    """Raise unless plain XML is well formed. The RDF parser would take a file cut short."""
    parser = expat.ParserCreate()
    depth = 0

    def descend(*_: object) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            raise document.error(parser.CurrentLineNumber, TOO_DEEP)

    def ascend(_: str) -> None:
        nonlocal depth
        depth -= 1

    if depth_matters:
        parser.StartElementHandler, parser.EndElementHandler = descend, ascend
    parse_xml(parser, document)


def _read_prolog(document: Document) -> Root:
    parser, root = expat.ParserCreate(namespace_separator=" "), Root()

    def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value is None:
            raise document.error(
                parser.CurrentLineNumber,
                f"the entity {name} stands for another file, and external entities are never read",
            )
        if not is_parameter:
            text = value if "<" in value else value.replace('"', "&quot;").replace("'", "&apos;")
            root.entities[name.encode()] = text.encode()

    def end_doctype() -> None:
        # The root's attributes may use entities, and expat would expand them unchecked.
        _expand_entities(document, root.entities, Counter(root.entities.keys()))

    def start(tag: str, attributes: dict[str, str]) -> None:
        root.namespace, _, root.name = tag.rpartition(" ")
        root.attributes = {key.rpartition(" ")[2]: value for key, value in attributes.items()}
        root.offset = parser.CurrentByteIndex
        raise _Enough

    parser.EntityDeclHandler = declare
    parser.EndDoctypeDeclHandler = end_doctype
    parser.StartElementHandler = start
    try:  # noqa: SIM105
        parse_xml(parser, document)
    except _Enough:
        pass
    return root


def _expand_entities(
    document: Document, entities: dict[bytes, bytes], uses: Counter[bytes]
) -> dict[bytes, bytes]:
    """Return each entity's full text, or raise if its uses would pass the limit."""
    limit = limits.FREE_ENTITY_BYTES + limits.ENTITY_GROWTH * len(document.data)
    sizes: dict[bytes, int] = {}

    def size(name: bytes, depth: int) -> int:
        if depth > limits.NESTING:
            raise document.error(None, f"the entity {name.decode()} is defined through itself")
        if name not in sizes:
            inner = [other for other in _REFERENCE.findall(entities[name]) if other in entities]
            sizes[name] = len(entities[name]) + sum(size(other, depth + 1) for other in inner)
        return sizes[name]

    if sum(size(name, 0) * uses[name] for name in entities) > limit:
        raise document.error(None, f"its XML entities expand to more than {limit >> 20} MiB")
    values: dict[bytes, bytes] = {}
    # `sizes` lists an entity after those that it uses.
    for name in sizes:
        values[name] = _REFERENCE.sub(lambda found: values.get(found[1], found[0]), entities[name])
    return values


def parse_xml(parser: expat.XMLParserType, document: Document) -> None:
    """Run a parser over a document, and word any fault that it finds."""
    try:
        for start in range(0, len(document.data), _CHUNK_BYTES):
            parser.Parse(document.data[start : start + _CHUNK_BYTES], False)  # noqa: FBT003
        parser.Parse(b"", True)  # noqa: FBT003
    except expat.ExpatError as error:
        problem = expat.ErrorString(error.code)
        if problem in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
            problem = "it ends early. Was the download cut short?"
        raise document.error(error.lineno, f"the XML is broken: {problem}") from None
