"""Which words stand for each other, and which may be left out, as the two ontologies use them."""

from collections import Counter, defaultdict
from itertools import combinations, islice, takewhile
from operator import eq
from typing import Any

import numpy as np
from scipy import sparse

from ontopart.matching.nearest import incidence, nearest, rarest_first, trigrams, unit_rows
from ontopart.matching.words import OTHER_SYNONYM, Name, Names

_MOST_NAMES = 20
_SHORTEST_STEM = 3
_LEARNT_AT_MOST = 0.9


class Thesaurus:
    def __init__(self, sides: tuple[Names, Names]) -> None:
        self._swaps, self.omissions = Counter[tuple[str, str]](), Counter[str]()
        # For each word, the rest of each name that it is in, and whose name that is.
        self._contexts = defaultdict[str, dict[int, int]](dict)
        for side, entities in enumerate(sides):
            for entity, names in enumerate(entities):
                trusted = [name for name, trust in names.items() if trust >= OTHER_SYNONYM]
                self._learn(list(islice(trusted, _MOST_NAMES)))
                for name in trusted:
                    whole = sum(map(hash, name)) + side
                    for word in name:
                        self._contexts[word][whole - hash(word)] = entity

    def _learn(self, names: list[Name]) -> None:
        swaps, omissions = set(), set()
        for one, other in combinations(map(set, names), 2):
            first, second = sorted((one - other, other - one), key=len)
            if len(first) == len(second) == 1:
                swaps.add((min(*first, *second), max(*first, *second)))
            elif not first and len(second) <= 2:
                omissions |= second
        self._swaps.update(swaps)
        self.omissions.update(omissions)

    def _contrasts(self, one: str, other: str) -> int:
        """How often the two words alone tell two entities of one ontology apart."""
        first, second = self._contexts[one], self._contexts[other]
        return sum(first[rest] != second[rest] for rest in first.keys() & second.keys())

    def likeness(self, words: list[str], threads: int | None, *, learnt: bool) -> Any:
        """A symmetric SciPy array, with 1 on its diagonal."""
        number, alike = {word: place for place, word in enumerate(words)}, {}
        grams = unit_rows(rarest_first(incidence(map(trigrams, words))[0]))
        neighbours, cosines = nearest(grams, grams, 8, threads)
        for a, place in zip(*np.nonzero(cosines > 0.25), strict=True):
            one, other = words[a], words[neighbours[a, place]]
            if one != other and (score := _spelling(one, other)):
                alike[min(one, other), max(one, other)] = score / (1 + self._contrasts(one, other))
        for pair, count in self._swaps.items() if learnt else ():
            score = _LEARNT_AT_MOST * count / (count + self._contrasts(*pair) + 0.25)
            alike[pair] = max(score, alike.get(pair, 0))
        kept = {pair: score for pair, score in alike.items() if score >= 0.5}
        ends = tuple(np.array([number[pair[end]] for pair in kept], np.int64) for end in (0, 1))
        upper = sparse.csr_array((list(kept.values()), ends), (len(words),) * 2, dtype=float)
        return (upper + upper.T + sparse.eye_array(len(words))).tocsr()


def _spelling(one: str, other: str) -> float:
    """Above 0 for two endings of one stem, and for two spellings of one word."""
    if not (one.isalpha() and other.isalpha()):
        return 0.0
    stem, (shorter, longer) = _common_start(one, other), sorted(map(len, (one, other)))
    if stem >= max(_SHORTEST_STEM + (stem < shorter), shorter - 2, longer / 2):
        return 0.5 + stem / (shorter + longer)
    if longer - shorter > 1 or shorter <= _SHORTEST_STEM:
        return 0.0
    ending = _common_start(one[::-1], other[::-1])
    return 1 - 1 / longer if stem + ending >= longer - 1 else 0.0


def _common_start(one: str, other: str) -> int:
    return len(list(takewhile(bool, map(eq, one, other))))
