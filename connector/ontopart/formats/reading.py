"""From a source to an Ontology: each document by its syntax, and its imports after it."""

import hashlib
import os
import re
import sys
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, TypeGuard
from urllib.parse import urljoin

from pyoxigraph import RdfFormat

from ontopart._util.columns import release_memory
from ontopart._util.network import is_url
from ontopart.errors import SourceError, warn
from ontopart.formats.graphs.gml import read_gml
from ontopart.formats.graphs.graphml import read_graphml
from ontopart.formats.graphs.matrix_market import read_matrix_market
from ontopart.formats.graphs.pajek import read_pajek
from ontopart.formats.interpretation import interpret
from ontopart.formats.json_documents import read_json
from ontopart.formats.obo.flat_file import read_obo
from ontopart.formats.originals import Originals
from ontopart.formats.owl.entailment import add_entailed
from ontopart.formats.owl.rdf import read_rdf, read_rdflib_graph
from ontopart.formats.owl.syntaxes import read_functional, read_manchester, read_owl_xml
from ontopart.formats.owl.terms import is_named
from ontopart.formats.owl.triples import TripleIndex
from ontopart.formats.owl.unread import tell_unread_links, unread_predicates
from ontopart.formats.source import limits, neighbours
from ontopart.formats.source.decoding import as_utf8
from ontopart.formats.source.documents import (
    Document,
    Place,
    Source,
    bare_name,
    default_name,
    open_file,
    open_source,
    open_url,
)
from ontopart.formats.source.frames import frame_as_text, is_frame
from ontopart.formats.source.neighbours import comparable
from ontopart.formats.source.safe_xml import check_xml, plain_xml
from ontopart.formats.source.sniffing import Syntax, syntax_of
from ontopart.formats.statements import Statements
from ontopart.formats.table_files import read_table_file
from ontopart.model.ontology import Detail, Ontology, Reading
from ontopart.model.rows import DEFAULT_LANGUAGE
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OWL, STANDARD_PREFIXES
from ontopart.options import ReadOptions, Settings

if TYPE_CHECKING:
    import rdflib

_BUILT_IN = {comparable(namespace) for namespace in STANDARD_PREFIXES.values()}
# Any root with a namespace could be the one node of an RDF/XML file.
_OTHER_XML = ("gexf", "graph", "Workbook", "svg", "sbml", "catalog", "entrySet", "schema", "map")
_RDF_END = re.compile(rb"</(?:\w+:)?RDF\s*>\s*(?:<!--(?:[^-]|-[^-])*-->\s*)*\Z")
_RDF_END_BYTES = 4096
_MOST_CONTENTS_LISTED = 6
_SYNTAX_NAMES = {
    "xml": "RDF/XML",
    "json": "JSON-LD",
    "turtle": "Turtle",
    "nquads": "N-Quads",
    "functional": "OWL's functional syntax",
    "manchester": "Manchester syntax",
    "obo": "OBO",
    "pajek": "Pajek",
    "mtx": "Matrix Market",
    "gml": "GML",
}


def read(
    source: Source | Document, settings: Settings | None = None, detail: Detail = Detail.WHOLE
) -> Ontology:
    """Read the ontology in a source, merged with what it imports."""
    ontology, _ = read_with_originals(source, settings or Settings(), detail)
    return ontology


def read_with_originals(
    source: Source | Document, settings: Settings, detail: Detail = Detail.AXIOMS
) -> tuple[Ontology, Originals]:
    """Read a source as `read` does. The originals are empty unless `detail` asks for axioms."""
    reader = _Reader(settings.read, detail)
    if is_rdflib_graph(source):
        document, statements = Document("the graph", b"", ""), read_rdflib_graph(source)
    else:
        document = open_document(source)
        statements = reader.parse(document)
    originals = reader.add_imports(document, statements)
    checksum = hashlib.sha256(document.data).hexdigest() if document.data else None
    _look_again(document, statements, originals)
    if detail != Detail.AXIOMS:
        document, originals, statements.original = replace(document, data=b""), Originals(), None
    ontology = interpret(statements)
    release_memory()
    contents = _describe_contents(statements, ontology)
    if not ontology.has(Flag.CLASS).any():
        raise document.error(
            None, f"it holds no class. It holds {contents or 'no statement at all'}"
        )
    iris = filter(is_named, statements.ontology_iris)
    return replace(
        ontology,
        source=document.name,
        name=default_name(source) or ontology.name,
        iri=min(iris, key=lambda iri: (len(iri), iri), default=None),
        checksum=checksum,
        contents=contents,
        reading=statements.reading or Reading("RDF"),
        language=settings.labels.language or DEFAULT_LANGUAGE,
    ), originals


def open_document(source: Source | Document) -> Document:
    """Return the bytes of a file, a URL or a DataFrame."""
    if isinstance(source, Document):
        return source
    if isinstance(source, str | os.PathLike):
        return open_source(source)
    if is_frame(source):
        return frame_as_text(source)
    kind = type(source).__name__
    raise TypeError(f"expected a path, a URL, an rdflib.Graph or a DataFrame, not {kind}")


def is_rdflib_graph(source: object) -> TypeGuard["rdflib.Graph"]:
    """Tell whether a source is a graph of rdflib's, without importing it."""
    rdflib = sys.modules.get("rdflib")
    return rdflib is not None and isinstance(source, rdflib.Graph)


def _look_again(root: Document, statements: Statements, originals: Originals) -> None:
    """Add what only a second look at the RDF documents can give, and warn of what is unread."""
    if not statements.triples:
        return
    triples = TripleIndex(statements.triples)
    documents = [document for document in originals.documents if callable(document)]
    tell_unread_links(root.name, triples, add_entailed(triples, documents))
    statements.contents += unread_predicates(triples, documents)
    statements.triples = triples.tables()


def _describe_contents(statements: Statements, ontology: Ontology) -> str:
    contents = statements.contents.copy()
    contents["properties"] = int(ontology.has(Flag.PROPERTY).sum())
    listed = [
        f"{what} ({count:,})"
        for what, count in contents.most_common(_MOST_CONTENTS_LISTED)
        if count
    ]
    return ", ".join(listed)


class _Reader:
    """Parses documents, and finds those that they import or refer to."""

    def __init__(self, options: ReadOptions, detail: Detail) -> None:
        self._options, self._detail = options, detail
        self._folders: dict[str, neighbours.Folder] = {}
        # The IRIs that each file declares, for the files that were searched for an import.
        self._declared: dict[str, set[str]] = {}

    def _folder(self, place: Place) -> neighbours.Folder:
        return self._folders.setdefault(str(place), neighbours.Folder(place))

    def parse(self, document: Document) -> Statements:
        """Read one document by its syntax, without its imports."""
        document = as_utf8(document, self._options.encoding, self._options.sheet)
        readers: dict[Syntax, Callable[[Document], Statements]] = {
            "xml": partial(_read_xml, detail=self._detail),
            "json": partial(read_json, find_context=self._find_context),
            # TriG holds Turtle, which holds N-Triples.
            "turtle": partial(read_rdf, syntax=RdfFormat.TRIG, detail=self._detail),
            "nquads": partial(read_rdf, syntax=RdfFormat.N_QUADS, detail=self._detail),
            "functional": read_functional,
            "manchester": read_manchester,
            "obo": partial(read_obo, detail=self._detail),
            "pajek": read_pajek,
            "mtx": read_matrix_market,
            "gml": read_gml,
            "table": partial(read_table_file, columns=self._options.columns),
        }
        statements = readers[syntax := syntax_of(document)](document)
        statements.reading = statements.reading or Reading(_SYNTAX_NAMES[syntax])
        return statements

    def add_imports(self, root: Document, statements: Statements) -> Originals:
        """Add all that a document imports to its statements, and return every original."""
        originals = Originals([statements.original], unread_columns=statements.unread_columns)
        known = _BUILT_IN | {comparable(iri) for iri in (root.base, *statements.ontology_iris)}
        opened = {root.base}
        waiting = deque((root, iri) for iri in sorted(statements.imports))
        while waiting:
            importer, iri = waiting.popleft()
            if comparable(iri) in known:
                continue
            known.add(comparable(iri))
            if len(opened) > limits.IMPORTED_DOCUMENTS:
                raise root.error(None, f"it imports over {limits.IMPORTED_DOCUMENTS} documents")
            if (found := self._find_import(root, importer, iri)) and found[0].base not in opened:
                document, imported = found
                if imported.is_plain_graph:
                    raise document.error(None, f"it is imported as {iri}, but is not an ontology")
                opened.add(document.base)
                known |= {comparable(other) for other in imported.ontology_iris}
                waiting += ((document, other) for other in sorted(imported.imports))
                statements.absorb(imported)
                originals.documents.append(imported.original)
                originals.merged |= {iri, *imported.ontology_iris}
        return originals

    def _find_import(
        self, root: Document, importer: Document, iri: str
    ) -> tuple[Document, Statements] | None:
        advice = "Put it beside the file or in catalog-v001.xml, or use --fetch."
        # The main file's catalog speaks for the whole closure, but not to a downloaded document.
        homes = [root, importer] if importer.folder else []
        address = iri
        for folder in (home.folder for home in homes if home.folder):
            address = self._folder(folder).catalogued(iri) or iri
            if place := neighbours.referenced_file(folder, address):
                document = open_file(place)
                return document, self.parse(document)
            if address != iri:
                break
        if found := self._find_neighbour(importer, iri):
            return found
        if self._options.fetch and is_url(address := urljoin(importer.base, address)):
            try:
                document = open_url(address)
                return document, self.parse(document)
            except SourceError as error:
                advice = str(error)
        warn(f"{importer.name} imports {iri}, which was not found and is left out. {advice}")
        return None

    def _find_neighbour(self, importer: Document, iri: str) -> tuple[Document, Statements] | None:
        """Find an import beside its importer, in a file that is not plainly another ontology."""
        if importer.folder is None:
            return None
        for place in self._folder(importer.folder).namesakes(iri):
            if (document := open_file(place)).base != importer.base:
                statements = self.parse(document)
                same_name = bare_name(place.name) == bare_name(iri)
                if same_name or not statements.ontology_iris or _declares(statements, iri):
                    return document, statements
        for place in self._folder(importer.folder).mentioning(iri):
            if comparable(iri) not in self._declared.get(str(place), [comparable(iri)]):
                continue
            self._declared[str(place)] = set()
            try:
                if (document := open_file(place)).base == importer.base:
                    continue
                statements = self.parse(document)
            except SourceError:
                continue  # Nobody asked for this file, so its faults are not ours to report.
            self._declared[str(place)] = set(map(comparable, statements.ontology_iris))
            if _declares(statements, iri):
                return document, statements
        return None

    def _find_context(self, document: Document, reference: str) -> Document | None:
        if folder := document.folder:
            reference = self._folder(folder).catalogued(reference) or reference
            place = neighbours.referenced_file(folder, reference) or neighbours.referenced_file(
                folder, bare_name(reference).name
            )
            if place:
                return as_utf8(open_file(place), None)
        if self._options.fetch and is_url(address := urljoin(document.base, reference)):
            return as_utf8(open_url(address, "application/ld+json, application/json;q=0.9"), None)
        return None


def _declares(statements: Statements, iri: str) -> bool:
    return comparable(iri) in map(comparable, statements.ontology_iris)


def _read_xml(document: Document, detail: Detail) -> Statements:
    document, root = plain_xml(document)
    if root.name == "graphml":
        return replace(read_graphml(document), reading=Reading("GraphML"))
    is_owl_xml = (root.namespace, root.name) == (OWL, "Ontology") and "about" not in root.attributes
    # Checking takes a third as long as parsing. The parser finds any fault but a missing end.
    if is_owl_xml or root.name != "RDF" or not _RDF_END.search(document.data[-_RDF_END_BYTES:]):
        check_xml(document, depth_matters=is_owl_xml)
    if is_owl_xml:
        base = root.attributes.get("base") or root.attributes.get("ontologyIRI") or document.base
        return replace(read_owl_xml(document, base), reading=Reading("OWL/XML"))
    if not root.namespace or root.name in _OTHER_XML:
        problem = f"this is XML that begins with <{root.name}>, not RDF or OWL, nor GraphML"
        raise document.error(None, problem)
    try:
        return read_rdf(document, RdfFormat.RDF_XML, detail)
    except SourceError:
        check_xml(document, depth_matters=False)  # Its message is the clearer, if it has one.
        raise
