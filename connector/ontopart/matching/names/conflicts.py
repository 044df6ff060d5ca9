"""Names that share their words, and yet cannot mean the same."""

from itertools import pairwise

import numpy as np

from flowcluster.arrays import Longs
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import Words

_SIGNS = {"+": "+", "positive": "+", "-": "-", "negative": "-"}
_NEGATIONS = frozenset(("non", "not", "no", "without"))
_DIRECTIONS = frozenset(("to", "into", "onto", "from", "by", "in", "on", "with", "than", "over"))
_LETTERS = frozenset(
    [*"abcdefghijklmnopqrstuvwxyz", *"alpha beta gamma delta epsilon kappa lambda omega".split()]
)


def fingerprints(table: NameTable) -> Longs:
    """By name, a number that differs where the numbers, signs or negation in two names do."""
    uses, words = table.vocabulary
    rng, found = np.random.default_rng(0), dict[str, int]()
    marks = (
        _SIGNS.get(w) or "not" * (w in _NEGATIONS) or w.lstrip("0") * w.isdigit() for w in words
    )
    numbers = [mark and found.setdefault(mark, int(rng.integers(1 << 56))) for mark in marks]
    # "part of" is the inverse of "part".
    is_inverse = np.array([name[-1] in ("of", "by") for name in table.words], bool)
    return np.asarray(
        uses.astype(np.int64) @ np.array([n or 0 for n in numbers], np.int64) + is_inverse
    )


def are_opposed(one: Words, other: Words) -> bool:
    """Of two names with the same fingerprint."""
    ours, theirs = _LETTERS.intersection(one), _LETTERS.intersection(other)
    return (
        bool(ours - theirs and theirs - ours)
        or _differ(_signs(one), _signs(other))
        or _differ(_numbers(one), _numbers(other))
        or _are_reversed(one, other)
    )


def _signs(name: Words) -> list[tuple[str, str]]:
    """Each with the word before it."""
    return [(before, _SIGNS[word]) for before, word in pairwise(("", *name)) if word in _SIGNS]


def _numbers(name: Words) -> list[tuple[str, str]]:
    return [(before, word.lstrip("0")) for before, word in pairwise(("", *name)) if word.isdigit()]


def _differ(ours: list[tuple[str, str]], theirs: list[tuple[str, str]]) -> bool:
    """They may come in another order, if each follows the same word as in the other name."""
    is_same = [mark for _, mark in ours] == [mark for _, mark in theirs]
    is_swapped = is_same and [w for w, _ in ours] != [w for w, _ in theirs]
    is_swapped = is_swapped and {w for w, _ in ours} == {w for w, _ in theirs}
    return (not is_same or is_swapped) and sorted(ours) != sorted(theirs)


def _are_reversed(one: Words, other: Words) -> bool:
    """As "left to right" and "right to left" are, or "export to X" and "export from X"."""
    ours, theirs = _DIRECTIONS.intersection(one), _DIRECTIONS.intersection(other)
    if ours and theirs and ("from" in ours ^ theirs) and ("to" in ours ^ theirs):
        return ("from" in ours) != ("to" in ours)
    for word in ours & theirs:
        at, their_at = one.index(word), other.index(word)
        before, after = set(one[:at]), set(one[at + 1 :])
        their_before, their_after = set(other[:their_at]), set(other[their_at + 1 :])
        if (before - after) & (their_after - their_before) and (after - before) & (
            their_before - their_after
        ):
            return True
    return False
