"""Which words stand for each other, and which may be left out, as the two ontologies use them."""

from collections import Counter
from itertools import combinations, takewhile
from operator import eq
from typing import Any

import numpy as np
from scipy import sparse

from flowcluster.arrays import Longs
from flowcluster.runtime.jit import compiled
from ontopart.matching.names.nearest import incidence, nearest, rarest_first, trigrams, unit_rows
from ontopart.matching.names.stated import OTHER_SYNONYM
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import Words

_MOST_NAMES = 20
_SHORTEST_STEM = 3
_LEARNT_AT_MOST = 0.9


class Thesaurus:
    def __init__(self, table: NameTable) -> None:
        self._table, self._is_trusted = table, table.trust >= OTHER_SYNONYM
        self._swaps, self.omissions = Counter[tuple[str, str]](), Counter[str]()
        starts, is_trusted = table.starts.tolist(), self._is_trusted.tolist()
        for entity in np.flatnonzero(np.diff(table.starts) > 1).tolist():
            own = range(starts[entity], starts[entity + 1])
            self._learn([table.words[name] for name in own if is_trusted[name]][:_MOST_NAMES])

    def _learn(self, names: list[Words]) -> None:
        swaps, omissions = set(), set()
        for one, other in combinations(sorted(map(set, names), key=len), 2):
            if len(other) - len(one) > 2:
                continue
            if one < other:
                omissions |= other - one
            elif len(one) == len(other) and len(differing := one ^ other) == 2:
                swaps.add((min(differing), max(differing)))
        self._swaps.update(swaps)
        self.omissions.update(omissions)

    def likeness(self, threads: int | None) -> Any:
        """By word, a symmetric SciPy array with 1 on its diagonal."""
        words = self._table.vocabulary[1]
        grams = unit_rows(rarest_first(incidence(map(trigrams, words))[0]))
        neighbours, cosines = nearest(grams, grams, 8, threads)
        rows, places = np.nonzero(cosines > 0.25)
        near = zip(rows.tolist(), neighbours[rows, places].tolist(), strict=True)
        spelt = {
            (a, b): score
            for a, b in {(min(pair), max(pair)) for pair in near}
            if a != b and (score := _spelling(words[a], words[b]))
        }
        number = {word: place for place, word in enumerate(words)}
        numbered = ((number[a], number[b], count) for (a, b), count in self._swaps.items())
        swaps = {(min(a, b), max(a, b)): float(count) for a, b, count in numbered}
        pairs = sorted(spelt.keys() | swaps.keys())
        ends = np.array(pairs, np.int64).reshape(-1, 2).T.copy()
        contrasts = self._contrasts(*ends)
        counts, by_spelling = (np.array([own.get(p, 0) for p in pairs]) for own in (swaps, spelt))
        scores = np.maximum(
            by_spelling / (1 + contrasts), _LEARNT_AT_MOST * counts / (counts + contrasts + 0.25)
        )
        kept = scores >= 0.5
        upper = sparse.csr_array((scores[kept], tuple(ends[:, kept])), (len(words),) * 2)
        return (upper + upper.T + sparse.eye_array(len(words))).tocsr().astype(np.float32)

    def _contrasts(self, ones: Longs, others: Longs) -> Longs:
        """For each two words, how often they alone tell two entities of one ontology apart."""
        table, (uses, words) = self._table, self._table.vocabulary
        # The sum of its words' random numbers stands for a name, or for the rest of one.
        numbers = np.random.default_rng(0).integers(1 << 56, size=len(words))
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
    """How many of the sorted `rests` of each two words are the same, but have different owners."""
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
    """Above 0 for two endings of one stem, and for two spellings of one word."""
    if not (one.isalpha() and other.isalpha()) or (one[0] != other[0] and one[-1] != other[-1]):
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
