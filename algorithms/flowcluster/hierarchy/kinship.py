"""Groups of nodes that share their rare ancestors, found by flow.

Two nodes are as alike as the cosine of their ancestors, each weighted by how few nodes lie below
it. Each node keeps edges to its nearest others, and Markov clustering divides that graph.
"""

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs, Sparse
from flowcluster.hierarchy.ancestry import NO_NODE, count_below, find_ancestors
from flowcluster.methods import run_method
from flowcluster.options import Options

_NEAREST = 10
# Low, since a summary wants a few dozen groups for some hundred nodes.
_INFLATION = 1.6
# The cosines of this many pairs are held at once.
_PAIRS_AT_ONCE = 1 << 22


def group_by_kinship(parents: Sparse, nodes: Longs) -> Longs:
    """Return a group's number for each of the distinct `nodes`, given each node's `parents`."""
    vectors = _weigh_ancestors(parents, nodes)
    options = Options(method="mcl", inflation=_INFLATION)
    return run_method(_link_to_nearest(vectors), options).labels


def narrowest_covers(parents: Sparse, nodes: Longs, groups: Longs) -> list[int]:
    """Return for each group the node that covers all of it and least else, or NO_NODE."""
    ancestors = find_ancestors(parents, nodes)
    members = sparse.csr_array((np.ones(groups.size), (groups, np.arange(groups.size))))
    covered = (members @ ancestors.covers).sorted_indices()
    below, covers = count_below(parents, ancestors.lowest), []
    for group, size in enumerate(np.bincount(groups)):
        row = covered[[group]]
        common = row.indices[row.data == size]
        narrowest = ancestors.lowest[common[below[common].argmin()]] if common.size else NO_NODE
        covers.append(int(narrowest))
    return covers


def _weigh_ancestors(parents: Sparse, nodes: Longs) -> Sparse:
    """Return a row of length 1 for each node, with the information in each of its ancestors."""
    ancestors = find_ancestors(parents, nodes)
    information = np.log(parents.shape[0] / count_below(parents, ancestors.nodes))
    # One column for a whole run of ancestors gives the same cosines.
    squares = np.bincount(ancestors.run_of, information**2)
    lengths = np.sqrt(ancestors.covers @ squares)
    lengths[lengths == 0] = 1  # A root above everything says nothing.
    return sparse.csr_array(ancestors.covers * np.sqrt(squares) / lengths[:, None])


def _link_to_nearest(vectors: Sparse) -> Sparse:
    """Return the squared cosines from each vector to its nearest others."""
    size, by_column = vectors.shape[0], vectors.T.tocsr()
    step, blocks = max(1, _PAIRS_AT_ONCE // size), []
    for start in range(0, size, step):
        cosines = (vectors[start : start + step] @ by_column).toarray()
        np.fill_diagonal(cosines[:, start:], 0)
        # A stable order settles ties between siblings the same way on every machine.
        farther = np.argsort(-cosines.round(12), axis=1, kind="stable")[:, _NEAREST:]
        np.put_along_axis(cosines, farther, 0, axis=1)
        blocks.append(sparse.csr_array(cosines**2))
    return sparse.vstack(blocks, format="csr")
