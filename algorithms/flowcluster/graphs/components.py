"""Connected components by union-find, which unlike SciPy's can take edges a part at a time."""

import numpy as np

from flowcluster.arrays import Flags, Nodes
from flowcluster.runtime.jit import compiled


@compiled
def join(parents: Nodes, sources: Nodes, targets: Nodes) -> Flags:
    """Join the ends of each edge, keeping the lower root. Says which edges joined anything."""
    joined = np.zeros(sources.size, np.bool_)
    for at in range(sources.size):
        one, other = sources[at], targets[at]
        while parents[one] != one:
            parents[one] = parents[parents[one]]
            one = parents[one]
        while parents[other] != other:
            parents[other] = parents[parents[other]]
            other = parents[other]
        parents[max(one, other)] = min(one, other)
        joined[at] = one != other
    return joined


def components(parents: Nodes) -> Nodes:
    """Each node's component, numbered from 0."""
    while not np.array_equal(above := parents[parents], parents):
        parents = above
    numbers = np.cumsum(parents == np.arange(parents.size), dtype=np.int32) - 1
    return np.asarray(numbers[parents])


def spanning_forest(size: int, sources: Nodes, targets: Nodes) -> tuple[Nodes, Nodes]:
    """As few of the edges as connect all that they connect."""
    joined = join(np.arange(size, dtype=np.int32), sources, targets)
    return sources[joined], targets[joined]
