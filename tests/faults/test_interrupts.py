"""Ctrl-C ends a command that would otherwise wait or work for ever."""

import signal
import socket
import subprocess
from contextlib import contextmanager, suppress

import psutil
import pytest

from ontopart.database.ingest import importing
from support import shell
from support.database import bolt, cypher, dump
from support.ontologies import INSTRUMENTS, tree
from support.pausing import wait_until
from support.spark import require_java

ENDLESS = ("--balance", 19, "--tolerance", 0, "--max-iterations", 10**9, "--expansion", 5)


@contextmanager
def interrupted(*arguments):
    """Ctrl-C is pressed when the block ends."""
    with subprocess.Popen(
        [*shell.COMMAND, *map(str, arguments)],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        try:
            yield psutil.Process(command.pid)
            children = psutil.Process(command.pid).children(recursive=True)
            command.send_signal(signal.SIGINT)
            assert command.wait(30) == 130
            wait_until(lambda: not any(map(is_alive, children)))
            assert "Traceback" not in command.stderr.read()
        finally:
            command.kill()


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_in_the_kernel(write, tmp_path):
    path = write("o.nt", tree(50_000))
    with interrupted("partition", path, *ENDLESS, "-o", tmp_path / "out.tsv") as process:
        wait_until(lambda: process.cpu_times().user > 4)
    assert list(tmp_path.iterdir()) == [path]


def test_while_another_writer_holds_the_lock(db):
    db.import_ontology(INSTRUMENTS)
    before = dump(db)
    with importing.writing(bolt(db)), interrupted("drop", "instruments"):
        wait_until(lambda: cypher(db, "SHOW TRANSACTIONS WHERE status STARTS WITH 'Blocked'"))
    assert dump(db) == before


def test_in_a_download_that_stalls(tmp_path, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("ONTOPART_MAVEN_URL", f"http://127.0.0.1:{silent.getsockname()[1]}")
        monkeypatch.setenv("ONTOPART_CACHE", str(tmp_path))
        monkeypatch.setenv("ONTOPART_HOME", str(tmp_path))
        with interrupted("db", "start"):
            held, _ = silent.accept()
        held.close()
    assert list((tmp_path / "jars").iterdir()) == []


@pytest.mark.spark
@pytest.mark.parametrize("running", ["SparkSubmit", "pyspark.daemon"])
def test_while_spark_starts_and_while_it_works(write, running):
    def has_started():
        assert is_alive(process)
        for child in process.children(recursive=True):
            # Spark's launch script may leave a zombie, which has no command line.
            with suppress(psutil.Error):
                if running in " ".join(child.cmdline()):
                    return True
        return False

    require_java()
    with interrupted(
        "partition", write("o.nt", tree(5000)), *ENDLESS, "--engine", "spark"
    ) as process:
        wait_until(has_started)
