"""OWL/XML, functional and Manchester syntax, which horned-owl parses."""

import re
from dataclasses import replace
from typing import Any, Literal
from urllib.parse import urljoin
from xml.sax.saxutils import escape

from pyoxigraph import RdfFormat

from ontopart._util.interrupts import holding_the_gil
from ontopart.errors import SourceError
from ontopart.formats.owl import manchester
from ontopart.formats.owl.functional import Tree, parse_ontology
from ontopart.formats.owl.rdf import read_rdf
from ontopart.formats.owl.rdf_mapping import ontology_triples
from ontopart.formats.source.documents import Document
from ontopart.formats.source.nesting import check_bracket_depth, check_manchester_depth
from ontopart.formats.statements import Statements
from ontopart.model.ontology import Detail
from ontopart.model.vocabulary import STANDARD_PREFIXES

_FUNCTIONAL_PREFIX = "Prefix({}:=<{}>) "
_XML_IRI = re.compile(rb"""(\sIRI\s*=\s*["']|<(?:\w+:)?IRI>\s*)((?<=')[^']*|[^"<]*)""")
_STRING_OR_IRI = re.compile(rb'"(?:[^"\\]++|\\.)*+"|<[A-Za-z][\w+.-]*:[^<>"\n]*>', re.DOTALL)


def read_owl_xml(document: Document, base: str) -> Statements:
    """Read OWL/XML, resolving its IRIs against the xml:base that horned-owl would ignore."""
    base = escape(base, {'"': "&quot;"})

    def absolute(found: re.Match[bytes]) -> bytes:
        iri = found[2].decode().strip()
        if not re.match(r"[A-Za-z][\w+.-]*:", iri):
            # Protégé writes "/Heart" for the base followed by just that.
            if iri.startswith(("#", "/")):
                iri = base.rstrip("#") + iri
            else:
                iri = base + iri if base.endswith("#") else urljoin(base, iri)
        return found[1] + iri.replace(" ", "%20").encode()

    return _read(replace(document, data=_XML_IRI.sub(absolute, document.data)), "owx")


def read_functional(document: Document) -> Statements:
    """Read OWL's functional syntax."""
    check_bracket_depth(document)
    return _read(_prepare(document, _FUNCTIONAL_PREFIX), "ofn")


def read_manchester(document: Document) -> Statements:
    """Read Manchester syntax."""
    check_manchester_depth(document)
    document = _prepare(document, "Prefix: {}: <{}> ")
    return _read(replace(document, data=manchester.respell(document.data.decode()).encode()), "omn")


def _prepare(document: Document, declaration: str) -> Document:
    """Declare OWL's predefined prefixes on line 1, and encode the spaces in IRIs."""
    prefixes = "".join(declaration.format(*pair) for pair in STANDARD_PREFIXES.items())
    data = _STRING_OR_IRI.sub(
        lambda found: found[0].replace(b" ", b"%20") if found[0][:1] == b"<" else found[0],
        document.data,
    )
    return replace(document, data=prefixes.encode() + data)


def _read(document: Document, syntax: Literal["owx", "ofn", "omn"]) -> Statements:
    triples = ontology_triples(_parse(document, syntax))
    text = "".join(f"{subject} {predicate} {value} .\n" for subject, predicate, value in triples)
    as_rdf = replace(document, name=f"{document.name} as RDF", data=text.encode())
    return read_rdf(as_rdf, RdfFormat.N_TRIPLES, Detail.WHOLE)


def _parse(document: Document, syntax: Any) -> Tree:
    import pyhornedowl

    try:
        with holding_the_gil():
            ontology = pyhornedowl.open_ontology_from_string(document.data.decode(), syntax)
            text = document.data.decode() if syntax == "ofn" else ontology.save_to_string("ofn")
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in Rust is not an Exception.
        raise _explain(document, str(error)) from None
    return manchester.restore(parse_ontology(text)) if syntax == "omn" else parse_ontology(text)


def _explain(document: Document, message: str) -> SourceError:
    place = re.search(r"Byte(?:Position|Span)\((\d+)(?:\.\.(\d+))?", message)
    start = int(place[1]) if place else 0
    if reason := re.search(r'ValidityError\("((?:[^"\\]|\\.)*)"', message):
        problem = reason[1]
        if place and place[2]:
            problem += f" in {document.data[start : int(place[2])][:80].decode(errors='replace')}"
    elif place:
        found = document.data[start : start + 40].partition(b"\n")[0].decode(errors="replace")
        problem = f"did not expect {found!r}" if found else "the line ends early"
        if expected := re.search(r"positives: \[([\w, ]+)\]", message):
            problem += f". Expected: {', '.join(expected[1].split(', ')[:6])}"
    else:
        problem = message.removeprefix("Failed to open ontology: ")
    return document.error(document.line_at(start) if place else None, problem)
