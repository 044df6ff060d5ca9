import json
import re
import socket
import subprocess
import sys

import pytest

from support.database import cypher
from support.ontologies import INSTRUMENTS, ORCHESTRA
from support.shell import assert_fails, ontopart


def test_run_prints_a_query_that_works_and_the_browsers_address(managed_db, server):
    result = ontopart("run", INSTRUMENTS)
    assert result.returncode == 0, result.stderr
    size = managed_db.clusters("instruments")[0].size
    assert len(cypher(managed_db, re.search("MATCH .*", result.stdout)[0])) == size
    assert server.browser in result.stdout
    assert server.password not in result.stdout + result.stderr


def test_import_partition_list_and_drop(db, tmp_path):
    assert ontopart("import", ORCHESTRA, "--name", "band").stdout.startswith("band: 53 classes")
    assert ontopart("partition", "db:band", "--no-write").returncode == 0
    assert cypher(db, "MATCH (c:Class) RETURN count(c.clusterId)") == [[0]]

    summary = json.loads(
        ontopart("partition", "db:band", "--json", "-o", tmp_path / "o.tsv").stdout
    )
    assert {"read", "cluster", "write"} <= summary["seconds"].keys()
    assert (tmp_path / "o.tsv").read_text() == ontopart("partition", ORCHESTRA, "-o", "-").stdout
    assert ontopart("list").stdout.split()[4:7] == ["band", "53", str(summary["clusters"])]

    assert ontopart("drop", "band").returncode == 0
    assert_fails(ontopart("partition", "db:band"), 1, 'no ontology "band"')


def test_db_status_gives_what_a_driver_needs(server):
    assert json.loads(ontopart("db", "status", "--json").stdout) == {
        "running": True,
        "uri": server.uri,
        "user": "neo4j",
        "password": server.password,
        "browser": server.browser,
    }


def test_db_open_hands_the_address_to_the_web_browser(server, write, tmp_path):
    browser = write("browser.sh", f'#!/bin/sh\nprintf %s "$1" > "{tmp_path}/opened"\n')
    browser.chmod(0o700)
    assert ontopart("db", "open", BROWSER=str(browser)).returncode == 0
    assert (tmp_path / "opened").read_text() == server.browser


def test_a_file_is_partitioned_without_a_server_and_flags_reach_the_engine(tmp_path):
    flags = ["--method", "mcl", "--max-size", "2", "--weights", "edge=2", "--json"]
    result = ontopart("partition", "-", *flags, stdin="a b\nb c\n", ONTOPART_HOME=str(tmp_path))
    summary = json.loads(result.stdout)
    assert [summary[key] for key in ("nodes", "edges", "clusters", "largest")] == [3, 2, 2, 2]
    assert (summary["cut"], summary["modularity"], summary["converged"]) == (0.5, -0.125, True)
    assert summary["options"].items() >= {"method": "mcl", "weights": {"edge": 2}}.items()
    assert list(tmp_path.iterdir()) == []


def test_a_run_that_does_not_settle_warns_in_one_line():
    result = ontopart("partition", ORCHESTRA, "--max-iterations", 2, "--json")
    assert json.loads(result.stdout)["converged"] is False
    assert result.stderr.splitlines()[-1].startswith("warning: br-mcl did not settle")


def test_a_label_cannot_send_commands_to_the_terminal():
    result = ontopart("partition", "-", stdin="hub\x1b[2J a\nhub\x1b[2J b\n")
    assert "hub\\x1b[2J" in result.stdout


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["run", "absent.owl"], 1, ["absent.owl", "no such file"]),
        (["partition", "."], 1, ["folder"]),
        (["run", ORCHESTRA, "--inflation", "1"], 2, ["--inflation must be above 1"]),
        (["run", ORCHESTRA, "--inflaton", "2"], 2, ["--inflaton", "--inflation"]),
        (["run", ORCHESTRA, "--max-size", "many"], 2, ["--max-size", "many"]),
        (["run", ORCHESTRA, "--method", "best"], 2, ["best", "br-mcl"]),
        (["run", ORCHESTRA, "-o", "out.doc"], 2, ["out.doc", ".tsv"]),
        (["run", ORCHESTRA, "-o", "absent/out.tsv"], 2, ["no folder absent"]),
        (["run", ORCHESTRA, "--name", " "], 2, ["--name"]),
        (["import", "-"], 2, ["--name is needed"]),
        (["partition", "db:x", "--fetch"], 2, ["--fetch", "files"]),
        (["partition"], 2, ["SOURCE"]),
    ],
)
def test_a_mistake_gives_one_line_and_starts_no_server(tmp_path, arguments, status, words):
    assert_fails(ontopart(*arguments, stdin="", ONTOPART_HOME=str(tmp_path)), status, *words)
    assert list(tmp_path.iterdir()) == []


def test_a_wrong_password_gives_one_line(server):
    result = ontopart("run", ORCHESTRA, NEO4J_URI=server.uri, NEO4J_PASSWORD="not this one")
    assert_fails(result, 1, server.uri, "NEO4J_PASSWORD")
    assert "not this one" not in result.stderr


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_server_that_is_down_gives_one_line(scheme):
    with socket.socket() as unlistening:
        unlistening.bind(("127.0.0.1", 0))
        uri = f"{scheme}://127.0.0.1:{unlistening.getsockname()[1]}"
        assert_fails(ontopart("list", NEO4J_URI=uri), 1, uri, "does not answer")


def test_help_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "ontopart", "run", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--inflation" in result.stdout
    assert not re.search(r"\| +(numpy|scipy|numba|neo4j|pyoxigraph)$", result.stderr, re.MULTILINE)


@pytest.mark.parametrize("command", ["evaluate", "topics", "match db:a"])
def test_only_partition_takes_a_bare_db(command):
    assert_fails(
        ontopart(*command.split(), "db:"), 2, "`ontopart adopt` gives your own graph a name"
    )
