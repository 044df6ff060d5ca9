"""What a clustering promises, whatever the graph."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import flowcluster
from support import oracle
from support.graphs import graphs, groups, karate, matrix, random_graph, star

METHODS = ["mcl", "r-mcl", "br-mcl"]


options = st.fixed_dictionaries(
    {},
    optional={
        "method": st.sampled_from(METHODS),
        "inflation": st.sampled_from([1.2, 2, 6, 400]),
        "balance": st.sampled_from([0, 1.5, 19]),
        "expansion": st.integers(2, 3),
        "threshold": st.sampled_from([0, 0.2, 0.9]),
        "keep": st.integers(0, 4),
        "loop_weight": st.sampled_from([0.01, 1, 50]),
        "direction": st.sampled_from(["natural", "reverse"]),
        "max_iterations": st.integers(1, 40),
    },
)


@pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")
@given(graphs(), options)
def test_clusters_are_connected_numbered_by_size_and_hold_one_attractor(adjacency, options):
    found = flowcluster.cluster(adjacency, **options)
    graph = nx.from_numpy_array(adjacency + adjacency.T)
    assert len(found.labels) == len(adjacency)
    assert all(nx.is_connected(graph.subgraph(group)) for group in groups(found.labels))
    assert found.labels[found.attractors].tolist() == list(range(found.labels.max() + 1))
    assert found.is_attractor.sum() == len(found.sizes)
    assert found.sizes.tolist() == sorted(found.sizes, reverse=True)


@pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")
def test_mcl_splits_the_karate_club_in_two():
    found = flowcluster.mcl(karate())
    assert found.sizes.tolist() == [19, 15]
    assert found.attractors.tolist() == [33, 0]
    assert flowcluster.modularity(karate(), found.labels) == pytest.approx(0.360, abs=5e-4)


@pytest.mark.parametrize("method", METHODS)
def test_clusters_follow_the_largest_entries_of_the_equations(method):
    graph = random_graph(300, seed=5, weighted=True)
    found = flowcluster.cluster(graph, method=method, loop_weight=1, threshold=0, keep=0)
    leaders = oracle.flow_after(graph, found.iterations, method=method).argmax(axis=0)
    # Only a piece that is cut off from its attractor may go elsewhere.
    network = nx.from_scipy_sparse_array(graph)
    pieces = [
        nx.node_connected_component(network.subgraph(np.flatnonzero(leaders == leader)), leader)
        for leader in np.flatnonzero(leaders == np.arange(300))
    ]
    attached = [node for piece in pieces for node in piece]
    assert len(attached) > 270
    assert groups(found.labels[attached], attached) == groups(leaders[attached], attached)


@pytest.mark.parametrize("method", METHODS)
def test_default_pruning_finds_large_dense_communities(method):
    graph = matrix(nx.planted_partition_graph(2, 320, 0.9, 0.02, seed=1))
    found = flowcluster.cluster(graph, method=method)
    assert groups(found.labels) == groups(np.repeat([0, 1], 320))


@pytest.mark.parametrize(
    "convert",
    [
        sparse.csr_matrix,
        sparse.coo_array,
        sparse.csc_array,
        sparse.lil_array,
        lambda graph: graph.toarray(),
        lambda graph: graph.toarray().tolist(),
        lambda graph: graph.astype(np.int8),
        lambda graph: graph.astype(np.float32),
        lambda graph: graph.astype(bool),
        lambda graph: graph * 1e-300,
        lambda graph: graph * 1e308,
        sparse.triu,
    ],
)
def test_every_kind_of_matrix_gives_the_same_clusters_and_is_left_unchanged(convert):
    given = convert(karate())
    assert np.array_equal(flowcluster.br_mcl(given).labels, flowcluster.br_mcl(karate()).labels)
    assert (sparse.csr_array(given) != sparse.csr_array(convert(karate()))).nnz == 0


def test_higher_inflation_gives_more_clusters():
    coarse, fine = (flowcluster.br_mcl(karate(), inflation=r) for r in (1.5, 2.5))
    assert len(coarse.sizes) < len(fine.sizes)


def test_no_balance_is_r_mcl():
    graph = random_graph(500, seed=2)
    assert groups(flowcluster.br_mcl(graph, balance=0).labels) == groups(
        flowcluster.r_mcl(graph).labels
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [0, 1, 4])
def test_nodes_without_edges_are_clusters_of_their_own(method, size):
    found = flowcluster.cluster(sparse.csr_array((size, size)), method=method)
    assert found.labels.tolist() == found.attractors.tolist() == list(range(size))
    assert found.converged


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("size", [2, 3, 100])
def test_attractors_that_share_flow_form_one_cluster(method, size):
    assert flowcluster.cluster(np.ones((size, size)), method=method).sizes.tolist() == [size]


@pytest.mark.parametrize("method", METHODS)
def test_a_star_is_one_cluster_in_linear_memory(method):
    flowcluster.cluster(star(3), method=method)
    tracemalloc.start()
    found = flowcluster.cluster(star(100_000), method=method)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert found.sizes.tolist() == [100_001]
    assert found.attractors.tolist() == [0]
    assert peak < 500 * 100_000


@pytest.mark.parametrize("method", METHODS)
def test_thread_count_does_not_change_the_result(method):
    graph = random_graph(12_000, seed=4)
    one, *others = (flowcluster.cluster(graph, method=method, threads=n) for n in (1, 2, 5))
    for other in others:
        assert np.array_equal(one.labels, other.labels)
        assert np.array_equal(one.attractors, other.attractors)


@pytest.mark.parametrize("method", METHODS)
def test_node_order_does_not_change_the_result(method):
    graph = random_graph(2000, seed=6, weighted=True)
    order = np.random.default_rng(0).permutation(2000)
    shuffled = flowcluster.cluster(graph[order][:, order], method=method)
    straight = flowcluster.cluster(graph, method=method)
    assert groups(shuffled.labels, order) == groups(straight.labels)


def test_calls_from_several_threads_do_not_disturb_each_other():
    graph = random_graph(5000, seed=7)
    with ThreadPoolExecutor(3) as pool:
        results = list(pool.map(flowcluster.br_mcl, [graph] * 3))
    assert all(np.array_equal(r.labels, flowcluster.br_mcl(graph).labels) for r in results)


def test_a_run_that_does_not_settle_says_so():
    with pytest.warns(flowcluster.NotSettledWarning, match="did not settle in 2 iterations"):
        found = flowcluster.br_mcl(karate(), max_iterations=2)
    assert (found.converged, found.iterations) == (False, 2)


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf])
def test_a_bad_weight_names_its_edge(weight):
    adjacency = np.zeros((3, 3))
    adjacency[1, 2] = weight
    with pytest.raises(flowcluster.GraphError, match="from node 1 to node 2"):
        flowcluster.br_mcl(adjacency)


@pytest.mark.parametrize(
    ("adjacency", "message"),
    [(np.ones((2, 3)), "square"), (np.ones(3), "square"), (np.eye(2) * 1j, "real numbers")],
)
def test_what_is_no_adjacency_matrix_is_refused(adjacency, message):
    with pytest.raises(flowcluster.GraphError, match=message):
        flowcluster.br_mcl(adjacency)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"inflaton": 2}, "inflaton is not an option. Did you mean inflation?"),
        ({"inflation": 1}, "inflation must be above 1, not 1."),
        ({"inflation": "2"}, "inflation must be a finite number, not '2'."),
        ({"balance": float("nan")}, "balance must be a finite number, not nan."),
        ({"keep": 1.5}, "keep must be a whole number, not 1.5."),
        ({"threads": 0}, "threads must be at least 1, not 0."),
        ({"threshold": 1}, "threshold must be below 1, not 1."),
        ({"direction": "up"}, "direction must be one of undirected, natural, reverse, not 'up'."),
    ],
)
def test_a_bad_option_says_what_is_allowed(options, message):
    with pytest.raises(flowcluster.OptionError) as refusal:
        flowcluster.cluster(karate(), **options)
    assert str(refusal.value) == message


def test_scores_agree_with_networkx():
    adjacency = random_graph(200, seed=8, weighted=True)
    labels = flowcluster.br_mcl(adjacency).labels
    graph = nx.from_scipy_sparse_array(adjacency)
    between = sum(nx.cut_size(graph, group, weight="weight") for group in groups(labels)) / 2
    assert flowcluster.cut(adjacency, labels) == pytest.approx(between / graph.size("weight"))
    assert flowcluster.modularity(adjacency, labels) == pytest.approx(
        nx.community.modularity(graph, groups(labels))
    )


@pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(1000),
        nx.cycle_graph(1000),
        nx.cycle_graph(7),
        nx.ladder_graph(200),
        nx.grid_2d_graph(30, 30),
        nx.grid_2d_graph(30, 30, periodic=True),
    ],
    ids=["path", "ring", "small ring", "ladder", "grid", "torus"],
)
def test_a_regular_graph_gives_runs_of_neighbours(graph, method):
    order = np.random.default_rng(0).permutation(len(graph))
    adjacency = matrix(graph)[order][:, order]
    found = flowcluster.cluster(adjacency, method=method)
    scores = flowcluster.evaluate(adjacency, found.labels)
    assert scores.connected == 1
    assert scores.singletons <= 0.01 * len(graph)
    assert scores.largest <= 40
