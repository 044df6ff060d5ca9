import json
import os
import socket
import subprocess
import sys
from urllib.request import urlopen

import psutil
import pytest

import ontopart
from ontopart.server.managed import ManagedServer
from support import shell
from support.database import cypher
from support.ontologies import ORCHESTRA


def state_of(home):
    return json.loads((home / "neo4j" / "state.json").read_text())


def test_it_listens_on_loopback_only(server, home):
    connections = psutil.Process(state_of(home)["pid"]).net_connections()
    listening = {tuple(c.laddr) for c in connections if c.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", server.bolt_port), ("127.0.0.1", server.http_port)}


def test_it_needs_a_password_that_only_the_user_can_read(server, home):
    with pytest.raises(ontopart.DatabaseError, match="refused the user name or password"):
        ontopart.connect(server.uri)
    folder = home / "neo4j"
    assert [path.stat().st_mode & 0o077 for path in (folder, folder / "password")] == [0, 0]
    assert server.password not in " ".join(psutil.Process(state_of(home)["pid"]).cmdline())
    for path in (*(folder / "logs").iterdir(), *(folder / "conf").iterdir()):
        assert server.password not in path.read_text()


def test_it_serves_neo4j_browser(server):
    with urlopen(server.browser) as page:
        assert b"<title>Neo4j Browser</title>" in page.read()


def test_a_stale_pid_never_leads_to_ending_a_strangers_process(tmp_path):
    stranger = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    with stranger, socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        (tmp_path / "neo4j").mkdir()
        state = {"pid": stranger.pid, "bolt": port, "http": port, "ready": 1}
        (tmp_path / "neo4j" / "state.json").write_text(json.dumps(state))
        assert ManagedServer(tmp_path).address() is None
        assert ManagedServer(tmp_path).stop() is False
        assert stranger.poll() is None
        stranger.communicate(b"\n")


@pytest.mark.server
@pytest.mark.parametrize(
    ("setting", "heap", "cause"),
    [
        ("server.memory.pagecache.size = plenty", "1g", "'plenty' is not a valid size"),
        ("server.memory.pagecache.size = 900000g", "1g", "exceeds physical memory"),
        ("", "1m", "Too small maximum heap"),
    ],
)
def test_a_failed_start_shows_the_cause_from_the_log(
    tmp_path, write, monkeypatch, setting, heap, cause
):
    write("neo4j/conf/user.conf", setting)
    monkeypatch.setenv("ONTOPART_HEAP", heap)
    with pytest.raises(ontopart.ServerError, match=f"failed to start: .*{cause}"):
        ManagedServer(tmp_path).start()
    assert ManagedServer(tmp_path).address() is None


def test_a_home_that_cannot_be_made_is_named(write):
    with pytest.raises(ontopart.ServerError, match="Set ONTOPART_HOME"):
        ManagedServer(write("a file", "")).start()


def test_commands_started_together_share_a_server_whose_data_outlasts_it(server, tmp_path, web):
    # `server` has filled the cache, so nothing may be asked of the mirror.
    environment = {"ONTOPART_HOME": str(tmp_path), "ONTOPART_MAVEN_URL": web.url}
    managed = ManagedServer(tmp_path)
    try:
        together = [
            subprocess.Popen(
                [*shell.COMMAND, "run", ORCHESTRA, "--name", name, "--json"],
                env=os.environ | environment,
                stdout=subprocess.PIPE,
            )
            for name in ("one", "two")
        ]
        browsers = {json.loads(command.communicate()[0])["browser"] for command in together}
        first = managed.address()
        assert browsers == {first.browser}

        assert shell.ontopart("db", "stop", **environment).stdout == "Stopped Neo4j\n"
        assert json.loads(shell.ontopart("db", "status", "--json", **environment).stdout) == {
            "running": False, "uri": None, "user": None, "password": None, "browser": None,
        }  # fmt: skip
        with socket.create_server(("127.0.0.1", first.bolt_port)):
            listed = json.loads(shell.ontopart("list", "--json", **environment).stdout)
        assert [ontology["name"] for ontology in listed["ontologies"]] == ["one", "two"]
        assert managed.address().bolt_port != first.bolt_port
        assert web.requests == []
    finally:
        managed.stop()


def test_javas_settings_apply_an_idle_engine_ends_and_a_connection_outlasts_its_server(
    tmp_path, write, monkeypatch
):
    monkeypatch.setenv("ONTOPART_HOME", str(tmp_path))
    flags = ["-Dontopart.idleSeconds=3", '"-Dgreeting=two words"']
    write(
        "neo4j/conf/user.conf",
        "server.memory.heap.max_size=700MiB\n"
        + "".join(f"server.jvm.additional={flag}\n" for flag in flags),
    )
    server = ManagedServer()
    try:
        with ontopart.connect() as db:
            db.import_ontology(ORCHESTRA)
            query = "CALL dbms.queryJmx('java.lang:type=Runtime') YIELD attributes RETURN attributes.InputArguments.value"
            assert {"-Xmx700M", "-Dgreeting=two words"} <= set(cypher(db, query)[0][0])
            cypher(db, "CALL ontopart.partition.stats('orchestra')")
            assert psutil.wait_procs(server._process().children(), timeout=60)[1] == []
            server.stop()
            assert [ontology.name for ontology in db.ontologies()] == ["orchestra"]
    finally:
        server.stop()
