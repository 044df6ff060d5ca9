"""The plugin's bulk procedures must do what the queries do on a server without it."""

import pytest

from ontopart.database.layout import records
from ontopart.database.layout.names import N10sNames
from ontopart.database.read import export
from ontopart.model.tables import Flag
from support.database import bolt, cypher, dump, wipe
from support.ontologies import INSTRUMENTS, ORCHESTRA

EDITS = [
    "SET c.clusterId = 'seven'",
    "SET c.clusterId = 2.5",
    "REMOVE c.isAttractor",
    "REMOVE c.clusterId",
    "REMOVE c.label, c.labels",
    "SET c.labels = [1, 2]",
    "SET c.labels = ['one', 'two'], c.labelLanguages = ['de']",
    "SET c.obsolete = true",
    "SET c.obsolete = 'yes'",
    "CREATE (c)-[:MINE {ontologies: ['o'], weight: 'heavy'}]->(c)",
    "CREATE (c)-[:SCO {ontologies: ['o']}]->(:Mine)",
    "CREATE (c)-[:SCO]->(c)",
]


def outline(db, monkeypatch, *, through_plugin):
    database = bolt(db)
    assert database.has_plugin
    with monkeypatch.context() as patch:
        patch.setattr(type(database), "has_plugin", through_plugin)
        patch.setattr(export, "PAGE_ROWS", 25)
        names = N10sNames.from_store(records.read_store(database))
        ontology, nodes, *_ = export.export(
            database, records.record_of(database, "o"), names, "outline"
        )
    return {
        "ids": ontology.ids.to_pylist(),
        "labels": ontology.labels.to_pylist(),
        "flags": (ontology.flags & (Flag.CLASS | Flag.OBSOLETE | Flag.PROPERTY)).tolist(),
        "links": set(ontology.link_rows()),
        "nodes": (nodes.elements.to_pylist(), nodes.values.tolist(), nodes.irregular),
    }


@pytest.mark.parametrize("case", ["modules", "edited", "shared", "weighted"])
def test_both_ways_to_read_an_ontology_agree(db, write, monkeypatch, case):
    if case == "shared":
        db.run(INSTRUMENTS, "other")
    source = {"weighted": write("g.txt", "a b 2\nb c/d 0.5\nc/d a 2\n"), "modules": ORCHESTRA}
    db.run(source.get(case, INSTRUMENTS), "o", **({"max_size": 20} if case == "modules" else {}))
    for number, edit in enumerate(EDITS if case == "edited" else ()):
        cypher(db, f"MATCH (c:Class) WITH c ORDER BY c.uri SKIP {number * 5} LIMIT 1 {edit}")
    projected = outline(db, monkeypatch, through_plugin=True)
    assert projected["links"]
    assert projected == outline(db, monkeypatch, through_plugin=False)


def test_both_ways_to_write_a_partition_agree(db, monkeypatch):
    found = []
    for has_plugin in (True, False):
        monkeypatch.setattr("ontopart.database.client.bolt._Open.has_plugin", has_plugin)
        wipe(db)
        db.import_ontology(INSTRUMENTS, "o")
        for options in ({"style": True}, {"max_size": 30}, {"root": "drum"}, {"style": False}):
            db.partition("o", **options)
            found.append([row for row in dump(db) if "OntopartOntology" not in row])
    assert found[:4] == found[4:]
    assert len(set(map(tuple, found))) == 4
