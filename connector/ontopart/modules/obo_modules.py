"""Modules in the OBO flat file format."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from ontopart.model.ontology import Ontology
from ontopart.modules.obo_source import Stanzas, escaped, is_vocabulary, obo_id

# The first two words of each line that is not free text.
_REFERENCES = re.compile(r"^(?!name|def|comment|xref|\w*synonym)\w+: *(\S+) *(\S*)", re.MULTILINE)


class OboModules:
    def __init__(self, ontology: Ontology, stanzas: Stanzas, merged: Collection[str]) -> None:
        self._ontology, self._stanzas, self._merged = ontology, stanzas, merged
        self._iris = {self._id(iri): iri for iri in (*ontology.entities, *stanzas.texts)}

    def module(
        self, iri: str, title: str, classes: Sequence[str], links: Sequence[tuple[str, str]]
    ) -> bytes:
        header = [*dict.fromkeys(filter(is_vocabulary, self._stanzas.header))]
        header = ["format-version: 1.2", *header, f"remark: {escaped(title)}", f"ontology: {iri}"]
        return self._document(header, classes, links)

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
        return self._document([*header, *(f"import: {other}" for other in imports)], rest, ())

    def _document(
        self, header: list[str], subjects: Sequence[str], links: Iterable[tuple[str, str]]
    ) -> bytes:
        texts, entities = self._stanzas.texts, self._ontology.entities
        parents = defaultdict(list)
        for child, parent in links:
            parents[child].append(parent)
        whole, waiting = dict[str, str](), list(subjects)
        mentioned = {*subjects, *parents, *(iri for above in parents.values() for iri in above)}
        while waiting:
            whole |= {iri: texts[iri] for iri in waiting if iri in texts}
            new = {other for iri in waiting for other in self._mentions(iri)} - mentioned
            mentioned |= new
            # A relation's stanza gives it its IRI, so it comes whole.
            waiting = sorted(iri for iri in new if not (iri in entities and entities[iri].is_class))
        stubs = [self._stub(iri, parents[iri]) for iri in sorted(mentioned - whole.keys())]
        stanzas = sorted([*whole.values(), *stubs], key=lambda text: not text.startswith("[Term]"))
        return ("\n".join(header) + "\n\n" + "".join(stanzas)).encode()

    def _mentions(self, iri: str) -> list[str]:
        found = _REFERENCES.findall(self._stanzas.texts.get(iri, ""))
        return [
            self._iris[word] for words in found for word in words if word and word in self._iris
        ]

    def _stub(self, iri: str, parents: list[str]) -> str:
        entity = self._ontology.entities.get(iri)
        if not (entity and entity.is_class):
            return ""
        lines = ["[Term]", f"id: {self._id(iri)}"]
        lines += [f"name: {escaped(self._ontology.label_of(iri))}"] if entity.labels else []
        return "\n".join([*lines, *(f"is_a: {self._id(parent)}" for parent in parents), "\n"])

    def _id(self, iri: str) -> str:
        return self._stanzas.ids.get(iri) or obo_id(iri)
