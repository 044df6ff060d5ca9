"""An ontology's triples: as its documents have them, or else made from the model."""

from collections.abc import Iterator
from itertools import count

from ontopart.formats.obo.clauses import frames_of
from ontopart.formats.obo.identifiers import Identifiers
from ontopart.formats.obo.owl_mapping import Translation
from ontopart.formats.originals import OboFile, Triple, Triples
from ontopart.formats.owl import terms
from ontopart.formats.owl.rdf import literal
from ontopart.formats.owl.rdf_mapping import ontology_triples
from ontopart.model.ontology import Ontology
from ontopart.model.rows import Entity, Kind, Link, Text
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, OWL, RDFS, SKOS, XSD
from ontopart.modules.obo_source import class_iris

TYPE, LABEL, SUBCLASS = (f"<{iri}>" for iri in (terms.TYPE, RDFS + "label", terms.SUBCLASS))
_PREDICATES = {
    Kind.SUBCLASS: terms.SUBCLASS,
    Kind.EQUIVALENT: terms.EQUIVALENT,
    Kind.SUBCLASS_RESTRICTION: terms.SUBCLASS,
    Kind.EQUIVALENT_RESTRICTION: terms.EQUIVALENT,
    Kind.SUBPROPERTY: RDFS + "subPropertyOf",
    Kind.DISJOINT: terms.DISJOINT,
    Kind.RELATED: SKOS + "related",
    # The axiom behind it is not kept, and this claims as little as the link does.
    Kind.REFERS_TO: RDFS + "seeAlso",
} | {kind: predicate for predicate, kind in terms.DOMAINS_AND_RANGES.items()}
_RESTRICTIONS = {name: iri for iri, name in (terms.FILLERS | terms.CARDINALITIES).items()}
_SYNONYMS = {scope: iri for iri, scope in reversed(terms.SYNONYM_SCOPES.items())} | {
    "alternative": SKOS + "altLabel"
}


def triples_of_documents(
    documents: list[Triples | OboFile | None], ontology: Ontology
) -> list[Triple] | None:
    """Return the triples of some documents, or None unless each can be had as RDF."""
    if not all(documents):
        return None
    each = (
        _of_obo(document, ontology) if isinstance(document, OboFile) else document()
        for document in documents
        if document
    )
    return [triple for triples in each for triple in triples]


def _of_obo(file: OboFile, ontology: Ontology) -> list[Triple]:
    header, frames = frames_of(file.document.data.decode())
    identifiers = Identifiers(header, frames, class_iris(file.iris, ontology))
    return ontology_triples(Translation(header, identifiers).ontology(frames))


def declarations(iri: str, entity: Entity) -> Iterator[Triple]:
    """Yield the triples that say what kind of entity an IRI is."""
    for applies, kind in (
        (entity.is_concept, SKOS + "Concept"),
        (entity.is_class and not entity.is_concept, OWL + "Class"),
        (entity.is_object_property, OWL + "ObjectProperty"),
        (entity.is_data_property, OWL + "DatatypeProperty"),
    ):
        if applies:
            yield f"<{iri}>", TYPE, f"<{kind}>"


def triples_of_model(ontology: Ontology) -> list[Triple]:
    """Return triples that state what the model holds."""
    triples: list[Triple] = []
    for iri, entity in sorted(ontology.entities.items()):
        triples += declarations(iri, entity)
        triples += (
            (f"<{iri}>", f"<{predicate}>", value) for predicate, value in _annotations(entity)
        )
    blanks = (f"_:r{number}" for number in count())
    for link in sorted(ontology.link_rows(), key=repr):
        triples += _axiom(link, ontology.entities[link.source].is_concept, blanks)
    return triples


def _annotations(entity: Entity) -> Iterator[tuple[str, str]]:
    for predicate, texts in (
        (SKOS + "prefLabel" if entity.is_concept else RDFS + "label", entity.labels),
        (SKOS + "definition" if entity.is_concept else OBO + "IAO_0000115", entity.definitions),
        (RDFS + "comment", entity.comments),
        *((key, map(Text, getattr(entity, field))) for key, field in terms.IDS.items()),
    ):
        yield from ((predicate, literal(text)) for text in texts)
    for value, language, scope in entity.synonyms:
        yield _SYNONYMS.get(scope, OBO_IN_OWL + "hasSynonym"), literal(Text(value, language))
    if entity.obsolete:
        yield terms.DEPRECATED, f'"true"^^<{XSD}boolean>'


def _axiom(link: Link, is_concept: bool, blanks: Iterator[str]) -> Iterator[Triple]:
    source, target = f"<{link.source}>", f"<{link.target}>"
    predicate = _PREDICATES.get(link.kind, _PREDICATES[Kind.REFERS_TO])
    if link.kind == Kind.SUBCLASS and is_concept:
        predicate = SKOS + "broader"
    if link.kind not in (Kind.SUBCLASS_RESTRICTION, Kind.EQUIVALENT_RESTRICTION):
        yield source, f"<{predicate}>", target
        return
    form = _RESTRICTIONS.get(link.restriction or "", "")
    if not (link.property and form) or (form in terms.CARDINALITIES and link.cardinality is None):
        yield source, f"<{_PREDICATES[Kind.REFERS_TO]}>", target
        return
    node = next(blanks)
    yield source, f"<{predicate}>", node
    yield node, TYPE, f"<{OWL}Restriction>"
    yield node, f"<{terms.ON_PROPERTY}>", f"<{link.property}>"
    if form in terms.CARDINALITIES:
        yield node, f"<{form}>", f'"{link.cardinality}"^^<{XSD}nonNegativeInteger>'
    yield node, f"<{terms.ON_CLASS if form in terms.CARDINALITIES else form}>", target
