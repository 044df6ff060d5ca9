"""Which words stand for each other, and which may be left out, as the two ontologies use them."""

from collections import Counter
from itertools import combinations, takewhile
from operator import eq
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs
from flowcluster.runtime.jit import compiled
from ontopart.matching.names.nearest import (
    incidence,
    nearest,
    normalise_rows,
    order_by_rarity,
    trigrams,
)
from ontopart.matching.names.stated import OTHER_SYNONYM
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import RANDOM_BOUND, Words

# Every two names of an entity are compared, so only so many of them are taken.
_MOST_NAMES = 20
_MOST_OMITTED_WORDS = 2
_SHORTEST_STEM = 3
# So many words that are spelt like a word are tried, if their trigrams have at least that cosine.
_SPELLING_NEIGHBOURS, _LEAST_COSINE = 8, 0.25
# Two words that synonyms swap are still not one word, and a single swap is some way short of that.
_LEARNT_AT_MOST, _PRIOR_CONTRASTS = 0.9, 0.25
_LEAST_LIKENESS = 0.5
# These endings name who or what does a thing, which is another thing: a trailer is no trail.
_OF_AGENTS = ("er", "ers", "ist", "ists")


class Thesaurus:
    """What the synonyms of both ontologies show about their words."""

    def __init__(self, table: NameTable) -> None:
        """Count the words that one name of an entity swaps or leaves out against another."""
        self._table, self._is_trusted = table, table.trust >= OTHER_SYNONYM
        self._swaps, self.omissions = Counter[tuple[str, str]](), Counter[str]()
        starts, is_trusted = table.starts.tolist(), self._is_trusted.tolist()
        for entity in np.flatnonzero(np.diff(table.starts) > 1).tolist():
            names = range(starts[entity], starts[entity + 1])
            self._learn([table.words[name] for name in names if is_trusted[name]][:_MOST_NAMES])

    def _learn(self, names: list[Words]) -> None:
        swaps, omissions = set(), set()
        for one, other in combinations(sorted(map(set, names), key=len), 2):
            if len(other) - len(one) > _MOST_OMITTED_WORDS:
                continue
            if one < other:
                omissions |= other - one
            elif len(one) == len(other) and len(differing := one ^ other) == 2:
                swaps.add((min(differing), max(differing)))
        self._swaps.update(swaps)
        self.omissions.update(omissions)

    def likeness(self, threads: int | None) -> Any:
        """Return how alike each two words are, as a symmetric array with 1 on its diagonal."""
        _, words = self._table.vocabulary
        grams = normalise_rows(order_by_rarity(incidence(map(trigrams, words))[0]))
        neighbours, cosines = nearest(grams, grams, _SPELLING_NEIGHBOURS, threads)
        rows, places = np.nonzero(cosines > _LEAST_COSINE)
        near = zip(rows.tolist(), neighbours[rows, places].tolist(), strict=True)
        spelt = {
            (one, other): score
            for one, other in {(min(pair), max(pair)) for pair in near}
            if one != other and (score := _spelling(words[one], words[other]))
        }
        number = {word: place for place, word in enumerate(words)}
        swaps = {
            (min(number[one], number[other]), max(number[one], number[other])): float(count)
            for (one, other), count in self._swaps.items()
        }
        pairs = sorted(spelt.keys() | swaps.keys())
        ends = np.array(pairs, np.int64).reshape(-1, 2).T.copy()
        contrasts = self._contrasts(*ends)
        counts = np.array([swaps.get(pair, 0) for pair in pairs])
        by_spelling = np.array([spelt.get(pair, 0) for pair in pairs]) / (1 + contrasts)
        by_use = _LEARNT_AT_MOST * counts / (counts + contrasts + _PRIOR_CONTRASTS)
        scores = np.maximum(by_spelling, by_use)
        kept = scores >= _LEAST_LIKENESS
        upper = sparse.csr_array((scores[kept], tuple(ends[:, kept])), (len(words),) * 2)
        return (upper + upper.T + sparse.eye_array(len(words))).tocsr().astype(np.float32)

    def _contrasts(self, ones: Longs, others: Longs) -> Longs:
        """Count for each two words how often they alone tell two entities of one ontology apart."""
        table, (uses, words) = self._table, self._table.vocabulary
        # The sum of its words' random numbers stands for a name, or for the rest of one.
        numbers = np.random.default_rng(0).integers(RANDOM_BOUND, size=len(words))
        names = np.repeat(np.arange(uses.shape[0], dtype=np.int32), np.diff(uses.indptr))
        wholes = (table.owners >= table.sources).astype(np.int64)
        np.add.at(wholes, names, numbers[uses.indices])
        kept = self._is_trusted[names]
        names, used = names[kept], uses.indices[kept]
        rests = wholes[names] - numbers[used]
        order = np.lexsort((rests, used))
        starts = np.searchsorted(used[order], np.arange(len(words) + 1))
        return _count_shared(ones, others, starts, rests[order], table.owners[names[order]])


@compiled
def _count_shared(ones: Longs, others: Longs, starts: Longs, rests: Longs, owners: Longs) -> Longs:
    """Count the sorted `rests` that each two words share, where their owners differ."""
    counts = np.zeros(ones.size, np.int64)
    for pair in range(ones.size):
        at, their_at = starts[ones[pair]], starts[others[pair]]
        while at < starts[ones[pair] + 1] and their_at < starts[others[pair] + 1]:
            ours, theirs = rests[at], rests[their_at]
            counts[pair] += ours == theirs and owners[at] != owners[their_at]
            at += ours <= theirs
            their_at += theirs <= ours
    return counts


def _spelling(one: str, other: str) -> float:
    """Return a likeness above 0 for two endings of one stem, or two spellings of one word."""
    if not (one.isalpha() and other.isalpha()) or (one[0] != other[0] and one[-1] != other[-1]):
        return 0.0
    stem, (shorter, longer) = _common_start(one, other), sorted(map(len, (one, other)))
    if stem == shorter and max(one, other, key=len)[stem:] in _OF_AGENTS:
        return 0.0
    if stem >= max(_SHORTEST_STEM + (stem < shorter), shorter - 2, longer / 2):
        return _LEAST_LIKENESS + stem / (shorter + longer)
    if longer - shorter > 1 or shorter <= _SHORTEST_STEM:
        return 0.0
    ending = _common_start(one[::-1], other[::-1])
    return 1 - 1 / longer if stem + ending >= longer - 1 else 0.0


def _common_start(one: str, other: str) -> int:
    return len(list(takewhile(bool, map(eq, one, other))))
