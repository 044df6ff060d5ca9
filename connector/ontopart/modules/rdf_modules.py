"""Modules in Turtle or RDF/XML."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from pyoxigraph import RdfFormat, parse, serialize

from ontopart._util.tables import NOT_IN_XML
from ontopart.errors import OutputError
from ontopart.formats.originals import Triple
from ontopart.formats.owl import terms
from ontopart.formats.owl.rdf import literal
from ontopart.formats.owl.rdf_mapping import FIRST, owl
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Text
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, STANDARD_PREFIXES, SWRL
from ontopart.modules.locality.extraction import Locality
from ontopart.modules.rdf_order import sort_triples
from ontopart.modules.rdf_source import LABEL, SUBCLASS, TYPE, declarations

_ONTOLOGY, _IMPORTS, _ANNOTATED = owl("Ontology"), owl("imports"), owl("annotatedSource")
_BROADER, _NARROWER = f"<{SKOS}broader>", f"<{SKOS}narrower>"
_IN_STUBS = {TYPE, *(f"<{iri}>" for iri in (*terms.NODE_TEXTS, SKOS + "prefLabel"))}
_DECLARATIONS = {
    *(f"<{OWL}{kind}Property>" for kind in ("Object", "Datatype", "Annotation")),
    *(f"<{OWL}Class>", f"<{OWL}NamedIndividual>", f"<{OWL}DeprecatedClass>", f"<{RDF}Property>"),
    *(f"<{RDFS}Class>", f"<{RDFS}Datatype>", f"<{SKOS}Concept>", f"<{SKOS}ConceptScheme>"),
    f"<{SWRL}Variable>",
}
_LOGICAL = (f"<{OWL}", FIRST, SUBCLASS, f"<{RDFS}domain>", f"<{RDFS}range>", _BROADER, _NARROWER)
_PREFIXES = STANDARD_PREFIXES | {"skos": SKOS, "obo": OBO, "oboInOwl": OBO_IN_OWL}


class RdfModules:
    """Writes modules and their root from an ontology's triples.

    Terms are spelt as in N-Triples, so an IRI begins with "<" and a blank node with "_".
    """

    def __init__(
        self,
        ontology: Ontology,
        triples: list[Triple],
        merged: Collection[str],
        syntax: str,
        *,
        is_editable: bool,
    ) -> None:
        """Index the triples, leaving out the headers of the imports that are `merged` into them."""
        self._entities, self._is_xml = ontology.entities, syntax == "rdfxml"
        self._is_skos = any(entity.is_concept for entity in ontology.entities.values())
        headers = [subject for subject, key, value in triples if value == _ONTOLOGY and key == TYPE]
        imported = {f"<{iri}>" for iri in merged}
        self._header = next((iri for iri in headers if iri not in imported), None)
        # An import's content is in the modules, so its header and the call for it would mislead.
        gone = imported.intersection(headers)
        self._is_editable, self._module_headers = is_editable, dict[str, list[Triple]]()
        if is_editable:
            triples = list(dict.fromkeys(triples))
            self._module_headers = _find_added_triples(triples, gone)
        self._triples = [
            (subject, key, value)
            for subject, key, value in triples
            if subject not in gone and not (key == _IMPORTS and value in imported)
        ]
        self._about = self._by_subject(self._triples)
        self._stubs = defaultdict[str, list[Triple]](list)
        self._between = defaultdict[frozenset[str], list[Triple]](list)
        for triple in self._triples:
            subject, key, value = triple
            if _is_for_stub(triple) and subject not in headers and (key == TYPE or not is_editable):
                self._stubs[subject].append(triple)
            if subject[0] == value[0] == "<" and key != TYPE:
                self._between[frozenset((subject, value))].append(triple)
        # The kind of any other undeclared property is a guess, which must not become an axiom.
        self._restricted = {form.property for form in ontology.links.forms}
        self._written_stubs: set[str] = set()

    def module(
        self,
        iri: str,
        title: str,
        subjects: Sequence[str],
        links: Sequence[tuple[str, str]],
        axioms: Sequence[Triple],
    ) -> tuple[bytes, set[str]]:
        """Return a module's file, and the IRIs that its logical axioms mention."""
        terms = [f"<{subject}>" for subject in subjects]
        content = [triple for term in terms for triple in self._about.get(term, ())]
        content += (triple for link in links for triple in self._link(*link))
        content += (triple for head in axioms for triple in self.locality.triples_of(head))
        header = [(f"<{iri}>", TYPE, _ONTOLOGY), (f"<{iri}>", LABEL, literal(Text(title)))]
        header += self._module_headers.get(f"<{iri}>", ())
        mentioned = {
            value[1:-1] for _, key, value in content if value[0] == "<" and key.startswith(_LOGICAL)
        }
        return self._serialise([*header, *content, *self._stubs_for(content, terms)]), mentioned

    @cached_property
    def locality(self) -> Locality:
        """The ontology's logical axioms."""
        return Locality(self._triples)

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        """Return the root's file: the header, the imports, and all about what is not `taken`."""
        name = self._header or f"<{iri}>"
        rest = [(name, TYPE, _ONTOLOGY), *((name, _IMPORTS, f"<{other}>") for other in imports)]
        rest += self._about.get(name, ())
        for subject, triples in self._about.items():
            is_written = subject in self._written_stubs and triples == self._stubs.get(subject)
            if not (is_written or subject[1:-1] in taken):
                rest += triples
        return self._serialise([*rest, *self._stubs_for(rest, ())])

    def _in_lasting_order(self, triples: list[Triple]) -> list[Triple]:
        """Sort a file's triples: the header, what it describes, and then what it only declares."""
        about, header = self._by_subject(list(dict.fromkeys(triples))), triples[0][0]

        def place(subject: str) -> tuple[bool, bool, str]:
            return subject != header, all(key == TYPE for _, key, _ in about[subject]), subject

        return [
            triple
            for subject in sorted(about, key=place)
            for triple in sort_triples(about[subject])
        ]

    def _by_subject(self, triples: list[Triple]) -> dict[str, list[Triple]]:
        """Group triples by subject, with blank nodes that touch each other kept together.

        Blank nodes cannot be named across files.
        """
        parents: dict[str, str] = {}

        def top(node: str) -> str:
            while (above := parents.setdefault(node, node)) != node:
                parents[node] = parents[above]
                node = parents[above]
            return node

        for subject, _, object_ in triples:
            if subject[0] == object_[0] == "_":
                parents[top(subject)] = top(object_)
        about, tangles = defaultdict(list), defaultdict(list)
        for triple in triples:
            subject, _, value = triple
            if _has_blank(triple):
                tangles[top(subject if subject[0] == "_" else value)].append(triple)
            else:
                about[subject].append(triple)
        for tangle in tangles.values():
            about[self._subject_of(tangle)] += tangle
        return about

    def _subject_of(self, tangle: list[Triple]) -> str:
        """Return what holds some blank nodes or is annotated by them, or else their first class."""
        named = [subject for subject, _, _ in tangle if subject[0] == "<"]
        named += (value for _, key, value in tangle if key == _ANNOTATED and value[0] == "<")
        if named:
            return named[0]
        if self._header and tangle[0][0] == self._header:
            return self._header
        iris = (value for _, _, value in tangle if value[0] == "<")
        mentioned = ((iri, self._entities.get(iri[1:-1])) for iri in iris)
        return next((term for term, entity in mentioned if entity and entity.is_class), "")

    def _link(self, child: str, parent: str) -> list[Triple]:
        """Return a link as the source states it, since skos:broader is no subclass axiom.

        A link with no triple of its own comes from a class expression, which does entail one.
        """
        axiom = f"<{child}>", SUBCLASS, f"<{parent}>"
        stated = self._between.get(frozenset((f"<{child}>", f"<{parent}>")), [axiom])
        return [axiom] if axiom in stated else stated

    def _stubs_for(self, triples: list[Triple], members: Iterable[str]) -> Iterator[Triple]:
        waiting = {*members, *(term for triple in triples for term in triple if term[0] == "<")}
        seen: set[str] = set()
        while waiting:
            seen |= waiting
            stubs = [triple for term in sorted(waiting) for triple in self._stub(term)]
            yield from stubs
            waiting = {term for stub in stubs for term in stub if term[0] == "<"} - seen
        self._written_stubs |= seen

    def _stub(self, term: str) -> Iterator[Triple]:
        stated = self._stubs.get(term, ())
        yield from stated
        entity = self._entities.get(term[1:-1])
        is_sure = entity and (entity.is_class or term[1:-1] in self._restricted)
        if entity and is_sure and not (self._is_skos or any(key == TYPE for _, key, _ in stated)):
            yield from declarations(term[1:-1], entity)

    def _serialise(self, triples: list[Triple]) -> bytes:
        if self._is_editable:
            triples = self._in_lasting_order(triples)
        by_subject = defaultdict(list)
        for triple in dict.fromkeys(_number_blank_nodes(triples)):
            by_subject[triple[0]].append(triple)
        # A type that comes first becomes the element's name in RDF/XML.
        ordered = (
            sorted(group, key=lambda triple: triple[1] != TYPE) for group in by_subject.values()
        )
        text = "".join(
            f"{subject} {key} {value} .\n" for group in ordered for subject, key, value in group
        )
        syntax = RdfFormat.RDF_XML if self._is_xml else RdfFormat.TURTLE
        try:
            parsed = parse(text, RdfFormat.N_TRIPLES, lenient=True)
            data = serialize(parsed, format=syntax, prefixes=_PREFIXES) or b""
            if self._is_xml and (found := NOT_IN_XML.search(data.decode())):
                raise ValueError(f"a text holds {found[0]!r}. Use the format turtle")
        except (SyntaxError, ValueError, OSError) as error:
            raise OutputError(f"cannot write this ontology as {syntax.name}: {error}.") from None
        # XML would read a bare carriage return as a line feed.
        return data.replace(b"\r", b"&#13;") if self._is_xml else data


def _find_added_triples(triples: list[Triple], modules: set[str]) -> dict[str, list[Triple]]:
    """Return what the header of each module says beyond its type and its title."""
    added = defaultdict(list)
    for triple in triples:
        subject, key, _ = triple
        if subject in modules and key not in (TYPE, LABEL):
            added[subject].append(triple)
    return added


def _is_for_stub(triple: Triple) -> bool:
    """Tell whether a triple is a name or a declaration. Any other type is an axiom."""
    _, key, value = triple
    is_wanted = value in _DECLARATIONS if key == TYPE else key in _IN_STUBS
    return is_wanted and not _has_blank(triple)


def _has_blank(triple: Triple) -> bool:
    subject, _, value = triple
    return subject[0] == "_" or value[0] == "_"


def _number_blank_nodes(triples: list[Triple]) -> list[Triple]:
    """Rename blank nodes, which parsers name at random, so that equal axioms give equal files."""
    names: dict[str, str] = {}

    def plain(term: str) -> str:
        return names.setdefault(term, f"_:b{len(names)}") if term[0] == "_" else term

    return [(plain(subject), key, plain(value)) for subject, key, value in triples]
