"""Choosing among the candidates, the surest first."""

import numpy as np
from numpy.typing import ArrayLike

from flowcluster.arrays import Columns, Flags, Floats, Longs
from flowcluster.hierarchy.ancestry import depths_of
from ontopart.matching.coherence import Merger
from ontopart.matching.names.similarity import Candidates
from ontopart.matching.names.stated import LABEL, OTHER_SYNONYM
from ontopart.matching.scoring import SAME_IRI, Scored
from ontopart.matching.sides import Side


class Selection:
    """The candidates kept so far, by their numbers."""

    def __init__(self, candidates: Candidates, merger: Merger | None = None) -> None:
        self._candidates, self._merger = candidates, merger
        self._sources, self._targets = set[int](), set[int]()
        self.kept: dict[int, None] = {}

    def add(self, numbers: Longs, *, free_ends: int, is_forced: bool = False) -> "Selection":
        """Each in turn, if so many of its two ends have no mapping yet, and it is coherent."""
        ends = (own[numbers].tolist() for own in self._candidates[:2])
        for number, source, target in zip(numbers.tolist(), *ends, strict=True):
            free = (source not in self._sources) + (target not in self._targets)
            if free < free_ends or number in self.kept:
                continue
            if not self._merger or self._merger.add(source, target, is_forced=is_forced):
                self._sources.add(source)
                self._targets.add(target)
                self.kept[number] = None
        return self

    @property
    def numbers(self) -> Longs:
        return np.fromiter(self.kept, np.int64)


def ranked(scores: Floats, is_wanted: Flags, *ties: ArrayLike) -> Longs:
    """The highest first, and among equals the highest of the first of the `ties`."""
    numbers = np.flatnonzero(is_wanted)
    return numbers[np.lexsort([-np.asarray(key)[numbers] for key in (*ties[::-1], scores)])]


def chosen(
    sides: tuple[Side, Side], scored: Scored, *, least: float, many: bool, repair: bool
) -> Longs:
    candidates, scores = scored.candidates, scored.scores
    # Two properties would pass their domains and ranges on to each other.
    is_unfit = scored.is_property & scored.support.is_against & repair
    # Between equal scores, as of two classes with one name, structure decides.
    order = ranked(scores, (scores >= least) & ~is_unfit, np.add(*scored.support))
    given, equal = np.flatnonzero(scored.grounds >= SAME_IRI), order[candidates.is_equal[order]]
    selection = Selection(candidates).add(given, free_ends=0).add(order, free_ends=2)
    if repair:
        selection = _repaired(sides, candidates, scores, given, selection.numbers)
        # Another namesake may take a dropped one's place. A name that is only similar may not.
        selection.add(equal, free_ends=2)
    if many:
        trust = candidates.likeness[equal]
        selection.add(equal[trust == LABEL], free_ends=0)
        selection.add(equal[trust >= OTHER_SYNONYM**2], free_ends=1)
    return selection.numbers


def _repaired(
    sides: tuple[Side, Side], candidates: Candidates, scores: Floats, given: Longs, wanted: Longs
) -> Selection:
    """As much of what is `wanted` as is coherent."""

    def attempt(order: Longs) -> Selection:
        start = Selection(candidates, Merger(*sides)).add(given, free_ends=0, is_forced=True)
        return start.add(order, free_ends=2)

    # A general class's mapping can clash with many below it, so it is the one to give way.
    depths = sum(
        depths_of(Columns.from_rows_of(side.parents))[ends]
        for side, ends in zip(sides, candidates[:2], strict=True)
    )
    order = ranked(scores, np.isin(np.arange(scores.size), wanted), depths)
    first = attempt(order)
    if len(first.kept) == order.size:
        return first
    # What was dropped may be worth more than what it clashed with.
    second = attempt(order[np.argsort(np.isin(order, first.numbers), kind="stable")])
    return max(first, second, key=lambda own: scores[own.numbers].sum())
