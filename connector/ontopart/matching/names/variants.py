"""Further forms of names, so that two ontologies with different habits spell them alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise

from ontopart.matching.names.stated import OTHER_SYNONYM, Names, add
from ontopart.matching.names.words import MOST_WORDS, Words

_CAPITALS = re.compile(r"[A-Z]{2,}(?![a-z])")
_SHORTEST_PART = 3
# A filler must make equal names for so many entities, and this share of the smaller ontology.
_LEAST_FILLED, _LEAST_SHARE_FILLED = 10, 0.01


def split_compounds(*sides: Names) -> None:
    """The words that are also written as two, such as hindbrain."""
    words = {word for name in _every(*sides) for word in name}
    pairs = {p for name in _every(*sides) for p in pairwise(name) if p[0] + p[1] in words}
    parts = {
        first + second: (first, second)
        for first, second in sorted(pairs)
        if min(len(first), len(second)) >= _SHORTEST_PART and (first + second).isalpha()
    }
    for names in sides:
        _replace(names, parts, keep=False)


def split_run_together(names: Names, other: Names) -> None:
    """Of an ontology that writes every name as one word, into words that either uses alone."""
    if any(len(name) > 1 and all(map(str.isalpha, name)) for name in _every(names)):
        return
    known = {word for name in _every(names, other) for word in name if len(word) > _SHORTEST_PART}
    theirs = {word for name in _every(other) for word in name}

    def split(word: str) -> Words:
        """One known part is enough, if the other ontology knows it."""
        cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
        halves: list[Words] = [(word[:cut], word[cut:]) for cut in cuts]
        both = [pair for pair in halves if known.issuperset(pair)]
        both += [p[::-2] for p in [word.partition("of")] if known.issuperset(p[::2])]
        one = [p for p in halves if any(w in theirs and len(w) > _SHORTEST_PART + 1 for w in p)]
        return (both or one or [(word,)])[0]

    own = {word for name in _every(names) for word in name} - theirs
    _replace(names, {word: split(word) for word in own}, keep=False)


def spell_out_initials(labels: list[str], *sides: Names) -> None:
    """The words that labels write in capitals, and that are the initials of exactly one class."""
    capitals = {word.lower() for label in labels for word in _CAPITALS.findall(label)}
    meanings = defaultdict(set)
    for own in (own for names in sides for own in names):
        for name, use in own.items():
            is_short = use.trust == 1 and len(name) > 1
            if is_short and (initials := "".join([word[0] for word in name])) in capitals:
                meanings[initials].add(name)
    # Names that differ only in spelling are one.
    sole = {
        word: min(found)
        for word, found in meanings.items()
        if len({tuple(part[:4] for part in name) for name in found}) == 1
    }
    for names in sides:
        _replace(names, sole, keep=True)


def leave_out_fillers(source: Names, target: Names) -> None:
    """A word that one ontology adds to many names, such as SNOMED CT's "structure"."""
    least = max(_LEAST_FILLED, _LEAST_SHARE_FILLED * min(len(source), len(target)))
    first, second = set(_every(source)), set(_every(target))
    for names, ours, theirs in ((source, first, second), (target, second, first)):
        found = [
            {(w, rest) for n in own for w, rest in _ends(n) if rest in theirs} for own in names
        ]
        claims = Counter(rest for pairs in found for rest in {rest for _, rest in pairs})
        met, filled = Counter[str](), Counter[str]()
        for own, pairs in zip(names, found, strict=True):
            if pairs:
                free = (w for w, rest in pairs if rest not in ours and claims[rest] <= 2)
                met.update({word for word, _ in pairs})
                filled.update(set(free) if theirs.isdisjoint(own) else ())
        # A word says something if the shorter name is mostly taken, or if it names a class.
        fillers = (w for w, n in filled.items() if n >= least and 4 * n >= 3 * met[w])
        _replace(names, {w: () for w in fillers if w.isalpha() and (w,) not in ours}, keep=True)


def _ends(name: Words) -> Iterable[tuple[str, Words]]:
    return ((name[0], name[1:]), (name[-1], name[:-1])) if len(name) > 1 else ()


def _every(*sides: Names) -> Iterator[Words]:
    return (name for names in sides for own in names for name in own)


def _replace(names: Names, by: Mapping[str, Words], *, keep: bool) -> None:
    """With `keep`, the new form is a synonym beside the old. A word alone then stays as it is."""
    is_plain: Callable[[Words], bool] = by.keys().isdisjoint
    for own in names if by else ():
        for name in [name for name in own if not is_plain(name) and len(name) > keep]:
            trust, languages = own[name] if keep else own.pop(name)
            words = tuple(part for word in name for part in by.get(word, (word,)))
            add(own, words[:MOST_WORDS], trust * (OTHER_SYNONYM if keep else 1), languages)
