import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import suppress

import neo4j
import pytest

import ontopart
from ontopart.database.client.bolt import _explaining_failures
from support.database import cypher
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


@pytest.mark.parametrize("scheme", ["bolt+s", "neo4j+s"])
def test_a_certificate_that_is_not_trusted_is_named(tmp_path, scheme):
    pem = tmp_path / "own.pem"
    words = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout".split()
    subprocess.run([*words, pem, "-out", pem], capture_output=True, check=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem)
    with socketserver.TCPServer(("127.0.0.1", 0), socketserver.BaseRequestHandler) as tls:
        tls.socket = context.wrap_socket(tls.socket, server_side=True)
        threading.Thread(target=tls.serve_forever, args=(0.01,)).start()
        try:
            with pytest.raises(ontopart.DatabaseError, match=r"not trusted: self.signed.*\+ssc"):
                ontopart.connect(f"{scheme}://127.0.0.1:{tls.server_address[1]}", auth=("a", "b"))
        finally:
            tls.shutdown()


def test_a_connection_that_was_dropped_while_idle_is_replaced(managed_db, server):
    with ontopart.connect(server.uri, auth=("neo4j", server.password)) as own:
        own.ontologies()
        others = "CALL dbms.listConnections() YIELD connectionId RETURN collect(connectionId)"
        with suppress(
            neo4j.exceptions.DriverError, neo4j.exceptions.Neo4jError
        ):  # It ends its own too.
            cypher(
                managed_db, "CALL dbms.killConnections($ids)", ids=cypher(managed_db, others)[0][0]
            )
        assert own.ontologies() == []


def test_a_memory_limit_that_is_reached_is_named():
    message = "The allocation of an extra 2.0 MiB would use more than the limit 24.0 MiB. Currently using 23.0 MiB. db.memory.transaction.max threshold reached"
    code = "Neo.ClientError.General.TransactionOutOfMemoryError"
    with (
        pytest.raises(
            ontopart.DatabaseError, match=r"Raise its setting db\.memory\.transaction\.max\.$"
        ),
        _explaining_failures("Neo4j"),
    ):
        raise type("Refusal", (neo4j.exceptions.ClientError,), {"code": code, "message": message})()
