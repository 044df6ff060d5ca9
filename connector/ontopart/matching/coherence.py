"""Whether a mapping leaves the two ontologies coherent."""

from collections.abc import Iterable
from typing import Any

from scipy import sparse

from ontopart.matching.sides import Side
from ontopart.model.rows import Kind


class Merger:
    """The two hierarchies, joined by the mappings so far. The target is numbered last."""

    def __init__(self, source: Side, target: Side) -> None:
        self._offset = len(source)
        parents = sparse.block_diag([source.parents, target.parents], "csr")
        disjoint = sparse.block_diag([s.links(Kind.DISJOINT) for s in (source, target)], "csr")
        self._up, self._down = _lists(parents), _lists(parents.T.tocsr())
        self._disjoint = _lists(disjoint + disjoint.T)
        self._same: dict[int, list[int]] = {}

    def add(self, source: int, target: int, *, is_forced: bool = False) -> bool:
        """Unless that would close a cycle, or put a class below two that are disjoint."""
        ends = source, target + self._offset
        if not is_forced and self._clashes(ends):
            return False
        self._same.setdefault(ends[0], []).append(ends[1])
        self._same.setdefault(ends[1], []).append(ends[0])
        return True

    def _clashes(self, ends: tuple[int, int]) -> bool:
        above = [self._reached([end], self._up) for end in ends]
        # Two that are equal already, through other mappings, make no new cycle.
        if (ends[1] in above[0]) != (ends[0] in above[1]):
            return True
        for end, own, other in zip(ends, above, reversed(above), strict=True):
            if banned := self._rivals(other - own):
                below = self._reached([end], self._down)
                if banned & self._reached(below, self._up):
                    # A class that was unsatisfiable before is no fault of this mapping.
                    ancestors = (self._reached([node], self._up) for node in below)
                    if any(had & banned and not had & self._rivals(had) for had in ancestors):
                        return True
        return False

    def _rivals(self, classes: set[int]) -> set[int]:
        return {rival for node in classes for rival in self._disjoint.get(node, ())}

    def _reached(self, starts: Iterable[int], steps: dict[int, list[int]]) -> set[int]:
        reached = set(waiting := list(starts))
        for node in waiting:
            for other in (*steps.get(node, ()), *self._same.get(node, ())):
                if other not in reached:
                    reached.add(other)
                    waiting.append(other)
        return reached


def _lists(table: Any) -> dict[int, list[int]]:
    lists: dict[int, list[int]] = {}
    for row, column in zip(*(ends.tolist() for ends in table.nonzero()), strict=True):
        lists.setdefault(row, []).append(column)
    return lists
