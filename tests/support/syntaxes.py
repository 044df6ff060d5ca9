"""One ontology in every syntax. rdflib writes the RDF ones, and the rest are spelt out here."""

import json
from typing import NamedTuple
from xml.sax.saxutils import escape

import rdflib
from rdflib import OWL, RDF, RDFS, BNode, Literal, URIRef

OBO = "http://purl.obolibrary.org/obo/"
RELATION = 99


class Model(NamedTuple):
    """Classes are numbers, and become X:1, X:2 and so on."""

    labels: dict
    parents: set
    parts: set
    definitions: dict
    """Class: (genus, filler), for `class = genus and relation some filler`."""
    equivalents: set


def iri(number):
    return f"{OBO}X_{number}"


def rdf_graph(model):
    graph, relation = rdflib.Graph(), URIRef(iri(RELATION))

    def node(number):
        return URIRef(iri(number))

    def blank(*pairs):
        subject = BNode()
        for pair in pairs:
            graph.add((subject, *pair))
        return subject

    def some(filler):
        kind = (RDF.type, OWL.Restriction)
        return blank(kind, (OWL.onProperty, relation), (OWL.someValuesFrom, node(filler)))

    graph.add((relation, RDF.type, OWL.ObjectProperty))
    for number, label in model.labels.items():
        graph.add((node(number), RDF.type, OWL.Class))
        graph.add((node(number), RDFS.label, Literal(label)))
    for child, parent in model.parents:
        graph.add((node(child), RDFS.subClassOf, node(parent)))
    for part, whole in model.parts:
        graph.add((node(part), RDFS.subClassOf, some(whole)))
    for number, (genus, filler) in model.definitions.items():
        tail = blank((RDF.first, some(filler)), (RDF.rest, RDF.nil))
        members = blank((RDF.first, node(genus)), (RDF.rest, tail))
        graph.add((node(number), OWL.equivalentClass, blank((OWL.intersectionOf, members))))
    for one, other in model.equivalents:
        graph.add((node(one), OWL.equivalentClass, node(other)))
    return graph


def rdf(syntax):
    def write(model):
        graph = rdf_graph(model)
        if syntax in ("nquads", "trig"):
            dataset = rdflib.Dataset()
            dataset.addN((*triple, dataset.graph(URIRef(OBO))) for triple in graph)
            graph = dataset
        return graph.serialize(format=syntax)

    return write


def quoted(text):
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def functional(model):
    some = f"ObjectSomeValuesFrom(x:{RELATION} x:{{}})".format
    axioms = [f"Declaration(ObjectProperty(x:{RELATION}))"]
    for n, label in model.labels.items():
        axioms += [
            f"Declaration(Class(x:{n}))",
            f"AnnotationAssertion(rdfs:label x:{n} {quoted(label)})",
        ]
    axioms += [f"SubClassOf(x:{a} x:{b})" for a, b in model.parents]
    axioms += [f"SubClassOf(x:{a} {some(b)})" for a, b in model.parts]
    axioms += [f"EquivalentClasses(x:{a} x:{b})" for a, b in model.equivalents]
    for n, (genus, filler) in model.definitions.items():
        axioms.append(f"EquivalentClasses(x:{n} ObjectIntersectionOf(x:{genus} {some(filler)}))")
    return f"Prefix(x:=<{OBO}X_>)\nOntology(<{OBO}x.owl>\n" + "\n".join(axioms) + "\n)\n"


def manchester(model):
    lines = [f"Prefix: x: <{OBO}X_>", f"Ontology: <{OBO}x.owl>", f"ObjectProperty: x:{RELATION}"]
    for n, label in model.labels.items():
        lines += [f"Class: x:{n}", f"  Annotations: rdfs:label {quoted(label)}"]
        lines += [f"  SubClassOf: x:{b}" for a, b in model.parents if a == n]
        lines += [f"  SubClassOf: x:{RELATION} some x:{b}" for a, b in model.parts if a == n]
        lines += [f"  EquivalentTo: x:{b}" for a, b in model.equivalents if a == n]
        if n in model.definitions:
            genus, filler = model.definitions[n]
            lines.append(f"  EquivalentTo: x:{genus} and (x:{RELATION} some x:{filler})")
    return "\n".join(lines) + "\n"


def owl_xml(model):
    def tag(name, *inside):
        return f"<{name}>{''.join(inside)}</{name}>"

    named, relation = '<Class IRI="X_{}"/>'.format, f'<ObjectProperty IRI="X_{RELATION}"/>'
    label_property = f'<AnnotationProperty IRI="{RDFS.label}"/>'

    def some(filler):
        return tag("ObjectSomeValuesFrom", relation, named(filler))

    axioms = [tag("Declaration", relation)]
    for n, label in model.labels.items():
        said = (label_property, tag("IRI", f"X_{n}"), tag("Literal", escape(label)))
        axioms += [tag("Declaration", named(n)), tag("AnnotationAssertion", *said)]
    axioms += [tag("SubClassOf", named(a), named(b)) for a, b in model.parents]
    axioms += [tag("SubClassOf", named(a), some(b)) for a, b in model.parts]
    axioms += [tag("EquivalentClasses", named(a), named(b)) for a, b in model.equivalents]
    for n, (genus, filler) in model.definitions.items():
        both = tag("ObjectIntersectionOf", named(genus), some(filler))
        axioms.append(tag("EquivalentClasses", named(n), both))
    return f'<Ontology xmlns="{OWL}" xml:base="{OBO}">\n' + "\n".join(axioms) + "\n</Ontology>\n"


def obo(model):
    lines = ["format-version: 1.4", "ontology: x"]
    for n, label in model.labels.items():
        name = "".join("\\" + char if char in "\\!{" else char for char in label)
        lines += ["", "[Term]", f"id: X:{n}", f"name: {name}"]
        lines += [f"is_a: X:{b} ! a comment" for a, b in model.parents if a == n]
        lines += [f"relationship: X:{RELATION} X:{b}" for a, b in model.parts if a == n]
        lines += [f"equivalent_to: X:{b}" for a, b in model.equivalents if a == n]
        if n in model.definitions:
            genus, filler = model.definitions[n]
            lines += [f"intersection_of: X:{genus}", f"intersection_of: X:{RELATION} X:{filler}"]
    return "\n".join([*lines, "", "[Typedef]", f"id: X:{RELATION}", ""])


def obo_graphs(model):
    relation = iri(RELATION)
    nodes = [{"id": iri(n), "lbl": label, "type": "CLASS"} for n, label in model.labels.items()]
    graph = {
        "nodes": [*nodes, {"id": relation, "type": "PROPERTY"}],
        "edges": [
            {"sub": iri(a), "pred": predicate, "obj": iri(b)}
            for predicate, pairs in (("is_a", model.parents), (relation, model.parts))
            for a, b in pairs
        ],
        "equivalentNodesSets": [{"nodeIds": [iri(a), iri(b)]} for a, b in model.equivalents],
        "logicalDefinitionAxioms": [
            {
                "definedClassId": iri(n),
                "genusIds": [iri(genus)],
                "restrictions": [{"propertyId": relation, "fillerId": iri(filler)}],
            }
            for n, (genus, filler) in model.definitions.items()
        ],
    }
    return json.dumps({"graphs": [graph]}, indent=1)


WRITERS = {
    **{name: rdf(name) for name in ("xml", "turtle", "nt", "nquads", "trig", "json-ld")},
    **{writer.__name__: writer for writer in (functional, manchester, owl_xml, obo, obo_graphs)},
}
SAMPLE = Model(
    labels={1: "organ", 2: "Herz, größer", 3: "心臓", 4: "valve"},
    parents={(2, 1), (3, 1)},
    parts={(4, 2)},
    definitions={4: (1, 3)},
    equivalents={(2, 3)},
)
