"""What every method returns."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Flags, Longs
from flowcluster.options import Options


class Branch(NamedTuple):
    """One core cluster that Branching MCL tried to split."""

    hub: int
    size: int
    curvature: float
    """The share of pairs of the hub's neighbours in the core that are linked."""
    method: str
    parts: int
    recall: float
    """The share of its other nodes that had an edge, real or latent, to be clustered by."""
    modularity: float
    """The modularity of the parts, on those edges."""
    f_measure: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Clustering:
    """A division of nodes into clusters, which are numbered from 0 by falling size."""

    labels: Longs
    """The cluster of each node; -1 for one that BorderFlow did not reach from given seeds."""
    attractors: Longs
    """The attractor of each cluster, as a node number."""
    iterations: int
    converged: bool
    """False if the iterations ran out before the assignment settled."""
    options: Options
    subclusters: Longs | None = None
    """Each node's finer cluster, numbered from 0 within its module, if there are modules."""
    hubs: Longs | None = None
    """The node outside each module through which its siblings are joined, or -1."""
    gathered: Flags | None = None
    """Whether each module gathers components that no edge joins."""
    topics: Longs | None = None
    """The top-level topic of each module's attractor, if modules follow topics."""
    overlapping: tuple[Longs, ...] = ()
    """BorderFlow's clusters before hardening, largest first."""
    branches: tuple[Branch, ...] = ()

    @property
    def sizes(self) -> Longs:
        """The number of nodes in each cluster."""
        return np.bincount(self.labels[self.labels >= 0])

    @property
    def is_attractor(self) -> Flags:
        """Whether each node is its cluster's attractor."""
        flags = np.zeros(self.labels.size, bool)
        flags[self.attractors] = True
        return flags

    @cached_property
    def members(self) -> list[list[int]]:
        """The nodes of each cluster, in order."""
        unreached = np.count_nonzero(self.labels < 0)
        order = np.argsort(self.labels, kind="stable")[unreached:].tolist()
        bounds = [0, *np.cumsum(self.sizes).tolist()]
        return [order[start:end] for start, end in pairwise(bounds)]


def number_clusters(
    attractor_of: Longs, options: Options, *, iterations: int = 0, converged: bool = True
) -> Clustering:
    """Build a clustering from each node's attractor, which is -1 for a node in no cluster."""
    sizes = np.bincount(attractor_of[attractor_of >= 0])
    attractors = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    # The extra entry at the end is what an attractor of -1 reads.
    cluster_of = np.full(sizes.size + 1, -1)
    cluster_of[attractors] = np.arange(attractors.size)
    return Clustering(
        labels=cluster_of[attractor_of],
        attractors=attractors,
        iterations=iterations,
        converged=converged,
        options=options,
    )
