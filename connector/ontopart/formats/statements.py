"""What readers collect, and how it becomes an Ontology."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import TypeAlias

from ontopart.formats.originals import OboFile, Triples
from ontopart.model.ontology import DOMAIN_KINDS, RANGE_KINDS, Entity, Kind, Link, Ontology, Text
from ontopart.model.vocabulary import OWL, STANDARD_PREFIXES

# The object of a triple: an IRI, a blank node ("_:..."), or a literal.
Value: TypeAlias = str | Text

_BUILT_IN = tuple(STANDARD_PREFIXES.values())
_TOP_AND_BOTTOM = (OWL + "Thing", OWL + "Nothing")
_UNORDERED_KINDS = (Kind.DISJOINT, Kind.RELATED)
_TEXT_FIELDS = ("labels", "synonyms", "definitions", "comments", "xrefs")
_FLAGS = (
    "is_class",
    "is_concept",
    "is_object_property",
    "is_data_property",
    "declared",
    "obsolete",
)


@dataclass
class Statements:
    """All that one document says, or several merged."""

    entities: defaultdict[str, Entity] = field(default_factory=lambda: defaultdict(Entity))
    links: list[Link] = field(default_factory=list)
    triples: defaultdict[str, list[tuple[str, Value]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    """By predicate. They wait for the imports, whose declarations bear on what they mean."""
    annotation_properties: set[str] = field(default_factory=set)
    datatypes: set[str] = field(default_factory=set)
    ontology_iris: set[str] = field(default_factory=set)
    imports: list[str] = field(default_factory=list)
    contents: Counter[str] = field(default_factory=Counter)
    """What to say that it held, should it hold no class."""
    is_plain_graph: bool = False
    original: Triples | OboFile | None = None

    def add_edge(self, source: str, target: str, weight: float | None) -> None:
        self.add_node(source)
        self.add_node(target)
        self.links.append(Link(source, Kind.EDGE, target, weight=weight))

    def add_node(self, name: str) -> None:
        if name not in self.entities:
            self.entities[name] = Entity(is_class=True, declared=True)

    def add_entity(self, iri: str, entity: Entity) -> None:
        if (known := self.entities.setdefault(iri, entity)) is not entity:
            for name in _FLAGS:
                setattr(known, name, getattr(known, name) or getattr(entity, name))
            for name in _TEXT_FIELDS:
                setattr(known, name, (*getattr(known, name), *getattr(entity, name)))

    def absorb(self, other: "Statements") -> None:
        for iri, entity in other.entities.items():
            self.add_entity(iri, entity)
        for predicate, pairs in other.triples.items():
            self.triples[predicate] += pairs
        self.links += other.links
        self.annotation_properties |= other.annotation_properties
        self.datatypes |= other.datatypes
        self.contents += other.contents

    def to_ontology(self) -> Ontology:
        """Make classes and properties of what is used as one, and drop links that say nothing."""
        if self.is_plain_graph:
            return Ontology(dict(self.entities), set(self.links), is_plain_graph=True)
        for iri in _TOP_AND_BOTTOM:
            self.entities.pop(iri, None)
        links = {kept for link in self.links if (kept := self._admit(link))}
        referred_to = {link.target for link in links if link.kind in RANGE_KINDS}
        entities = {}
        for iri, entity in self.entities.items():
            if entity.is_class or entity.is_object_property or entity.is_data_property:
                entities[iri] = _tidied(entity)
            elif iri in referred_to:
                entities[iri] = Entity()
        return Ontology(entities, links)

    def _admit(self, link: Link) -> Link | None:
        source, kind, target, on_property, _, _, _ = link
        if (
            kind == Kind.SUBCLASS
            and self.entities[source].is_class & self.entities[target].is_class
        ):
            return link
        if kind == Kind.SUBPROPERTY:
            is_data = any(self.entities[iri].is_data_property for iri in (source, target))
            kept = self._use_property(source, is_data) and self._use_property(target, is_data)
            return link if kept else None
        if kind in DOMAIN_KINDS or kind in RANGE_KINDS:
            if not self._use_property(source) or target in _TOP_AND_BOTTOM:
                return None
            if kind in DOMAIN_KINDS:
                return link if self._use_class(target) else None
            if self.entities[source].is_data_property or not self._use_class(target):
                self.entities.setdefault(target, Entity())
            return link
        kept = self._use_class(source)
        if on_property is not None and (
            not self._use_property(on_property) or self.entities[on_property].is_data_property
        ):
            return None
        if not (self._use_class(target) and kept):
            return None
        if kind in _UNORDERED_KINDS and target < source:
            return link._replace(source=target, target=source)
        return link

    def _use_class(self, iri: str) -> bool:
        entity = self.entities[iri]
        if not entity.is_class:
            entity.is_class = not (iri.startswith(_BUILT_IN) or iri in self.datatypes)
        return entity.is_class

    def _use_property(self, iri: str, is_data: bool = False) -> bool:
        entity = self.entities[iri]
        if not (entity.is_object_property or entity.is_data_property):
            if iri in self.annotation_properties or iri.startswith(_BUILT_IN):
                return False
            entity.is_object_property, entity.is_data_property = not is_data, is_data
        return True


def _tidied(entity: Entity) -> Entity:
    """With its texts distinct and in order, so that equal ontologies compare equal."""
    if len(entity.labels) > 1:
        entity.labels = tuple(sorted(set(entity.labels)))
    if len(entity.synonyms) > 1:
        entity.synonyms = tuple(sorted(set(entity.synonyms)))
    if len(entity.definitions) > 1:
        entity.definitions = tuple(sorted(set(entity.definitions)))
    if len(entity.comments) > 1:
        entity.comments = tuple(sorted(set(entity.comments)))
    if len(entity.xrefs) > 1:
        entity.xrefs = tuple(sorted(set(entity.xrefs)))
    return entity
