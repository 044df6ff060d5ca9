"""Reading a partition back from the classes."""

import json

import pytest

import ontopart
from support import shell
from support.database import cypher
from support.ontologies import INSTRUMENTS

OBOE = "https://example.org/instruments#Oboe"


@pytest.mark.parametrize(
    "options",
    [{}, {"max_size": 9, "relations": "subclass"}, {"clusters": 3, "root": "wind instrument"}, {"method": "borderflow"}, {"method": "branching"}],
)  # fmt: skip
def test_what_was_written_is_read_back_for_each_of_two_that_share_classes(db, options):
    for name in ("first", "second"):
        db.import_ontology(INSTRUMENTS, name)
    written = {
        "first": db.partition("first", max_size=30),
        "second": db.partition("second", **options),
    }
    for name, partition in written.items():
        stored = db.stored_partition(name)
        assert (stored.clusters, stored.modularity) == (partition.clusters, partition.modularity)
        assert {c.label for c in db.clusters(name)} == {c.label for c in partition.clusters}
    db.drop("first")
    assert db.stored_partition("second").clusters == written["second"].clusters


def test_subclusters_are_on_the_classes_only_while_there_are_modules(db):
    db.import_ontology(INSTRUMENTS)
    for options, count in (({"max_size": 30}, 71), ({}, 0)):
        db.partition("instruments", **options)
        assert cypher(db, "MATCH (c:Class) RETURN count(c.subcluster)") == [[count]]


def test_edits_show_and_every_cluster_still_has_one_attractor(db):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    cypher(db, "MATCH (c:Class {name: 'Oboe'}) SET c.clusterId = 500")
    cypher(db, "MATCH (c:Class {name: 'Violin'}) SET c.clusterId = 'strings'")
    cypher(db, "MATCH (c:Class {clusterId: 0}) SET c.isAttractor = true")
    with pytest.warns(ontopart.OntopartWarning, match="1 classes .* have no clusterId"):
        stored = db.stored_partition("instruments")
    assert (stored.cluster_of(OBOE).id, stored.cluster_of(OBOE).attractor) == (500, OBOE)
    assert sum(member.attractor for member in stored) == len(stored.clusters)
    assert (
        json.loads(shell.ontopart("evaluate", "db:instruments", "--json").stdout)["singletons"] == 2
    )


def test_a_stored_partition_is_needed_and_takes_no_options(db):
    db.import_ontology(INSTRUMENTS)
    shell.assert_fails(shell.ontopart("evaluate", "db:instruments"), 1, "no partition yet")
    shell.assert_fails(
        shell.ontopart("evaluate", "db:instruments", "--max-size", 3), 2, "--max-size"
    )
