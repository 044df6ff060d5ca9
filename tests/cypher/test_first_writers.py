"""A database that no import has prepared has no constraint to keep its store single."""

from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from support.database import cypher
from support.ontologies import ORCHESTRA

WRITE = "CALL ontopart.partition.write(null, {nodeLabels: $label})"
STORES = "MATCH (store:OntopartStore) RETURN store.nextClusterId"


@pytest.fixture(autouse=True)
def unprepared(db):
    for name, labels in cypher(db, "SHOW CONSTRAINTS YIELD name, labelsOrTypes"):
        if labels == ["OntopartStore"]:
            cypher(db, f"DROP CONSTRAINT {name}")
    cypher(db, "CREATE (:Cat)-[:LIKES]->(:Cat), (:Dog)-[:LIKES]->(:Dog)")


def test_the_second_waits_for_the_first(db):
    with (
        ThreadPoolExecutor(1) as pool,
        db.driver.session() as session,
        session.begin_transaction() as tx,
    ):
        tx.run(WRITE, label="Cat").consume()
        second = pool.submit(cypher, db, WRITE, label="Dog")
        assert not wait([second], timeout=4).done
        tx.commit()
        second.result()
    assert cypher(db, STORES) == [[2]]
    assert cypher(db, "MATCH (n:Cat|Dog) RETURN count(DISTINCT n.clusterId)") == [[2]]


@pytest.mark.parametrize("writer", ["procedure", "import"])
def test_two_stores_from_release_0_1_become_one(db, writer):
    cypher(
        db,
        "UNWIND [3, 7] AS n CREATE (:OntopartStore {key: 'ontopart', formatVersion: 1, nextClusterId: n})",
    )
    if writer == "import":
        db.import_ontology(ORCHESTRA)
    else:
        cypher(db, WRITE, label="Cat")
    assert cypher(db, STORES) == [[7 + (writer == "procedure")]]
