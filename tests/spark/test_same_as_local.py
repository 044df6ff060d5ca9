"""Spark gives exactly the local engine's clusters and attractors."""

import numpy as np
import pytest
from scipy import sparse

import flowcluster
import flowcluster.spark
import ontopart
from flowcluster.spark.checkpoints import Checkpoints
from flowcluster.spark.engine import SparkEngine
from flowcluster.spark.layout import block_bounds
from support.data import public
from support.graphs import karate, random_graph, star
from support.spark import cached, edge_frame

pytestmark = [
    pytest.mark.spark,
    pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning"),
]
LAYOUTS = [(partitions, adaptive) for partitions in (1, 2, 7) for adaptive in (True, False)]
ROUTINE = ("anatomy/human.owl", (2, True))


def assert_same(frame, adjacency, partitions, name=int, **options):
    expected = flowcluster.cluster(adjacency, **options)
    found = flowcluster.spark.cluster(frame, partitions=partitions, **options)
    finer = [] if expected.subclusters is None else [expected.subclusters]
    ids = map(name, range(adjacency.shape[0]))
    rows = zip(ids, expected.labels, expected.is_attractor, *finer, strict=True)
    assert sorted(map(tuple, found.assignments.collect())) == list(rows)
    assert (found.iterations, found.converged) == (expected.iterations, expected.converged)
    return found


@pytest.fixture
def layout(spark, request):
    partitions, adaptive = request.param
    spark.conf.set("spark.sql.adaptive.enabled", adaptive)
    yield partitions
    spark.conf.unset("spark.sql.adaptive.enabled")


@pytest.mark.parametrize(
    ("layout", "options"),
    list(
        zip(
            LAYOUTS,
            [
                {"max_iterations": 12},
                {"method": "r-mcl", "direction": "reverse", "max_iterations": 5},
                {"method": "mcl", "inflation": 6, "loop_weight": 0.2},
                {"method": "mcl", "expansion": 3, "keep": 5, "max_iterations": 3},
                {"balance": 1.5, "keep": 3, "max_size": 12, "max_iterations": 6},
                {"expansion": 4, "direction": "natural", "max_iterations": 4},
            ],
            strict=True,
        )
    ),
    indirect=["layout"],
    ids=str,
)
def test_random_graphs(spark, layout, options):
    graph = sparse.block_diag(
        [random_graph(600, layout, weighted=layout == 2), star(300), np.zeros((3, 3))]
    )
    assert_same(edge_frame(spark, graph), graph, layout, **options)


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        pytest.param(
            name, layout, marks=[] if (name, layout) == ROUTINE else pytest.mark.exhaustive
        )
        for name in ("anatomy/human.owl", "large/go.obo.gz")
        for layout in LAYOUTS
    ],
    indirect=["layout"],
    ids=str,
)
def test_published_ontologies(spark, name, layout):
    path = public(name)
    expected, found = (
        ontopart.partition(path),
        ontopart.partition(path, spark=spark, partitions=layout),
    )
    assert list(found) == list(expected)
    ignored = dict.fromkeys(("seconds", "options", "details"))
    assert found.summary() | ignored == pytest.approx(expected.summary() | ignored)


@pytest.mark.classic
def test_a_graph_frame_with_string_ids_leaves_the_session_as_it_was(spark, tmp_path):
    from graphframes import GraphFrame

    def name(node):
        return f"{node:02}" if node < 33 else "\uffee🫀"[node - 33]

    graph = sparse.block_diag([karate(), np.zeros((1, 1))])
    edges = edge_frame(spark, graph, name).where("src != dst").drop("weight")
    vertices = spark.createDataFrame([(name(node),) for node in range(35)], "id string")
    before, settings = cached(spark), spark.conf.getAll
    found = assert_same(GraphFrame(vertices, edges.union(edges)), graph, 3, name, max_iterations=4)
    assert len(cached(spark) - before) == 1  # The answer itself.
    assert spark.conf.getAll == settings
    found.assignments.write.parquet(str(tmp_path / "out"))
    assert spark.read.parquet(str(tmp_path / "out")).count() == 35


@pytest.mark.parametrize("kind", ["coordinate", "indexed_row", "block"])
@pytest.mark.classic
def test_a_distributed_matrix_holds_the_graph_and_gives_it_back(spark, kind):
    graph = sparse.block_diag([random_graph(20, 1, weighted=True), np.zeros((1, 1))])
    matrix, ids = getattr(flowcluster.spark, f"to_{kind}_matrix")(
        edge_frame(spark, graph, lambda n: f"{n:02}")
    )
    assert sorted(map(tuple, ids.collect())) == [(f"{n:02}", n) for n in range(21)]
    blocks = matrix if kind == "block" else matrix.toBlockMatrix()
    assert np.array_equal(blocks.toLocalMatrix().toArray(), graph.toarray())
    edges = flowcluster.spark.from_matrix(matrix).collect()
    assert {(a, b): w for a, b, w in edges if w} == {
        cell: w for cell, w in graph.todok().items() if w
    }
    assert {row.src for row in edges} == set(range(21))


def test_a_hubs_block_holds_little_else():
    bounds = block_bounds(np.array([3000] + [1] * 3000), 6)
    assert bounds[1] == 1
    assert np.diff(bounds[1:]).max() < 800


@pytest.mark.connect
def test_nodes_in_several_ranges_with_gaps_between_their_ids(spark, monkeypatch):
    monkeypatch.setattr("flowcluster.spark.layout.NODES_PER_RANGE", 70)
    graph = random_graph(200, 5, weighted=True)

    def name(node):
        return 3 * node

    assert_same(edge_frame(spark, graph, name), graph, 5, name, max_iterations=3, max_size=30)


@pytest.mark.classic
def test_a_blocks_state_is_never_shuffled(spark, monkeypatch):
    plans, keep = [], Checkpoints.keep

    def note_and_keep(checkpoints, frame):
        kept = keep(checkpoints, frame)
        plans.append(frame._jdf.queryExecution().executedPlan().toString())
        return kept

    monkeypatch.setattr(Checkpoints, "keep", note_and_keep)
    flowcluster.spark.cluster(edge_frame(spark, karate()), max_iterations=2)
    step = next(plan for plan in reversed(plans) if "AS state" in plan)
    assert "Exchange" not in step[: step.index("AS state")]


@pytest.mark.parametrize(
    ("rows", "schema", "message"),
    [
        ([(1, 2, -1.0)], "src int, dst int, weight double", "edge from 1 to 2 has weight -1.0"),
        ([("a", "b", float("nan"))], "src string, dst string, weight double", "from 'a' to 'b' has weight nan"),
        ([("a", None)], "src string, dst string", "lacks one of its nodes"),
        ([("a", 1)], "src string, dst int", "both be strings or both be integers"),
        ([(1, 2)], "a int, b int", "need the columns src and dst"),
    ],
)  # fmt: skip
def test_bad_edges_are_named(spark, rows, schema, message):
    with pytest.raises(flowcluster.GraphError, match=message):
        flowcluster.spark.cluster(spark.createDataFrame(rows, schema))


def test_no_nodes_give_no_clusters(spark):
    assert (
        flowcluster.spark.cluster(spark.createDataFrame([], "src int, dst int")).assignments.count()
        == 0
    )


@pytest.mark.classic
def test_a_lost_checkpoint_is_computed_again(spark, monkeypatch, caplog):
    steps, advance = [], SparkEngine.advance

    def lose_and_advance(engine):
        steps.append(engine)
        if len(steps) == 2:
            for stored in spark.sparkContext._jsc.getPersistentRDDs().values():
                stored.unpersist(True)
        return advance(engine)

    monkeypatch.setattr(SparkEngine, "advance", lose_and_advance)
    assert_same(edge_frame(spark, karate()), karate(), 2, max_iterations=3)
    assert "Starting over" in caplog.text
