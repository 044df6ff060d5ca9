"""Modules in the OBO flat file format."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain

from ontopart.formats.obo.clauses import clauses_of, frames_of
from ontopart.formats.obo.identifiers import Identifiers
from ontopart.formats.obo.owl_mapping import Translation
from ontopart.formats.originals import Triple
from ontopart.formats.owl.functional import Tree, as_text
from ontopart.formats.owl.rdf_mapping import Graph
from ontopart.model.ontology import Ontology
from ontopart.modules.locality.extraction import Locality
from ontopart.modules.obo_source import (
    NAMESPACE,
    Stanzas,
    class_iris,
    escaped,
    is_vocabulary,
    obo_id,
)

# The first two words of each line that is not free text.
_REFERENCES = re.compile(r"^(?!name|def|comment|xref|\w*synonym)\w+: *(\S+) *(\S*)", re.MULTILINE)
_LOGICAL = ("is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from")


class OboModules:
    def __init__(self, ontology: Ontology, stanzas: Stanzas, merged: Collection[str]) -> None:
        self._ontology, self._stanzas, self._merged = ontology, stanzas, merged
        self._iris = {self._id(iri): iri for iri in (*ontology.entities, *stanzas.texts)}
        self._vocabulary = list(dict.fromkeys(filter(is_vocabulary, stanzas.header)))

    def module(
        self,
        iri: str,
        title: str,
        subjects: Sequence[str],
        links: Sequence[tuple[str, str]],
        axioms: Sequence[Triple],
    ) -> tuple[bytes, set[str]]:
        header = ["format-version: 1.2", *self._vocabulary, f"remark: {escaped(title)}"]
        lines, embedded = defaultdict[str, list[str]](list), list[str]()
        for child, parent in links:
            lines[child].append(f"is_a: {self._id(parent)}")
        for head in axioms:
            subject, own = self._axioms[1][head]
            (lines[subject] if subject else embedded).extend(own)
        header.append(f"ontology: {iri}")
        if embedded:
            text = "\n".join(["Ontology(", *dict.fromkeys(embedded), ")"])
            header.append(f"owl-axioms: {escaped(text)}")
        return self._document(header, subjects, lines, re.findall("<([^>]*)>", " ".join(embedded)))

    @property
    def locality(self) -> Locality:
        return self._axioms[0]

    @cached_property
    def _axioms(self) -> tuple[Locality, dict[Triple, tuple[str, list[str]]]]:
        """With the stanza and the lines behind each triple. One of the header has no stanza."""
        header, texts = clauses_of(self._stanzas.header), self._stanzas.texts
        frames = [(iri, frame) for iri, text in texts.items() for frame in frames_of(text)[1]]
        classes = class_iris(self._iris, self._ontology)
        translation = Translation(header, Identifiers(header, (f for _, f in frames), classes))
        graph, origins = Graph(), {}

        def add(axiom: Tree, origin: tuple[str, list[str]]) -> None:
            start = len(graph.triples)
            graph.add(axiom)
            origins.update(dict.fromkeys(graph.triples[start:], origin))

        for axiom in translation.embedded_axioms():
            add(axiom, ("", [as_text(axiom)]))
        for iri, frame in frames:
            # A module's own stanzas come whole, so a class's annotations need no place here.
            logical = [own for own in frame.clauses if frame.kind != "Term" or own.tag in _LOGICAL]
            for axiom, clauses in (
                translation.axioms(frame._replace(clauses=logical)) if iri else ()
            ):
                if axiom[0] != "AnnotationAssertion":
                    add(axiom, (iri, [own.line for own in clauses]))
        return Locality(graph.triples), origins

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        header = [
            line
            for line in self._stanzas.header or ["format-version: 1.2"]
            if not (line.startswith("import:") and line[7:].strip() in self._merged)
        ]
        header += (
            [] if any(line.startswith("ontology:") for line in header) else [f"ontology: {iri}"]
        )
        rest = [subject for subject in self._stanzas.texts if subject not in taken]
        return self._document([*header, *(f"import: {other}" for other in imports)], rest, {}, ())[
            0
        ]

    def _document(
        self,
        header: list[str],
        subjects: Sequence[str],
        lines: Mapping[str, list[str]],
        others: Iterable[str],
    ) -> tuple[bytes, set[str]]:
        """The `subjects` come whole. Of other stanzas there are those `lines`, or just the name."""
        texts, whole, waiting = self._stanzas.texts, dict[str, str](), list(subjects)
        new = {*lines, *others, *self._mentions("\n".join(chain(*lines.values())))}
        mentioned = set(subjects)
        while waiting:
            whole |= {iri: texts[iri] for iri in waiting if iri in texts}
            new = {*new, *(n for iri in waiting for n in self._mentions(texts.get(iri, "")))}
            new -= mentioned
            mentioned |= new
            # A relation's stanza gives it its IRI, so it comes whole.
            waiting = sorted(iri for iri in new if not self._is_class(iri))
        stubs = [self._stub(iri, lines.get(iri, ())) for iri in sorted(mentioned - whole.keys())]
        stanzas = sorted([*whole.values(), *stubs], key=lambda text: not text.startswith("[Term]"))
        return ("\n".join(header) + "\n\n" + "".join(stanzas)).encode(), mentioned

    def _mentions(self, text: str) -> list[str]:
        words = chain.from_iterable(_REFERENCES.findall(text))
        return [self._iris[word] for word in words if word and word in self._iris]

    def _is_class(self, iri: str) -> bool:
        return iri in (entities := self._ontology.entities) and entities[iri].is_class

    def _stub(self, iri: str, lines: Iterable[str]) -> str:
        if not self._is_class(iri):
            return ""
        own = ["[Term]", f"id: {self._id(iri)}"]
        if self._ontology.entities[iri].labels:
            own.append(f"name: {escaped(self._ontology.label_of(iri))}")
        own += map(str.rstrip, NAMESPACE.findall(self._stanzas.texts.get(iri, "")))
        # A link that is also an axiom of the closure has its comment there.
        distinct = {line.partition(" ! ")[0]: line for line in lines}
        return "\n".join([*own, *distinct.values(), "\n"])

    def _id(self, iri: str) -> str:
        return self._stanzas.ids.get(iri) or obo_id(iri)
