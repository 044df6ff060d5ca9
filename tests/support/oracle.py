"""The papers' equations in plain SciPy, with no thought for speed."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import matrix_power


def normalise(matrix):
    return matrix @ sparse.diags_array(1 / matrix.sum(axis=0))


def canonical(adjacency, *, loop_weight=1.0, direction="undirected"):
    edges = sparse.csr_array(adjacency, dtype=float)
    # Column j is the flow out of j, and adjacency[i, j] the edge from i to j.
    columns = {"undirected": edges.maximum(edges.T), "natural": edges.T, "reverse": edges}
    return normalise(columns[direction] + loop_weight * sparse.eye_array(edges.shape[0]))


def flow_after(
    adjacency, iterations, *, method, inflation=2.0, balance=0.5, expansion=2, threshold=0, **graph
):
    flow = m_g = canonical(adjacency, **graph)
    for _ in range(iterations):
        if method == "mcl":
            walk = flow
        elif method == "r-mcl":
            walk = m_g
        else:
            propensity = flow.T @ flow.sum(axis=1)
            walk = normalise(sparse.diags_array(propensity**-balance) @ m_g)
        flow = normalise((flow @ matrix_power(walk, expansion - 1)).power(inflation))
        flow.data[flow.data < threshold] = 0
        flow = normalise(flow)
    return np.asarray(flow.todense())
