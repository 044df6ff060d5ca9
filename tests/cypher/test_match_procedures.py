import pytest
from neo4j.exceptions import Neo4jError

from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, ORCHESTRA

PAIR = "'instruments', 'orchestra'"


@pytest.fixture
def db(db):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.run(path)
    return db


def test_stream_gives_pythons_mappings_with_their_nodes_and_writes_nothing(db):
    before, expected = dump(db), db.match("instruments", "orchestra", write=False, many=True)
    query = f"""
        CALL ontopart.match.stream({PAIR}, {{many: true}})
        YIELD source, sourceId, sourceLabel, target, targetId, targetLabel, confidence, evidence
        WHERE [source.uri, target.uri] = [sourceId, targetId]
        RETURN sourceId, sourceLabel, targetId, targetLabel, confidence, evidence
    """
    assert [(*row[:5], tuple(row[5])) for row in cypher(db, query)] == list(expected)
    assert dump(db) == before


def test_write_stores_what_python_stores_and_a_rollback_nothing(db):
    before, call = dump(db), f"CALL ontopart.match.write({PAIR}, {{minConfidence: 0.9}})"
    with db.driver.session() as session, session.begin_transaction() as tx:
        count = tx.run(call).single()["mappings"]
        tx.rollback()
    assert dump(db) == before
    cypher(db, call)
    written = dump(db)
    assert (
        len(db.match("instruments", "orchestra", min_confidence=0.9))
        == count
        == len(written) - len(before)
    )
    assert dump(db) == written


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"{PAIR}, {{inflation: 3}}", "inflation is not an option"),
        (f"{PAIR}, {{curated: 'v.tsv'}}", "call ontopart.match.review"),
        (f"{PAIR}, {{background: 'u.obo'}}", "must be db:NAME"),
        ("'instruments', null", "has no ontology"),
    ],
)
def test_a_mistake_is_explained(db, arguments, message):
    with pytest.raises(Neo4jError, match=message):
        cypher(db, f"CALL ontopart.match.write({arguments})")


def test_candidates_and_the_unmatched_are_pythons(db):
    found = db.match("instruments", "orchestra", write=False)
    query = f"""
        CALL ontopart.match.candidates({PAIR}) YIELD source, sourceLabel, target, targetLabel, rank, confidence
        RETURN source.uri, sourceLabel, target.uri, targetLabel, rank, confidence
    """
    assert cypher(db, query) == [list(own[:6]) for own in found.candidates]
    query = f"CALL ontopart.match.unmatched({PAIR}) YIELD node, side, label, topic RETURN side, node.uri, label, topic"
    assert cypher(db, query) == list(map(list, found.unmatched))


def test_a_review_is_part_of_the_transaction_and_binds_the_next_match(db):
    cypher(db, f"CALL ontopart.match.write({PAIR})")
    before, bands = dump(db), "MATCH ()-[r:MAPS_TO]->() RETURN r.band, count(*) ORDER BY r.band"
    check, sure = (count for _, count in cypher(db, bands))
    review = """
        MATCH (a)-[r:MAPS_TO]->(b) WITH a.uri AS one, b.uri AS other, r.band = 'sure' AS accepted
        CALL ontopart.match.review(one, other, accepted) YIELD sourceId RETURN count(*)
    """
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CALL ontopart.match.review('oboe', 'Oboe', false)").consume()
        tx.rollback()
    assert dump(db) == before
    assert cypher(db, review) == [[check + sure]]
    assert cypher(db, bands) == [["accepted", sure]]
    assert cypher(db, f"CALL ontopart.match.write({PAIR}) YIELD bands")[0][0]["accepted"] == sure
