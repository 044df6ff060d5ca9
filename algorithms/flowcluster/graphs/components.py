"""Connected components by union-find, which unlike SciPy's can take edges a part at a time."""

import numpy as np

from flowcluster.arrays import Flags, Nodes
from flowcluster.runtime.jit import compiled


class UnionFind:
    """Sets of nodes, which start as single nodes and are joined by edges."""

    def __init__(self, size: int) -> None:
        self._parents = np.arange(size, dtype=np.int32)

    def join(self, sources: Nodes, targets: Nodes) -> Flags:
        """Join the ends of each edge, and flag the edges that joined two different sets."""
        return _join(self._parents, sources, targets)

    def components(self) -> Nodes:
        """Return each node's set, numbered from 0 in the order of their lowest nodes."""
        roots = self._parents
        while not np.array_equal(above := roots[roots], roots):
            roots = above
        is_root = roots == np.arange(roots.size)
        numbers = np.cumsum(is_root, dtype=np.int32) - 1
        return np.asarray(numbers[roots])


def find_components(size: int, sources: Nodes, targets: Nodes) -> Nodes:
    """Return each node's connected component, numbered from 0."""
    sets = UnionFind(size)
    sets.join(sources, targets)
    return sets.components()


def spanning_forest(size: int, sources: Nodes, targets: Nodes) -> tuple[Nodes, Nodes]:
    """Return the sources and targets of the fewest edges that give the same components."""
    is_needed = UnionFind(size).join(sources, targets)
    return sources[is_needed], targets[is_needed]


@compiled
def _join(parents: Nodes, sources: Nodes, targets: Nodes) -> Flags:
    """Hang the higher root of each edge's ends under the lower, halving paths on the way."""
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
