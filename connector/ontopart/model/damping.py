"""Weakening the links outside the hierarchy that crowd onto a few classes.

Nearly every class of an anatomy may link to one of a few stages of life, which would then attract
all the flow. Only the flow sees the damped weights. Scores and cuts keep the plain ones.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Edges, Floats, Longs
from ontopart.model.hierarchy import Ends
from ontopart.model.relations import RelationEdges

# A class's links outside the hierarchy together count for at most this many. So a handful of them
# still shape its cluster, and hundreds weigh no more than that handful.
FULL_LINKS = 3
# A link that keeps less than this share of its weight is reported as damped.
CLEARLY_DAMPED = 1 / 2


class Damping(NamedTuple):
    """The weights that the flow follows, and where they differ most from the plain ones."""

    adjacency: Any
    """A SciPy CSR array, or None if no edge is damped or the edges stayed on Spark."""
    relations: Mapping[str, int]
    """How many pairs of classes each relation has clearly damped, the most affected first."""


NO_DAMPING = Damping(None, {})


def damp_hubs(adjacency: Any, links: RelationEdges, hierarchy: Iterable[Ends]) -> Damping:
    """Damp each edge between two classes that no link of the `hierarchy` joins.

    It keeps FULL_LINKS / d of its weight, where d is the larger count of such edges at its ends.
    """
    size = adjacency.shape[0]
    has_name = np.array([name is not None for name in links.relations])
    links = links.where(has_name[links.relation_of])
    if not links.relation_of.size:
        return NO_DAMPING
    keys = _pair_keys(links.edges.sources, links.edges.targets, size)
    in_hierarchy = np.concatenate([_pair_keys(*ends, size) for ends in hierarchy])
    pairs = np.setdiff1d(keys, in_hierarchy)
    ends = np.stack(np.divmod(pairs, size))
    crowds = np.bincount(ends.ravel(), minlength=size)[ends].max(axis=0, initial=0)
    is_damped = crowds > FULL_LINKS
    if not is_damped.any():
        return NO_DAMPING
    pairs, factors = pairs[is_damped], FULL_LINKS / crowds[is_damped]

    edges = Edges.of(adjacency)
    weights = edges.weights * _factors_of(
        _pair_keys(edges.sources, edges.targets, size), pairs, factors
    )
    is_clear = _factors_of(keys, pairs, factors) < CLEARLY_DAMPED
    names = map(links.relations.__getitem__, links.relation_of[is_clear].tolist())
    counts = Counter(str(name) for name, _ in set(zip(names, keys[is_clear].tolist(), strict=True)))
    damped = sparse.csr_array((weights, (edges.sources, edges.targets)), adjacency.shape)
    return Damping(damped, most_affected_first(counts))


def most_affected_first(counts: Mapping[str, int]) -> dict[str, int]:
    """Order the counts of damped links by falling size, and then by the relation's name."""
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def _pair_keys(sources: Any, targets: Any, size: int) -> Longs:
    """Return a number for each two nodes, which is the same in either direction."""
    lower, higher = np.minimum(sources, targets), np.maximum(sources, targets)
    return np.asarray(lower.astype(np.int64) * size + higher)


def _factors_of(keys: Longs, pairs: Longs, factors: Floats) -> Floats:
    """Look up each key among the sorted `pairs`. One that is not there has the factor 1."""
    places = np.minimum(np.searchsorted(pairs, keys), pairs.size - 1)
    return np.where(pairs[places] == keys, factors[places], 1.0)
