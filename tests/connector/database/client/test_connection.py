import socket

import neo4j
import pytest

import ontopart
from support.ontologies import ORCHESTRA


def test_a_server_is_named_by_arguments_or_by_the_environment(
    managed_db, server, monkeypatch, tmp_path
):
    managed_db.import_ontology(ORCHESTRA)
    monkeypatch.setenv("ONTOPART_HOME", str(tmp_path))
    with ontopart.connect(server.uri, auth=("neo4j", server.password)) as own:
        assert [ontology.name for ontology in own.ontologies()] == ["orchestra"]
        assert own.browser is None
    monkeypatch.setenv("NEO4J_URI", server.uri.replace("bolt:", "neo4j:"))
    monkeypatch.setenv("NEO4J_PASSWORD", server.password)
    with ontopart.connect() as own:
        assert len(own.partition("orchestra")) == own.ontologies()[0].classes
    monkeypatch.setenv("NEO4J_DATABASE", "absent")
    with pytest.raises(ontopart.DatabaseError, match="absent"), ontopart.connect() as own:
        own.ontologies()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.filterwarnings("error::DeprecationWarning")
def test_the_callers_driver_is_used_and_left_open(managed_db, server):
    with neo4j.GraphDatabase.driver(server.uri, auth=("neo4j", server.password)) as driver:
        with ontopart.connect(driver) as own:
            classes = own.import_ontology(ORCHESTRA).classes
        assert driver.execute_query("MATCH (c:Class) RETURN count(c)").records[0][0] == classes


def test_a_port_that_accepts_but_never_answers_is_given_up_on():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        uri = f"bolt://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(ontopart.DatabaseError, match="does not answer"):
            ontopart.connect(uri, auth=("neo4j", "password"))


@pytest.mark.parametrize("uri", ["localhost", "http://127.0.0.1:1", "bolt://me:secret@127.0.0.1:1"])
def test_what_is_no_neo4j_uri_is_refused_without_showing_a_password(uri):
    with pytest.raises(ontopart.DatabaseError, match="is not a Neo4j URI") as refusal:
        ontopart.connect(uri)
    assert "secret" not in str(refusal.value)
