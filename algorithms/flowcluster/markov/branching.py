"""Branching MCL (Akama, Miyake and Jung, 2008): splitting the core clusters that hubs make."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs, Nodes, Sparse, renumber, split_by_group
from flowcluster.clustering import Branch, Clustering, number_clusters
from flowcluster.graphs.graph import Graph
from flowcluster.markov.engine import solve_locally
from flowcluster.markov.interpretation import heaviest_of_each
from flowcluster.metrics.scores import modularity
from flowcluster.options import Method, Options
from flowcluster.runtime.jit import compiled

# A core of at least this curvature needs no latent edges. The paper's hubs have .00009, where
# latent edges help, and .04, where they do not.
COHESIVE = 0.01
# The weight of recall against precision in the paper's F-measure.
ALPHA = 0.4
# A core is a cluster that is this many standard deviations above the mean size.
_CORE_DEVIATIONS = 2
# A split may peel off only a node or two, and so could go on for as long as the core is large.
_MOST_ROUNDS = 20


def branching_mcl(graph: Graph, options: Options) -> tuple[Clustering, Longs]:
    """Run MCL, and split its core clusters again and again.

    Returns:
        The clustering, and the flow into each node. The attractor of a part is its hub.
    """
    first_run, mass = solve_locally(graph, replace(options, method="mcl"))
    attractor_of = first_run.attractors[first_run.labels]
    edges = graph.undirected
    degrees = np.diff(edges.indptr).astype(np.int64)
    _, sizes = np.unique(attractor_of, return_counts=True)
    core_size = sizes.mean() + _CORE_DEVIATIONS * sizes.std()
    branches = []
    # The hub and size of each core that would not split.
    indivisible: set[tuple[int, int]] = set()
    for _ in range(_MOST_ROUNDS):
        _, labels, sizes = np.unique(attractor_of, return_inverse=True, return_counts=True)
        hubs = heaviest_of_each(labels, degrees)
        large = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes > core_size)]
        cores = [core for core in large if (hubs[core], sizes[core]) not in indivisible]
        if not cores:
            break
        to_hubs = edges[:, hubs].sign()
        by_cluster = split_by_group(labels)
        for core in cores:
            members, hub = by_cluster[core], int(hubs[core])
            parts, branch = _split_core(
                edges, members, hub=hub, core=core, to_hubs=to_hubs, options=options
            )
            branches.append(branch)
            if branch.parts == 1:
                indivisible.add((hub, members.size))
            else:
                part_hubs = members[heaviest_of_each(parts, degrees[members])]
                attractor_of[members] = part_hubs[parts]
    clustering = number_clusters(
        attractor_of, options, iterations=first_run.iterations, converged=first_run.converged
    )
    return replace(clustering, branches=tuple(branches)), mass


def _split_core(
    edges: Sparse, members: Longs, *, hub: int, core: int, to_hubs: Sparse, options: Options
) -> tuple[Longs, Branch]:
    """Cluster a core without its hub, and return each member's part with a record of the split.

    `to_hubs` has a column for each cluster, with the neighbours of its hub. This one's is `core`.
    """
    others = members[members != hub]
    real_edges = edges[others][:, others]
    weights_to_hub = edges[[hub]][:, others].toarray().ravel()
    spokes = np.flatnonzero(weights_to_hub)
    curvature = real_edges[spokes][:, spokes].nnz / max(spokes.size * (spokes.size - 1), 1)
    method = options.method
    if method == "branching":
        method = _choose_method(curvature, real_edges)

    graph = real_edges
    if method != "sr-mcl":
        detours = to_hubs[others]
        detours.data[detours.indices == core] = 0
        detours.eliminate_zeros()
        graph = latent_adjacency(detours, options.theta_p, options.theta_q)
    if method == "mixed-bmcl":
        # Only a node with no real edge takes latent ones.
        is_dangling = np.diff(real_edges.indptr) == 0
        typical_weight = real_edges.data.mean() if real_edges.nnz else 1.0
        graph = sparse.diags_array(is_dangling.astype(float)) @ graph * typical_weight + real_edges
    inner = Graph.of(graph)
    is_linked = np.diff(inner.undirected.indptr) > 0

    # A node with no edge to go by stays with the hub, in part 0, so none is lost.
    parts = np.zeros(others.size, np.int64)
    if is_linked.any():
        inner_run, _ = solve_locally(inner, replace(options, method="mcl", threads=1))
        parts[is_linked] = inner_run.attractors[inner_run.labels[is_linked]] + 1
    part_of_hub = np.bincount(parts, weights_to_hub).argmax() if is_linked.all() else 0
    labels = renumber(np.insert(parts, np.searchsorted(members, hub), part_of_hub))
    recall, precision = float(is_linked.mean()), modularity(inner.undirected, parts)
    weighted_sum = (1 - ALPHA) * precision + ALPHA * recall
    return labels, Branch(
        hub=hub,
        size=members.size,
        curvature=curvature,
        method=method,
        parts=int(labels.max()) + 1,
        recall=recall,
        modularity=precision,
        f_measure=precision * recall / weighted_sum if precision > 0 else 0.0,
    )


def _choose_method(curvature: float, real_edges: Sparse) -> Method:
    """Choose real edges for a cohesive core, latent ones for a bare star, and otherwise both."""
    if curvature >= COHESIVE:
        return "sr-mcl"
    return "mixed-bmcl" if real_edges.nnz else "bmcl"


def latent_adjacency(detours: Sparse, theta_p: int, theta_q: int) -> Sparse:
    """Link each node to the `theta_q` that share most hubs with it, if at least `theta_p`."""
    by_node, by_hub = Columns.from_rows_of(detours), Columns.from_rows_of(detours.T.tocsr())
    size = detours.shape[0]
    partners, shared = _most_shared(by_node, by_hub, min(theta_q, size))
    nodes, places = np.nonzero(shared >= theta_p)
    return sparse.csr_array((np.ones(nodes.size), (nodes, partners[nodes, places])), (size, size))


@compiled
def _most_shared(by_node: Columns, by_hub: Columns, most: int) -> tuple[Nodes, Floats]:
    """Return, for each node, the `most` others that share most hubs with it, and how many.

    It goes a row at a time, since the whole product is quadratic. Lower numbers win ties.
    """
    size = by_node.starts.size - 1
    partners, shared = np.zeros((size, most), np.int32), np.zeros((size, most))
    counts, met = np.zeros(size), np.empty(size + 1, np.int32)
    for node in range(size):
        met_count = 0
        for hub in by_node.rows[by_node.starts[node] : by_node.starts[node + 1]]:
            for other in by_hub.rows[by_hub.starts[hub] : by_hub.starts[hub + 1]]:
                if counts[other] == 0:
                    met[met_count] = other
                    met_count += 1
                counts[other] += 1
        counts[node] = 0
        for other in met[:met_count]:
            # An insertion sort into the node's short list.
            place, rank = most, (counts[other], -other)
            while place and rank > (shared[node, place - 1], -partners[node, place - 1]):
                place -= 1
                if place + 1 < most:
                    shared[node, place + 1] = shared[node, place]
                    partners[node, place + 1] = partners[node, place]
                shared[node, place], partners[node, place] = counts[other], other
            counts[other] = 0
    return partners, shared
