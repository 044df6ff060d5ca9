"""Scores, against networkx, scikit-learn and a table worked by hand."""

import networkx as nx
import numpy as np
import pytest
from sklearn import metrics

import flowcluster
from flowcluster.metrics import experiments
from support.graphs import groups, matrix, random_graph


@pytest.mark.parametrize("seed", range(4))
def test_scores_agree_with_networkx(seed):
    adjacency = random_graph(80, seed, weighted=True)
    graph = nx.from_scipy_sparse_array(adjacency)
    labels = flowcluster.br_mcl(adjacency).labels
    labels[::13] = 0
    parts, scores = groups(labels), flowcluster.evaluate(adjacency, labels)
    cut = sum(nx.cut_size(graph, part, weight="weight") for part in parts) / 2
    assert scores[-4:] == pytest.approx(
        [
            np.mean([nx.is_connected(graph.subgraph(part)) for part in parts]),
            nx.community.modularity(graph, parts),
            cut / graph.size("weight"),
            np.mean([nx.conductance(graph, part, weight="weight") for part in parts]),
        ]
    )


def test_sizes_and_the_share_of_balanced_clusters():
    labels = np.repeat(range(4), [1, 3, 5, 11])
    assert flowcluster.evaluate(np.zeros((20, 20)), labels)[:6] == (4, 1, 4, 11, 1, 0.5)


@pytest.mark.parametrize("kinds", [1, 3, 50])
def test_rand_index_and_nmi_agree_with_scikit_learn(kinds):
    ours, truth = np.random.default_rng(kinds).integers(kinds, size=(2, 60))
    assert flowcluster.agreement(ours, groups(truth))[:2] == pytest.approx(
        [
            metrics.adjusted_rand_score(truth, ours),
            metrics.normalized_mutual_info_score(truth, ours),
        ]
    )


def test_overlapping_groups_are_scored_from_their_contingency_table():
    # The table is [[3, 1, 0], [0, 2, 1]].
    found = flowcluster.agreement([0, 0, 0, 1, 1, 2, 2], [{0, 1, 2, 3}, {3, 4, 5}])
    separation = (9 / 12 + 1 / 12 + 4 / 9 + 1 / 3) / 6**0.5
    assert found[2:] == pytest.approx([5 / 7, 6 / 7, 30**0.5 / 7, separation])


def test_a_disturbed_graph_loses_and_gains_the_stated_shares():
    graph, rng = random_graph(3000, seed=0), np.random.default_rng(0)
    other = experiments.disturb(graph, 0.1, 0.25, rng)
    kept = graph.multiply(other).nnz
    assert (kept / graph.nnz, (other.nnz - kept) / graph.nnz) == pytest.approx(
        (0.75, 0.1), abs=0.005
    )


def test_robustness_follows_its_seed():
    graph = matrix(nx.ring_of_cliques(10, 5))
    runs = [list(experiments.robustness(graph, flowcluster.Options(), None, s)) for s in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]
