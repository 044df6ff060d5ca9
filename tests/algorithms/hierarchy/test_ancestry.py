import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from flowcluster.arrays import Columns
from flowcluster.hierarchy.ancestry import (
    NO_NODE,
    count_reachable,
    depths_of,
    list_reachable,
    reachable,
)
from flowcluster.hierarchy.covers import covers_of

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
def test_a_cover_is_the_deepest_node_that_covers_enough(pairs):
    graph, parents = hierarchy((a, b) for a, b in pairs if a > b)
    labels, depths = np.arange(SIZE) % 3, depths_of(parents)
    for cluster, cover in enumerate(covers_of(parents, depths, labels, np.bincount(labels), 1.0)):
        covered = np.array([sum(labels[[n, *nx.ancestors(graph, n)]] == cluster) for n in graph])
        if covered.max() <= 2:
            assert cover == NO_NODE
        else:
            best = covered == covered.max()
            assert best[cover]
            assert depths[cover] == depths[best].max()


def test_a_large_cluster_is_judged_by_members_from_all_over_it():
    # The first 200 members hang on node 1, and the other 800 on node 2.
    graph = nx.DiGraph([(0, 0), (1, 0), (2, 0), *((n, 1 + (n > 200)) for n in range(3, 1000))])
    graph.remove_edge(0, 0)
    parents, labels = Columns.from_rows_of(nx.to_scipy_sparse_array(graph)), np.zeros(1000, int)
    for share, cover in ((0.75, 2), (0.9, 0)):
        assert covers_of(parents, depths_of(parents), labels, np.array([1000]), share) == [cover]
