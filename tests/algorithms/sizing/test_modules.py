"""Modules of a chosen size."""

import math

import networkx as nx
import numpy as np
import pytest
from benchmarks.common import DATA, ONTOLOGIES
from benchmarks.graphs import adjacency as benchmark_graph
from benchmarks.graphs import metis, undirected, without_isolated
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import flowcluster
from support.data import public
from support.graphs import graphs, groups, matrix, random_graph, star

pytestmark = pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")


def check(adjacency, found, max_size):
    graph = nx.from_scipy_sparse_array(sparse.csr_array(adjacency))
    assert found.sizes.max() <= max_size
    assert found.labels[found.attractors].tolist() == list(range(len(found.sizes)))
    for module, (hub, is_gathered) in enumerate(zip(found.hubs, found.gathered, strict=True)):
        members = set(np.flatnonzero(found.labels == module).tolist())
        if is_gathered:
            assert all(nx.node_connected_component(graph, node) <= members for node in members)
        elif hub >= 0:
            assert len(set(graph[hub]) - {hub}) >= max_size
            assert nx.is_connected(graph.subgraph(members | {hub}))
        else:
            assert nx.is_connected(graph.subgraph(members))


@given(graphs(), st.integers(1, 12))
def test_modules_are_small_enough_and_connected_or_marked(adjacency, max_size):
    check(adjacency, flowcluster.br_mcl(adjacency, max_size=max_size), max_size)


@pytest.mark.parametrize("method", ["br-mcl", "mcl", "branching", "borderflow"])
@pytest.mark.parametrize("max_size", [10, 100])
def test_every_method_gives_few_modules_on_a_graph_with_hubs(method, max_size):
    graph = random_graph(2000, seed=max_size)
    found = flowcluster.cluster(graph, method=method, max_size=max_size)
    check(graph, found, max_size)
    assert len(found.sizes) <= 2.5 * 2000 / max_size


def test_cliques_in_a_ring_come_out_whole():
    found = flowcluster.br_mcl(matrix(nx.ring_of_cliques(12, 5)), max_size=15)
    assert found.sizes.tolist() == [15] * 4
    assert all(len(set(clique)) == 1 for clique in found.labels.reshape(12, 5).tolist())


def test_children_of_a_hub_share_modules_through_it():
    found = flowcluster.br_mcl(star(999), max_size=100)
    assert found.sizes.tolist() == [100] * 10
    assert sorted(found.hubs.tolist()) == [-1] + [0] * 9


def test_isolated_nodes_are_gathered():
    found = flowcluster.br_mcl(np.zeros((25, 25)), max_size=10)
    assert (found.sizes.tolist(), found.gathered.all()) == ([10, 10, 5], True)


def test_modules_depend_neither_on_threads_nor_on_the_order_of_edges():
    graph = random_graph(6000, seed=1).tocoo()
    order = np.random.default_rng(0).permutation(graph.nnz)
    shuffled = sparse.coo_array(
        (graph.data[order], (graph.row[order], graph.col[order])), graph.shape
    )
    one = flowcluster.br_mcl(graph, max_size=80, threads=1)
    assert np.array_equal(one.labels, flowcluster.br_mcl(shuffled, max_size=80, threads=3).labels)


def test_subclusters_are_the_flow_clusters_within_each_module():
    graph = random_graph(800, seed=2)
    found, flow = flowcluster.br_mcl(graph, max_size=60), flowcluster.br_mcl(graph).labels
    ours = groups(list(zip(found.labels, found.subclusters, strict=True)))
    assert ours == groups(list(zip(found.labels, flow, strict=True)))


@pytest.mark.parametrize("count", [1, 8, 40])
def test_a_number_of_modules_is_nearly_met(count):
    found = flowcluster.br_mcl(random_graph(2000, seed=3), clusters=count)
    assert len(found.sizes) == pytest.approx(count, rel=0.15)


def test_a_size_and_a_number_are_refused_together():
    with pytest.raises(flowcluster.OptionError, match="give only one"):
        flowcluster.br_mcl(star(5), clusters=2, max_size=3)


@pytest.mark.parametrize("size", [100, 500])
@pytest.mark.parametrize("name", ["human", "hp"])
def test_modules_cut_fewer_edges_than_metis(name, size):
    public(ONTOLOGIES[name].relative_to(DATA))
    graph = undirected(benchmark_graph(name))
    linked = without_isolated(graph)
    theirs = flowcluster.cut(linked, metis(linked, math.ceil(1.04 * linked.shape[0] / size)))
    assert flowcluster.cut(graph, flowcluster.br_mcl(graph, max_size=size).labels) < 0.96 * theirs
