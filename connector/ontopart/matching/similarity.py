"""Comparing the names of each source with those of each target in its subtask."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Floats, Longs
from flowcluster.runtime.jit import compiled
from flowcluster.runtime.workers import Workers
from ontopart.matching.lexicon import Entries, Lexicon
from ontopart.matching.nearest import dot, offer
from ontopart.matching.subtasks import Subtask
from ontopart.matching.words import MOST_WORDS

_KEPT, LEAST = 8, 0.4
_GRAM_SHARE = 0.25
# What a word weighs that one name lacks and its parents have, as "heart" for a heart's "ventricle".
_IMPLIED = 0.25


class Candidates(NamedTuple):
    sources: Longs
    targets: Longs
    likeness: Floats


def compare(lexicon: Lexicon, subtasks: list[Subtask], threads: int | None) -> Candidates:
    """The best few targets of each source."""
    size = lexicon.entries[0].kinds.size
    found, scores = np.full((size, _KEPT), -1), np.zeros((size, _KEPT))
    sources, targets = (_packed([subtask[end] for subtask in subtasks]) for end in (0, 1))
    ours, theirs = lexicon.entries
    shared = (sources, targets, ours, theirs, lexicon.likeness, lexicon.gram_count)
    if subtasks:
        with Workers(targets.starts, threads) as workers:
            workers.map(lambda _, first, last: _compare(first, last, *shared, found, scores))
    rows, places = np.nonzero(scores)
    return Candidates(rows, found[rows, places], scores[rows, places])


def _packed(lists: list[list[int]]) -> Columns:
    rows = np.fromiter(chain.from_iterable(lists), np.int32)
    return Columns(np.cumsum([0, *map(len, lists)]), rows, np.empty(0))


@compiled
def _compare(
    first: int,
    last: int,
    sources: Columns,
    targets: Columns,
    ours: Entries,
    theirs: Entries,
    likeness: Columns,
    gram_count: int,
    found: Longs,
    scores: Floats,
) -> None:
    # For any word: how like it the source's name has one, and which of its words that is.
    alike, which = np.zeros(likeness.starts.size), np.zeros(likeness.starts.size, np.int64)
    grams, met = np.zeros(gram_count), np.zeros(MOST_WORDS)
    for subtask in range(first, last):
        others = targets.rows[targets.starts[subtask] : targets.starts[subtask + 1]]
        best = np.zeros(others.size)
        for source in sources.rows[sources.starts[subtask] : sources.starts[subtask + 1]]:
            best[:] = 0
            for name in range(ours.starts[source], ours.starts[source + 1]):
                _spread(ours, name, likeness, alike, which, grams, 1.0)
                for place, target in enumerate(others):
                    if ours.kinds[source] != theirs.kinds[target]:
                        continue
                    for other in range(theirs.starts[target], theirs.starts[target + 1]):
                        words = _shared(
                            ours, theirs, source, target, name, other, alike, which, met
                        )
                        if words:
                            score = words + _GRAM_SHARE * (dot(grams, theirs.grams, other) - words)
                            trust = ours.trust[name] * theirs.trust[other]
                            best[place] = max(best[place], score * trust)
                _spread(ours, name, likeness, alike, which, grams, 0.0)
            for place, target in enumerate(others):
                if best[place] >= LEAST:
                    offer(found[source], scores[source], target, best[place])


@compiled
def _spread(
    ours: Entries,
    name: int,
    likeness: Columns,
    alike: Floats,
    which: Longs,
    grams: Floats,
    by: float,
) -> None:
    """Lay a name out in dense arrays or, `by` 0, take it away again."""
    start = ours.words.starts[name]
    for at in range(start, ours.words.starts[name + 1]):
        word = ours.words.rows[at]
        for entry in range(likeness.starts[word], likeness.starts[word + 1]):
            if likeness.values[entry] > alike[likeness.rows[entry]] or not by:
                alike[likeness.rows[entry]] = likeness.values[entry] * by
                which[likeness.rows[entry]] = at - start
    for at in range(ours.grams.starts[name], ours.grams.starts[name + 1]):
        grams[ours.grams.rows[at]] = ours.grams.values[at] * by


@compiled
def _shared(
    ours: Entries,
    theirs: Entries,
    source: int,
    target: int,
    name: int,
    other: int,
    alike: Floats,
    which: Longs,
    met: Floats,
) -> float:
    """The share of two names' weight that is in like words."""
    first, last = theirs.words.starts[other], theirs.words.starts[other + 1]
    shared = 0.0
    for at in range(first, last):
        shared += alike[theirs.words.rows[at]] * theirs.words.values[at]
    if not shared:
        return 0.0
    total = 0.0
    for at in range(first, last):
        word = theirs.words.rows[at]
        if alike[word]:
            met[which[word]] = max(met[which[word]], alike[word])
        is_implied = not alike[word] and _has(ours.context, source, word)
        total += theirs.words.values[at] * (_IMPLIED if is_implied else 1)
    start = ours.words.starts[name]
    for at in range(start, ours.words.starts[name + 1]):
        shared += met[at - start] * ours.words.values[at]
        is_implied = not met[at - start] and _has(theirs.context, target, ours.words.rows[at])
        total += ours.words.values[at] * (_IMPLIED if is_implied else 1)
        met[at - start] = 0
    return shared / total


@compiled
def _has(table: Columns, row: int, item: int) -> bool:
    for at in range(table.starts[row], table.starts[row + 1]):  # noqa: SIM110
        if table.rows[at] == item:
            return True
    return False
