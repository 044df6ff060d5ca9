"""Comparing the names of each source with those of each target in its subtask."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Floats, Longs, Nodes
from flowcluster.runtime.jit import compiled, inlined
from flowcluster.runtime.workers import Workers
from ontopart.matching.names.conflicts import are_opposed
from ontopart.matching.names.lexicon import Lexicon
from ontopart.matching.names.nearest import Ranking, dot, offer
from ontopart.matching.names.stated import are_comparable
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import MOST_WORDS
from ontopart.matching.sides import pair_codes, split_pair_codes

# The targets that are kept for each source.
_KEPT = 12
# What shared trigrams count for in the likeness of two names, beside shared words.
_GRAM_SHARE = 0.25
# Just below 1, so that an equal name wins over its own words in another order.
_UNEQUAL = 1 - 1e-5
# What a word weighs that one name lacks and its parents have, as "heart" for a heart's "ventricle".
_IMPLIED = 0.25
# What is left of the likeness of two names that cannot mean the same.
_OPPOSED = 0.5
_are_comparable = inlined(are_comparable)
_pair_code = inlined(pair_codes)


class Candidates(NamedTuple):
    """Pairs of a source and a target, in columns."""

    sources: Longs
    targets: Longs
    likeness: Floats
    """How alike the two most alike of their names are."""
    is_equal: Flags
    """Whether those are one name."""
    is_opposed: Flags
    """Whether those cannot mean the same."""
    is_related: Flags
    """Whether either of those is only a related synonym."""

    @property
    def ends(self) -> tuple[Longs, Longs]:
        """The sources and the targets."""
        return self.sources, self.targets


class _Subtasks(NamedTuple):
    sources: Columns
    targets: Columns
    gram_count: int


class _Spread(NamedTuple):
    """One name of a source, laid out in dense arrays so that any other is quick to compare."""

    alike: Floats
    """How like any given word the most alike word of the name is."""
    which: Longs
    """The place in the name of the word that is most like any given one."""
    grams: Floats
    met: Floats
    """Room to note how well each word of the name is met. It is all zeros between uses."""


def compare(
    table: NameTable,
    lexicon: Lexicon,
    subtasks: Sequence[tuple[list[int], list[int]]],
    threads: int | None,
) -> Candidates:
    """Find the best few targets of each source, among those in its subtask."""
    tasks = _Subtasks(
        sources=_pack([sources for sources, _ in subtasks]),
        targets=_pack([targets for _, targets in subtasks]),
        gram_count=int(lexicon.grams.rows.max(initial=0)) + 1,
    )
    tasks.targets.rows[:] += table.sources
    ranking = Ranking.empty(table.sources, _KEPT)
    if subtasks:
        with Workers(tasks.targets.starts, threads) as workers:
            workers.map(lambda _, first, last: _compare(first, last, tasks, lexicon, ranking))
    rows, places = np.nonzero(ranking.scores)
    ones, others = split_pair_codes(ranking.items[rows, places])
    likeness, is_equal = ranking.scores[rows, places], table.keys[ones] == table.keys[others]
    is_opposed = ~is_equal & (lexicon.fingerprints[ones] != lexicon.fingerprints[others])
    for pair in np.flatnonzero(~is_equal & (likeness > _OPPOSED)).tolist():
        if are_opposed(table.words[ones[pair]], table.words[others[pair]]):
            is_opposed[pair] = True
            likeness[pair] *= _OPPOSED
    return Candidates(
        sources=rows,
        targets=table.owners[others] - table.sources,
        likeness=likeness,
        is_equal=is_equal,
        is_opposed=is_opposed,
        is_related=table.is_related[ones] | table.is_related[others],
    )


def _pack(lists: list[list[int]]) -> Columns:
    rows = np.fromiter(chain.from_iterable(lists), np.int32)
    return Columns(np.cumsum([0, *map(len, lists)]), rows, np.empty(0))


@compiled
def _compare(first: int, last: int, tasks: _Subtasks, names: Lexicon, ranking: Ranking) -> None:
    """Fill in the ranking for some subtasks. Its items are the pair codes of two names."""
    sources, targets, word_count = tasks.sources, tasks.targets, names.likeness.starts.size
    spread = _Spread(
        np.zeros(word_count),
        np.zeros(word_count, np.int64),
        np.zeros(tasks.gram_count),
        np.zeros(MOST_WORDS),
    )
    for subtask in range(first, last):
        others = targets.rows[targets.starts[subtask] : targets.starts[subtask + 1]]
        best, pairs = np.zeros(others.size), np.zeros(others.size, np.int64)
        for source in sources.rows[sources.starts[subtask] : sources.starts[subtask + 1]]:
            best[:] = 0
            for name in range(names.starts[source], names.starts[source + 1]):
                _lay_out(names, name, spread, 1.0)
                _improve(names, (source, name), spread, others, (best, pairs))
                _lay_out(names, name, spread, 0.0)
            for place in range(others.size):
                offer(ranking.items[source], ranking.scores[source], pairs[place], best[place])


@inlined
def _improve(
    names: Lexicon,
    source_and_name: tuple[int, int],
    spread: _Spread,
    targets: Nodes,
    so_far: tuple[Floats, Longs],
) -> None:
    """Raise each target's best likeness so far, where one of its names is more like this one."""
    source, name = source_and_name
    best, pairs = so_far
    for place, target in enumerate(targets):
        if names.kinds[source] != names.kinds[target]:
            continue
        shared = names.label_languages[source] & names.label_languages[target]
        for other in range(names.starts[target], names.starts[target + 1]):
            score = names.trust[name] * names.trust[other]
            is_comparable = _are_comparable(names.languages[name], names.languages[other], shared)
            if score <= best[place] or not is_comparable:
                continue
            if names.keys[name] != names.keys[other]:
                words = _share_of_words(names, (source, target), (name, other), spread)
                score *= words + _GRAM_SHARE * (dot(spread.grams, names.grams, other) - words)
                score *= _UNEQUAL
                if names.fingerprints[name] != names.fingerprints[other]:
                    score *= _OPPOSED
            if score > best[place]:
                best[place], pairs[place] = score, _pair_code(name, other)


@inlined
def _lay_out(names: Lexicon, name: int, spread: _Spread, factor: float) -> None:
    """Lay a name out in dense arrays or, with a `factor` of 0, take it away again."""
    start, likeness = names.words.starts[name], names.likeness
    for at in range(start, names.words.starts[name + 1]):
        word = names.words.rows[at]
        for entry in range(likeness.starts[word], likeness.starts[word + 1]):
            if likeness.values[entry] > spread.alike[likeness.rows[entry]] or not factor:
                spread.alike[likeness.rows[entry]] = likeness.values[entry] * factor
                spread.which[likeness.rows[entry]] = at - start
    for at in range(names.grams.starts[name], names.grams.starts[name + 1]):
        spread.grams[names.grams.rows[at]] = names.grams.values[at] * factor


@inlined
def _share_of_words(
    names: Lexicon, entities: tuple[int, int], their_names: tuple[int, int], spread: _Spread
) -> float:
    """Return the share of two names' weight that is in like words. The first name is `spread`."""
    source, target = entities
    name, other = their_names
    starts, words, weights = names.words
    alike, which, _, met = spread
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
