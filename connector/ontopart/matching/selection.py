"""Choosing among the candidates, the surest first."""

import numpy as np
from numpy.typing import ArrayLike

from flowcluster.arrays import Columns, Flags, Floats, Longs
from flowcluster.hierarchy.ancestry import depths_of
from ontopart.matching.coherence import Merger, are_coherent
from ontopart.matching.evidence import are_given
from ontopart.matching.names.similarity import Candidates
from ontopart.matching.names.stated import LABEL, OTHER_SYNONYM
from ontopart.matching.scoring import Scored
from ontopart.matching.sides import Side, pair_codes


class Selection:
    """The candidates kept so far, by their numbers."""

    def __init__(self, candidates: Candidates, merger: Merger | None = None) -> None:
        """Start with none. With a `merger`, only what is coherent will be kept."""
        self._candidates, self._merger = candidates, merger
        self._sources, self._targets = set[int](), set[int]()
        self.kept: dict[int, None] = {}

    def add(self, numbers: Longs, *, free_ends: int, is_forced: bool = False) -> "Selection":
        """Keep each candidate in turn, if so many of its two ends have no mapping yet."""
        ends = (column[numbers].tolist() for column in self._candidates.ends)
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
        """The numbers of the kept candidates, in the order that they were kept."""
        return np.fromiter(self.kept, np.int64)


def rank(scores: Floats, is_wanted: Flags, *ties: ArrayLike) -> Longs:
    """Return the wanted numbers by falling score, and among equals by each of the `ties`."""
    numbers = np.flatnonzero(is_wanted)
    return numbers[np.lexsort([-np.asarray(key)[numbers] for key in (*ties[::-1], scores)])]


def select_mappings(
    sides: tuple[Side, Side],
    scored: Scored,
    mediated: tuple[Longs, Longs],
    *,
    least: float,
    many: bool,
    repair: bool,
) -> Longs:
    """Choose the mappings: the given pairs, and the best others with a score of at `least`.

    The `mediated` pairs are those that a background ontology supports.
    """
    candidates, scores = scored.candidates, scored.scores
    # Two properties would pass their domains and ranges on to each other.
    is_unfit = scored.is_property & scored.support.is_against & repair
    # Between equal scores, as of two classes with one name, structure decides.
    order = rank(scores, (scores >= least) & ~is_unfit, np.add(*scored.support))
    given, equal = np.flatnonzero(are_given(scored.grounds)), order[candidates.is_equal[order]]
    selection = Selection(candidates).add(given, free_ends=0).add(order, free_ends=2)
    if repair:
        selection = _repair(sides, candidates, scores, given, selection.numbers)
        # Another namesake may take a dropped one's place. A name that is only similar may not.
        selection.add(equal, free_ends=2)
    if many:
        trust = candidates.likeness[equal]
        selection.add(equal[trust == LABEL], free_ends=0)
        selection.add(equal[trust >= OTHER_SYNONYM**2], free_ends=1)
        is_mediated = np.isin(pair_codes(*candidates.ends), pair_codes(*mediated))
        selection.add(order[is_mediated[order]], free_ends=0)
    return selection.numbers


def _repair(
    sides: tuple[Side, Side], candidates: Candidates, scores: Floats, given: Longs, wanted: Longs
) -> Selection:
    """Keep as much of what is `wanted` as is coherent, and all that is `given`."""
    # Trying one at a time takes time in the square of a hierarchy's depth.
    if are_coherent(*sides, candidates.sources[wanted], candidates.targets[wanted]):
        return Selection(candidates, Merger(*sides)).add(wanted, free_ends=0, is_forced=True)

    def attempt(order: Longs) -> Selection:
        start = Selection(candidates, Merger(*sides)).add(given, free_ends=0, is_forced=True)
        return start.add(order, free_ends=2)

    # A general class's mapping can clash with many below it, so it is the one to give way.
    depths = sum(
        depths_of(Columns.from_rows_of(side.parents))[ends]
        for side, ends in zip(sides, candidates.ends, strict=True)
    )
    order = rank(scores, np.isin(np.arange(scores.size), wanted), depths)
    first = attempt(order)
    if len(first.kept) == order.size:
        return first
    # What was dropped may be worth more than what it clashed with.
    second = attempt(order[np.argsort(np.isin(order, first.numbers), kind="stable")])
    return max(first, second, key=lambda selection: scores[selection.numbers].sum())
