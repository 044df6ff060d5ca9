"""A command for each kind of write, with a query that it runs when half done."""

from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, ORCHESTRA, tree


def half_done(kind, write):
    other = write("instruments.nt", tree(50))
    return {
        "import": ("staging/publish", "import", other),
        "write-back": ("nodes/update", "partition", "db:instruments", "--inflation", 4),
        "match": ("mappings/create", "match", "db:instruments", "db:orchestra"),
        "run": ("overview/create_clusters", "run", other),
        "drop": ("nodes/delete", "drop", "orchestra"),
    }[kind]


def fill(db):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.partition(db.import_ontology(path).name)
    db.match("instruments", "orchestra", min_confidence=0.99)


def visible(db):
    """All but what an unfinished import has staged, which is in no ontology."""
    staged = {uri for (uri,) in cypher(db, "MATCH (s:OntopartStaging) UNWIND s.uris AS u RETURN u")}
    return [row for row in dump(db) if not any(f'"{uri}"' in row for uri in staged)]
