"""Updating a clustering, on random graphs that grow, shrink and are rewired."""

import networkx as nx
import numpy as np
import pytest

import flowcluster
from flowcluster.updating.placement import LOOSE
from flowcluster.updating.update import Start, update_clustering

OPTIONS = [{}, {"max_size": 40}, {"max_size": 3}, {"clusters": 6}, {"method": "borderflow"}]


def hierarchy(seed):
    """With hubs, second parents, and some nodes on their own."""
    graph, rng = nx.barabasi_albert_graph(400, 1, seed=seed), np.random.default_rng(seed)
    graph.add_edges_from(rng.integers(400, size=(60, 2)).tolist())
    graph.add_edges_from((0, leaf) for leaf in range(400, 500))
    graph.add_nodes_from(range(500, 510))
    return graph


def changed(graph, rng):
    graph, nodes = graph.copy(), list(graph)
    for new in range(max(nodes) + 1, max(nodes) + 41):
        graph.add_edge(new, nodes[rng.integers(len(nodes))])
        nodes.append(new)
    graph.remove_nodes_from(rng.choice(nodes, 8, replace=False).tolist())
    graph.remove_edges_from(rng.permutation(list(graph.edges))[:8].tolist())
    return graph


def matrix(graph):
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return nx.to_scipy_sparse_array(graph, dtype=float, format="csr")


def update(old_graph, old, graph, options, pins=None):
    """Also returns each node's old cluster, which for one of the `pins` is that given."""
    place = {node: number for number, node in enumerate(old_graph)}
    rows = np.array([place.get(node, -1) for node in graph])
    labels, is_pinned = np.where(rows < 0, LOOSE, old.labels[rows]), np.zeros(rows.size, bool)
    for node, cluster in (pins or {}).items():
        labels[node], is_pinned[node] = cluster, True
    labels[rows >= 0] = np.unique(labels[rows >= 0], return_inverse=True)[1]
    finer = None if old.subclusters is None else old.subclusters[rows]
    removed, never = len(old_graph) - int(np.sum(rows >= 0)), np.zeros(rows.size, bool)
    start = Start(labels, old.is_attractor[rows] & (rows >= 0), is_pinned, finer, removed, never)
    return update_clustering(
        matrix(graph), start, flowcluster.cluster(matrix(graph), **options)
    ), labels


def assert_cohesive(graph, clustering):
    nodes = list(graph)
    for number, members in enumerate(clustering.members):
        own = {nodes[member] for member in members}
        if clustering.hubs is not None and clustering.gathered[number]:
            assert not list(nx.edge_boundary(graph, own))
        else:
            hub = -1 if clustering.hubs is None else clustering.hubs[number]
            assert nx.is_connected(graph.subgraph(own | {nodes[hub]} if hub >= 0 else own))


@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("seed", range(3))
def test_clusters_stay_whole_and_an_update_needs_no_second(seed, options):
    graph, rng = hierarchy(seed), np.random.default_rng(seed)
    clustering = flowcluster.cluster(matrix(graph), **options)
    for _ in range(4):
        same, before = update(graph, clustering, graph, options)
        assert (same.predecessors[same.clustering.labels] == before).all()
        assert set(same.clustering.attractors) == set(clustering.attractors)
        following = changed(graph, rng)
        clustering, graph = update(graph, clustering, following, options)[0].clustering, following
        assert (clustering.labels[clustering.attractors] == range(clustering.sizes.size)).all()
        assert clustering.sizes.max() <= options.get("max_size", len(graph))
        if "method" not in options:
            assert_cohesive(graph, clustering)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_pinned_nodes_stay_whatever_else_changes(options):
    graph, rng = hierarchy(0), np.random.default_rng(0)
    clustering, following = flowcluster.cluster(matrix(graph), **options), changed(graph, rng)
    pins = {node: node % 5 for node in range(3, 200, 21)}
    found, before = update(graph, clustering, following, options, pins)
    assert (found.predecessors[found.clustering.labels] == before)[list(pins)].all()
    assert found.clustering.sizes.max() <= options.get("max_size", len(following))


def test_the_larger_part_of_a_cluster_that_is_cut_in_two_carries_it_on():
    graph = nx.path_graph(10)
    whole = flowcluster.cluster(matrix(graph), clusters=1)
    cut = graph.copy()
    cut.remove_edge(2, 3)
    found, _ = update(graph, whole, cut, {"max_size": 8})
    assert found.predecessors[found.clustering.labels].tolist() == [-1] * 3 + [0] * 7
