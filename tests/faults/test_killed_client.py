import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from ontopart.database.ingest import importing
from support import shell
from support.database import bolt, cypher, dump
from support.ontologies import tree
from support.pausing import paused_after, wait_until
from support.writes import fill, half_done, visible


@pytest.mark.parametrize("kind", ["import", "write-back", "match", "run", "drop"])
def test_the_old_state_stays_whole_and_the_next_command_works(db, write, kind):
    fill(db)
    before, job = dump(db), half_done(kind, write)
    with paused_after(*job):
        assert visible(db) == before
    assert visible(db) == before
    assert shell.ontopart(*job[1:]).returncode == 0
    assert before != dump(db) == visible(db)
    for ontology in db.ontologies():
        db.drop(ontology.name)
    assert dump(db) == []


def test_what_n10s_commits_after_its_client_died_is_swept_too(db, write):
    def next_writer():
        with importing.writing(bolt(db)):
            pass

    def n10s_is_at_work():
        return cypher(
            db, "SHOW TRANSACTIONS WHERE currentQuery STARTS WITH 'CALL n10s.onto.import'"
        )

    command = [*shell.COMMAND, "import", write("o.nt", tree(30_000))]
    with subprocess.Popen(command) as client, ThreadPoolExecutor() as pool:
        wait_until(lambda: cypher(db, "MATCH (s:OntopartStaging) RETURN 1"))
        waiting = pool.submit(next_writer)
        wait_until(n10s_is_at_work)
        client.kill()
        waiting.result()
    wait_until(lambda: not n10s_is_at_work())
    assert cypher(db, "MATCH (n:Resource|OntopartStaging) RETURN count(n)") == [[0]]
