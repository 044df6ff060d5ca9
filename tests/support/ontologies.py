"""Small ontologies, written in a line or two."""

from ontopart.formats import read
from ontopart.model.class_graph import build_class_graph
from ontopart.options import IMPORT_OPTIONS, GraphOptions, Settings
from support.data import EXAMPLES

INSTRUMENTS = EXAMPLES / "instruments.ttl"
ORCHESTRA = EXAMPLES / "orchestra.owl"
EX = "http://example.org/"
PREFIXES = (
    f"@prefix : <{EX}> . @prefix owl: <http://www.w3.org/2002/07/owl#> . "
    "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . "
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "
    "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . "
    "@prefix skos: <http://www.w3.org/2004/02/skos/core#> . "
    "@prefix schema: <https://schema.org/> . "
    "@prefix oio: <http://www.geneontology.org/formats/oboInOwl#> . "
)
XML_NAMESPACES = (
    'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
    'xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:owl="http://www.w3.org/2002/07/owl#"'
)


def read_with(source, **options):
    return read(source, Settings.parse(options, *IMPORT_OPTIONS))


def turtle(body):
    return PREFIXES + body


def rdf_xml(body, prolog=""):
    return f"{prolog}<rdf:RDF {XML_NAMESPACES}>\n{body}\n</rdf:RDF>\n"


def family(parent, children):
    """Turtle for a parent and its children, each one letter or word."""
    return "".join(f":{child} rdfs:subClassOf :{parent} . " for child in children)


def tree(size, prefix="c"):
    """N-Triples for a hierarchy in which each class has four children."""
    below = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"
    return "".join(
        f"<{EX}{prefix}{n}> {below} <{EX}{prefix}{(n - 1) // 4}> .\n" for n in range(1, size)
    )


def some(on_property, filler):
    return f"[ owl:onProperty :{on_property} ; owl:someValuesFrom {filler} ]"


def nodes(ontology, **options):
    return [
        iri.removeprefix(EX)
        for iri in build_class_graph(ontology, GraphOptions(**options)).ids.tolist()
    ]


def weights(ontology, **options):
    """The class graph's edges, as {"child parent": weight}."""
    names = nodes(ontology, **options)
    matrix = build_class_graph(ontology, GraphOptions(**options)).adjacency.todok()
    return {f"{names[row]} {names[column]}": weight for (row, column), weight in matrix.items()}


def edges(ontology, **options):
    return set(weights(ontology, **options))


def links(ontology):
    return set(ontology.link_rows())


def content(ontology):
    """What must be the same wherever an ontology was read from."""
    return ontology.entities, links(ontology)


def clusters(partition):
    return {(cluster.attractor, cluster.members) for cluster in partition.clusters}


def labelled_edges(ontology):
    """As {"child>parent"}, by labels with _ for a space."""
    graph = build_class_graph(ontology, GraphOptions())
    names = [label.replace(" ", "_") for label in graph.labels.tolist()]
    return {f"{names[row]}>{names[column]}" for row, column in graph.adjacency.todok().keys()}  # noqa: SIM118


ENSEMBLES = INSTRUMENTS.with_name("ensembles.tsv")
