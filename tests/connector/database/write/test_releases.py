"""A new release of an ontology that is in the database."""

import pytest
from benchmarks.history import History
from benchmarks.releases import clusters_of
from neo4j.exceptions import ClientError

import ontopart
from support import shell
from support.data import public
from support.database import cypher, dump
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, family, tree, turtle

THREE = family("A", "abcde") + family("B", "fghi") + family("C", "jkl")
MOVE = "MATCH (c:Class {name: $name}) SET c.clusterId = $to"


@pytest.fixture
def run(db, write):
    def run(body, **options):
        db.run(write("o.ttl", turtle(body)), "o", **options)
        return dict(cypher(db, "MATCH (c:Class) RETURN c.name, c.clusterId"))

    return run


def test_ids_carry_on_and_a_retired_one_is_never_used_again(run):
    first = run(THREE)
    second = run(family("A", "abcdex") + family("B", "fgh"), previous="db:o")
    assert second == {name: first[name] for name in "AabcdeBfgh"} | {"x": first["A"]}
    third = run(THREE, previous="db:o")
    assert third["A"] == first["A"]
    assert third["C"] not in first.values()


def test_an_old_file_cannot_bring_a_retired_id_back(db, run, tmp_path):
    first = run(THREE)
    db.stored_partition("o").save(tmp_path / "old.tsv")
    run(family("A", "abcde") + family("B", "fghi"), previous="db:o")
    with pytest.warns(ontopart.OntopartWarning, match="get new ids"):
        third = run(THREE, previous=tmp_path / "old.tsv")
    assert [third[name] == first[name] for name in "ABC"] == [True, True, False]


def test_a_first_run_takes_the_ids_of_a_file(run, write):
    rows = "".join(
        f"{EX}{c},{id_}\n" for id_, own in {7: "Aabcde", 3: "Bfghi"}.items() for c in own
    )
    ids = run(THREE, previous=write("old.csv", "id,cluster\n" + rows))
    assert [ids[name] for name in "ABC"] == [7, 3, 8]


@pytest.mark.parametrize("options", [{}, {"max_size": 7}])
@pytest.mark.filterwarnings("ignore:a fresh run would be better")
def test_a_class_that_the_user_moved_stays_until_a_fresh_run(db, run, options):
    first = run(THREE, style=True, **options)
    for name, to in (("a", first["C"]), ("B", first["C"]), ("b", 500)):
        cypher(db, MOVE, name=name, to=to)
    for more in ("", family("A", "x"), family("D", "mnop")):
        now = run(THREE + more, previous="db:o")
        assert [now[name] for name in "aBbf"] == [first["C"], first["C"], 500, first["B"]]
        query = "MATCH (c:Class), (k:Cluster {id: c.clusterId}) WHERE NOT 'Colour' + k.colour IN labels(c)"
        assert cypher(db, query + " RETURN c.name") == []
    assert now["D"] > 500
    fresh = run(THREE)
    assert fresh["a"] == fresh["b"] == fresh["A"]


def test_a_class_that_the_ontology_moved_follows_its_new_parent(db, run, write):
    first = run(THREE)
    moved = THREE.replace(":a rdfs:subClassOf :A", ":a rdfs:subClassOf :C")
    db.import_ontology(write("o.ttl", turtle(moved)))
    assert db.partition("o", previous="db:o").cluster_of("a").id == first["C"]


@pytest.mark.filterwarnings("ignore:a fresh run would be better")
def test_edits_to_a_partition_without_fingerprints_are_kept(db, run):
    first = run(THREE)
    cypher(db, "MATCH (c:Cluster) REMOVE c.fingerprint")
    cypher(db, MOVE, name="a", to=first["C"])
    with pytest.warns(ontopart.OntopartWarning, match="pinned: 1"):
        assert run(THREE + family("B", "x"), previous="db:o")["a"] == first["C"]


def test_with_no_change_nothing_is_written(db, write):
    db.run(file := write("o.nt", tree(3000)), "o", max_size=30, style=True)
    query = "MATCH (n) WHERE n:Class OR n:Cluster OR n:Topic RETURN elementId(n), n{.*}, labels(n)"
    before = cypher(db, query)
    assert db.run(file, "o", previous="db:o").options["max_size"] == 30
    assert cypher(db, query) == before


def test_topics_keep_their_ids_and_nodes_and_stay_true(db, write):
    first, *later = History(public("formats/pato.obo")).releases(3, 0.12)
    old = db.run(write("o.obo", first), "o").topics
    cypher(db, "MATCH (t:Topic) SET t.owner = 'kept'")
    used = {topic.id for topic in old}
    for text in later:
        parts = db.run(write("o.obo", text), "o", previous="db:o")
        new, before = parts.topics, {topic.id: topic for topic in old}
        for topic in new:
            assert topic.id in before or topic.id not in used
            assert topic.id not in before or topic.parent == before[topic.id].parent
            assert db.topics("o", topic.id) == new.subtopics(topic)
            assert len(db.topic_members("o", topic.id)) == topic.size > 0
        assert db.topics("o") == new.top
        assert list(db.stored_partition("o").topics) == list(new)
        assert len(before.keys() & {topic.id for topic in new}) >= 0.9 * len(old)
        old, used = new, used | {topic.id for topic in new}
    assert cypher(db, "MATCH (t:Topic {owner: 'kept'}) RETURN count(t)")[0][0] > 20


def test_a_new_root_gets_a_new_topic_and_a_renamed_head_renames_its_own(db, run):
    run(THREE)
    run(
        THREE.replace(family("C", "jkl"), family("D", "mno")) + ":A rdfs:label 'ay' .",
        previous="db:o",
    )
    assert [(topic.id, topic.label) for topic in db.topics("o")] == [(0, "ay"), (1, "B"), (3, "D")]
    assert db.topics_of("o", "m")[0].id == 3


def test_a_topic_that_has_grown_is_divided(db, write):
    db.run(write("o.nt", tree(400)), "o")
    with pytest.warns(ontopart.OntopartWarning, match="lacks"):
        topics = db.run(write("o.nt", tree(8000)), "o", previous="db:o").topics
    assert max(len(topics.clusters(t)) for t in topics if not topics.subtopics(t)) <= 60
    assert sum(topic.size for topic in topics.top) == 8000


def test_a_wrong_previous_partition_loses_nothing(db):
    db.run(INSTRUMENTS)
    db.import_ontology(ORCHESTRA)
    before = dump(db)
    with pytest.raises(ontopart.SourceError, match="another ontology"):
        db.run(ORCHESTRA, "instruments", previous="db:instruments")
    with pytest.raises(ontopart.DatabaseError, match="no partition yet"):
        db.partition("orchestra", previous="db:orchestra")
    with pytest.raises(ontopart.DatabaseError, match='no ontology "new"'):
        db.run(INSTRUMENTS, "new", previous="db:new")
    assert dump(db) == before


def test_a_procedure_starts_from_the_database_and_opens_no_file(db, run, write):
    first = run(THREE)
    cypher(db, MOVE, name="a", to=first["C"])
    db.import_ontology(write("o.ttl", turtle(THREE + family("B", "x"))))
    call = "CALL ontopart.partition.write('o', {previous: $previous}) YIELD details RETURN details.previous"
    assert cypher(db, call, previous="db:o")[0][0].items() >= {"added": 1, "pinned": 1}.items()
    assert clusters_of(db.stored_partition("o")) == {
        EX + name: id_ for name, id_ in (first | {"a": first["C"], "x": first["B"]}).items()
    }
    with pytest.raises(ClientError, match="previous must be db:NAME"):
        cypher(db, call, previous="old.tsv")


def test_run_says_in_a_line_what_changed_and_diff_groups_it_by_topic(managed_db, write, tmp_path):
    first = shell.ontopart("run", write("o.ttl", turtle(THREE)), "-o", tmp_path / "old.tsv")
    assert "since the last" not in first.stdout
    said = shell.ontopart(
        "run", write("o.ttl", turtle(THREE + family("B", "x"))), "--previous", "db:o"
    ).stdout
    line = "1 class added, 0 removed and 0 moved; 1 cluster changed, 0 split and 0 merged"
    assert f"\nsince the last partition: {line}\n" in said
    assert "\nB\n  added   x: to B [" in shell.ontopart("diff", tmp_path / "old.tsv", "db:o").stdout


@pytest.mark.parametrize(
    "edit",
    [
        "SET c.label = 'x'",
        "SET c.name = 'x'",
        "SET c.synonyms = ['x']",
        "SET c.obsolete = false",
        "SET c.comment = 'x'",
        "REMOVE c:Class",
        "SET c:Concept",
        "MATCH (c)-[r:SCO]->() DELETE r",
        "MATCH (c)-[r:SCO]->() SET r.weight = -1",
    ],
)
@pytest.mark.filterwarnings("ignore:classes whose texts were edited")
def test_importing_again_undoes_any_edit_to_what_the_file_says(db, edit):
    db.import_ontology(INSTRUMENTS)
    query = "MATCH (c:Resource) RETURN c{.*}, [l IN ['Class', 'Concept'] | l IN labels(c)], [(c)-[r:SCO]->(p) | [r{.*}, p.uri]] ORDER BY c.uri"
    before = cypher(db, query)
    cypher(db, f"MATCH (c:Class {{label: 'oboe'}}) {edit}")
    assert cypher(db, query) != before
    db.import_ontology(INSTRUMENTS)
    assert cypher(db, query) == before
