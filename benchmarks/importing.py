"""A full import, reading included, beside bare n10s.onto.import, in seconds."""

from collections.abc import Callable
from functools import partial

from pyoxigraph import RdfFormat, parse, serialize

import ontopart
from benchmarks.common import ONTOLOGIES, cypher, empty, header, medians, row
from ontopart.formats import read
from ontopart.model.ontology import Ontology
from ontopart.modules import rdf_source


def as_rdf_xml(ontology: Ontology) -> bytes:
    """Write an ontology as RDF/XML, since n10s reads only RDF."""
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in rdf_source.triples_of_model(ontology))
    return serialize(parse(text, RdfFormat.N_TRIPLES), format=RdfFormat.RDF_XML) or b""


def bare_n10s(db: ontopart.Database, text: str) -> None:
    """Import RDF/XML with n10s alone."""
    query = "CALL n10s.onto.import.inline($text, 'RDF/XML') YIELD terminationStatus RETURN *"
    if cypher(db, query, text=text)[0][0] != "OK":
        raise RuntimeError("n10s failed")


def without_indexes(db: ontopart.Database) -> None:
    """Empty the database and drop our indexes, which n10s alone should not pay for."""
    empty(db)
    indexes = "SHOW INDEXES YIELD name, type, owningConstraint WHERE owningConstraint IS NULL"
    for name, kind, _ in cypher(db, indexes):
        if kind != "LOOKUP":
            cypher(db, "DROP INDEX $name", name=name)


def main(repeats: int) -> None:
    """Print the times for each ontology."""
    header("Ontology", "ontopart", "n10s alone", "Ratio", "Then its index", "`drop`")
    with ontopart.connect() as db:
        db.import_ontology(ONTOLOGIES["hp"], "o")  # Warms the server, and configures n10s.
        db.drop("o")
        for name, path in ONTOLOGIES.items():
            rdf = path.read_bytes()
            if path.suffix != ".owl":
                rdf = as_rdf_xml(read(path))
            jobs: dict[str, Callable[[], object]] = {
                "clear": partial(without_indexes, db),
                "bare": partial(bare_n10s, db, rdf.decode()),
                "empty": partial(empty, db),
                "ours": partial(db.import_ontology, path, "o"),
                "index": partial(cypher, db, "CALL db.awaitIndexes()"),
                "drop": partial(db.drop, "o"),
            }
            seconds = medians(jobs, repeats)
            ours, bare = seconds["ours"], seconds["bare"]
            row(name, ours, bare, ours / bare, seconds["index"], seconds["drop"])
