"""The cluster counts of Rastogi, Kumar and Pancholi's report on MCL (CSE601, homework 3)."""

import networkx as nx
import pytest

import flowcluster
from support.data import public
from support.graphs import matrix

COUNTS = {
    "attweb_net": {
        2: {1.25: 1, 1.35: 5, 1.5: 7, 1.75: 13, 2: 55},
        3: {1.25: 1, 1.5: 2, 1.65: 5, 2: 8},
    },
    "physics_collaboration_net": {
        2: {1.25: 5, 1.5: 14, 1.75: 21, 2: 24},
        3: {1.25: 1, 1.45: 5, 1.75: 10, 2: 14},
        4: {1.65: 5, 2: 9},
    },
    "yeast_undirected_metabolic": {
        3: {1.25: 1, 1.34: 7, 1.75: 43, 2: 53},
        4: {1.25: 1, 1.46: 8, 1.5: 9, 1.75: 22},
        5: {1.5: 4, 1.55: 7, 1.6: 9},
    },
}


@pytest.mark.parametrize(
    ("name", "expansion", "inflation", "clusters"),
    [
        (name, expansion, inflation, clusters)
        for name, table in COUNTS.items()
        for expansion, rows in table.items()
        for inflation, clusters in rows.items()
    ],
)
def test_mcl_finds_the_reported_number_of_clusters(name, expansion, inflation, clusters):
    graph = matrix(nx.read_edgelist(public(f"graphs/{name}.txt")))
    found = flowcluster.mcl(graph, expansion=expansion, inflation=inflation, threshold=1e-9, keep=0)
    assert len(found.sizes) == clusters
