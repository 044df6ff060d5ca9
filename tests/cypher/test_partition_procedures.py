"""ontopart.partition.*, over Bolt."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import neo4j
import psutil
import pytest
from neo4j.exceptions import Neo4jError

import ontopart
from ontopart.options import PROCEDURE_OPTIONS
from ontopart.procedures.configs import camel_case
from support.data import public
from support.database import cypher, dump, stored_partition
from support.ontologies import INSTRUMENTS, ORCHESTRA
from support.shell import ontopart as shell

STREAM = """
    CALL ontopart.partition.stream($name, $config) YIELD node, clusterId, isAttractor
    RETURN node.uri, clusterId, isAttractor
"""
# With these a run never settles, so that there is time to end it.
ENDLESS = "{balance: 19, tolerance: 0, maxIterations: 1000000000, inflation: 1.2, threshold: 0}"


def call(db, mode, name="instruments", **config):
    query = f"CALL ontopart.partition.{mode}($name, $config)"
    return db.driver.execute_query(query, name=name, config=config).records[0].data()


def rows(partition):
    return [[member.id, member.cluster, member.attractor] for member in partition]


@pytest.fixture
def db(db):
    db.import_ontology(INSTRUMENTS)
    return db


@pytest.fixture
def engines(neo4j_server):
    """A function that waits until that many engines run, and returns them."""
    if neo4j_server.pid is None:
        pytest.skip("the engine's process is inside a container")
    for idle in psutil.Process(neo4j_server.pid).children():
        idle.kill()
        while idle.is_running():
            time.sleep(0.02)

    def started():
        # Java's helper comes first, and to kill that would be a failure to start.
        with suppress(psutil.Error):
            found = psutil.Process(neo4j_server.pid).children()
            if all("ontopart.engine" in each.cmdline() for each in found):
                return found
        return None

    def wait_for(count):
        deadline = time.monotonic() + 60
        while (found := started()) is None or len(found) != count:
            assert time.monotonic() < deadline, found
            time.sleep(0.02)
        return found

    return wait_for


def terminate_calls(db):
    found = cypher(
        db,
        "SHOW TRANSACTIONS YIELD transactionId, currentQuery "
        "WHERE currentQuery STARTS WITH 'CALL ontopart' RETURN transactionId",
    )
    cypher(db, "TERMINATE TRANSACTIONS $ids", ids=[row[0] for row in found])


def test_procedure_shell_and_python_agree_on_human(db):
    path = public("anatomy/human.owl")
    db.import_ontology(path)
    expected = rows(ontopart.partition(path))
    assert cypher(db, STREAM, name="human", config={}) == expected
    printed = shell("partition", "db:human", "--no-write", "-o", "-").stdout.splitlines()[1:]
    assert [int(line.split("\t")[2]) for line in printed] == [row[1] for row in expected]
    assert call(db, "write", "human")["nodes"] == 3304
    assert stored_partition(db, "human") == {uri: tuple(rest) for uri, *rest in expected}


def test_write_stores_what_python_stores(db):
    def state():
        return [row for row in dump(db) if "importedAt" not in row]

    summary = call(db, "write", maxSize=6, weights={"has_part": 0.5}, language="de")
    written = state()
    expected = db.partition("instruments", max_size=6, weights={"has_part": 0.5}, language="de")
    assert state() == written
    assert summary["modularity"] == expected.modularity == db.ontologies()[0].modularity
    assert (summary["largest"], summary["configuration"]["maxSize"]) == (
        expected.clusters[0].size,
        6,
    )
    assert {"read", "cluster", "write"} <= summary["seconds"].keys()


def test_every_option_is_reachable_and_echoed(db):
    drum, bongo = (f"https://example.org/instruments#{name}" for name in ("Drum", "Bongo"))
    config = {
        "method": "mcl", "inflation": 3, "balance": 1.0, "expansion": 3, "threshold": 0.01,
        "keep": 9, "loopWeight": 2.0, "direction": "natural", "maxSize": 50, "tolerance": 0.1,
        "maxIterations": 1, "threads": 1, "relations": ["subclass"], "weights": {"subclass": 2.0},
        "root": ["drum"], "prefix": ["https:"], "keepObsolete": True, "language": "de",
        "writeProperty": "group", "thetaP": 2, "thetaQ": 4, "heuristic": True, "cacheSize": 5,
        "clusters": None, "style": False, "by": "topic", "minSize": 2, "damping": False, "link": False,
        "heads": [drum], "notHeads": [bongo], "topicNames": {drum: "Drums"},
    }  # fmt: skip
    declared = {camel_case(d.name) for group in PROCEDURE_OPTIONS for d in group.declarations()}
    assert declared - config.keys() == {
        "seeds",
        "previous",
        "nodeLabels",
        "relationshipTypes",
        "weightProperty",
        "query",
    }
    summary = call(db, "stats", **config)
    assert (summary["configuration"], summary["nodes"], summary["converged"]) == (config, 6, False)
    assert "did not settle" in summary["warnings"][0]


@pytest.mark.parametrize(
    "options",
    [{"method": "branching", "inflation": 3}, {"method": "borderflow", "seeds": ["oboe"]}, {"clusters": 3}],
)  # fmt: skip
def test_the_other_methods_give_what_python_gives(db, options):
    expected = ontopart.partition(INSTRUMENTS, **options)
    assert cypher(db, STREAM, name="instruments", config=options) == rows(expected)
    assert call(db, "write", **options)["details"] == expected.summary()["details"]
    query = (
        "CALL ontopart.partition.stream('instruments', $c) YIELD subcluster RETURN max(subcluster)"
    )
    assert bool(cypher(db, query, c=options)[0][0]) == ("clusters" in options)


def test_stream_stats_and_estimate_work_in_a_read_only_transaction(db):
    before, expected = dump(db), ontopart.partition(INSTRUMENTS)
    with db.driver.session(default_access_mode=neo4j.READ_ACCESS) as session:
        assert session.run(STREAM, name="instruments", config=None).values() == rows(expected)
        stats = session.run("CALL ontopart.partition.stats('instruments')").single()
        estimate = session.run("CALL ontopart.partition.estimate('instruments')").single()
        with pytest.raises(Neo4jError, match=r"(?i)write|writing"):
            session.run("CALL ontopart.partition.write('instruments')").consume()
    assert (stats["clusters"], stats["cut"]) == (len(expected.clusters), expected.cut)
    assert (estimate["nodes"], estimate["edges"]) == (stats["nodes"], stats["edges"])
    assert estimate["requiredMemory"] == f"{estimate['bytes'] / 2**20:.0f} MiB"
    assert dump(db) == before


def test_a_rollback_leaves_nothing(db):
    before = dump(db)
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("CALL ontopart.partition.write('instruments')").consume()
        assert tx.run("MATCH (c:Class) RETURN count(c.clusterId)").single()[0] == 71
        tx.rollback()
    assert dump(db) == before


def test_a_subgraph_made_in_the_same_transaction_is_partitioned(db):
    query = """
        CREATE (a:Person {born: date(), scores: [1, 2]})-[:KNOWS]->(:Person), (:Person)
        WITH a CALL ontopart.partition.stream(null, $config) YIELD node, clusterId
        RETURN clusterId ORDER BY clusterId
    """
    assert cypher(db, query, config={"nodeLabels": "Person"}) == [[0], [0], [1]]
    pairs = "MATCH (source:Person)-->(target) RETURN source, target, 2 AS weight"
    assert call(db, "write", None, query=pairs, writeProperty="circle")["clusters"] == 1
    assert cypher(db, "MATCH (p:Person) RETURN count(p.circle), count(p.circleIsAttractor)") == [
        [2, 2]
    ]


@pytest.mark.parametrize(
    ("name", "config", "message"),
    [
        ("instruments", {"maxsize": 3}, "maxsize is not an option. Did you mean maxSize?"),
        ("instruments", {"max_size": 3}, "max_size is not an option. Did you mean maxSize?"),
        ("instruments", {"maxSize": 0}, "maxSize must be at least 1"),
        ("instruments", {"python": "/bin/sh"}, "python is not an option"),
        ("instruments", {"master": "local"}, "master is not an option"),
        ("organs", {}, 'no ontology "organs". It has: instruments.'),
    ],
)
def test_a_mistake_is_explained_in_cyphers_spelling(db, name, config, message):
    with pytest.raises(Neo4jError) as refusal:
        call(db, "write", name, **config)
    assert message in refusal.value.message


def test_ending_the_transaction_ends_the_engine(db, engines):
    before = dump(db)
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(
            cypher, db, f"CALL ontopart.partition.write('instruments', {ENDLESS})"
        )
        engines(1)
        time.sleep(3)
        terminate_calls(db)
        with pytest.raises(Neo4jError, match="terminated"):
            running.result()
    assert engines(0) == []
    assert dump(db) == before


def test_a_killed_engine_gives_an_error_and_the_next_call_works(db, engines):
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(
            cypher, db, f"CALL ontopart.partition.write('instruments', {ENDLESS})"
        )
        engines(1)[0].kill()
        with pytest.raises(Neo4jError, match=r"ended with status 137.*estimate"):
            running.result()
    assert call(db, "write")["converged"]


def test_an_engine_serves_the_next_call_too_and_is_replaced_if_it_dies(db, engines):
    first = call(db, "stats", maxSize=6)
    (engine,) = engines(1)
    with pytest.raises(Neo4jError, match="no ontology"):
        call(db, "stats", "absent")
    assert call(db, "stats")["clusters"] == 8 < first["clusters"]
    assert engines(1) == [engine]
    engine.kill()
    assert call(db, "stats")["clusters"] == 8
    assert engines(1) != [engine]


def test_no_more_than_two_engines_run_at_once(db, engines):
    db.import_ontology(ORCHESTRA)
    with ThreadPoolExecutor(3) as pool:
        endless = [
            pool.submit(cypher, db, f"CALL ontopart.partition.stats('instruments', {ENDLESS})")
            for _ in range(2)
        ]
        first_two = engines(2)
        waiting = pool.submit(call, db, "stats", "orchestra")
        time.sleep(2)
        assert (engines(2), waiting.done()) == (first_two, False)
        first_two[0].kill()
        assert waiting.result()["nodes"] == 53
        terminate_calls(db)
    assert all(job.exception() for job in endless)
