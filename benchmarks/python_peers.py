"""A peer as a whole process: python_peers.py TOOL EDGES ANSWER. Writes a cluster a line."""

import resource
import sys
from pathlib import Path

tool, edges, answer = sys.argv[1:]
if tool == "Leiden":
    import igraph

    graph = igraph.Graph.Read_Ncol(edges, directed=False)
    weights = "weight" if graph.is_weighted() else None
    names = graph.vs["name"]
    found = graph.community_leiden("modularity", weights, n_iterations=2)
    clusters = [[names[node] for node in cluster] for cluster in found]
else:
    # It builds the unpruned product, which must not take the machine down.
    resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
    import markov_clustering
    import numpy as np
    from scipy import sparse

    table = np.loadtxt(edges)
    ends, size = table[:, :2].T.astype(int), int(table[:, :2].max()) + 1
    values = table[:, 2] if table.shape[1] > 2 else np.ones(len(table))
    matrix = sparse.csr_matrix((values, tuple(ends)), shape=(size, size))
    clusters = markov_clustering.get_clusters(markov_clustering.run_mcl(matrix + matrix.T))
Path(answer).write_text("".join("\t".join(map(str, cluster)) + "\n" for cluster in clusters))
