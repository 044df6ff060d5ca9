"""Heads, banned heads and names that a user chooses, and how they last."""

import json

import pytest
from neo4j.exceptions import ClientError

import ontopart
from ontopart.model.vocabulary import OBO
from support import shell
from support.database import cypher
from support.ontologies import EX, tree, turtle
from support.topics import assert_names_are_true

SIZE = 1365
# In a full tree with four children to a class, 5 and 6 are children of 1.
CHOSEN = {5: 85, 6: 85, 2: 341}


def obo(size=SIZE, slim=CHOSEN, changes=None):
    stanzas = {
        n: f"name: class {n}\n"
        + f"is_a: T:{(n - 1) // 4}\n" * bool(n)
        + "subset: slim\n" * (n in slim)
        for n in range(size)
    }
    return "".join(
        f"[Term]\nid: T:{n}\n{text}\n" for n, text in (stanzas | (changes or {})).items()
    )


@pytest.fixture
def source(write):
    return write("o.obo", obo())


def top_heads(topics):
    return {
        int(topic.head.rpartition("_")[2])
        for topic in topics
        if topic.parent is None and topic.head
    }


def assert_follows_the_choice(topics):
    found = {topic.label: topic for topic in topics if topic.parent is None}
    for number, size in CHOSEN.items():
        assert found[f"class {number}"].below == size
        assert abs(found[f"class {number}"].size - size) <= 2
    assert {"class 3", "class 4"} <= found.keys()


def test_given_heads_are_the_top_level_and_the_others_get_their_own(source):
    parts = ontopart.partition(source, heads=["T:5", "class 6", OBO + "T_2"])
    assert_follows_the_choice(parts.topics)
    assert_names_are_true(parts)
    assert parts.topics.subtopics(parts.topics.path("T:2")[0])
    assert parts.options["heads"] == tuple(OBO + f"T_{n}" for n in (2, 5, 6))
    assert list(parts) == list(ontopart.partition(source))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("list.txt", "# mine\nT:5\nclass 6\nT:2\n"),
        ("table.csv", "note,term\na,T:5\nb,T:6\nc,T:2\n"),
        ("slim.obo", "[Term]\nid: T:5\n\n[Term]\nid: T:6\n\n[Term]\nid: T:2\n"),
    ],
)
def test_heads_come_from_a_file(source, write, name, text):
    assert_follows_the_choice(ontopart.topics(source, heads=write(name, text)))


def test_heads_come_from_a_subset_in_the_shell(source):
    result = shell.ontopart("topics", source, "--heads", "subset:slim", "--json")
    assert_follows_the_choice(
        [ontopart.Topic(**row) for row in json.loads(result.stdout)["topics"]]
    )


@pytest.mark.parametrize(
    ("statements", "name"),
    [
        (
            ":c5 oio:inSubset <http://x.org/o#slim> . :c2 oio:inSubset <http://x.org/o#slim> .",
            "slim",
        ),
        (":K a skos:Collection ; skos:member :c5, :Inner . :Inner skos:member :c2, :K .", EX + "K"),
        (":K skos:prefLabel 'Main fields' ; skos:memberList (:c5 :c2) .", "main fields"),
    ],
)
def test_a_subset_in_owl_or_a_collection_in_skos(write, statements, name):
    source = write("o.ttl", turtle(statements) + tree(SIZE))
    assert ontopart.partition(source, heads=f"subset:{name}").options["heads"] == (
        EX + "c2",
        EX + "c5",
    )


def test_a_subset_in_obo_graphs(write):
    nodes = [
        {"id": f"T:{n}", "type": "CLASS", "meta": {"subsets": [OBO + "t#slim"] * (n == 1)}}
        for n in range(3)
    ]
    edges = [{"sub": f"T:{n + 1}", "pred": "is_a", "obj": f"T:{n}"} for n in range(2)]
    source = write("o.json", json.dumps({"graphs": [{"nodes": nodes, "edges": edges}]}))
    assert top_heads(ontopart.topics(source, heads="subset:slim")) == {1}


def test_a_cluster_goes_to_the_narrowest_given_head(source):
    topics = ontopart.topics(source, heads=["T:0", "T:1", "T:5"])
    assert [topic.label for topic in topics.top] == ["class 0", "class 1", "class 5"]
    assert topics.path("T:21")[0].label == "class 5"


def test_a_banned_class_heads_nothing(source):
    assert 1 in top_heads(ontopart.topics(source))
    topics = ontopart.topics(source, not_heads=["class 1", "T:9"])
    assert {OBO + "T_1", OBO + "T_9"}.isdisjoint(topic.head for topic in topics)
    assert {5, 6, 7, 8} <= top_heads(topics)
    assert (
        ontopart.topics(source, heads="subset:slim", not_heads="T:5").path("T:21")[0].head
        != OBO + "T_5"
    )


def test_what_cannot_be_done_is_said(source, write):
    for options, words in (
        ({"heads": "subset:none"}, "lacks. It has: slim"),
        ({"heads": "missing.txt"}, "no such file"),
        ({"not_heads": "nothing"}, "names no class"),
        ({"topic_names": "T:1"}, "must give each head a name"),
        ({"heads": "T:1", "terms": ["T:2"]}, "cannot go with terms"),
    ):
        with pytest.raises(ontopart.OptionError, match=words):
            ontopart.topics(source, **options)
    with pytest.warns(match="1 term is unknown, and left out: T:x"):
        ontopart.topics(source, heads=write("h.txt", "T:1\nT:x\n"))
    with pytest.warns(match="heads that get no topic.*'class 1364'"):
        ontopart.topics(source, heads=["T:1", "T:1364"])
    with pytest.warns(match="names that are not used"):
        ontopart.topics(source, topic_names={"T:1364": "Leaf"})


@pytest.mark.parametrize("saved", ["p.json", "modules"])
def test_the_choices_are_carried_on_from_a_file(source, write, tmp_path, saved):
    options = {"heads": "subset:slim", "not_heads": "T:7", "topic_names": {"class 5": "Five"}}
    if saved == "modules":
        ontopart.export_modules(source, tmp_path / saved, **options)
    else:
        ontopart.partition(source, **options).save(tmp_path / saved)
    newer = write("n.obo", obo(SIZE + 20, slim=()))
    topics = ontopart.topics(newer, previous=tmp_path / saved)
    assert {5, 6, 2} <= top_heads(topics)
    assert OBO + "T_7" not in [topic.head for topic in topics]
    assert topics.path("T:21")[0].label == "Five"
    cleared = ontopart.topics(newer, previous=tmp_path / saved, heads="", topic_names="T:5=")
    assert 1 in top_heads(cleared)
    assert "Five" not in [topic.label for topic in cleared]


def test_a_head_that_became_obsolete_is_followed(source, write, tmp_path):
    ontopart.partition(source, heads="T:5", topic_names="T:5=Five").save(tmp_path / "p.json")
    text = (
        obo().replace("T:5\n", "T:9000\n")
        + "[Term]\nid: T:5\nis_obsolete: true\nreplaced_by: T:9000\n"
    )
    with pytest.warns(match="obsolete, and replaced"):
        top = ontopart.topics(write("n.obo", text), previous=tmp_path / "p.json").path("T:21")[0]
    assert (top.head, top.label) == (OBO + "T_9000", "Five")


def test_modules_by_topic_follow_the_heads(source):
    parts = ontopart.partition(source, heads="subset:slim", by="topic", max_size=400)
    assert abs(parts.cluster_of("T:21").size - CHOSEN[5]) <= 2


def test_cypher_steers_and_opens_no_file(db, source, write):
    db.import_ontology(source)
    config = "{heads: 'subset:slim', notHeads: ['T:7'], topicNames: {`T:3`: 'class 3'}}"
    cypher(db, f"CALL ontopart.partition.write('o', {config})")
    assert_follows_the_choice(db.topics("o"))
    assert db.topics("o") == ontopart.topics(source, heads="subset:slim", not_heads="T:7").top
    below = cypher(db, "CALL ontopart.topicsOf('o', 'T:21') YIELD below RETURN below")
    assert below[0] == [CHOSEN[5]]
    with pytest.raises(ClientError, match="a procedure opens no file"):
        cypher(
            db,
            "CALL ontopart.partition.write('o', {heads: $file})",
            file=str(write("h.txt", "T:1")),
        )


def test_the_choices_and_a_name_given_in_cypher_last_in_the_database(db, source, write):
    before = db.run(source, heads="subset:slim").topics
    five, sub = before.path("T:21")[0], before.path("T:2")[-1]
    rename = "MATCH (t:Topic {ontology: 'o', id: $id}) SET t.label = $name"
    cypher(db, rename, id=five.id, name="Five")
    cypher(db, rename, id=sub.id, name="Mine")
    # Even a new label for its head leaves a user's name alone.
    newer = write("n.obo", obo(SIZE + 20, slim=(), changes={5: "name: other\nis_a: T:1\n"}))
    for step in (
        lambda: db.run(newer, "o", previous="db:o"),
        lambda: db.partition("o", previous="db:o"),
    ):
        step()
        assert db.topics_of("o", "T:21")[0][:3] == (five.id, None, "Five")
        assert db.topics_of("o", "T:2")[-1][:3] == (sub.id, sub.parent, "Mine")
        assert {5, 6, 2} <= top_heads(db.topics("o"))
    db.partition("o", previous="db:o", heads=["T:5", "T:3"])
    assert db.ontologies()[0].options["heads"] == [OBO + "T_3", OBO + "T_5"]
    assert db.topics_of("o", "T:21")[0].label == "Five"
    db.partition("o")
    assert "Five" not in [topic.label for topic in db.stored_partition("o").topics]
