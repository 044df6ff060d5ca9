"""Branching MCL (Akama, Miyake and Jung, 2008): splitting the core clusters that hubs make."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs, Nodes, Sparse
from flowcluster.clustering import Branch, Clustering, numbered
from flowcluster.graphs.graph import Graph
from flowcluster.markov.engine import solve_locally
from flowcluster.markov.interpretation import heaviest_of_each
from flowcluster.metrics.scores import modularity
from flowcluster.options import Options
from flowcluster.runtime.jit import compiled

# The paper's hubs have .00009, where latent edges help, and .04, where they do not.
COHESIVE = 0.01
ALPHA = 0.4
# A split may peel off only a node or two, and so could go on for as long as the core is large.
_MOST_ROUNDS = 20


def branching_mcl(graph: Graph, options: Options) -> tuple[Clustering, Longs]:
    """The attractor of a cluster that was split is its hub."""
    classic = replace(options, method="mcl")
    first, mass = solve_locally(graph, classic)
    attractor_of, edges, branches = first.attractors[first.labels], graph.undirected, []
    degrees = np.diff(edges.indptr).astype(np.int64)
    sizes = np.unique(attractor_of, return_counts=True)[1]
    usual, whole = sizes.mean() + 2 * sizes.std(), set[tuple[int, int]]()
    for _ in range(_MOST_ROUNDS):
        _, labels, sizes = np.unique(attractor_of, return_inverse=True, return_counts=True)
        hubs = heaviest_of_each(labels, degrees)
        cores = [
            core
            for core in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > usual)]
            if (hubs[core], sizes[core]) not in whole
        ]
        if not cores:
            break
        to_hubs = edges[:, hubs].sign()
        by_cluster = np.split(np.argsort(labels, kind="stable"), np.cumsum(sizes))
        for core in cores:
            members, hub = by_cluster[core], int(hubs[core])
            parts, branch = _split(edges, to_hubs, members, hub, core, options)
            branches.append(branch)
            if branch.parts == 1:
                whole.add((hub, members.size))
            else:
                attractor_of[members] = members[heaviest_of_each(parts, degrees[members])][parts]
    found = numbered(attractor_of, options, first.iterations, first.converged)
    return replace(found, branches=tuple(branches)), mass


def _split(
    edges: Sparse, to_hubs: Sparse, members: Longs, hub: int, core: int, options: Options
) -> tuple[Longs, Branch]:
    others = members[members != hub]
    real, to_own_hub = edges[others][:, others], edges[[hub]][:, others].toarray().ravel()
    spokes = np.flatnonzero(to_own_hub)
    curvature = real[spokes][:, spokes].nnz / max(spokes.size * (spokes.size - 1), 1)
    method = options.method
    if method == "branching":
        method = "sr-mcl" if curvature >= COHESIVE else "mixed-bmcl" if real.nnz else "bmcl"

    graph = real
    if method != "sr-mcl":
        detours = to_hubs[others]
        detours.data[detours.indices == core] = 0
        detours.eliminate_zeros()
        graph = latent_adjacency(detours, options.theta_p, options.theta_q)
    if method == "mixed-bmcl":
        dangling = sparse.diags_array(1.0 * (np.diff(real.indptr) == 0))
        graph = dangling @ graph * (real.data.mean() if real.nnz else 1.0) + real
    inner = Graph.of(graph)
    is_linked = np.diff(inner.undirected.indptr) > 0

    # A node with no edge to go by stays with the hub, so none is lost.
    parts = np.zeros(others.size, np.int64)
    if is_linked.any():
        found, _ = solve_locally(inner, replace(options, method="mcl", threads=1))
        parts[is_linked] = found.attractors[found.labels[is_linked]] + 1
    hubs_part = np.bincount(parts, to_own_hub).argmax() if is_linked.all() else 0
    every = np.unique(np.insert(parts, np.searchsorted(members, hub), hubs_part), False, True)[1]
    recall, precision = float(is_linked.mean()), modularity(inner.undirected, parts)
    harmonic = (1 - ALPHA) * precision + ALPHA * recall
    f_measure = precision * recall / harmonic if precision > 0 else 0.0
    count = int(every.max()) + 1
    return every, Branch(hub, members.size, curvature, method, count, recall, precision, f_measure)


def latent_adjacency(detours: Sparse, theta_p: int, theta_q: int) -> Sparse:
    """Row i has the theta_q nodes that share most hubs with i, if that is at least theta_p."""
    by_node, by_hub = Columns.from_rows_of(detours), Columns.from_rows_of(detours.T.tocsr())
    size = detours.shape[0]
    partners, shared = _most_shared(by_node, by_hub, min(theta_q, size))
    nodes, places = np.nonzero(shared >= theta_p)
    return sparse.csr_array((np.ones(nodes.size), (nodes, partners[nodes, places])), (size, size))


@compiled
def _most_shared(by_node: Columns, by_hub: Columns, most: int) -> tuple[Nodes, Floats]:
    """A row at a time, since the whole product is quadratic. Lower numbers win ties."""
    size = by_node.starts.size - 1
    partners, shared = np.zeros((size, most), np.int32), np.zeros((size, most))
    counts, met = np.zeros(size), np.empty(size + 1, np.int32)
    for node in range(size):
        found = 0
        for hub in by_node.rows[by_node.starts[node] : by_node.starts[node + 1]]:
            for other in by_hub.rows[by_hub.starts[hub] : by_hub.starts[hub + 1]]:
                met[found] = other
                found += counts[other] == 0
                counts[other] += 1
        counts[node] = 0
        for other in met[:found]:
            place, rank = most, (counts[other], -other)
            while place and rank > (shared[node, place - 1], -partners[node, place - 1]):
                place -= 1
                if place + 1 < most:
                    shared[node, place + 1] = shared[node, place]
                    partners[node, place + 1] = partners[node, place]
                shared[node, place], partners[node, place] = counts[other], other
            counts[other] = 0
    return partners, shared
