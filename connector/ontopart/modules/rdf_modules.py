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
from ontopart.formats.owl.rdf_mapping import FIRST
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Text
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS, SKOS, STANDARD_PREFIXES, SWRL
from ontopart.modules.locality.extraction import Locality
from ontopart.modules.rdf_source import LABEL, SUBCLASS, TYPE, declarations

_ONTOLOGY, _IMPORTS, _ANNOTATED = (
    f"<{OWL}{n}>" for n in ("Ontology", "imports", "annotatedSource")
)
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
    def __init__(
        self, ontology: Ontology, triples: list[Triple], merged: Collection[str], syntax: str
    ) -> None:
        self._entities, self._is_xml = ontology.entities, syntax == "rdfxml"
        self._is_skos = any(entity.is_concept for entity in ontology.entities.values())
        headers = [s for s, p, o in triples if o == _ONTOLOGY and p == TYPE]
        imported = {f"<{iri}>" for iri in merged}
        self._header = next((iri for iri in headers if iri not in imported), None)
        # An import's content is in the modules, so its header and the call for it would mislead.
        gone = imported.intersection(headers)
        triples = [
            t for t in triples if t[0] not in gone and not (t[1] == _IMPORTS and t[2] in imported)
        ]
        self._triples, self._about = triples, self._by_subject(triples)
        self._stubs = defaultdict(list)
        for triple in triples:
            if _is_for_stub(triple) and triple[0] not in headers:
                self._stubs[triple[0]].append(triple)
        self._between = defaultdict[frozenset[str], list[Triple]](list)
        for triple in triples:
            if triple[0][0] == triple[2][0] == "<" and triple[1] != TYPE:
                self._between[frozenset(triple[::2])].append(triple)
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
        terms = [f"<{subject}>" for subject in subjects]
        own = [triple for term in terms for triple in self._about.get(term, ())]
        own += (triple for link in links for triple in self._link(*link))
        own += (triple for head in axioms for triple in self.locality.triples_of(head))
        header = [(f"<{iri}>", TYPE, _ONTOLOGY), (f"<{iri}>", LABEL, literal(Text(title)))]
        mentioned = {t[2][1:-1] for t in own if t[2][0] == "<" and t[1].startswith(_LOGICAL)}
        return self._serialised([*header, *own, *self._stubs_for(own, terms)]), mentioned

    @cached_property
    def locality(self) -> Locality:
        return Locality(self._triples)

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        name = self._header or f"<{iri}>"
        rest = [(name, TYPE, _ONTOLOGY), *((name, _IMPORTS, f"<{other}>") for other in imports)]
        rest += self._about.get(name, ())
        for subject, triples in self._about.items():
            is_written = subject in self._written_stubs and triples == self._stubs.get(subject)
            if not (is_written or subject[1:-1] in taken):
                rest += triples
        return self._serialised([*rest, *self._stubs_for(rest, ())])

    def _by_subject(self, triples: list[Triple]) -> dict[str, list[Triple]]:
        """Blank nodes cannot be named across files, so all that touch each other stay together."""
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
            if _has_blank(triple):
                tangles[top(triple[0] if triple[0][0] == "_" else triple[2])].append(triple)
            else:
                about[triple[0]].append(triple)
        for tangle in tangles.values():
            about[self._subject_of(tangle)] += tangle
        return about

    def _subject_of(self, tangle: list[Triple]) -> str:
        """What holds it, or is annotated by it; or else the first class in it."""
        named = [s for s, _, _ in tangle if s[0] == "<"]
        named += (o for _, p, o in tangle if p == _ANNOTATED and o[0] == "<")
        if named or tangle[0][0] == self._header:
            return named[0] if named else tangle[0][0]
        mentioned = ((o, self._entities.get(o[1:-1])) for _, _, o in tangle if o[0] == "<")
        return next((term for term, entity in mentioned if entity and entity.is_class), "")

    def _link(self, child: str, parent: str) -> list[Triple]:
        """As the source joins them, since no subclass axiom follows from skos:broader.

        A link with no triple of its own comes from a class expression, which does entail one.
        """
        axiom = f"<{child}>", SUBCLASS, f"<{parent}>"
        stated = self._between.get(frozenset(axiom[::2]), [axiom])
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
        if entity and is_sure and not (self._is_skos or any(p == TYPE for _, p, _ in stated)):
            yield from declarations(term[1:-1], entity)

    def _serialised(self, triples: list[Triple]) -> bytes:
        by_subject = defaultdict(list)
        for triple in dict.fromkeys(_with_plain_blank_nodes(triples)):
            by_subject[triple[0]].append(triple)
        # A type that comes first becomes the element's name in RDF/XML.
        ordered = (sorted(group, key=lambda t: t[1] != TYPE) for group in by_subject.values())
        text = "".join(f"{s} {p} {o} .\n" for group in ordered for s, p, o in group)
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


def _is_for_stub(triple: Triple) -> bool:
    """A name or a declaration. Any other type is an axiom."""
    is_wanted = triple[2] in _DECLARATIONS if triple[1] == TYPE else triple[1] in _IN_STUBS
    return is_wanted and not _has_blank(triple)


def _has_blank(triple: Triple) -> bool:
    return triple[0][0] == "_" or triple[2][0] == "_"


def _with_plain_blank_nodes(triples: list[Triple]) -> list[Triple]:
    """Parsers name them at random, and the same axioms should give the same file."""
    names: dict[str, str] = {}

    def plain(term: str) -> str:
        return names.setdefault(term, f"_:b{len(names)}") if term[0] == "_" else term

    return [(plain(t[0]), t[1], plain(t[2])) if _has_blank(t) else t for t in triples]
