"""Databases of format 1, as 0.1.0 and, with topics, 0.2.0 stored them. Never remake them."""

from pathlib import Path

import pytest

import ontopart
from ontopart.formats import read
from support.database import cypher, dump, load_sample, read_back
from support.ontologies import EX, content, family, some, turtle

SOURCES = {
    "body.ttl": turtle(
        family("Organ", ["Heart", "Lung"]) + family("Tissue", ["Muscle", "Bone"])
        + f":Muscle rdfs:subClassOf {some('part_of', ':Heart')} . :Heart owl:disjointWith :Lung ."
        ":Heart rdfs:label 'heart'@en, 'Herz'@de ; oio:hasExactSynonym 'cor' ; skos:definition 'A pump.' ."
        ":part_of a owl:ObjectProperty ; rdfs:domain :Tissue . :Old a owl:Class ; owl:deprecated true ."
    ),
    "clinic.ttl": turtle(family("Organ", ["Cor", "Liver"]) + ":Organ rdfs:label 'organ' ."),
    "net.tsv": "a\tb\t0.5\nb\tc\t2\n",
}  # fmt: skip


@pytest.fixture
def old(db):
    return load_sample(db, "format_1.jsonl")


def test_stored_topics_open_whole(db):
    load_sample(db, "format_1_topics.jsonl")
    topics = [(0, None, "Organ", EX + "Organ", 3), (1, None, "Tissue", EX + "Tissue", 3)]
    assert db.topics("body") == list(db.stored_partition("body").topics) == topics
    assert db.topics_of("body", "cor") == topics[:1]
    db.drop("body")
    assert dump(db) == []


def test_it_opens_whole(old, write):
    assert [(o.name, o.clusters, o.stale) for o in old.ontologies()] == [
        ("body", 2, False),
        ("clinic", 1, False),
        ("net", 1, False),
    ]
    for name, text in SOURCES.items():
        assert content(read_back(old, Path(name).stem)) == content(read(write(name, text)))
    modules = {
        frozenset(m.removeprefix(EX) for m in c.members): c.kind
        for c in old.stored_partition("body").clusters
    }
    assert modules == dict.fromkeys(
        [frozenset({"Organ", "Heart", "Lung"}), frozenset({"Tissue", "Muscle", "Bone"})],
        "connected",
    )
    assert [old.cluster_of(name, EX + "Organ") for name in ("body", "clinic")] == [0, 2]
    assert [mapping.id for mapping in old.mappings("body", EX + "Heart")] == [EX + "Cor"]
    assert cypher(old, "CALL ontopart.search('body', 'COR') YIELD label RETURN label") == [
        ["heart"]
    ]


def test_a_partition_without_topics_gets_them_at_its_next_write_back(old):
    assert [topic.label for topic in old.stored_partition("body").topics] == ["Organ", "Tissue"]
    with pytest.raises(ontopart.DatabaseError, match="no topics yet"):
        old.topics("body")
    with pytest.raises(Exception, match="no topics yet"):
        cypher(old, "CALL ontopart.topics('body')")
    written = old.partition("body")
    assert old.topics("body") == written.topics.top


def test_it_can_be_worked_on_and_dropped(old, write):
    assert not old.import_ontology(write("clinic.ttl", SOURCES["clinic.ttl"])).stale
    assert [cluster.id for cluster in old.partition("clinic").clusters] == [2]
    for name in ("body", "clinic", "net"):
        old.drop(name)
    assert dump(old) == []


@pytest.mark.parametrize("label", ["OntopartStore", "OntopartOntology"])
def test_a_newer_format_is_refused_by_every_reader_and_writer(old, label):
    cypher(old, f"MATCH (n:{label}) SET n.formatVersion = 3")
    for call in (old.partition, old.stored_partition, old.clusters, old.drop):
        with pytest.raises(ontopart.DatabaseError, match="Upgrade ontopart"):
            call("body")
    for procedure in ("clusters('body')", "partition.stats('body', {})"):
        with pytest.raises(Exception, match="Upgrade"):
            cypher(old, f"CALL ontopart.{procedure}")
