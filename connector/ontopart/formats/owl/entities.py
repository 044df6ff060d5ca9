"""Reading declarations and annotations out of triples."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from ontopart.formats.owl import terms
from ontopart.formats.owl.terms import is_named
from ontopart.formats.statements import Statements
from ontopart.model.ontology import Synonym, Text
from ontopart.model.vocabulary import OWL, RDF, RDFS, SKOS, local_name


def read_declarations(statements: Statements) -> None:
    entities, plain_properties = statements.entities, []
    other_types: Counter[str] = Counter()
    for iri, kind in statements.triples[terms.TYPE]:
        if not (is_named(iri) and kind in terms.DECLARING_TYPES):
            other_types[str(kind)] += is_named(kind)
            continue
        entity = entities[iri]
        entity.declared = True
        entity.is_class |= kind in terms.CLASS_TYPES
        entity.is_concept |= kind == SKOS + "Concept"
        entity.is_object_property |= kind in terms.OBJECT_PROPERTY_TYPES
        entity.is_data_property |= kind == OWL + "DatatypeProperty"
        entity.obsolete |= kind == OWL + "DeprecatedClass"
        if kind == RDF + "Property":
            plain_properties.append(iri)
        elif kind == OWL + "AnnotationProperty":
            statements.annotation_properties.add(iri)
        elif kind == RDFS + "Datatype":
            statements.datatypes.add(iri)
    for iri in plain_properties:
        if not (entities[iri].is_data_property or iri in statements.annotation_properties):
            entities[iri].is_object_property = True
    for kind, count in other_types.items():
        statements.contents[f"things of type {local_name(kind)}"] += count


def read_annotations(statements: Statements) -> None:
    entities, triples = statements.entities, statements.triples
    node_texts = defaultdict(list)
    for predicate in terms.NODE_TEXTS:
        for node, value in triples[predicate]:
            if isinstance(value, Text):
                node_texts[node].append(value)

    def texts(predicate: str) -> Iterator[tuple[str, list[Text]]]:
        found = defaultdict(list)
        for iri, value in triples[predicate]:
            if isinstance(value, Text):
                found[iri].append(value)
            elif value in node_texts:
                found[iri] += node_texts[value]
            elif predicate == terms.XREF and is_named(value):
                found[iri].append(Text(value))
        for iri, values in found.items():
            if is_named(iri):
                yield iri, [text for text in values if text.value.strip()]

    for predicate, field in terms.TEXTS.items():
        for iri, values in texts(predicate):
            setattr(entities[iri], field, (*getattr(entities[iri], field), *values))
    for predicate, scope in terms.SYNONYM_SCOPES.items():
        for iri, values in texts(predicate):
            entities[iri].synonyms = (
                *entities[iri].synonyms,
                *(Synonym(*t, scope) for t in values),
            )
    for iri, values in texts(terms.XREF):
        entities[iri].xrefs = (*entities[iri].xrefs, *(text.value for text in values))
    for iri, values in texts(terms.DEPRECATED):
        entities[iri].obsolete |= any(t.value.strip().lower() in ("true", "1") for t in values)
