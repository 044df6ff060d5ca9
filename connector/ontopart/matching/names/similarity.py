"""Comparing the names of each source with those of each target in its subtask."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Floats, Longs
from flowcluster.runtime.jit import compiled, inlined
from flowcluster.runtime.workers import Workers
from ontopart.matching.names.conflicts import are_opposed
from ontopart.matching.names.lexicon import Lexicon
from ontopart.matching.names.nearest import dot, offer
from ontopart.matching.names.stated import are_comparable
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import MOST_WORDS

_KEPT = 12
_GRAM_SHARE = 0.25
# What a word weighs that one name lacks and its parents have, as "heart" for a heart's "ventricle".
_IMPLIED = 0.25
# What is left of the likeness of two names that cannot mean the same.
_OPPOSED = 0.5
_are_comparable = inlined(are_comparable)


class Candidates(NamedTuple):
    sources: Longs
    targets: Longs
    likeness: Floats
    """Of their two most alike names."""
    is_equal: Flags
    """Whether those are one name."""
    is_opposed: Flags


def compare(
    table: NameTable,
    lexicon: Lexicon,
    subtasks: Sequence[tuple[list[int], list[int]]],
    threads: int | None,
) -> Candidates:
    """The best few targets of each source."""
    found, scores = np.full((table.sources, _KEPT), -1), np.zeros((table.sources, _KEPT))
    sources, targets = (_packed([subtask[end] for subtask in subtasks]) for end in (0, 1))
    targets.rows[:] += table.sources
    shared = (sources, targets, lexicon, lexicon.grams.rows.max(initial=0) + 1, found, scores)
    if subtasks:
        with Workers(targets.starts, threads) as workers:
            workers.map(lambda _, first, last: _compare(first, last, *shared))
    rows, places = np.nonzero(scores)
    ones, others = np.divmod(found[rows, places], 1 << 32)
    likeness, is_equal = scores[rows, places], table.keys[ones] == table.keys[others]
    is_opposed = ~is_equal & (lexicon.fingerprints[ones] != lexicon.fingerprints[others])
    for n in np.flatnonzero(~is_equal & (likeness > _OPPOSED)).tolist():
        if are_opposed(table.words[ones[n]], table.words[others[n]]):
            is_opposed[n], likeness[n] = True, likeness[n] * _OPPOSED
    return Candidates(rows, table.owners[others] - table.sources, likeness, is_equal, is_opposed)


def _packed(lists: list[list[int]]) -> Columns:
    rows = np.fromiter(chain.from_iterable(lists), np.int32)
    return Columns(np.cumsum([0, *map(len, lists)]), rows, np.empty(0))


@compiled
def _compare(
    first: int,
    last: int,
    sources: Columns,
    targets: Columns,
    names: Lexicon,
    gram_count: int,
    found: Longs,
    scores: Floats,
) -> None:
    """What is `found` are the numbers of two names, in the high and the low half."""
    # For any word: how like it the source's name has one, and which of its words that is.
    alike = np.zeros(names.likeness.starts.size)
    which, grams, met = np.zeros(alike.size, np.int64), np.zeros(gram_count), np.zeros(MOST_WORDS)
    for subtask in range(first, last):
        others = targets.rows[targets.starts[subtask] : targets.starts[subtask + 1]]
        best, pairs = np.zeros(others.size), np.zeros(others.size, np.int64)
        for source in sources.rows[sources.starts[subtask] : sources.starts[subtask + 1]]:
            best[:] = 0
            for name in range(names.starts[source], names.starts[source + 1]):
                _spread(names, name, alike, which, grams, 1.0)
                for place, target in enumerate(others):
                    if names.kinds[source] != names.kinds[target]:
                        continue
                    shared = names.label_languages[source] & names.label_languages[target]
                    for other in range(names.starts[target], names.starts[target + 1]):
                        score = names.trust[name] * names.trust[other]
                        if score <= best[place] or not _are_comparable(
                            names.languages[name], names.languages[other], shared
                        ):
                            continue
                        if names.keys[name] != names.keys[other]:
                            words = _shared(names, source, target, name, other, alike, which, met)
                            score *= words + _GRAM_SHARE * (dot(grams, names.grams, other) - words)
                            # An equal name wins over its own words in another order.
                            score *= 1 - 1e-5
                            if names.fingerprints[name] != names.fingerprints[other]:
                                score *= _OPPOSED
                        if score > best[place]:
                            best[place], pairs[place] = score, name << 32 | other
                _spread(names, name, alike, which, grams, 0.0)
            for place in range(others.size):
                offer(found[source], scores[source], pairs[place], best[place])


@inlined
def _spread(
    names: Lexicon, name: int, alike: Floats, which: Longs, grams: Floats, by: float
) -> None:
    """Lay a name out in dense arrays or, `by` 0, take it away again."""
    start, likeness = names.words.starts[name], names.likeness
    for at in range(start, names.words.starts[name + 1]):
        word = names.words.rows[at]
        for entry in range(likeness.starts[word], likeness.starts[word + 1]):
            if likeness.values[entry] > alike[likeness.rows[entry]] or not by:
                alike[likeness.rows[entry]] = likeness.values[entry] * by
                which[likeness.rows[entry]] = at - start
    for at in range(names.grams.starts[name], names.grams.starts[name + 1]):
        grams[names.grams.rows[at]] = names.grams.values[at] * by


@inlined
def _shared(
    names: Lexicon,
    source: int,
    target: int,
    name: int,
    other: int,
    alike: Floats,
    which: Longs,
    met: Floats,
) -> float:
    """The share of two names' weight that is in like words."""
    starts, words, weights = names.words
    shared = 0.0
    for at in range(starts[other], starts[other + 1]):
        shared += alike[words[at]] * weights[at]
    if not shared:
        return 0.0
    total = 0.0
    for at in range(starts[other], starts[other + 1]):
        word = words[at]
        if alike[word]:
            met[which[word]] = max(met[which[word]], alike[word])
        is_implied = not alike[word] and _has(names.context, source, word)
        total += weights[at] * (_IMPLIED if is_implied else 1)
    start = starts[name]
    for at in range(start, starts[name + 1]):
        shared += met[at - start] * weights[at]
        is_implied = not met[at - start] and _has(names.context, target, words[at])
        total += weights[at] * (_IMPLIED if is_implied else 1)
        met[at - start] = 0
    return shared / total


@inlined
def _has(table: Columns, row: int, item: int) -> bool:
    for at in range(table.starts[row], table.starts[row + 1]):  # noqa: SIM110
        if table.rows[at] == item:
            return True
    return False
