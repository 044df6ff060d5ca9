"""Parsing the RDF syntaxes into triples, with pyoxigraph."""

import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, parse

from ontopart.errors import SourceError
from ontopart.formats.originals import Triple, Triples
from ontopart.formats.owl import terms
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements, Value
from ontopart.model.ontology import Text
from ontopart.model.vocabulary import OWL

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_BROKEN = re.compile(r"[\x00-\x1f<>]")
_TO_ESCAPE = re.compile(r'[ "{}|^`\\]')


class _BadIriError(ValueError):
    pass


def read_rdf(document: Document, syntax: RdfFormat) -> Statements:
    """Takes IRIs with spaces and misspelt language tags, which published files have."""

    def quads(stream: Any, *, lenient: bool) -> Iterable[Quad]:
        return parse(
            stream, syntax, base_iri=document.base, rename_blank_nodes=True, lenient=lenient
        )

    def triples() -> Iterator[Triple]:
        for quad in quads(document.data, lenient=True):
            yield _spelt(quad.subject), _spelt(quad.predicate), _spelt(quad.object)

    strict_error = None
    # Strict JSON-LD does not refuse a node with such an IRI: it leaves it out.
    if syntax != RdfFormat.JSON_LD:
        try:
            return _collect(quads(document.data, lenient=False), str, triples)
        except SyntaxError as error:
            strict_error = error
    lines = _LineByLine(document.data)
    try:
        return _collect(quads(lines, lenient=True), cache(repaired_iri), triples)
    except _BadIriError as error:
        line = strict_error.lineno if strict_error else None
        raise document.error(line or lines.line, str(error)) from None
    except SyntaxError as error:
        raise document.error(error.lineno or lines.line, _problem(error)) from None


def read_rdflib_graph(graph: Any) -> Statements:
    import rdflib

    def value(term: Any) -> Value:
        if isinstance(term, rdflib.Literal):
            return Text(str(term), (term.language or "").lower())
        return f"_:{term}" if isinstance(term, rdflib.BNode) else repaired_iri(str(term))

    def terms_of_each() -> Iterator[Any]:
        return (statement[:3] for statement in (graph.quads() if graph.context_aware else graph))

    def spelt(term: Any) -> str:
        if isinstance(found := value(term), Text):
            return literal(found) + (f"^^<{term.datatype}>" if term.datatype else "")
        return found if isinstance(term, rdflib.BNode) else f"<{found}>"

    def triples() -> Iterator[Triple]:
        return ((spelt(s), spelt(p), spelt(o)) for s, p, o in terms_of_each())

    statements, count = Statements(original=triples), 0
    try:
        for subject, predicate, object_ in terms_of_each():
            count += 1
            if (name := str(predicate)) in terms.PREDICATES:
                statements.triples[name].append((str(value(subject)), value(object_)))
    except _BadIriError as error:
        raise SourceError.at("the graph", None, str(error)) from None
    return _with_header(statements, count)


def repaired_iri(iri: str) -> str:
    """The IRI with spaces and the like percent-encoded."""
    if _BROKEN.search(iri) or not _SCHEME.match(iri):
        raise _BadIriError(f"{iri[:80]!r} is not an IRI")
    return escape_iri(iri)


def escape_iri(iri: str) -> str:
    return _TO_ESCAPE.sub(lambda found: f"%{ord(found[0]):02X}", iri.strip())


def literal(text: Text) -> str:
    """As N-Triples spells it."""
    return str(Literal(text.value)) + (f"@{text.language}" if text.language else "")


def _spelt(term: object) -> str:
    return f"<{escape_iri(term.value)}>" if type(term) is NamedNode else str(term)


def _collect(quads: Iterable[Quad], iri: Callable[[str], str], original: Triples) -> Statements:
    statements, count = Statements(original=original), 0
    buckets = {NamedNode(name): statements.triples[name] for name in terms.PREDICATES}
    for count, quad in enumerate(quads, 1):  # noqa: B007
        if (bucket := buckets.get(quad.predicate)) is None:
            continue
        subject, object_ = quad.subject, quad.object
        value: Value
        if type(object_) is NamedNode:
            value = iri(object_.value)
        elif type(object_) is Literal:
            value = Text(object_.value, (object_.language or "").lower())
        elif type(object_) is BlankNode:
            value = "_:" + object_.value
        else:
            continue
        if type(subject) is NamedNode:
            bucket.append((iri(subject.value), value))
        elif type(subject) is BlankNode:
            bucket.append(("_:" + subject.value, value))
    return _with_header(statements, count)


def _with_header(statements: Statements, count: int) -> Statements:
    triples = statements.triples
    statements.contents["triples"] = count
    statements.ontology_iris = {s for s, o in triples[terms.TYPE] if o == OWL + "Ontology"}
    statements.ontology_iris |= {str(o) for _, o in triples[terms.VERSION_IRI]}
    statements.imports = [o.value if isinstance(o, Text) else o for _, o in triples[terms.IMPORTS]]
    return statements


def _problem(error: SyntaxError) -> str:
    problem = re.sub(r"^Parser error (at|between) [^:]*: ", "", error.msg)
    if bad_id := re.fullmatch(r"(.*) is not a valid rdf:ID value", problem, re.DOTALL):
        return f'"{bad_id[1]}" cannot be an rdf:ID. Use rdf:about for a full IRI'
    return problem


class _LineByLine(io.RawIOBase):
    """Hands a parser one line a read, to learn the line of errors that come without one."""

    def __init__(self, data: bytes) -> None:
        self._data, self._stream = data, io.BytesIO(data)

    def read(self, size: int = -1) -> bytes:
        return self._stream.readline(size)

    @property
    def line(self) -> int:
        return self._data.count(b"\n", 0, max(self._stream.tell() - 1, 0)) + 1
