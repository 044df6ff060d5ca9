"""What lets millions of classes through: pages, hidden nodes, and one small transaction."""

import re

import pytest

import ontopart
from ontopart.database.client import bolt as client
from ontopart.database.ingest import importing, staging
from ontopart.database.read import export
from ontopart.formats import read
from support.database import bolt, cypher, dump, read_back, stored_partition, wipe
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, content, family, tree, turtle


def without_times(rows):
    return sorted(re.sub(r'"(\w+At|\w*[rR]evision)": "[^"]*"', "", row) for row in rows)


@pytest.mark.parametrize(
    "options",
    [{}, {"style": True}, {"max_size": 9, "root": "aerophone"}, {"write_property": "part"}],
    ids=str,
)
@pytest.mark.parametrize("before", ["nothing", "another that shares classes", "an older release"])
def test_run_stores_what_an_import_and_a_partition_would(db, write, options, before):
    text = INSTRUMENTS.read_text("utf-8")
    older = write("older.ttl", text.replace("Oboe", "Shawm").replace("Bugle", "Clarion"))
    states = []
    for in_one_step in (True, False):
        wipe(db)
        if before != "nothing":
            db.run(older, "o" if before == "an older release" else "other", style=True)
        if in_one_step:
            found = db.run(INSTRUMENTS, "o", **options)
        else:
            found = db.partition(db.import_ontology(INSTRUMENTS, "o").name, **options)
        states.append((list(found), without_times(dump(db))))
    assert states[0] == states[1]


@pytest.mark.parametrize("rows", [1, 10, 71])
def test_an_ontology_comes_back_whole_in_pages_of_any_size(db, monkeypatch, rows):
    monkeypatch.setattr(export, "PAGE_ROWS", rows)
    for path in (ORCHESTRA, INSTRUMENTS):
        db.import_ontology(path, "o")
    assert content(read_back(db, "o")) == content(read(INSTRUMENTS))
    assert list(db.partition("o")) == list(ontopart.partition(INSTRUMENTS))
    db.drop("o")
    assert dump(db) == []


def test_a_new_class_is_hidden_until_the_commit_and_then_only_needs_its_labels(db, monkeypatch):
    run, seen = client._Open.run, []

    def run_and_look(tx, query, **parameters):
        rows = run(tx, query, **parameters)
        if query == "staging/close":
            look = "MATCH (n:Resource) RETURN count(n.clusterId), collect(DISTINCT labels(n))"
            seen.extend(cypher(db, look))
        return rows

    monkeypatch.setattr(client._Open, "run", run_and_look)
    found = db.run(INSTRUMENTS, style=True)
    assert seen == [[71, [["Resource"]]]]
    assert stored_partition(db, "instruments") == {m.id: (m.cluster, m.attractor) for m in found}


def test_a_drop_that_is_cut_short_after_its_commit_is_finished_by_the_next_writer(db, monkeypatch):
    db.run(ORCHESTRA)
    before = dump(db)
    db.run(INSTRUMENTS)
    with monkeypatch.context() as patch:
        patch.setattr(importing, "sweep", lambda _: None)
        db.drop("instruments")
    assert [ontology.name for ontology in db.ontologies()] == ["orchestra"]
    assert cypher(db, "MATCH (n {name: 'BrassInstrument'}) RETURN labels(n)") == [[["Resource"]]]
    importing.sweep(bolt(db))
    assert dump(db) == before


def test_a_hidden_node_that_the_user_has_linked_to_keeps_that_link(db, write, monkeypatch):
    db.run(write("o.ttl", turtle(family("Hub", "AB"))))
    with monkeypatch.context() as patch:
        patch.setattr(importing, "sweep", lambda _: None)
        db.drop("o")
    cypher(db, "MATCH (a:Resource {name: 'A'}) CREATE (:Note)-[:ABOUT]->(a)")
    importing.sweep(bolt(db))
    assert cypher(db, "MATCH (:Note)-->(n) RETURN properties(n)") == [[{"uri": EX + "A"}]]
    assert cypher(db, "MATCH (n:Resource) RETURN count(n)") == [[1]]


def test_what_an_import_of_release_0_1_left_unfinished_is_swept(db):
    db.import_ontology(ORCHESTRA)
    before = dump(db)
    cypher(db, "CREATE (:Resource {uri: 'urn:a'})-[:SCO]->(:Resource {uri: 'urn:b', name: 'b'})")
    staging.announce(bolt(db), ["urn:b", "urn:a", "urn:never-made"])
    importing.sweep(bolt(db))
    assert dump(db) == before


def test_a_file_of_many_batches_gets_every_link_once(db, write):
    path = write("o.nt", tree(12_000))
    found = db.run(path)
    query = (
        "MATCH (c:Class)-[r:SCO {ontologies: ['o']}]->(:Class) RETURN count(r), count(DISTINCT c)"
    )
    assert cypher(db, query) == [[11_999, 11_999]]
    assert list(db.stored_partition("o")) == list(found)
