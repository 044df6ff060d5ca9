"""A write-back that is too large for one transaction."""

import pytest
from neo4j.exceptions import ClientError

import ontopart
from ontopart.database.client import capacity
from ontopart.database.ingest import importing
from support.database import cypher, dump
from support.ontologies import INSTRUMENTS

CLASSES = "MATCH (c:Class) RETURN c{.*}, [l IN labels(c) WHERE l <> 'Resource'] ORDER BY c.uri"
JOURNAL = "MATCH (entry:OntopartJournal) RETURN count(entry) > 0"


def classes(db):
    return [(properties, set(labels)) for properties, labels in cypher(db, CLASSES)]


@pytest.fixture
def expected(db, monkeypatch):
    """What one transaction leaves. The database is then as before that, on a far smaller server."""
    db.run(INSTRUMENTS, style=True)
    db.partition("instruments", max_size=20)
    found = classes(db)
    db.drop("instruments")
    cypher(db, "MATCH (store:OntopartStore) SET store.nextClusterId = 0")
    db.run(INSTRUMENTS, style=True)
    monkeypatch.setattr(capacity, "_PER_ASSIGNED_NODE", 2**40)
    return found


def test_it_ends_as_one_transaction_would(db, expected):
    db.partition("instruments", max_size=20)
    assert classes(db) == expected
    assert cypher(db, JOURNAL) == [[False]]
    assert sum(cluster.size for cluster in db.clusters("instruments")) == 71


def test_if_it_is_cut_short_readers_are_told_and_the_next_writer_ends_it(db, expected, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(importing, "sweep", lambda _: None)
        db.partition("instruments", max_size=20)
    assert cypher(db, JOURNAL) == [[True]]
    for read in (db.clusters, db.stored_partition):
        with pytest.raises(ontopart.DatabaseError, match="still getting their clusters"):
            read("instruments")
    for procedure in ("clusters", "partition.write"):
        with pytest.raises(ClientError, match="still getting their clusters"):
            cypher(db, f"CALL ontopart.{procedure}('instruments')")
    db.partition("instruments", previous="db:instruments")
    assert classes(db) == expected


def test_it_is_refused_if_even_the_overview_cannot_be_replaced(db, monkeypatch):
    db.run(INSTRUMENTS)
    before = dump(db)
    monkeypatch.setattr(capacity, "_PER_CHANGE", 2**40)
    with pytest.raises(ontopart.DatabaseError, match=r"write-back needs .* a heap of \d+m"):
        db.partition("instruments", inflation=4)
    assert dump(db) == before
