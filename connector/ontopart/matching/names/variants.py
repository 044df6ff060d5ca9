"""Further forms of names, so that two ontologies with different habits spell them alike."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import pairwise

from ontopart.matching.names.stated import OTHER_SYNONYM, EntityNames, add_name
from ontopart.matching.names.words import MOST_WORDS, Words

_CAPITALS = re.compile(r"[A-Z]{2,}(?![a-z])")
_SHORTEST_PART = 3
# A filler must make equal names for so many entities, and this share of the smaller ontology.
_LEAST_FILLED, _LEAST_SHARE_FILLED = 10, 0.01
# It must also be the only difference in this share of the names where it is one at all.
_LEAST_SHARE_FREE = 0.75
# Words that begin with so many of the same letters are taken for spellings of one.
_SAME_START = 4


def split_compounds(*sides: EntityNames) -> None:
    """Split each word that is also written as two, such as hindbrain."""
    words = {word for name in _every(*sides) for word in name}
    pairs = {pair for name in _every(*sides) for pair in pairwise(name) if "".join(pair) in words}
    parts = {
        first + second: (first, second)
        for first, second in sorted(pairs)
        if min(len(first), len(second)) >= _SHORTEST_PART and (first + second).isalpha()
    }
    for names in sides:
        _replace(names, parts, keep=False)


def split_run_together(names: EntityNames, other: EntityNames) -> None:
    """Split the names of an ontology that writes each as one word, into words that are known."""
    if any(len(name) > 1 and all(map(str.isalpha, name)) for name in _every(names)):
        return
    known = {word for name in _every(names, other) for word in name if len(word) > _SHORTEST_PART}
    theirs = {word for name in _every(other) for word in name}

    def split(word: str) -> Words:
        """Cut a word into two known ones, or else into a long one that the other side knows."""
        cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
        halves: list[Words] = [(word[:cut], word[cut:]) for cut in cuts]
        both = [pair for pair in halves if known.issuperset(pair)]
        head, _, rest = word.partition("of")
        if head in known and rest in known:
            both.append((rest, head))
        one = [
            pair
            for pair in halves
            if any(half in theirs and len(half) > _SHORTEST_PART + 1 for half in pair)
        ]
        return (both or one or [(word,)])[0]

    only_ours = {word for name in _every(names) for word in name} - theirs
    _replace(names, {word: split(word) for word in only_ours}, keep=False)


def spell_out_initials(labels: list[str], *sides: EntityNames) -> None:
    """Spell out each word that labels write in capitals and that is one class's initials."""
    capitals = {word.lower() for label in labels for word in _CAPITALS.findall(label)}
    meanings = defaultdict(set)
    for entity_names in (entity_names for names in sides for entity_names in names):
        for name, use in entity_names.items():
            is_short = use.trust == 1 and len(name) > 1
            if is_short and (initials := "".join([word[0] for word in name])) in capitals:
                meanings[initials].add(name)
    # Names that differ only in spelling are one.
    sole = {
        word: min(found)
        for word, found in meanings.items()
        if len({tuple(part[:_SAME_START] for part in name) for name in found}) == 1
    }
    for names in sides:
        _replace(names, sole, keep=True)


def leave_out_fillers(source: EntityNames, target: EntityNames) -> None:
    """Add names without a word that one ontology adds to many, such as SNOMED's "structure"."""
    least = max(_LEAST_FILLED, _LEAST_SHARE_FILLED * min(len(source), len(target)))
    first, second = set(_every(source)), set(_every(target))
    for names, ours, theirs in ((source, first, second), (target, second, first)):
        found = [
            {(word, rest) for name in entity_names for word, rest in _ends(name) if rest in theirs}
            for entity_names in names
        ]
        claims = Counter(rest for pairs in found for rest in {rest for _, rest in pairs})
        met, filled = Counter[str](), Counter[str]()
        for entity_names, pairs in zip(names, found, strict=True):
            met.update({word for word, _ in pairs})
            if pairs and theirs.isdisjoint(entity_names):
                filled.update(
                    {word for word, rest in pairs if rest not in ours and claims[rest] <= 2}
                )
        # A word says something if the shorter name is mostly taken, or if it names a class.
        fillers = {
            word: ()
            for word, count in filled.items()
            if count >= max(least, _LEAST_SHARE_FREE * met[word])
            and word.isalpha()
            and (word,) not in ours
        }
        _replace(names, fillers, keep=True)


def _ends(name: Words) -> Iterable[tuple[str, Words]]:
    return ((name[0], name[1:]), (name[-1], name[:-1])) if len(name) > 1 else ()


def _every(*sides: EntityNames) -> Iterator[Words]:
    return (name for names in sides for entity_names in names for name in entity_names)


def _replace(names: EntityNames, by: Mapping[str, Words], *, keep: bool) -> None:
    """Replace words in every name.

    With `keep`, the new form is a synonym beside the old, and a name of one word stays as it is.
    """
    is_plain: Callable[[Words], bool] = by.keys().isdisjoint
    for entity_names in names if by else ():
        for name in [name for name in entity_names if not is_plain(name) and len(name) > keep]:
            trust, languages, is_related = entity_names[name] if keep else entity_names.pop(name)
            words = tuple(part for word in name for part in by.get(word, (word,)))
            trust *= OTHER_SYNONYM if keep else 1
            add_name(entity_names, words[:MOST_WORDS], trust, languages, is_related=is_related)
