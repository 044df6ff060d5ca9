"""An imported ontology in a database that holds the user's own data too."""

import json

import pytest
from neo4j.exceptions import ClientError

from ontopart.database.ingest import staging
from support.database import cypher, dump
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, family, tree, turtle

TERMS = "[Term]\nid: T:1\nname: top\n\n" + "".join(
    f"[Term]\nid: T:{n}\nname: t{n}\nis_a: T:1\n\n" for n in (2, 3, 4)
)
WRONG_LINKS = "MATCH (c:Class) WHERE [(c)-[:IN_CLUSTER]->(k) | k.id] <> [c.clusterId] RETURN c.uri"


def test_in_cluster_stays_true_through_releases_and_goes_with_a_drop(db):
    db.run(INSTRUMENTS, link=True)
    assert cypher(db, WRONG_LINKS) == []
    db.run(INSTRUMENTS.with_name("instruments-next.ttl"), "instruments", inflation=3)
    assert cypher(db, WRONG_LINKS) == []
    db.run(INSTRUMENTS)
    assert (
        cypher(db, WRONG_LINKS)
        == cypher(db, "MATCH (n:Resource) WHERE n.ontologies IS NULL RETURN n")
        == []
    )
    db.drop("instruments")
    assert dump(db) == []


def test_a_node_names_a_class_and_a_label_or_head_names_a_topic(db):
    topic = db.run(INSTRUMENTS).topics.path("oboe")[0]
    [[node]] = cypher(db, "MATCH (c:Class {label: 'oboe'}) RETURN c")
    assert db.topics_of("instruments", node) == [topic]
    members = db.topic_members("instruments", topic.id)
    for name in (topic, topic.label.upper(), topic.head):
        assert db.topic_members("instruments", name) == members
    query = """
        MATCH (c:Class {label: 'oboe'})
        CALL ontopart.topicsOf('instruments', c) YIELD node, head
        UNWIND [node, node.label, head] AS name
        CALL ontopart.topicMembers('instruments', name) YIELD id
        WITH c, count(id) AS members
        RETURN members, ontopart.clusterOf('instruments', c) = c.clusterId
    """
    assert cypher(db, query) == [[3 * len(members), True]]
    query = "MATCH (c:Class {label: 'drum'}) CALL ontopart.partition.stats('instruments', {root: [c]}) YIELD nodes RETURN nodes"
    assert cypher(db, query) == [[6]]


def test_describe_gives_what_the_file_says(db, write):
    db.run(
        write(
            "t.obo",
            TERMS.replace("name: t2\n", 'name: t2\ndef: "A thing." []\nsynonym: "two" EXACT []\n'),
        )
    )
    found = db.describe("t", "two")
    assert (found.label, found.definition, found.synonyms, found.parents) == (
        "t2",
        "A thing.",
        ["two"],
        ["top"],
    )
    query = "CALL ontopart.describe('t', 'top') YIELD children, clusterId, topics RETURN *"
    assert cypher(db, query) == [[["t2", "t3", "t4"], found.cluster, ["top"]]]
    assert db.describe("t", "nothing") is None


def test_search_takes_words_in_any_order_and_a_label_first(db, write):
    body = ':A rdfs:label "Focal-onset seizure" . :B rdfs:label "Fit" ; skos:altLabel "seizure" . :C rdfs:label "Seizure" .'
    db.run(write("o.ttl", turtle(body + family("C", "AB"))))
    cypher(db, "CALL db.awaitIndexes()")
    assert [hit.id for hit in db.search("o", "seizure foc")] == [EX + "A"]
    hits = db.search("o", "seizure")
    assert [hit.id[-1] for hit in hits] == ["C", "A", "B"]
    assert hits[0].score == 1 > hits[1].score > hits[2].score == 0.5
    assert cypher(db, "CALL ontopart.search('o', null)") == []
    assert len(cypher(db, "CALL ontopart.search('o', 'seizure', null)")) == 3


def test_a_long_answer_has_a_short_repr(db, write):
    db.run(write("o.nt", tree(500)))
    assert len(repr(clusters := db.clusters("o"))) < 1500 < 100 * len(clusters)


def test_the_users_topic_label_stays_theirs(db):
    cypher(db, "CREATE CONSTRAINT mine FOR (t:Topic) REQUIRE t.id IS UNIQUE")
    try:
        cypher(db, "CREATE (:Topic {id: 1})")
        db.run(INSTRUMENTS)
        assert cypher(db, "RETURN COUNT { (:Topic) }, COUNT { (:Cluster) }") == [[1, 8]]
        assert len(db.topics("instruments")) == 5
    finally:
        cypher(db, "DROP CONSTRAINT mine")


def test_n10s_still_exports_after_an_import(db):
    cypher(db, "CREATE CONSTRAINT IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE")
    cypher(db, "CALL n10s.graphconfig.init()")
    cypher(db, "CALL n10s.rdf.import.inline($text, 'RDF/XML')", text=ORCHESTRA.read_text("utf-8"))
    db.run(ORCHESTRA)
    query = "CALL n10s.rdf.export.cypher('MATCH (a:Resource)-[r]->(b:Resource) RETURN a, r, b') YIELD subject RETURN count(*)"
    assert cypher(db, query)[0][0] > 100


def test_a_shared_node_keeps_what_the_user_had_under_our_names(db):
    uri = "https://example.org/instruments#Oboe"
    cypher(
        db, "CREATE (:Resource:Attractor {uri: $uri, subcluster: 7, isAttractor: 'yes'})", uri=uri
    )
    before = dump(db)
    db.run(INSTRUMENTS, style=True, max_size=20)
    assert db.cluster_of("instruments", "oboe") is not None
    db.drop("instruments")
    assert dump(db) == before


def test_a_property_called_statements_is_named_and_stops_no_drop(db):
    db.run(INSTRUMENTS)
    cypher(db, "MATCH (c:Class {label: 'oboe'}) SET c.statements = 'see minutes'")
    for job in (db.partition, db.drop):
        with pytest.warns(match="#Oboe has a property `statements`"):
            job("instruments")
    assert cypher(db, "MATCH (c:Class) RETURN c") == []


def test_what_an_import_does_to_the_users_data_is_said(db, write):
    db.run(source := write("t.obo", TERMS))
    cypher(db, "MATCH (c:Class {label: 't2'}) SET c.comment = 'mine'")
    with pytest.warns(match="edited in the database get those of the file again: 1"):
        db.run(source)
    cypher(
        db, "MATCH (c:Class {label: 't2'}) CREATE (:Resource:Class {uri: 'urn:mine'})-[:SCO]->(c)"
    )
    with pytest.warns(match='1 classes that its file lacks are below "t"'):
        db.partition("t")
    cypher(db, "MATCH (c:Class) WHERE c.label IN ['t3', 't4'] CREATE (:Patient)-[:HAS]->(c)")
    newer = TERMS[: TERMS.index("[Term]\nid: T:3")].replace("name: t2\n", "name: t2\nalt_id: T:3\n")
    newer += "[Term]\nid: T:4\nis_obsolete: true\nreplaced_by: T:1\n"
    with pytest.warns(match="2 relationships of yours lead to 2 .*T:3, now T:2; T:4, now T:1"):
        db.run(write("t.obo", newer))


def test_a_cluster_id_of_the_users_is_not_replaced_in_silence(db):
    cypher(db, "CREATE (:Mine {clusterId: 5})-[:TO]->(:Mine)")
    with pytest.warns(match="1 nodes had a clusterId of your own.*writeProperty"):
        db.partition(node_labels="Mine")
    db.partition(node_labels="Mine")


def test_a_journal_touches_only_classes_of_its_ontology(db):
    db.run(INSTRUMENTS)
    [[customer]] = cypher(db, "CREATE (c:Customer) RETURN elementId(c)")
    elsewhere = "4:00000000-0000-0000-0000-000000000000:1"
    rows = [
        [
            [customer, elsewhere, "https://example.org/instruments#Oboe"],
            {"clusterId": 99},
            ["Colour1"],
            [],
        ]
    ]
    cypher(db, "CREATE (:OntopartJournal {rows: $rows})", rows=json.dumps(rows))
    cypher(db, "MATCH (o:OntopartOntology) SET o.pending = true")
    db.import_ontology(ORCHESTRA)
    assert cypher(db, "MATCH (n {clusterId: 99}) RETURN n.label") == [["oboe"]]


def test_a_sweep_keeps_what_the_user_put_on_a_hidden_node(db):
    db.import_ontology(ORCHESTRA)
    staging.announce(db._connection.bolt, ["urn:a", "urn:b"], ["label", "ontologies"])
    cypher(
        db,
        "CREATE (:Resource {uri: 'urn:a', label: 'a', mine: 1}), (:Resource {uri: 'urn:b', label: 'b'})",
    )
    db.partition("orchestra")
    assert cypher(db, "MATCH (n) WHERE n.uri STARTS WITH 'urn:' RETURN properties(n)") == [
        [{"uri": "urn:a", "mine": 1}]
    ]


def test_weights_that_cannot_be_added_up_are_named(db):
    db.import_ontology(INSTRUMENTS)
    with pytest.raises(ClientError, match="weights are too large"):
        cypher(db, "CALL ontopart.partition.stats('instruments', {weights: {subclass: 1e308}})")
