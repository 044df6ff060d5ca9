"""What a write-back stores."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import ontopart
from ontopart.database.layout import overview
from ontopart.database.read.questions import query_for_cluster
from support.data import public
from support.database import bolt, cypher, dump, stored_partition
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, clusters, family, turtle

THREE_FAMILIES = family("P", "abc") + family("Q", "def") + family("R", "ghi")


def as_stored(partition):
    return {member.id: (member.cluster, member.attractor) for member in partition}


def test_three_ontologies_in_one_database_get_the_clusters_of_their_files(db):
    files = ["anatomy/human.owl", "anatomy/mouse.owl", "dbpedia/dbpedia_2015-10.owl"]
    results = {}
    for path in map(public, files):
        name = db.import_ontology(path).name
        results[name] = db.partition(name)
        assert clusters(results[name]) == clusters(ontopart.partition(path))
    for name, found in results.items():
        assert stored_partition(db, name) == as_stored(found)
    ids = [cluster.id for found in results.values() for cluster in found.clusters]
    assert len(ids) == len(set(ids))
    query = """
        MATCH (c:Class) WHERE 'human' IN c.ontologies
        AND c.clusterId IS :: INTEGER NOT NULL AND c.isAttractor IS :: BOOLEAN NOT NULL
        RETURN count(c), count(c.clusterId_mouse)
    """
    assert cypher(db, query) == [[3304, 6]]


def test_cluster_ids_are_indexed(db):
    db.import_ontology(ORCHESTRA)
    indexes = cypher(db, "SHOW INDEXES YIELD labelsOrTypes, properties")
    assert [["Class"], ["clusterId"]] in indexes


def test_clusters_that_a_new_leaf_does_not_change_keep_their_ids(db, write):
    db.import_ontology(write("o.ttl", turtle(THREE_FAMILIES)))
    before = {cluster.label: cluster.id for cluster in db.partition("o").clusters}
    assert db.import_ontology(write("o.ttl", turtle(THREE_FAMILIES + family("R", "j")))).stale
    found = db.partition("o")
    assert {cluster.label: cluster.id for cluster in found.clusters} == before | {"R": 3}
    assert stored_partition(db, "o") == as_stored(found)
    assert not db.ontologies()[0].stale


def test_running_again_changes_nothing(db):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    before = [row for row in dump(db) if "importedAt" not in row]
    assert not db.import_ontology(INSTRUMENTS).stale
    db.partition("instruments")
    assert [row for row in dump(db) if "importedAt" not in row] == before


def test_a_new_run_overwrites_edits_and_reuses_no_id_of_another_ontology(db, write):
    db.import_ontology(ORCHESTRA)
    taken = {cluster.id for cluster in db.partition("orchestra").clusters}
    db.import_ontology(write("o.ttl", turtle(THREE_FAMILIES)))
    db.partition("o")
    cypher(db, "MATCH (c:Class) WHERE c.name IN ['P', 'a', 'b', 'c'] SET c.clusterId = 0")
    cypher(db, "MATCH (c:Class {name: 'd'}) SET c.clusterId = ['odd'], c.isAttractor = 7")
    found = db.partition("o")
    assert stored_partition(db, "o") == as_stored(found)
    assert taken.isdisjoint(cluster.id for cluster in found.clusters)


def test_classes_that_a_new_run_leaves_out_lose_their_cluster(db, write):
    db.import_ontology(write("o.ttl", turtle(THREE_FAMILIES)))
    db.partition("o")
    db.partition("o", root="Q")
    assert set(stored_partition(db, "o")) == {EX + name for name in "Qdef"}
    assert cypher(db, "MATCH (c:Class) RETURN count(c.isAttractor)") == [[4]]


def test_the_overview_agrees_with_the_classes_after_each_run(db):
    db.import_ontology(ORCHESTRA)
    for inflation in (2, 3, 1.6):
        found = db.partition("orchestra", inflation=inflation)
        nodes = cypher(db, "MATCH (c:Cluster) RETURN c.id, c.size, c.label, c.attractor")
        assert sorted(nodes) == sorted([c.id, c.size, c.label, c.attractor] for c in found.clusters)
        links = cypher(db, "MATCH (a:Cluster)-[l]->(b:Cluster) RETURN a.id, b.id, l.weight")
        between = """
            MATCH (a:Class)-[:SCO|SCO_RESTRICTION|DOMAIN|RANGE*1..2]-(b:Class)
            WHERE a.clusterId < b.clusterId AND (EXISTS { (a)-[:SCO|SCO_RESTRICTION]-(b) }
                  OR EXISTS { (a)<-[:DOMAIN|RANGE]-()-[:DOMAIN|RANGE]->(b) })
            RETURN a.clusterId, b.clusterId, count(DISTINCT [a, b])
        """
        assert sorted(links) == sorted(cypher(db, between))
        (record,) = db.ontologies()
        assert (record.clusters, record.modularity) == (len(nodes), found.modularity)
        assert record.options["inflation"] == inflation


def test_without_write_nothing_is_stored(db):
    db.import_ontology(INSTRUMENTS)
    before = dump(db)
    found = db.partition("instruments", write=False, relations="subclass", root="aerophone")
    assert dump(db) == before
    assert list(found) == list(
        ontopart.partition(INSTRUMENTS, relations="subclass", root="aerophone")
    )


def test_a_write_back_that_fails_halfway_leaves_the_old_partition(db, monkeypatch):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    before = dump(db)
    monkeypatch.setattr(overview, "replace", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        db.partition("instruments", inflation=4)
    assert dump(db) == before


def test_writers_at_the_same_time_take_turns(db):
    def job(number):
        with ontopart.connect() as own:
            own.import_ontology(ORCHESTRA, f"copy {number % 2}")
            return as_stored(own.partition(f"copy {number % 2}", inflation=2 + number))

    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(job, range(4)))
    assert stored_partition(db, "copy 0") in results[::2]
    assert stored_partition(db, "copy 1") in results[1::2]
    assert cypher(db, "MATCH (:Class {name: 'Viola'})-[r:SCO]->() RETURN count(r)") == [[1]]


@pytest.mark.parametrize(
    "name", ["a`b", 'it\'s "x"', "two\nlines", "\\u0060}) DELETE c //", "=1", "心"]
)
def test_any_name_stays_text(db, name):
    for each in ("first", name):
        db.import_ontology(ORCHESTRA, each)
        found = db.partition(each)
    assert stored_partition(db, name) == as_stored(found)
    largest = found.clusters[0]
    assert len(cypher(db, query_for_cluster(bolt(db), name, largest.id))) == largest.size
    db.drop(name)
    assert [ontology.name for ontology in db.ontologies()] == ["first"]
