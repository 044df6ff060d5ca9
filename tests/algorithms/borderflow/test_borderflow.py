"""BorderFlow against a plain version of its definition, under every cache."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from benchmarks.caches import POLICIES

import flowcluster
from flowcluster.borderflow import grow_clusters, round_weights
from flowcluster.borderflow.cache import SegmentedGreedyDual
from flowcluster.graphs.graph import Graph
from support.graphs import groups, karate, matrix, random_graph


def plain_cluster(graph, seed, heuristic):
    def weight(one, other):
        return sum(int(graph[a][b]["weight"]) for a in one for b in graph[a] if b in other)

    def neighbours(inside):
        return {b for a in inside for b in graph[a]} - inside

    def ratio(inside):
        outside = neighbours(inside)
        border = {a for a in inside if outside & graph[a].keys()}
        return Fraction(weight(border, inside), weight(border, outside)) if outside else math.inf

    def merit(node):
        if heuristic:
            return -Fraction(weight({node}, set(graph) - inside), weight({node}, inside))
        return ratio(inside | {node})

    def best(nodes, score):
        top = max(map(score, nodes))
        return {node for node in nodes if score(node) == top}

    inside = {seed}
    while candidates := neighbours(inside):
        chosen = best(best(candidates, merit), lambda node: weight({node}, candidates))
        if ratio(inside | chosen) < ratio(inside):
            break
        inside = inside | chosen
    return frozenset(inside)


def whole_numbers(seed):
    graph = random_graph(35, seed, weighted=bool(seed % 2), extra_edges=seed % 3)
    graph.data = np.ceil(graph.data)
    return graph.maximum(graph.T)


@pytest.mark.parametrize("heuristic", [False, True])
@pytest.mark.parametrize("adjacency", [karate(), *map(whole_numbers, range(6))])
def test_clusters_and_hardening_follow_the_definition(adjacency, heuristic):
    graph = nx.from_scipy_sparse_array(adjacency)
    found = flowcluster.cluster(adjacency, method="borderflow", heuristic=heuristic)
    clusters = [frozenset(cluster.tolist()) for cluster in found.overlapping]
    assert set(clusters) == {plain_cluster(graph, seed, heuristic) for seed in graph}

    def home(node):
        def pull(cluster):
            ties = (int(graph[node][b]["weight"]) for b in cluster & graph[node].keys())
            return Fraction(sum(ties), len(cluster))

        return max((cluster for cluster in reversed(clusters) if node in cluster), key=pull)

    assert groups(found.labels) == groups(list(map(home, graph)))


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize("heuristic", [False, True])
def test_no_cache_policy_size_or_order_changes_the_clusters(policy, heuristic):
    graph = round_weights(Graph.of(random_graph(300, seed=4, weighted=True, extra_edges=2)))

    def run(cache, seeds, reorder):
        growth = grow_clusters(graph, seeds, cache, heuristic=heuristic, reorder=reorder)
        return [cluster.tolist() for cluster in growth.clusters], growth.hits

    expected, no_hits = run(SegmentedGreedyDual(0), range(300), False)
    shuffled = np.random.default_rng(0).permutation(300).tolist()
    for size in (1, 2, 20, 5000):
        for seeds, reorder in ((range(300), False), (shuffled, False), (shuffled, True)):
            clusters, hits = run(POLICIES[policy](size), seeds, reorder)
            assert clusters == expected
    assert hits > no_hits == 0


def test_sgd_keeps_what_was_hit_and_then_what_cost_most():
    cache = SegmentedGreedyDual(3)
    for key, cost in ((1, 1), (2, 9), (3, 2)):
        cache.put(key, -key, cost)
    assert cache.get(1) == -1
    cache.put(4, -4, 1)
    assert [cache.get(key) for key in (3, 1, 2, 4)] == [None, -1, -2, -4]


def test_a_seed_gives_the_cluster_around_it_and_leaves_the_rest():
    found = flowcluster.cluster(matrix(nx.ring_of_cliques(50, 6)), method="borderflow", seeds=[9])
    assert np.flatnonzero(found.labels >= 0).tolist() == list(range(6, 12))


@pytest.mark.parametrize("options", [{"seeds": [34]}, {"seeds": []}, {"seeds": [0], "max_size": 3}])
def test_bad_seeds_are_refused(options):
    with pytest.raises(flowcluster.OptionError, match="seeds"):
        flowcluster.cluster(karate(), method="borderflow", **options)


@pytest.mark.parametrize("seed", range(10))
def test_growing_one_of_each_set_of_twins_finds_what_growing_all_does(seed):
    # Preferential attachment gives hubs with many leaves.
    graph = nx.to_scipy_sparse_array(nx.barabasi_albert_graph(80, 1, seed=seed), dtype=float)
    whole = round_weights(Graph.of(graph, "undirected"))
    every = grow_clusters(whole, range(80), SegmentedGreedyDual(0)).clusters
    found = flowcluster.cluster(graph, method="borderflow").overlapping
    assert [own.tolist() for own in found] == [own.tolist() for own in every]
