import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import ontopart
from support import shell
from support.database import cypher, stored_partition
from support.ontologies import INSTRUMENTS, clusters, tree
from support.pausing import paused_after, wait_until


def test_an_import_waits_for_the_partition_under_way_and_leaves_it_stale(db, write):
    db.import_ontology(write("o.nt", tree(40)))
    with paused_after("nodes/projected", "partition", "db:o") as partitioning:
        importing = subprocess.Popen([*shell.COMMAND, "import", write("o.nt", tree(60))])
        wait_until(lambda: cypher(db, "SHOW TRANSACTIONS WHERE status STARTS WITH 'Blocked'"))
        partitioning.communicate("\n")
        assert (partitioning.returncode, importing.wait()) == (0, 0)
    assert len(stored_partition(db, "o")) == 40
    assert "stale" in shell.ontopart("list").stdout
    with pytest.warns(ontopart.OntopartWarning, match="20 classes"):
        db.stored_partition("o")


def test_a_read_that_an_import_cuts_across_is_refused(db, write):
    db.import_ontology(write("o.nt", tree(40)))
    with paused_after("nodes/projected", "partition", "db:o", "--no-write") as reading:
        db.import_ontology(write("o.nt", tree(60)))
        assert "imported again" in reading.communicate("\n")[1]


def test_a_read_that_a_write_back_cuts_across_gives_the_new_partition(db):
    db.partition(db.import_ontology(INSTRUMENTS).name)
    with paused_after("nodes/projected", "evaluate", "db:instruments", "--json") as reading:
        count = len(db.partition("instruments", inflation=4).clusters)
        assert f'"clusters": {count},' in reading.communicate("\n")[0]


def test_readers_in_a_loop_see_whole_partitions_while_two_writers_take_turns(db, write):
    path, sizes = write("o.nt", tree(3000)), (5, 40)
    wholes = [clusters(ontopart.partition(path, max_size=size)) for size in sizes]
    db.partition(db.import_ontology(path).name, max_size=sizes[0])

    def writer(size):
        with ontopart.connect() as own:
            for _ in range(3):
                own.partition("o", max_size=size)

    with ThreadPoolExecutor() as pool:
        writers, reads = [pool.submit(writer, size) for size in sizes], 0
        while not all(each.done() for each in writers):
            assert cypher(db, "MATCH (c:Class) WHERE c.clusterId IS NULL RETURN c") == []
            assert clusters(db.stored_partition("o")) in wholes
            reads += 1
    assert [each.result() for each in writers] == [None, None]
    assert reads


def test_a_run_whose_partition_is_refused_imports_nothing(db):
    shell.assert_fails(shell.ontopart("run", INSTRUMENTS, "--root", "kazoo"), 2, "kazoo")
    assert cypher(db, "MATCH (n:Resource|OntopartOntology) RETURN n") == []


def test_over_a_routing_driver_only_writes_ask_for_the_leader(db, neo4j_server, monkeypatch):
    """The server refuses a write in a read transaction, as a follower would."""
    modes, uri = set(), neo4j_server.uri.replace("bolt:", "neo4j:")
    with ontopart.connect(uri, ("neo4j", neo4j_server.password)) as routed:
        routed.partition(routed.import_ontology(INSTRUMENTS).name)
        routed.match("instruments", "instruments")
        session = routed.driver.session

        def noted(**config):
            modes.add(config["default_access_mode"])
            return session(**config)

        with monkeypatch.context() as patch:
            patch.setattr(routed.driver, "session", noted)
            routed.partition("instruments", write=False)
            routed.match("instruments", "instruments", write=False)
            routed.members("instruments", routed.clusters("instruments")[0].id)
        routed.drop("instruments")
    assert modes == {"READ"}
