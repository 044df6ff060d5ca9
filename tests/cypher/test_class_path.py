"""The plugins come before Neo4j's own jars, as with its launcher, and must hide nothing."""

import zipfile
from pathlib import Path

import psutil
import pytest
import requests

from support import shell


@pytest.fixture
def local(neo4j_server):
    if not neo4j_server.pid:
        pytest.skip("the server is in a container")
    return neo4j_server


def packages(jar):
    return {n.rpartition("/")[0] for n in zipfile.ZipFile(jar).namelist() if n.endswith(".class")}


def test_the_jars_that_are_written_share_no_package_with_the_server(local, tmp_path):
    shell.ontopart("plugin", "build", "-o", tmp_path / "o.jar", "--with-n10s")
    arguments = Path(psutil.Process(local.pid).cmdline()[1][1:]).read_text().splitlines()
    jars = [Path(own) for own in arguments[-1].strip('"').split(":")]
    assert jars[0].parent.name == "plugins"
    theirs = set().union(*(packages(jar) for jar in jars if jar.parent.name != "plugins"))
    ours = set().union(*map(packages, tmp_path.glob("*.jar")))
    assert {"n10s/onto", "ontopart"} <= ours
    assert ours & theirs == set()


def test_the_query_api_answers(local):
    reply = requests.post(
        f"http://127.0.0.1:{local.http_port}/db/neo4j/query/v2",
        json={"statement": "RETURN 1"},
        auth=("neo4j", local.password),
        timeout=60,
    )
    assert reply.json()["data"]["values"] == [[1]]
