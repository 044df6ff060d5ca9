"""a full import, reading included, beside bare n10s.onto.import, in seconds"""

from collections.abc import Callable, Iterator
from functools import partial

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

import ontopart
from benchmarks.common import ONTOLOGIES, cypher, empty, header, medians, row
from ontopart.database.n10s import PREDICATES
from ontopart.formats import read
from ontopart.ontology import Kind, Ontology
from ontopart.vocabulary import OBO, OBO_IN_OWL, OWL, RDF, RDFS


def triples(ontology: Ontology) -> Iterator[Triple]:
    """An OBO ontology as its OWL release has it, since n10s reads only RDF."""
    is_a = NamedNode(RDF + "type")
    for iri, entity in ontology.entities.items():
        node = NamedNode(iri)
        yield Triple(
            node, is_a, NamedNode(OWL + ("Class" if entity.is_class else "ObjectProperty"))
        )
        for predicate, texts in (
            (RDFS + "label", [text.value for text in entity.labels]),
            (RDFS + "comment", [text.value for text in entity.comments]),
            (OBO + "IAO_0000115", [text.value for text in entity.definitions]),
            (OBO_IN_OWL + "hasRelatedSynonym", [text.value for text in entity.synonyms]),
            (OBO_IN_OWL + "hasDbXref", entity.xrefs),
        ):
            yield from (Triple(node, NamedNode(predicate), Literal(text)) for text in texts)
    for link in sorted(ontology.links, key=lambda link: link.source):
        source, target = NamedNode(link.source), NamedNode(link.target)
        if link.kind in PREDICATES:
            yield Triple(source, NamedNode(PREDICATES[link.kind]), target)
        elif link.kind == Kind.SUBCLASS_RESTRICTION and link.property:
            yield Triple(source, NamedNode(RDFS + "subClassOf"), restriction := BlankNode())
            yield Triple(restriction, is_a, NamedNode(OWL + "Restriction"))
            yield Triple(restriction, NamedNode(OWL + "onProperty"), NamedNode(link.property))
            yield Triple(restriction, NamedNode(OWL + "someValuesFrom"), target)


def bare_n10s(db: ontopart.Database, text: str) -> None:
    query = "CALL n10s.onto.import.inline($text, 'RDF/XML') YIELD terminationStatus RETURN *"
    if cypher(db, query, text=text)[0][0] != "OK":
        raise RuntimeError("n10s failed")


def main(repeats: int) -> None:
    header("Ontology", "ontopart", "n10s alone", "Ratio")
    with ontopart.connect() as db:
        db.import_ontology(ONTOLOGIES["hp"])  # Warms the server, and configures n10s.
        for name, path in ONTOLOGIES.items():
            rdf = path.read_bytes()
            if path.suffix != ".owl":
                rdf = serialize(triples(read(path)), format=RdfFormat.RDF_XML) or b""
            jobs: dict[str, Callable[[], object]] = {
                "ours": partial(db.import_ontology, path),
                "bare": partial(bare_n10s, db, rdf.decode()),
            }
            seconds = medians(jobs, repeats, before=lambda: empty(db))
            row(name, seconds["ours"], seconds["bare"], seconds["ours"] / seconds["bare"])
