"""Whether a mapping leaves the two ontologies coherent."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from flowcluster.arrays import Longs
from flowcluster.hierarchy.ancestry import reachable
from ontopart.matching.sides import Side


def are_coherent(source: Side, target: Side, sources: Longs, targets: Longs) -> bool:
    """Tell whether some mappings plainly are: nothing is disjoint, and they close no new cycle."""
    if source.disjoint.nnz or target.disjoint.nnz:
        return False
    mapped = sparse.csr_array(
        (np.ones(sources.size), (sources, targets)), (len(source), len(target))
    )
    merged = sparse.block_array([[source.parents, mapped], [mapped.T, target.parents]])
    _, cycles = connected_components(merged, connection="strong")
    return all(
        np.unique(joined).size == connected_components(side.parents, connection="strong")[0]
        for side, joined in zip((source, target), np.split(cycles, [len(source)]), strict=True)
    )


class Merger:
    """The two hierarchies, joined by the mappings so far. The target is numbered last."""

    def __init__(self, source: Side, target: Side) -> None:
        """Index both hierarchies and their disjointness, with no mapping yet."""
        self._offset = len(source)
        parents = sparse.block_diag([source.parents, target.parents], "csr")
        disjoint = sparse.block_diag([source.disjoint, target.disjoint], "csr")
        # A mapping leads both up and down, so it is added to both of these.
        self._up, self._down = _as_lists(parents), _as_lists(parents.T.tocsr())
        self._disjoint = _as_lists(disjoint + disjoint.T)

    def add(self, source: int, target: int, *, is_forced: bool = False) -> bool:
        """Add a mapping unless it closes a cycle or puts a class below two that are disjoint.

        Returns:
            Whether it was added.
        """
        target += self._offset
        if not is_forced and self._clashes(source, target):
            return False
        for steps in (self._up, self._down):
            steps[source].append(target)
            steps[target].append(source)
        return True

    def _clashes(self, source: int, target: int) -> bool:
        above_source, above_target = self._above([source]), self._above([target])
        # Two that are equal already, through other mappings, make no new cycle.
        if (target in above_source) != (source in above_target):
            return True
        return self._makes_unsatisfiable(source, above_target - above_source) or (
            self._makes_unsatisfiable(target, above_source - above_target)
        )

    def _makes_unsatisfiable(self, end: int, new_ancestors: set[int]) -> bool:
        """Tell whether new ancestors of a class are disjoint from one of any class below it."""
        banned = self._rivals(new_ancestors)
        if not banned:
            return False
        below = reachable([end], self._down.__getitem__)
        if banned.isdisjoint(self._above(below)):
            return False
        # A class that was unsatisfiable before is no fault of this mapping.
        ancestries = (self._above([node]) for node in below)
        return any(above & banned and not above & self._rivals(above) for above in ancestries)

    def _rivals(self, classes: set[int]) -> set[int]:
        return {rival for node in classes for rival in self._disjoint.get(node, ())}

    def _above(self, classes: Iterable[int]) -> set[int]:
        return reachable(classes, self._up.__getitem__)


def _as_lists(table: Any) -> defaultdict[int, list[int]]:
    lists = defaultdict[int, list[int]](list)
    rows, columns = table.nonzero()
    for row, column in zip(rows.tolist(), columns.tolist(), strict=True):
        lists[row].append(column)
    return lists
