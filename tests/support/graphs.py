"""Graphs to cluster, and ways to compare the answers."""

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy import sparse


def matrix(graph):
    return nx.to_scipy_sparse_array(graph, weight=None)


def karate():
    return matrix(nx.karate_club_graph())


def star(leaves):
    ends = (np.zeros(leaves, int), np.arange(1, leaves + 1))
    return sparse.coo_array((np.ones(leaves), ends), shape=(leaves + 1, leaves + 1))


def random_graph(size, seed, *, weighted=False, extra_edges=0.5):
    """A tree with hubs plus some cross links, as ontologies are. Edges run from child to parent."""
    rng = np.random.default_rng(seed)
    children = np.arange(1, size)
    children = np.concatenate((children, rng.choice(children, int(size * extra_edges))))
    parents = (children * rng.random(children.size) ** 2).astype(int)
    graph = sparse.csr_array((np.ones(children.size), (children, parents)), shape=(size, size))
    graph.data = rng.uniform(0.1, 3, graph.nnz) if weighted else np.ones(graph.nnz)
    return graph


def groups(labels, names=None):
    """A clustering as a set of sets, free of its numbering."""
    found = {}
    for name, label in zip(range(len(labels)) if names is None else names, labels, strict=True):
        found.setdefault(label, set()).add(name)
    return {frozenset(group) for group in found.values()}


@st.composite
def graphs(draw):
    size = draw(st.integers(1, 30))
    node = st.integers(0, size - 1)
    weight = st.sampled_from([1.0, 1.0, 1.0, 0.5, 7.0, 1e-12, 1e12])
    adjacency = np.zeros((size, size))
    for source, target, value in draw(st.lists(st.tuples(node, node, weight), max_size=60)):
        adjacency[source, target] = value
    return adjacency
