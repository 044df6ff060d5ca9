"""The jar on a server that lacks n10s, and whose engine is missing, broken or mismatched."""

import sys
import zipfile

import pytest
from neo4j.exceptions import Neo4jError

import ontopart
from ontopart.cli.plugin import engine_setting
from ontopart.formats import read
from ontopart.server import launch
from ontopart.server.managed import ManagedServer
from support import shell
from support.database import cypher, read_back
from support.ontologies import INSTRUMENTS, content

pytestmark = pytest.mark.server


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("bare server")


@pytest.fixture(scope="module")
def bare(folder):
    """Has only the jar that `plugin build` wrote. Its engine is whatever folder/python is."""
    (folder / "neo4j" / "plugins").mkdir(parents=True)
    assert (
        shell.ontopart("plugin", "build", "-o", folder / "neo4j/plugins/built.jar").returncode == 0
    )
    server, configure = ManagedServer(folder), launch.configure
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(launch, "configure", lambda home, _, *ports: configure(home, [], *ports))
        patch.setattr(sys, "executable", str(folder / "python"))
        address = server.start()
    try:
        with ontopart.connect(address.uri, auth=("neo4j", address.password)) as db:
            db.import_ontology(INSTRUMENTS)
            yield db
    finally:
        server.stop()


def test_without_n10s_or_an_engine_an_ontology_is_imported_and_explored(bare):
    assert (
        cypher(bare, "SHOW PROCEDURES YIELD name WHERE name STARTS WITH 'n10s' RETURN name") == []
    )
    assert content(read_back(bare, "instruments")) == content(read(INSTRUMENTS))
    sizes = [[cluster.size] for cluster in bare.partition("instruments").clusters]
    assert cypher(bare, "CALL ontopart.clusters('instruments') YIELD size RETURN size") == sizes


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "cannot be started with .*-Dontopart.python="),
        (f'exec "{sys.executable}" -S -I "$@"', "ended with status 1: .*No module named 'ontopart'.*Install ontopart"),
        ("echo Welcome; exec sleep 20", "an answer that makes no sense"),
        (
            f'exec "{sys.executable}" -c "import ontopart.engine as e; e.VERSION = \'9.9\'; e.main()"',
            f"the plugin is version {ontopart.__version__} and its engine is 9.9.*plugin build",
        ),
    ],
    ids=["missing", "without ontopart", "another program", "mismatched"],
)  # fmt: skip
def test_a_bad_engine_gives_an_error_that_says_what_to_do(bare, folder, script, message):
    engine = folder / "python"
    engine.unlink(missing_ok=True)
    if script:
        engine.write_text(f"#!/bin/sh\n{script}\n")
        engine.chmod(0o700)
    with pytest.raises(Neo4jError, match=message):
        cypher(bare, "CALL ontopart.partition.stats('instruments')")


def test_build_writes_only_our_own_classes_and_can_add_n10s(tmp_path):
    result = shell.ontopart("plugin", "build", "-o", tmp_path / "o.jar", "--with-n10s")
    assert f"-Dontopart.python={sys.executable}" in result.stdout
    names = zipfile.ZipFile(tmp_path / "o.jar").namelist()
    assert {name.partition("/")[0] for name in names} == {"META-INF", "ontopart"}
    assert len(list(tmp_path.glob("neosemantics-*.jar"))) == 1
    shell.assert_fails(shell.ontopart("plugin", "build", "-o", tmp_path / "o.zip"), 2, ".jar")


def test_the_printed_setting_survives_a_windows_path():
    assert (
        engine_setting(r"C:\Users\tom\new env\python.exe")
        == 'server.jvm.additional="-Dontopart.python=C:/Users/tom/new env/python.exe"'
    )
