import json

import pytest

import ontopart
from ontopart.model.vocabulary import OBO
from support import shell
from support.database import cypher, dump
from support.ontologies import EX, INSTRUMENTS, tree

COLUMNS = "YIELD topicId, parentId, label, head, size RETURN topicId, parentId, label, head, size"


@pytest.fixture
def source(write):
    return write("o.nt", tree(2500).replace(EX + "c", OBO + "T_"))


@pytest.fixture
def topics(db, source):
    db.run(INSTRUMENTS)
    found = db.run(source).topics
    assert len(found) > len(found.top)
    return found


def test_the_database_has_the_topics_of_the_file(db, source, topics):
    assert list(topics) == list(ontopart.topics(source)) == list(db.stored_partition("o").topics)
    assert json.loads(shell.ontopart("topics", "db:o", "--json").stdout) == topics.summary()
    query = """
        MATCH (c:Cluster {ontology: 'o'})-[:IN_TOPIC]->(:Topic)-[:SUBTOPIC_OF*0..]->(t:Topic)
        MATCH (k:Class {clusterId: c.id})
        RETURN t.id, t.label, count(k) ORDER BY t.id
    """
    assert cypher(db, query) == [[t.id, t.label, t.size] for t in topics]


def test_procedures_and_methods_go_down_and_up(db, topics):
    def call(text):
        return [tuple(row) for row in cypher(db, f"CALL ontopart.{text}")]

    assert db.topics("o") == call(f"topics('o') {COLUMNS}") == topics.top
    assert db.topics("o", 0) == call(f"topics('o', 0) {COLUMNS}") == topics.subtopics(0)
    for name in ("T:2000", OBO + "T_2000"):
        assert (
            db.topics_of("o", name)
            == call(f"topicsOf('o', '{name}') {COLUMNS}")
            == topics.path(name)
        )
    assert db.topic_clusters("o", 0) == call("topicClusters('o', 0)")
    assert sorted(cluster.id for cluster in db.topic_clusters("o", 0)) == topics.clusters(0)
    members = call(
        "topicMembers('o', 1) YIELD id, label, clusterId, isAttractor RETURN id, label, clusterId, isAttractor"
    )
    assert db.topic_members("o", 1) == members
    assert [member[0] for member in members] == topics.members(1)
    assert (
        db.topics_of("o", "T:none") == db.topics("o", 10**6) == db.topic_members("o", 10**6) == []
    )


def test_a_class_whose_cluster_is_edited_moves_with_it(db, topics):
    moved, last = topics.members(0)[-1], topics[-1]
    cypher(
        db,
        "MATCH (c:Class {uri: $uri}) SET c.clusterId = $id",
        uri=moved,
        id=topics.clusters(last)[0],
    )
    assert db.topics_of("o", moved)[-1] == last
    assert moved in [member.id for member in db.topic_members("o", last.id)]
    edited = db.stored_partition("o").topics
    assert edited.path(moved)[-1] == last._replace(size=last.size + 1)


def test_a_cluster_that_the_user_has_made_up_gets_a_topic_too(db, topics):
    cypher(
        db,
        "MATCH (c:Class) WHERE c.uri IN $uris SET c.clusterId = 1000000",
        uris=topics.members(1)[:9],
    )
    edited = db.stored_partition("o").topics
    assert sum(topic.size for topic in edited.top) == 2500
    assert 10**6 in edited.clusters(edited.path(topics.members(1)[0])[-1])


def test_a_write_back_replaces_them_only_if_they_have_changed(db, topics):
    query = "MATCH (t:Topic {ontology: 'o'}) RETURN elementId(t), t.note ORDER BY t.id"
    cypher(db, "MATCH (t:Topic) SET t.note = 'mine'")
    before = cypher(db, query)
    db.partition("o")
    assert cypher(db, query) == before
    changed = db.partition("o", max_size=100).topics
    assert db.topics("o") == changed.top != topics.top
    assert len(cypher(db, query)) == len(changed)


def test_a_rollback_leaves_the_old_ones_and_a_drop_only_the_users_own(db, topics):
    cypher(db, "CREATE (:Topic {ontology: 'o', id: 0, label: 'mine'})")
    before = dump(db)
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CALL ontopart.partition.write('o', {maxSize: 100})").consume()
        assert tx.run("CALL ontopart.topics('o', 0)").values() == []
        tx.rollback()
    assert dump(db) == before
    for name in ("o", "instruments"):
        db.drop(name)
    assert cypher(db, "MATCH (t:Topic) RETURN t.label") == [["mine"]]
