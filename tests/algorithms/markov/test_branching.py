"""Branching MCL, SR-MCL and Mixed BMCL."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import flowcluster
from flowcluster.markov.branching import latent_adjacency
from support.graphs import graphs, groups, matrix

METHODS = ["branching", "bmcl", "sr-mcl", "mixed-bmcl"]
ONE, OTHER = range(1, 21), range(21, 41)


def hub_with_two_kinds_of_child(*, linked_in_pairs=False):
    """Each child of node 0 is also, more weakly, tied to one of two other hubs."""
    graph = nx.star_graph(40)
    nx.set_edge_attributes(graph, 5, "weight")
    for number in range(30):
        hub = len(graph)
        graph.add_weighted_edges_from((hub, hub + leaf, 20) for leaf in range(1, 4))
        graph.add_weighted_edges_from((hub, c, 0.1) for c in [ONE, OTHER, ()][min(number, 2)])
    if linked_in_pairs:
        graph.add_weighted_edges_from((child, child + 1, 1) for child in range(1, 41, 2))
    return nx.to_scipy_sparse_array(graph, nodelist=sorted(graph))


@pytest.mark.parametrize("method", ["branching", "bmcl", "mixed-bmcl"])
def test_latent_edges_tell_apart_children_that_other_hubs_link(method):
    graph = hub_with_two_kinds_of_child()
    assert flowcluster.mcl(graph).sizes[0] == 41
    found = flowcluster.cluster(graph, method=method)
    assert not set(found.labels[ONE]) & set(found.labels[OTHER])
    core = found.branches[0]
    assert (core.hub, core.size, core.curvature, core.recall) == (0, 41, 0, 1)
    # Two equal halves with no edge between them; F = PR / (0.6 P + 0.4 R).
    assert (core.modularity, core.f_measure) == pytest.approx((0.5, 0.5 / 0.7))


def test_a_cohesive_hub_is_taken_out_and_real_edges_decide():
    graph = hub_with_two_kinds_of_child(linked_in_pairs=True)
    core = flowcluster.cluster(graph, method="branching").branches[0]
    inside = nx.from_scipy_sparse_array(graph[:41][:, :41])
    assert core.curvature == pytest.approx(nx.clustering(inside, 0))
    assert (core.method, core.parts) == ("sr-mcl", 20)


def test_a_high_theta_p_leaves_the_core_whole():
    found = flowcluster.cluster(hub_with_two_kinds_of_child(), method="bmcl", theta_p=2)
    assert (found.sizes[0], found.branches[0].recall) == (41, 0)


@pytest.mark.parametrize("method", METHODS)
def test_a_pure_tree_loses_no_node(method):
    tree = nx.balanced_tree(2, 7)
    tree.add_edges_from((100, leaf) for leaf in range(255, 400))
    found = flowcluster.cluster(matrix(tree), method=method)
    assert found.branches
    assert (found.labels.min(), found.sizes.sum()) == (0, 400)


@given(graphs(), st.sampled_from(METHODS))
@pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")
def test_branching_only_splits_what_mcl_found(adjacency, method):
    found, coarse = flowcluster.cluster(adjacency, method=method), flowcluster.mcl(adjacency)
    assert all(len(set(coarse.labels[list(part)])) == 1 for part in groups(found.labels))
    assert found.labels[found.attractors].tolist() == list(range(len(found.sizes)))


@pytest.mark.parametrize(("theta_p", "theta_q"), [(1, 1), (1, 3), (2, 4), (3, 100)])
def test_latent_adjacency_is_the_thresholded_product(theta_p, theta_q):
    detours = 1.0 * (np.random.default_rng(0).random((40, 9)) < 0.3)
    shared, expected = detours @ detours.T, np.zeros((40, 40))
    np.fill_diagonal(shared, 0)
    for node, row in enumerate(shared):
        best = np.argsort(-row, kind="stable")[:theta_q]
        expected[node, best] = row[best] >= theta_p
    found = latent_adjacency(sparse.csr_array(detours), theta_p, theta_q)
    assert np.array_equal(found.toarray(), expected)
