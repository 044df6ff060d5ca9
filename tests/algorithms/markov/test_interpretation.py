import numpy as np

from flowcluster.graphs.graph import Graph
from flowcluster.markov.convergence import count_moves
from flowcluster.markov.interpretation import attractor_of_each


def interpret(edges, leaders):
    adjacency = np.zeros((len(leaders),) * 2)
    for source, target, weight in edges:
        adjacency[source, target] = weight
    leaders = np.array(leaders, np.int32)
    mass = np.bincount(leaders, minlength=len(leaders))
    return attractor_of_each(Graph.of(adjacency).map_edges, leaders, mass).tolist()


def test_a_piece_cut_off_from_its_attractor_joins_the_cluster_it_is_most_tied_to():
    edges = [(0, 1, 1), (1, 2, 1), (1, 3, 1), (2, 3, 2)]
    assert interpret(edges, leaders=[0, 1, 2, 0]) == [0, 1, 2, 2]


def test_a_stray_piece_behind_another_finds_a_home():
    path = [(node, node + 1, 1) for node in range(4)]
    assert interpret(path, leaders=[0, 1, 2, 0, 1]) == [0, 1, 2, 2, 2]


def test_leaders_that_follow_each_other_share_a_cluster():
    assert interpret([(0, 1, 1), (1, 2, 1)], leaders=[1, 0, 1]) == [1, 1, 1]


def test_a_cluster_that_only_changes_leader_has_not_moved():
    before = np.array([0, 0, 0, 3, 3, 3])
    assert count_moves(before, np.array([1, 1, 1, 3, 3, 3])) == 0
    assert count_moves(before, np.array([1, 1, 3, 3, 3, 3])) == 1
    assert count_moves(before, np.array([3, 3, 3, 3, 3, 3])) == 3
