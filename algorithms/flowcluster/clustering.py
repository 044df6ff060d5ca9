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
    """Of the parts, on those edges."""
    f_measure: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Clustering:
    """Each node in exactly one cluster. Clusters are numbered from 0, by falling size."""

    labels: Longs
    """The cluster of each node; -1 for one that BorderFlow did not reach from given seeds."""
    attractors: Longs
    """The attractor of each cluster, as a node number."""
    iterations: int
    converged: bool
    """False if the iterations ran out before the assignment settled."""
    options: Options
    subclusters: Longs | None = None
    """In modules: each node's finer cluster, from 0 within its module."""
    hubs: Longs | None = None
    """For each module, the node outside it through which its siblings are joined, or -1."""
    gathered: Flags | None = None
    """For each module, whether it gathers components that no edge joins."""
    topics: Longs | None = None
    """For each module, if they follow topics: the one at the top that its attractor is in."""
    overlapping: tuple[Longs, ...] = ()
    """BorderFlow's clusters before hardening, largest first."""
    branches: tuple[Branch, ...] = ()

    @property
    def sizes(self) -> Longs:
        """The number of nodes in each cluster."""
        return np.bincount(self.labels[self.labels >= 0])

    @property
    def is_attractor(self) -> Flags:
        """For each node, whether it is its cluster's attractor."""
        flags = np.zeros(self.labels.size, bool)
        flags[self.attractors] = True
        return flags

    @cached_property
    def members(self) -> list[list[int]]:
        """The nodes of each cluster, in order."""
        order = np.argsort(self.labels, kind="stable")[np.count_nonzero(self.labels < 0) :].tolist()
        return [order[start:end] for start, end in pairwise([0, *np.cumsum(self.sizes).tolist()])]


def numbered(
    attractor_of: Longs, options: Options, iterations: int = 0, converged: bool = True
) -> Clustering:
    """From each node's attractor, or -1 if it is in no cluster."""
    sizes = np.bincount(attractor_of[attractor_of >= 0])
    attractors = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    number = np.full(sizes.size + 1, -1)
    number[attractors] = np.arange(attractors.size)
    return Clustering(
        labels=number[attractor_of],
        attractors=attractors,
        iterations=iterations,
        converged=converged,
        options=options,
    )
