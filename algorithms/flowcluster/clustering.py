"""What every method returns."""

from dataclasses import dataclass

import numpy as np

from flowcluster._arrays import Flags, Longs
from flowcluster.options import Options


@dataclass(frozen=True, eq=False, kw_only=True)
class Clustering:
    """Each node in exactly one cluster. Clusters are numbered from 0, by falling size."""

    labels: Longs
    """The cluster of each node."""
    attractors: Longs
    """The attractor of each cluster, as a node number."""
    iterations: int
    converged: bool
    """False if the iterations ran out before the assignment settled."""
    options: Options

    @property
    def sizes(self) -> Longs:
        """The number of nodes in each cluster."""
        return np.bincount(self.labels)

    @property
    def is_attractor(self) -> Flags:
        """For each node, whether it is its cluster's attractor."""
        flags = np.zeros(self.labels.size, bool)
        flags[self.attractors] = True
        return flags
