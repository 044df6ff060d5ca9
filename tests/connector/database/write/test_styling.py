"""The labels by which Neo4j Browser colours a partition."""

import pytest

from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, family, turtle

OURS = "[l IN labels(n) WHERE l STARTS WITH 'Colour' OR l IN ['Attractor', 'Unlabelled']]"


def assert_true_to_the_partition(db):
    rows = cypher(
        db,
        f"MATCH (n:Resource) OPTIONAL MATCH (c:Cluster {{id: n.clusterId}}) "
        f"RETURN {OURS}, c.colour, n.isAttractor, n.label",
    )
    assert any(colour for _, colour, *_ in rows)
    for labels, colour, is_attractor, text in rows:
        wanted = {f"Colour{colour}": True, "Attractor": is_attractor, "Unlabelled": text is None}
        assert set(labels) == {label for label, holds in wanted.items() if colour and holds}


def styled_nodes(db):
    return cypher(db, f"MATCH (n) WHERE {OURS} <> [] RETURN count(n)")[0][0]


@pytest.mark.parametrize("has_plugin", [True, False])
@pytest.mark.parametrize("options", [{"inflation": 4}, {"root": "drum"}, {"max_size": 30}])
def test_labels_follow_each_write_back_and_neighbours_differ(db, options, has_plugin, monkeypatch):
    monkeypatch.setattr("ontopart.database.client.bolt._Open.has_plugin", has_plugin)
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments", style=True)
    assert_true_to_the_partition(db)
    db.partition("instruments", **options)
    assert_true_to_the_partition(db)
    assert not cypher(db, "MATCH (a)-[:CLUSTER_LINK]->(b) WHERE a.colour = b.colour RETURN a")


def test_your_own_server_gets_labels_only_while_you_ask(db):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    assert styled_nodes(db) == 0
    parts = db.partition("instruments", style=True)
    assert styled_nodes(db) == len(parts) + len(parts.clusters) + len(parts.topics)
    db.partition("instruments", style=False)
    assert styled_nodes(db) == 0


def test_a_shared_class_follows_the_partition_that_is_left(db, write):
    for name, body in (("one", family("A", "bcd")), ("two", family("b", "Axyz"))):
        db.import_ontology(write(f"{name}.ttl", turtle(body)))
        db.partition(name, style=True)
    assert_true_to_the_partition(db)
    db.drop("one")
    assert_true_to_the_partition(db)
    db.drop("two")
    assert dump(db) == []
