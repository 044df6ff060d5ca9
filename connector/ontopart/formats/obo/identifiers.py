"""The IRI that each id of an OBO file stands for in OWL."""

from collections.abc import Iterable, Mapping

from ontopart.formats.obo.clauses import Clause, Frame, xrefs_in
from ontopart.formats.owl.rdf import escape_iri
from ontopart.model.vocabulary import OBO, STANDARD_PREFIXES, expand_obo_id


class Identifiers:
    def __init__(
        self, header: list[Clause], frames: Iterable[Frame], classes: Mapping[str, str]
    ) -> None:
        """`classes` has the IRIs, by id, that the reader has given already."""
        name = next((own.text for own in header if own.tag == "ontology"), "TEMP")
        self.ontology = name if ":" in name else f"{OBO}{name}.owl"
        self.name = name
        self.namespace = f"{name}#" if ":" in name else f"{OBO}{name}#"
        spaces = (own.words for own in header if own.tag == "idspace")
        self._prefixes = STANDARD_PREFIXES | {own[0]: own[1] for own in spaces if own[1:]}
        self._iris = dict(classes)
        self.shorthands: dict[str, str] = {}
        """A relation with a bare id such as part_of stands for the one that it cross-references."""
        self._flags: set[tuple[str, str]] = set()
        for frame in (own for own in frames if own.kind == "Typedef"):
            self._flags.update((frame.id, own.tag) for own in frame.clauses if own.value == "true")
            if ":" not in frame.id:
                own = (
                    xref.id for c in frame.clauses if c.tag == "xref" for xref in xrefs_in(c.value)
                )
                if xrefs := [xref for xref in own if ":" in xref]:
                    self.shorthands[frame.id] = min(
                        xrefs, key=lambda x: x[:3] not in ("BFO", "RO:")
                    )

    def iri(self, id_: str) -> str:
        if id_ not in self._iris:
            full = self.shorthands.get(id_, id_)
            is_bare = ":" not in full
            iri = self.namespace + full if is_bare else expand_obo_id(full, self._prefixes)
            self._iris[id_] = escape_iri(iri)
        return self._iris[id_]

    def is_metadata(self, relation: str) -> bool:
        return (relation, "is_metadata_tag") in self._flags

    def is_class_level(self, relation: str) -> bool:
        return (relation, "is_class_level") in self._flags
