"""A command for each kind of write, with a query that it runs when half done."""

from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, ORCHESTRA, tree


def half_done(kind, write):
    other = write("instruments.nt", tree(50))
    return {
        "import": ("staging/publish", "import", other),
        "write-back": ("nodes/assign_in_bulk", "partition", "db:instruments", "--inflation", 4),
        "match": ("mappings/create", "match", "db:instruments", "db:orchestra"),
        "run": ("overview/create_clusters", "run", other),
        "drop": ("staging/hide", "drop", "orchestra"),
    }[kind]


def fill(db):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.partition(db.import_ontology(path).name)
    db.match("instruments", "orchestra", min_confidence=0.99)


def visible(db):
    """All but the hidden nodes of an unfinished import or drop, and the list of those."""
    query = """
        MATCH (s:OntopartStaging) UNWIND s.uris AS uri MATCH (n:Resource {uri: uri})
        WHERE labels(n) = ['Resource'] AND NOT EXISTS { (o:OntopartOntology) WHERE o.name IN n.ontologies }
        RETURN uri
    """
    hidden = {*(uri for (uri,) in cypher(db, query)), "OntopartStaging"}
    return [row for row in dump(db) if not any(f'"{text}"' in row for text in hidden)]
