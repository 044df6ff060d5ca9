"""Looking at the database with plain Cypher, as a user would."""

import json

from ontopart.database.layout import records
from ontopart.database.layout.names import N10sNames
from ontopart.database.read.export import export
from support.data import ROOT


def cypher(db, query, **parameters):
    with db.driver.session(notifications_min_severity="OFF") as session:
        return session.run(query, parameters).values()


def wipe(db):
    cypher(db, "MATCH (n) CALL (n) { DETACH DELETE n } IN TRANSACTIONS OF 20000 ROWS")


def dump(db):
    """Every node and relationship but the bookkeeping of ontopart and n10s."""
    nodes = cypher(
        db,
        "MATCH (n) WHERE NOT n:OntopartStore AND NOT n:_GraphConfig AND NOT n:_NsPrefDef "
        "RETURN labels(n), properties(n)",
    )
    links = cypher(
        db,
        "MATCH (a)-[r]->(b) RETURN coalesce(a.uri, a.id), type(r), coalesce(b.uri, b.id), "
        "properties(r)",
    )
    rows = [[sorted(labels), properties] for labels, properties in nodes] + links
    return sorted(json.dumps(row, sort_keys=True) for row in rows)


def stored_partition(db, name):
    """For each class of an ontology, its cluster id and attractor flag, by the documented rule."""
    rows = cypher(
        db,
        """
        MATCH (c:Class) WHERE $name IN c.ontologies
        WITH c, CASE WHEN coalesce(c.clusterOntology, $name) = $name THEN '' ELSE '_' + $name END AS s
        WHERE c['clusterId' + s] IS NOT NULL
        RETURN c.uri, c['clusterId' + s], c['isAttractor' + s]
        """,
        name=name,
    )
    return {uri: (cluster, is_attractor) for uri, cluster, is_attractor in rows}


def bolt(db):
    return db._connection.bolt


def read_back(db, name):
    names = N10sNames.from_store(records.read_store(bolt(db)))
    return export(bolt(db), records.record_of(bolt(db), name), names, "whole").ontology


def load_sample(db, sample):
    """Fill the database from one of the stored samples in tests/promises."""
    lines = (ROOT / "tests" / "promises" / sample).read_text("utf-8").splitlines()
    ids = []
    cypher(db, "CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'})")
    for row in map(json.loads, lines):
        if "labels" in row:
            ids += cypher(
                db, "CREATE (n) SET n = $properties, n:$($labels) RETURN elementId(n)", **row
            )[0]
        else:
            query = "MATCH (a) WHERE elementId(a) = $a MATCH (b) WHERE elementId(b) = $b CREATE (a)-[r:$($type)]->(b) SET r = $properties"
            cypher(db, query, a=ids[row["from"]], b=ids[row["to"]], **row)
    return db
