"""OBO Graphs JSON."""

from collections.abc import Iterator
from typing import Any

from ontopart._util.columns import strings
from ontopart.formats.owl import terms
from ontopart.formats.owl.rdf import escape_iri
from ontopart.formats.owl.triples import TripleTable
from ontopart.formats.source.documents import Document
from ontopart.formats.statements import Statements
from ontopart.model.fragments import Fragment
from ontopart.model.rows import Entity, Kind, Link, Synonym, Text
from ontopart.model.tables import Flag
from ontopart.model.vocabulary import OBO, OBO_IN_OWL, expand_obo_id, local_name

_KIND_OF_PREDICATE = {"is_a": Kind.SUBCLASS, "subPropertyOf": Kind.SUBPROPERTY}
_ANNOTATIONS = {*terms.TEXTS, *terms.SYNONYM_SCOPES, *terms.IDS, terms.DEPRECATED}


def read_obo_graphs(document: Document, content: dict[str, Any]) -> Statements:
    """Read every graph of a parsed OBO Graphs document."""
    statements = Statements()
    try:
        for graph in content.get("graphs", [content]):
            _read_graph(graph, statements)
    except KeyError as error:
        raise document.error(None, f"an OBO Graphs node or axiom lacks its {error}") from None
    except (TypeError, AttributeError) as error:
        raise document.error(None, f"the JSON is not in OBO Graphs form ({error})") from None
    return statements


def _read_graph(graph: dict[str, Any], statements: Statements) -> None:
    if "id" in graph:
        statements.ontology_iris.add(_iri(graph["id"]))
    individuals, annotation_properties, triples, entities = set(), [], [], []
    for node in _items_of(graph, "nodes"):
        iri = _iri(node["id"])
        statements.contents[f"nodes of type {node.get('type')}"] += 1
        entities.append((iri, _entity(node)))
        if node.get("type") == "INDIVIDUAL":
            individuals.add(iri)
        elif node.get("propertyType") == "ANNOTATION":
            annotation_properties.append(iri)
        for entry in _items_with_value(node.get("meta") or {}, "basicPropertyValues"):
            if entry.get("pred") in _ANNOTATIONS:
                value = entry["val"]
                triples.append(
                    (iri, entry["pred"], Text(_text(str(value) if value is True else value)))
                )
    links = (link for link in _links(graph) if individuals.isdisjoint((link.source, link.target)))
    statements.triples += TripleTable.of_rows(triples)
    statements.fragments += (
        Fragment.of_entity_rows(entities),
        Fragment.of_entities(strings(annotation_properties), Flag.ANNOTATION_PROPERTY),
        Fragment.of_link_rows(links),
    )


def _entity(node: dict[str, Any]) -> Entity:
    meta = node.get("meta") or {}
    property_type = node.get("propertyType", "OBJECT") if node.get("type") == "PROPERTY" else None
    synonyms = [
        Synonym(
            _text(synonym["val"]),
            "",
            terms.SYNONYM_SCOPES.get(OBO_IN_OWL + synonym.get("pred", ""), "related"),
        )
        for synonym in _items_with_value(meta, "synonyms")
    ]
    definition = (meta.get("definition") or {}).get("val")
    return Entity(
        is_class=node.get("type") == "CLASS",
        is_object_property=property_type == "OBJECT",
        is_data_property=property_type == "DATA",
        declared="type" in node,
        obsolete=str(meta.get("deprecated")).lower() in ("true", "1"),
        labels=(Text(_text(node["lbl"])),) if node.get("lbl") else (),
        synonyms=tuple(synonyms),
        definitions=(Text(_text(definition)),) if definition else (),
        comments=tuple(Text(_text(comment)) for comment in _items_of(meta, "comments")),
        xrefs=tuple(_text(xref["val"]) for xref in _items_with_value(meta, "xrefs")),
        subsets=tuple(local_name(_text(subset)) for subset in _items_of(meta, "subsets")),
    )


def _links(graph: dict[str, Any]) -> Iterator[Link]:
    for edge in _items_of(graph, "edges"):
        source, predicate, target = edge.get("subj") or edge["sub"], edge["pred"], edge["obj"]
        if kind := _KIND_OF_PREDICATE.get(predicate):
            yield Link(_iri(source), kind, _iri(target))
        elif predicate not in ("type", "inverseOf"):
            yield _restriction(source, predicate, target, "SOME")
    for axiom in _items_of(graph, "logicalDefinitionAxioms"):
        defined = axiom["definedClassId"]
        for genus in _items_of(axiom, "genusIds"):
            yield Link(_iri(defined), Kind.SUBCLASS, _iri(genus))
        for part in _items_of(axiom, "restrictions"):
            yield _restriction(defined, part["propertyId"], part["fillerId"], "SOME")
    for group in _items_of(graph, "equivalentNodesSets"):
        first, *others = map(_iri, group["nodeIds"])
        yield from (Link(first, Kind.EQUIVALENT, other) for other in others)
    yield from _domains_and_ranges(graph)


def _domains_and_ranges(graph: dict[str, Any]) -> Iterator[Link]:
    for axiom in _items_of(graph, "domainRangeAxioms"):
        for key, link_kind in (("domainClassIds", Kind.DOMAIN), ("rangeClassIds", Kind.RANGE)):
            for target in _items_of(axiom, key):
                yield Link(_iri(axiom["predicateId"]), link_kind, _iri(target))
        for edge in _items_of(axiom, "allValuesFromEdges"):
            yield _restriction(edge["sub"], edge["pred"], edge["obj"], "ALL")


def _restriction(source: str, on_property: str, filler: str, form: str) -> Link:
    return Link(_iri(source), Kind.SUBCLASS_RESTRICTION, _iri(filler), _iri(on_property), form)


def _items_of(parent: dict[str, Any], key: str) -> list[Any]:
    # Writers leave nulls where OWL had something that the format cannot hold.
    return [item for item in parent.get(key) or () if item is not None]


def _items_with_value(meta: dict[str, Any], key: str) -> list[Any]:
    return [item for item in _items_of(meta, key) if item.get("val")]


def _iri(identifier: str) -> str:
    identifier = _text(identifier)
    return escape_iri(expand_obo_id(identifier) if ":" in identifier else OBO + identifier)


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise TypeError(f"{value!r} is not text")
    # JSON can spell half a surrogate pair, which no file or database can then take.
    return value if value.isascii() else value.encode(errors="replace").decode()
