"""A server with the settings that an operations team may have chosen."""

import time

import pytest
from neo4j.exceptions import ClientError

import ontopart
from ontopart.server.managed import ManagedServer
from support.database import cypher
from support.ontologies import ORCHESTRA


@pytest.fixture
def server_with(tmp_path, write, monkeypatch):
    monkeypatch.setenv("ONTOPART_HOME", str(tmp_path))

    def start(*settings):
        write("neo4j/conf/user.conf", "\n".join(settings) + "\n")
        return ontopart.connect()

    yield start
    ManagedServer().stop()


def test_an_engine_over_its_cap_is_ended_and_the_log_says_so(server_with, tmp_path):
    with server_with("server.jvm.additional=-Dontopart.maxMemory=40m") as db:
        db.import_ontology(ORCHESTRA)
        with pytest.raises(ClientError, match=r"its cap of 40 MiB\. Raise ontopart\.maxMemory"):
            cypher(db, "CALL ontopart.partition.write('orchestra')")
        assert db.ontologies()[0].clusters is None
    lines = ("engine has started as process", "has ended with status 75", "its cap of 40 MiB")
    deadline = time.monotonic() + 20
    while missing := [
        line for line in lines if line not in (tmp_path / "neo4j/logs/neo4j.log").read_text()
    ]:
        assert time.monotonic() < deadline, missing
        time.sleep(0.2)


def test_a_narrow_allowlist_a_lazy_index_and_an_idle_administrator_change_no_answer(server_with):
    with server_with(
        "dbms.security.procedures.allowlist=n10s.*,ontopart.version,ontopart.partition.*",
        "db.index.fulltext.eventually_consistent=true",
        "db.logs.query.obfuscate_literals=true",
    ) as db:
        with db.driver.session(database="system") as other, other.begin_transaction() as idle:
            idle.run("SHOW DATABASES").consume()
            expected = db.run(ORCHESTRA)
        assert list(db.partition("orchestra")) == list(expected)
        query = "CALL ontopart.partition.write('orchestra', {inflation: 3.0}) YIELD clusters RETURN clusters"
        assert cypher(db, query) == [[len(ontopart.partition(ORCHESTRA, inflation=3).clusters)]]
        query = "SHOW FULLTEXT INDEXES YIELD options RETURN options.indexConfig.`fulltext.eventually_consistent`"
        assert cypher(db, query) == [[False]]


def test_a_job_that_outlasts_the_servers_timeout_names_the_setting(server_with):
    with server_with(
        "db.transaction.timeout=1s", "db.transaction.monitor.check.interval=100ms"
    ) as db:
        query = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH * WHERE a + b < 0 MATCH (source)-->(target) RETURN source, target"
        with pytest.raises(ontopart.DatabaseError, match=r"db\.transaction\.timeout"):
            db.partition(query=query, write=False)
