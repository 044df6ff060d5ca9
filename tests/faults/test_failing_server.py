"""A managed server of its own, which is killed or starved."""

import re
import resource

import psutil
import pytest

import ontopart
from ontopart.server.managed import ManagedServer
from support import shell
from support.database import dump
from support.ontologies import family, tree, turtle
from support.pausing import paused_after, wait_until
from support.writes import fill, half_done, visible

pytestmark = pytest.mark.server


@pytest.fixture(scope="module", autouse=True)
def own_server(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ONTOPART_HOME", str(tmp_path_factory.mktemp("unlucky home")))
        patch.setenv("ONTOPART_HEAP", "160m")
        with ontopart.connect() as db:
            fill(db)
        yield ManagedServer()
        kill(ManagedServer())


def kill(server):
    if process := server._process():
        process.kill()
        wait_until(lambda: not server._process())


def state(look=dump):
    with ontopart.connect() as db:
        return look(db)


@pytest.mark.parametrize("kind", ["match", "write-back", "import"])
def test_a_killed_server_comes_back_with_the_old_state(own_server, write, kind):
    before, job = state(), half_done(kind, write)
    with paused_after(*job) as command:
        kill(own_server)
        _, said = command.communicate("\n")
        assert (command.returncode, said.count("\n")) == (1, 1), said
    assert state(visible) == before
    assert shell.ontopart(*job[1:]).returncode == 0
    assert before != state() == state(visible)


def test_an_import_that_cannot_fit_is_refused_at_once_with_the_heap_that_it_needs(write):
    before = state()
    result = shell.ontopart("run", write("o.nt", tree(200_000)))
    shell.assert_fails(result, 1, "nothing was written", "ONTOPART_HEAP")
    assert 250 < int(re.search(r"a heap of (\d+)m", result.stderr)[1]) < 1000
    assert state() == before


def test_the_check_allows_for_what_the_server_itself_needs(write):
    # This would fit in the 70% of the heap that transactions may have.
    shell.assert_fails(shell.ontopart("run", write("o.nt", tree(50_000))), 1, "nothing was written")


def test_too_little_heap_is_named_and_loses_nothing(own_server, write):
    before = state()
    texts = "".join(f":c{n} a owl:Class ; rdfs:comment '{'x' * 2_000_000}' ." for n in range(150))
    result = shell.ontopart("run", write("o.ttl", turtle(family("A", "B") + texts)))
    shell.assert_fails(result, 1, "out of memory", "ONTOPART_HEAP")
    kill(own_server)
    assert state(visible) == before


@pytest.mark.skipif(not hasattr(psutil.Process, "rlimit"), reason="needs Linux")
def test_a_full_disk_under_the_server_is_named_and_loses_nothing(own_server):
    with ontopart.connect() as db:
        db.partition("orchestra")
        before = dump(db)
    # No file may grow, as on a full disk.
    own_server._process().rlimit(resource.RLIMIT_FSIZE, (0, 0))
    shell.assert_fails(shell.ontopart("partition", "db:orchestra", "--inflation", 4), 1, "disk")
    kill(own_server)
    assert state() == before
