"""On a standalone master with two worker processes."""

import time

import pytest

import flowcluster
import flowcluster.spark
import ontopart
from flowcluster.spark.engine import SparkEngine
from support.database import stored_partition
from support.graphs import random_graph
from support.ontologies import ORCHESTRA
from support.spark import cached, edge_frame, kill_tree, standalone, started

pytestmark = pytest.mark.spark


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        with standalone(tmp_path_factory.mktemp("spark")) as (url, workers), started(url) as spark:
            while spark.sparkContext._jsc.sc().getExecutorMemoryStatus().size() < 3:
                time.sleep(0.1)
            yield spark, workers


def test_neo4j_to_graph_frame_to_br_mcl_to_neo4j(db, cluster):
    spark, _ = cluster
    db.import_ontology(ORCHESTRA)
    found = flowcluster.spark.cluster(db.graph_frame("orchestra", spark=spark))
    db.write_partition("orchestra", found.assignments)
    expected = ontopart.partition(ORCHESTRA)
    assert stored_partition(db, "orchestra") == {m.id: (m.cluster, m.attractor) for m in expected}
    assert db.ontologies()[0].modularity == pytest.approx(expected.modularity)


@pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")
def test_a_worker_killed_in_mid_run_changes_no_cluster(cluster, monkeypatch, caplog):
    spark, workers = cluster
    steps, advance, before = [], SparkEngine.advance, cached(spark)

    def advance_and_kill(engine):
        steps.append(engine)
        if len(steps) == 3:
            kill_tree(workers[0].pid)
        return advance(engine)

    monkeypatch.setattr(SparkEngine, "advance", advance_and_kill)
    graph = random_graph(2000, seed=9)
    found = flowcluster.spark.cluster(edge_frame(spark, graph), partitions=4, max_iterations=5)
    labels = [row.cluster for row in found.assignments.orderBy("id").collect()]
    assert labels == flowcluster.br_mcl(graph, max_iterations=5).labels.tolist()
    assert "Starting over" in caplog.text
    assert len(cached(spark) - before) == 1
