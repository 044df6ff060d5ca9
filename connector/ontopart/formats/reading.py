"""From a source to an Ontology: each document by its syntax, and its imports after it."""

import hashlib
import os
import re
import sys
from collections import deque
from dataclasses import replace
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
from ontopart.formats.owl.entailment import complete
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
from ontopart.formats.source.neighbours import comparable
from ontopart.formats.source.safe_xml import check_xml, plain_xml
from ontopart.formats.source.sniffing import syntax_of
from ontopart.formats.statements import Statements
from ontopart.formats.table_files import read_table_file
from ontopart.model.ontology import Detail, Ontology
from ontopart.model.rows import DEFAULT_LANGUAGE
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OWL, STANDARD_PREFIXES
from ontopart.options import ReadOptions, Settings

_BUILT_IN = {comparable(namespace) for namespace in STANDARD_PREFIXES.values()}
# Any root with a namespace could be the one node of an RDF/XML file.
_OTHER_XML = ("gexf", "graph", "Workbook", "svg", "sbml", "catalog", "entrySet", "schema", "map")
_RDF_END = re.compile(rb"</(?:\w+:)?RDF\s*>\s*(?:<!--(?:[^-]|-[^-])*-->\s*)*\Z")


def read(source: Source, settings: Settings | None = None, detail: Detail = "whole") -> Ontology:
    """The ontology in a source, merged with what it imports."""
    return _read(source, settings or Settings(), detail, keep_originals=False)[0]


def read_with_originals(source: Source, settings: Settings) -> tuple[Ontology, Originals]:
    return _read(source, settings, "whole", keep_originals=True)


def _read(
    source: Source, settings: Settings, detail: Detail, *, keep_originals: bool
) -> tuple[Ontology, Originals]:
    reader = _Reader(settings.read, detail)
    rdflib = sys.modules.get("rdflib")
    if rdflib and isinstance(source, rdflib.Graph):
        document = Document("the graph", b"", "")
        statements = read_rdflib_graph(source)
    elif isinstance(source, str | os.PathLike):
        document = open_source(source)
        statements = reader.parse(document)
    else:
        raise TypeError(f"expected a path, a URL or an rdflib.Graph, not {type(source).__name__}")
    originals = reader.add_imports(document, statements)
    checksum = hashlib.sha256(document.data).hexdigest() if document.data else None
    _complete(document, statements, originals)
    if not keep_originals:
        document, originals, statements.original = replace(document, data=b""), Originals(), None
    ontology = interpret(statements)
    release_memory()
    contents = _contents(statements, ontology)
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
        language=settings.labels.language or DEFAULT_LANGUAGE,
    ), originals


def _complete(root: Document, statements: Statements, originals: Originals) -> None:
    """What needs a second look at the documents."""
    if not statements.triples:
        return
    triples = TripleIndex(statements.triples)
    documents = [own for own in originals.documents if callable(own)]
    tell_unread_links(root.name, triples, complete(triples, documents))
    statements.contents += unread_predicates(triples, documents)
    statements.triples = triples.tables()


def _contents(statements: Statements, ontology: Ontology) -> str:
    contents = statements.contents.copy()
    contents["properties"] = int(ontology.has(Flag.PROPERTY).sum())
    listed = [f"{what} ({count:,})" for what, count in contents.most_common(6) if count]
    return ", ".join(listed)


class _Reader:
    def __init__(self, options: ReadOptions, detail: Detail) -> None:
        self._options, self._detail = options, detail
        self._folders: dict[str, neighbours.Folder] = {}
        self._declared: dict[str, set[str]] = {}
        """By file that was searched for an import, the IRIs that it declares."""

    def _folder(self, place: Place) -> neighbours.Folder:
        return self._folders.setdefault(str(place), neighbours.Folder(place))

    def parse(self, document: Document) -> Statements:
        document = as_utf8(document, self._options.encoding, self._options.sheet)
        match syntax_of(document):
            case "xml":
                return _read_xml(document, self._detail)
            case "json":
                return read_json(document, self._find_context)
            case "turtle":
                # TriG holds Turtle, which holds N-Triples.
                return read_rdf(document, RdfFormat.TRIG, self._detail)
            case "nquads":
                return read_rdf(document, RdfFormat.N_QUADS, self._detail)
            case "functional":
                return read_functional(document)
            case "manchester":
                return read_manchester(document)
            case "obo":
                return read_obo(document, self._detail)
            case "pajek":
                return read_pajek(document)
            case "mtx":
                return read_matrix_market(document)
            case "gml":
                return read_gml(document)
            case "table":
                return read_table_file(document, self._options.columns)

    def add_imports(self, root: Document, statements: Statements) -> Originals:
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
        if found := self._neighbour(importer, iri):
            return found
        if self._options.fetch and is_url(address := urljoin(importer.base, address)):
            try:
                document = open_url(address)
                return document, self.parse(document)
            except SourceError as error:
                advice = str(error)
        warn(f"{importer.name} imports {iri}, which was not found and is left out. {advice}")
        return None

    def _neighbour(self, importer: Document, iri: str) -> tuple[Document, Statements] | None:
        """A file beside the importer, unless it is plainly another ontology."""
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
        return read_graphml(document)
    is_owl_xml = (root.namespace, root.name) == (OWL, "Ontology") and "about" not in root.attributes
    # Checking takes a third as long as parsing. The parser finds any fault but a missing end.
    if is_owl_xml or root.name != "RDF" or not _RDF_END.search(document.data[-4096:]):
        check_xml(document, depth_matters=is_owl_xml)
    if is_owl_xml:
        base = root.attributes.get("base") or root.attributes.get("ontologyIRI") or document.base
        return read_owl_xml(document, base)
    if not root.namespace or root.name in _OTHER_XML:
        problem = f"this is XML that begins with <{root.name}>, not RDF or OWL, nor GraphML"
        raise document.error(None, problem)
    try:
        return read_rdf(document, RdfFormat.RDF_XML, detail)
    except SourceError:
        check_xml(document, depth_matters=False)  # Its message is the clearer, if it has one.
        raise
