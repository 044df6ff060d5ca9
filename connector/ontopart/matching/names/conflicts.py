"""Names that share their words, and yet cannot mean the same."""

from itertools import pairwise

import numpy as np

from flowcluster.arrays import Longs
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import RANDOM_BOUND, Words

_SIGNS = {"+": "+", "positive": "+", "-": "-", "negative": "-"}
_NEGATIONS = frozenset(("non", "not", "no", "without"))
_DIRECTIONS = frozenset(("to", "into", "onto", "from", "by", "in", "on", "with", "than", "over"))
_LETTERS = frozenset(
    [*"abcdefghijklmnopqrstuvwxyz", *"alpha beta gamma delta epsilon kappa lambda omega".split()]
)


def fingerprints(table: NameTable) -> Longs:
    """Return a number for each name, which differs where their numbers, signs or negation do."""
    uses, words = table.vocabulary
    # Sums of random numbers are equal only if their parts are.
    rng, numbers = np.random.default_rng(0), {"": 0}
    markers = list(map(_marker_of, words))
    for marker in dict.fromkeys(filter(None, markers)):
        numbers[marker] = int(rng.integers(RANDOM_BOUND))
    # "part of" is the inverse of "part".
    is_inverse = np.array([name[-1] in ("of", "by") for name in table.words], bool)
    by_word = np.array([numbers[marker] for marker in markers], np.int64)
    return np.asarray(uses.astype(np.int64) @ by_word + is_inverse)


def _marker_of(word: str) -> str:
    """Return the sign, negation or number that a word is, or else an empty text."""
    if word in _SIGNS:
        return _SIGNS[word]
    if word in _NEGATIONS:
        return "not"
    if word.isdigit():
        return word.lstrip("0")
    return ""


def are_opposed(one: Words, other: Words) -> bool:
    """Tell whether two names with the same fingerprint still cannot mean the same."""
    ours, theirs = _LETTERS.intersection(one), _LETTERS.intersection(other)
    return (
        bool(ours - theirs and theirs - ours)
        or _differ(_signs(one), _signs(other))
        or _differ(_numbers(one), _numbers(other))
        or _are_reversed(one, other)
    )


def _signs(name: Words) -> list[tuple[str, str]]:
    """Return each sign in a name, with the word before it."""
    return [(before, _SIGNS[word]) for before, word in pairwise(("", *name)) if word in _SIGNS]


def _numbers(name: Words) -> list[tuple[str, str]]:
    return [(before, word.lstrip("0")) for before, word in pairwise(("", *name)) if word.isdigit()]


def _differ(ours: list[tuple[str, str]], theirs: list[tuple[str, str]]) -> bool:
    """Tell whether two names' signs or numbers differ.

    They may come in another order, if each follows the same word as in the other name.
    """
    if sorted(ours) == sorted(theirs):
        return False
    if [mark for _, mark in ours] != [mark for _, mark in theirs]:
        return True
    our_words, their_words = [word for word, _ in ours], [word for word, _ in theirs]
    return our_words != their_words and set(our_words) == set(their_words)


def _are_reversed(one: Words, other: Words) -> bool:
    """Tell whether names run opposite ways, as "left to right" and "right to left" do."""
    ours, theirs = _DIRECTIONS.intersection(one), _DIRECTIONS.intersection(other)
    if ours and theirs and ("from" in ours ^ theirs) and ("to" in ours ^ theirs):
        return ("from" in ours) != ("to" in ours)
    for word in ours & theirs:
        at, their_at = one.index(word), other.index(word)
        before, after = set(one[:at]), set(one[at + 1 :])
        their_before, their_after = set(other[:their_at]), set(other[their_at + 1 :])
        moved_back = (before - after) & (their_after - their_before)
        moved_forward = (after - before) & (their_before - their_after)
        if moved_back and moved_forward:
            return True
    return False
