"""Modules in the OBO flat file format."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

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
    escape_obo,
    is_vocabulary,
    obo_id,
)

# The first two words of each line that is not free text.
_REFERENCES = re.compile(r"^(?!name|def|comment|xref|\w*synonym)\w+: *(\S+) *(\S*)", re.MULTILINE)
_LOGICAL = ("is_a", "relationship", "intersection_of", "union_of", "equivalent_to", "disjoint_from")
# Where a term's stanza names a relation.
_RELATIONS = re.compile(
    r'(^(?:relationship|intersection_of|property_value):[ \t]*|gci_relation=")([^\s:"]+)(?=[\s"])',
    re.MULTILINE,
)
# Such a relation changes what `relationship` means, so a file that uses it so needs its stanza.
_SPECIAL = re.compile(r"^is_(?:metadata_tag|class_level): *true", re.MULTILINE)
# These lines of a header are axioms. A module spells out the ids that they define.
_DEFINITIONS = ("subsetdef", "synonymtypedef")


class _Origin(NamedTuple):
    """The lines that state an axiom."""

    stanza: str
    """The IRI of their stanza, or an empty text for the header."""
    lines: list[str]


class OboModules:
    """Writes modules and their root from an ontology's stanzas."""

    def __init__(
        self, ontology: Ontology, stanzas: Stanzas, merged: Collection[str], *, is_editable: bool
    ) -> None:
        """Take the stanzas, and the IRIs of the imports that are `merged` into them."""
        self._ontology, self._stanzas, self._merged = ontology, stanzas, merged
        self._iris = {
            id_: iri
            for iri in (*ontology.entities, *stanzas.texts)
            for id_ in (obo_id(iri), self._id(iri))
        }
        self._vocabulary = list(dict.fromkeys(filter(is_vocabulary, stanzas.header)))
        self._is_editable, self._openings = is_editable, dict[str, str]()
        if is_editable:
            self._vocabulary = [
                line for line in self._vocabulary if not line.startswith(_DEFINITIONS)
            ]

    def module(
        self,
        iri: str,
        title: str,
        subjects: Sequence[str],
        links: Sequence[tuple[str, str]],
        axioms: Sequence[Triple],
    ) -> tuple[bytes, set[str]]:
        """Return a module's file, and the IRIs that it mentions."""
        header = ["format-version: 1.2", *self._vocabulary, f"remark: {escape_obo(title)}"]
        lines, embedded = defaultdict[str, list[str]](list), list[str]()
        for child, parent in links:
            lines[child].append(f"is_a: {self._id(parent)}")
        for head in axioms:
            origin = self._origins[head]
            (lines[origin.stanza] if origin.stanza else embedded).extend(origin.lines)
        header.append(f"ontology: {iri}")
        if self._is_editable:
            header += self._stanzas.module_headers.get(iri, ())
            return self._editable_module(header, subjects)
        if embedded:
            text = "\n".join(["Ontology(", *dict.fromkeys(embedded), ")"])
            header.append(f"owl-axioms: {escape_obo(text)}")
        return self._document(header, subjects, lines, re.findall("<([^>]*)>", " ".join(embedded)))

    def _editable_module(
        self, header: list[str], subjects: Sequence[str]
    ) -> tuple[bytes, set[str]]:
        """Write the `subjects` alone, with each relation under an id that needs no stanza."""
        texts, needed = self._stanzas.texts, dict[str, str]()

        def spell_out(found: re.Match[str]) -> str:
            opening, id_ = found.groups()
            if (iri := self._iris.get(id_)) is None:
                return found[0]
            if opening.startswith("relationship") and _SPECIAL.search(texts.get(iri, "")):
                needed[iri] = texts[iri]
                return found[0]
            return opening + obo_id(iri)

        text = _RELATIONS.sub(spell_out, "".join(texts.get(iri, "") for iri in subjects))
        content = "\n".join(header) + "\n\n" + text + "".join(needed.values())
        return content.encode(), set(self._mentions(text))

    @cached_property
    def locality(self) -> Locality:
        """The ontology's logical axioms."""
        return Locality(list(self._origins))

    @cached_property
    def _origins(self) -> dict[Triple, _Origin]:
        """The triples of every logical axiom, each with the lines behind it."""
        header, texts = clauses_of(self._stanzas.header), self._stanzas.texts
        frames = [
            (iri, frame) for iri, text in texts.items() if iri for frame in frames_of(text)[1]
        ]
        classes = class_iris(self._iris, self._ontology)
        translation = Translation(
            header, Identifiers(header, (frame for _, frame in frames), classes)
        )
        origins: dict[Triple, _Origin] = {}

        def add(axiom: Tree, origin: _Origin) -> None:
            graph = Graph()
            graph.add(axiom)
            origins.update(dict.fromkeys(graph.triples, origin))

        for axiom in translation.embedded_axioms():
            add(axiom, _Origin("", [as_text(axiom)]))
        for iri, frame in frames:
            # A module's own stanzas come whole, so a class's annotations need no place here.
            logical = [
                clause for clause in frame.clauses if frame.kind != "Term" or clause.tag in _LOGICAL
            ]
            for axiom, clauses in translation.axioms(frame._replace(clauses=logical)):
                if axiom[0] != "AnnotationAssertion":
                    add(axiom, _Origin(iri, [clause.line for clause in clauses]))
        return origins

    def root(self, iri: str, imports: Sequence[str], taken: Collection[str]) -> bytes:
        """Return the root's file: the header, the imports, and every stanza that is not `taken`."""
        header = [
            line
            for line in self._stanzas.header or ["format-version: 1.2"]
            if not (
                line.startswith("import:") and line.removeprefix("import:").strip() in self._merged
            )
        ]
        if not any(line.startswith("ontology:") for line in header):
            header.append(f"ontology: {iri}")
        header += (f"import: {other}" for other in imports)
        rest = [subject for subject in self._stanzas.texts if subject not in taken]
        if self._is_editable:
            stanzas = _terms_first(self._stanzas.texts[subject] for subject in rest)
            return ("\n".join(header) + "\n\n" + stanzas).encode()
        data, _ = self._document(header, rest, lines={}, others=())
        return data

    def _document(
        self,
        header: list[str],
        subjects: Sequence[str],
        lines: Mapping[str, list[str]],
        others: Iterable[str],
    ) -> tuple[bytes, set[str]]:
        """Write the `subjects` whole, and for what they mention those `lines` or just the name."""
        texts, whole, waiting = self._stanzas.texts, dict[str, str](), list(subjects)
        new = {*lines, *others, *self._mentions("\n".join(chain(*lines.values())))}
        mentioned = set(subjects)
        while waiting:
            whole |= {iri: texts[iri] for iri in waiting if iri in texts}
            new = {
                *new,
                *(mention for iri in waiting for mention in self._mentions(texts.get(iri, ""))),
            }
            new -= mentioned
            mentioned |= new
            # A relation's stanza gives it its IRI, so it comes whole.
            waiting = sorted(iri for iri in new if not self._is_class(iri))
        stubs = [self._stub(iri, lines.get(iri, ())) for iri in sorted(mentioned - whole.keys())]
        stanzas = _terms_first([*whole.values(), *stubs])
        return ("\n".join(header) + "\n\n" + stanzas).encode(), mentioned

    def _mentions(self, text: str) -> list[str]:
        words = chain.from_iterable(_REFERENCES.findall(text))
        return [self._iris[word] for word in words if word and word in self._iris]

    def _is_class(self, iri: str) -> bool:
        return iri in (entities := self._ontology.entities) and entities[iri].is_class

    def _stub(self, iri: str, lines: Iterable[str]) -> str:
        if not self._is_class(iri):
            return ""
        # A link that is also an axiom of the closure has its comment there.
        distinct = {line.partition(" ! ")[0]: line for line in lines}
        return "\n".join([self._open_stub(iri), *distinct.values(), "\n"])

    def _open_stub(self, iri: str) -> str:
        """Return the lines that name a class, which many modules may repeat."""
        if iri not in self._openings:
            opening = ["[Term]", f"id: {self._id(iri)}"]
            if self._ontology.entities[iri].labels:
                opening.append(f"name: {escape_obo(self._ontology.label_of(iri))}")
            opening += map(str.rstrip, NAMESPACE.findall(self._stanzas.texts.get(iri, "")))
            self._openings[iri] = "\n".join(opening)
        return self._openings[iri]

    def _id(self, iri: str) -> str:
        return self._stanzas.ids.get(iri) or obo_id(iri)


def _terms_first(stanzas: Iterable[str]) -> str:
    return "".join(sorted(stanzas, key=lambda text: not text.startswith("[Term]")))
