"""Parsing the RDF syntaxes into triples, with pyoxigraph."""

import io
import re
from collections.abc import Iterable, Iterator, Set
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import islice
from typing import Any

from pyoxigraph import BlankNode, Literal, NamedNode, Quad, RdfFormat, parse, serialize

from ontopart.errors import SourceError
from ontopart.formats.originals import Triple, Triples
from ontopart.formats.owl import terms
from ontopart.formats.owl.triples import TripleIndex, TripleTable, Value, is_wanted, text_of
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.model.ontology import Detail
from ontopart.model.rows import Text
from ontopart.model.vocabulary import OWL

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")
_BROKEN = re.compile(r"[\x00-\x1f<>]")
_TO_ESCAPE = re.compile(r'[ "{}|^`\\]')
_QUADS_AT_ONCE = 100_000


class _BadIriError(ValueError):
    pass


def read_rdf(document: Document, syntax: RdfFormat, detail: Detail) -> Statements:
    """Parse RDF, taking the IRIs with spaces and the misspelt language tags that files have."""

    def quads(stream: Any, *, lenient: bool) -> Iterable[Quad]:
        return parse(
            stream, syntax, base_iri=document.base, rename_blank_nodes=True, lenient=lenient
        )

    def triples() -> Iterator[Triple]:
        for quad in quads(document.data, lenient=True):
            yield _spell(quad.subject), _spell(quad.predicate), _spell(quad.object)

    wanted = terms.PREDICATES - (terms.BEYOND_AN_OUTLINE if detail == Detail.OUTLINE else set())
    strict_error = None
    # Strict JSON-LD does not refuse a node with such an IRI: it leaves it out.
    if syntax != RdfFormat.JSON_LD:
        try:
            return _make_statements(
                *_tabulate_in_bulk(quads(document.data, lenient=False), wanted), triples
            )
        except SyntaxError as error:
            strict_error = error
    lines = _LineByLine(document.data)
    try:
        return _make_statements(
            *_tabulate_with_repairs(quads(lines, lenient=True), wanted), triples
        )
    except _BadIriError as error:
        line = strict_error.lineno if strict_error else None
        raise document.error(line or lines.line, str(error)) from None
    except SyntaxError as error:
        raise document.error(error.lineno or lines.line, _word_problem(error)) from None


def read_rdflib_graph(graph: Any) -> Statements:
    """Read the triples of an rdflib graph or dataset."""
    import rdflib

    def value(term: Any) -> Value:
        if isinstance(term, rdflib.Literal):
            return Text(text_of(str(term), str(term.datatype)), (term.language or "").lower())
        return f"_:{term}" if isinstance(term, rdflib.BNode) else repair_iri(str(term))

    def terms_of_each() -> Iterator[Any]:
        return (statement[:3] for statement in (graph.quads() if graph.context_aware else graph))

    def spell(term: Any) -> str:
        if isinstance(found := value(term), Text):
            return literal(found) + (f"^^<{term.datatype}>" if term.datatype else "")
        return found if isinstance(term, rdflib.BNode) else f"<{found}>"

    def triples() -> Iterator[Triple]:
        return ((spell(subject), spell(key), spell(term)) for subject, key, term in terms_of_each())

    every = list(terms_of_each())
    try:
        rows = [
            (str(value(subject)), str(predicate), value(term))
            for subject, predicate, term in every
            if is_wanted(str(predicate), terms.PREDICATES)
        ]
    except _BadIriError as error:
        raise SourceError.at("the graph", None, str(error)) from None
    return _make_statements(TripleTable.of_rows(rows), len(every), triples)


def repair_iri(iri: str) -> str:
    """Percent-encode the spaces and the like in an IRI, or raise if it is none."""
    if _BROKEN.search(iri) or not _SCHEME.match(iri):
        raise _BadIriError(f"{iri[:80]!r} is not an IRI")
    return escape_iri(iri)


def escape_iri(iri: str) -> str:
    """Percent-encode the characters that N-Triples allows in no IRI."""
    return _TO_ESCAPE.sub(lambda found: f"%{ord(found[0]):02X}", iri.strip())


def literal(text: Text) -> str:
    """Spell a text as N-Triples does."""
    return str(Literal(text.value)) + (f"@{text.language}" if text.language else "")


def _spell(term: object) -> str:
    return f"<{escape_iri(term.value)}>" if type(term) is NamedNode else str(term)


def _tabulate_in_bulk(quads: Iterable[Quad], wanted: Set[str]) -> tuple[list[TripleTable], int]:
    """Return the wanted triples in tables, and how many triples there were in all.

    Asking a quad for its terms costs more than parsing it, so pyoxigraph writes them out again,
    and another thread cuts that text into columns.
    """
    count, jobs, stream = 0, [], iter(quads)
    with ThreadPoolExecutor(1) as pool:
        while text := serialize(islice(stream, _QUADS_AT_ONCE), format=RdfFormat.N_QUADS):
            count += text.count(b"\n")
            jobs.append(pool.submit(TripleTable.of_n_quads, text, list(wanted)))
        return [table for job in jobs for table in job.result()], count


def _tabulate_with_repairs(
    quads: Iterable[Quad], wanted: Set[str]
) -> tuple[list[TripleTable], int]:
    """Do as `_tabulate_in_bulk` does, where IRIs and language tags may be malformed."""
    iri, is_kept = cache(repair_iri), cache(lambda predicate: is_wanted(predicate, wanted))

    def value(term: object) -> Value | None:
        if type(term) is NamedNode:
            return iri(term.value)
        if type(term) is Literal:
            return Text(text_of(term.value, term.datatype.value), (term.language or "").lower())
        return "_:" + term.value if type(term) is BlankNode else None

    rows, count = [], 0
    for quad in quads:
        count += 1
        if is_kept(predicate := quad.predicate.value) and (object_ := value(quad.object)):
            rows.append((str(value(quad.subject)), predicate, object_))
    return TripleTable.of_rows(rows), count


def _make_statements(tables: list[TripleTable], count: int, original: Triples) -> Statements:
    statements, triples = Statements(triples=tables, original=original), TripleIndex(tables)
    statements.contents["triples"] = count
    statements.ontology_iris = triples.of_type(OWL + "Ontology")
    statements.ontology_iris.update(triples[terms.VERSION_IRI].objects.to_pylist())
    statements.imports = triples[terms.IMPORTS].objects.to_pylist()
    return statements


def _word_problem(error: SyntaxError) -> str:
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
