import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from flowcluster.arrays import Columns
from flowcluster.hierarchy.ancestry import (
    count_reachable,
    depths_of,
    find_ancestors,
    list_reachable,
    reachable,
)
from flowcluster.hierarchy.covers import Covers

SIZE = 12
links = st.lists(st.tuples(st.integers(0, SIZE - 1), st.integers(0, SIZE - 1)), max_size=25)


def hierarchy(pairs):
    graph = nx.empty_graph(SIZE, nx.DiGraph)
    graph.add_edges_from(pairs)
    return graph, Columns.from_rows_of(nx.to_scipy_sparse_array(graph))


@given(links)
def test_what_is_reached_is_what_networkx_reaches_cycles_or_not(pairs):
    graph, parents = hierarchy(pairs)
    counts, listed = list_reachable(parents, np.arange(SIZE))
    for node, nodes in enumerate(np.split(listed, np.cumsum(counts)[:-1])):
        expected = nx.descendants(graph, node) | {node}
        assert sorted(nodes) == sorted(expected)
        assert reachable([node], graph.successors) == expected
    assert list(count_reachable(parents, np.arange(SIZE), 3)) == list(np.minimum(counts, 3))


@given(links)
def test_only_a_link_in_a_cycle_fails_to_lead_up(pairs):
    graph, parents = hierarchy(pairs)
    depths = depths_of(parents)
    assert all(depths[b] < depths[a] or nx.has_path(graph, b, a) for a, b in pairs)


@given(links)
def test_the_covers_of_a_cluster_are_those_above_most_of_it(pairs):
    graph, _ = hierarchy([(1, 0), *((a, b) for a, b in pairs if a != b)])
    labels = np.arange(SIZE) % 3
    covers = Covers(nx.to_scipy_sparse_array(graph), labels, needed=np.empty(0, int))
    below = [[node, *nx.ancestors(graph, node)] for node in graph]
    assert covers.below.tolist() == list(map(len, below))
    for cluster in range(3):
        counts = np.array([np.sum(labels[nodes] == cluster) for nodes in below])
        assert covers.of_cluster(cluster) == set(np.flatnonzero(counts > 2))
        found = covers.counts_under(np.full(SIZE, cluster), np.arange(SIZE))
        assert found.tolist() == np.where(counts > 2, counts, 0).tolist()


def test_a_long_chain_offers_few_covers_with_true_counts():
    size, needed = 50_000, 31_111
    chain = sparse.eye_array(size, k=-1, format="csr")
    covers = Covers(chain, np.arange(size) // 5, needed=np.array([needed]))
    found = sorted(covers.of_cluster(size // 5 - 1))
    assert needed in found
    assert 200 < len(found) < 300
    assert covers.below[found].tolist() == [size - node for node in found]


@pytest.mark.parametrize("seed", range(20))
def test_each_ancestor_covers_what_its_run_covers(seed):
    graph = nx.gnm_random_graph(30, 34, seed=seed, directed=True)
    sample = np.random.default_rng(seed).choice(30, 4, replace=False)
    found = find_ancestors(nx.to_scipy_sparse_array(graph, format="csr"), sample)
    for node, covers in zip(sample, found.covers.toarray(), strict=True):
        assert set(found.nodes[covers[found.run_of] == 1]) == {node, *nx.descendants(graph, node)}


def test_a_chain_has_one_run_for_each_of_the_sample():
    chain = nx.to_scipy_sparse_array(nx.path_graph(1000, nx.DiGraph), format="csr")
    assert find_ancestors(chain, np.array([500, 0])).lowest.tolist() == [0, 500]
