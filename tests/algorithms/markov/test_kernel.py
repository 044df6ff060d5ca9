"""The fused kernel against the equations, entry by entry."""

import numpy as np
import pytest
from scipy import sparse

import flowcluster
from flowcluster import Options
from flowcluster.graphs.graph import Graph
from flowcluster.markov import flow
from flowcluster.markov.engine import LocalEngine
from flowcluster.runtime import workers
from support import oracle
from support.graphs import karate, random_graph

UNPRUNED = {"threshold": 0, "keep": 0}

# Steyer, "Markov Clustering (MCL)", Universität Leipzig, 2009. Its loops weigh 0.5.
SLIDES = np.array(
    [
        [0, 0.175, 0.05, 0.075, 0.2],
        [0.175, 0, 0.175, 0, 0.15],
        [0.05, 0.175, 0, 0.275, 0],
        [0.075, 0, 0.275, 0, 0.15],
        [0.2, 0.15, 0, 0.15, 0],
    ]
)


def flow_after(adjacency, iterations, **options):
    options = Options(**options)
    engine = LocalEngine(Graph.of(adjacency, options.direction), options)
    with engine.workers:
        for _ in range(iterations):
            engine.advance()
    starts, rows, values = engine.flow.matrix
    place = np.argsort(engine.numbers)
    return sparse.csc_array((values, rows, starts), adjacency.shape).toarray()[place][:, place]


def test_two_sides_that_swap_leaders_settle(monkeypatch):
    # Every node of a hypercube has all its neighbours on the other side.
    cube = np.array([[(a ^ b).bit_count() == 1 for b in range(64)] for a in range(64)])
    assert flowcluster.br_mcl(cube).iterations < 20
    monkeypatch.setattr(flow, "MAX_RETURNS", 200)
    with pytest.warns(flowcluster.NotSettledWarning):
        flowcluster.br_mcl(cube)


def test_one_step_gives_the_worked_example_of_the_slides():
    first = flow_after(SLIDES, 1, method="mcl", loop_weight=0.5, **UNPRUNED)[:, 0]
    assert first[0] == pytest.approx(0.460831734, abs=1e-9)
    before_inflation = np.sqrt(first) / np.sqrt(first).sum()
    assert before_inflation == pytest.approx([0.32875, 0.21375, 0.10125, 0.11875, 0.2375])


@pytest.mark.parametrize("method", ["mcl", "r-mcl", "br-mcl"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"inflation": 1.4, "balance": 1.5},
        {"inflation": 5.0},
        {"expansion": 3},
        {"expansion": 4, "loop_weight": 0.3},
        {"direction": "natural"},
        {"direction": "reverse", "loop_weight": 2.0},
        {"threshold": 0.003},
    ],
    ids=str,
)
@pytest.mark.parametrize("iterations", [1, 8])
def test_flow_matches_the_equations(method, options, iterations, monkeypatch):
    monkeypatch.setattr(flow, "SKIP_TOLERANCE", 0)
    graph = random_graph(80, seed=iterations, weighted=True)
    options = {"method": method, "loop_weight": 1.0, "threshold": 0, **options}
    expected = oracle.flow_after(graph, iterations, **options)
    found = flow_after(graph, iterations, keep=0, **options)
    np.testing.assert_allclose(found, expected, atol=1e-7)


@pytest.mark.parametrize("method", ["r-mcl", "br-mcl"])
def test_columns_are_skipped_and_yet_stay_near_the_equations(method, monkeypatch):
    monkeypatch.setattr(flow, "MAX_RETURNS", 25)
    graph = random_graph(400, seed=2, weighted=True)
    options = {"method": method, "loop_weight": 1.0, "threshold": 0.001}
    before, found = (flow_after(graph, steps, keep=0, **options) for steps in (24, 25))
    assert (before == found).all(axis=0).mean() > 0.3
    distance = np.abs(found - oracle.flow_after(graph, 25, **options)).sum(axis=0) / 2
    assert distance.mean() < 0.02


def test_flow_matches_the_equations_across_blocks_and_threads(monkeypatch):
    monkeypatch.setattr(workers, "FEWEST_EDGES_FOR_THREADS", 0)
    graph = random_graph(2500, seed=1, extra_edges=1)
    expected = oracle.flow_after(graph, 2, method="br-mcl")
    np.testing.assert_allclose(flow_after(graph, 2, threads=3, **UNPRUNED), expected, atol=1e-8)


def test_keep_holds_the_largest_entries_of_each_column():
    graph = random_graph(60, seed=3, weighted=True, extra_edges=2)
    whole = oracle.flow_after(graph, 1, method="mcl")
    expected = whole * (whole >= np.sort(whole, axis=0)[-12])
    found = flow_after(graph, 1, method="mcl", loop_weight=1, threshold=0, keep=12)
    np.testing.assert_allclose(found, expected / expected.sum(axis=0), atol=1e-12)


@pytest.mark.parametrize("method", ["mcl", "br-mcl"])
def test_renumbering_nodes_changes_no_bit_of_the_flow(method):
    graph, order = karate(), np.random.default_rng(0).permutation(34)
    shuffled = flow_after(graph[order][:, order], 6, method=method, keep=8)
    assert np.array_equal(shuffled, flow_after(graph, 6, method=method, keep=8)[order][:, order])


def test_loops_weigh_as_much_as_the_heaviest_edge_by_default():
    path = np.array([[0, 2, 0], [2, 0, 6], [0, 6, 0]])
    m_g = (path + np.diag([2, 6, 6])) / [4, 14, 12]
    expected = (m_g @ m_g) ** 2
    found = flow_after(path, 1, method="mcl", **UNPRUNED)
    np.testing.assert_allclose(found, expected / expected.sum(axis=0))
