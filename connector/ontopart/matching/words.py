"""From an entity's texts to its names, each a tuple of words, in any script."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise
from typing import TypeAlias

from ontopart.matching.sides import Side

Name: TypeAlias = tuple[str, ...]
# By entity, each name with how far it can be trusted to mean just that entity.
Names: TypeAlias = list[dict[Name, float]]

LABEL, EXACT_SYNONYM, OTHER_SYNONYM, LOOSE_SYNONYM = 1.0, 0.98, 0.95, 0.8
_TRUST = {"exact": EXACT_SYNONYM, "broad": LOOSE_SYNONYM, "narrow": LOOSE_SYNONYM}
MOST_WORDS = 32
# Scripts that put no space between words: Thai to Lao, Myanmar, Khmer, kana and Han.
_UNSPACED = re.compile("([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff])")
_ACCENTS = re.compile("[\u0300-\u036f]")
# A sign after a word, as in Ca(2+) or CD4-, is part of what is named.
_PLAIN_WORDS = re.compile(r"[a-z]+|\d+|\+|(?<=[\w(])-(?=[)\s]|$)")
_HUMPS = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_CAPITALS = re.compile(r"[A-Z]{2,}(?![a-z])")
_SERIAL_NUMBER = re.compile(r"\d{3}")
_SHORTEST_PART = 3


def words_of(text: str) -> Name:
    text = _HUMPS.sub(" ", text).casefold()
    if text.isascii():
        return tuple(_PLAIN_WORDS.findall(text)[:MOST_WORDS])
    text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    # Unlike \w, this keeps the vowel signs of Indic scripts.
    letters = "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return tuple(_UNSPACED.sub(r" \1 ", re.sub(r"\d+", r" \g<0> ", letters)).split()[:MOST_WORDS])


def names_of(source: Side, target: Side) -> tuple[Names, Names]:
    """Spelt alike on both sides: compounds are split and initials spelt out."""
    sides = [[_stated(side, iri) for iri in side.ids] for side in (source, target)]
    every = {name for side in sides for names in side for name in names}
    parts, meanings = _compounds(every), _initials(source, target)

    @cache
    def split(name: Name) -> Name:
        if parts.keys().isdisjoint(name):
            return name
        return tuple(part for word in name for part in parts.get(word, (word,)))[:MOST_WORDS]

    def forms(names: dict[Name, float]) -> Iterator[tuple[Name, float]]:
        for name, trust in names.items():
            yield split(name), trust
            if len(name) > 1 and not meanings.keys().isdisjoint(name):
                spelt = tuple(part for word in name for part in meanings.get(word, (word,)))
                yield split(spelt[:MOST_WORDS]), trust * OTHER_SYNONYM

    one, other = ([_most_trusted(forms(names)) for names in side] for side in sides)
    return one, other


def _stated(side: Side, iri: str) -> dict[Name, float]:
    entity, local = side.ontology.entities[iri], side.ontology.name_of(iri)
    names = [(words_of(text.value), LABEL) for text in entity.labels]
    names += ((words_of(s.value), _TRUST.get(s.scope, OTHER_SYNONYM)) for s in entity.synonyms)
    if not _SERIAL_NUMBER.search(local):
        names.append((words_of(local), OTHER_SYNONYM if entity.labels else LABEL))
    elif not entity.labels:
        # One word, which is like no other: MA_0001 says nothing of NCI_0001.
        names.append(((local.casefold(),), LABEL if len(words_of(local)) > 1 else 0))
    return _most_trusted(names)


def _most_trusted(names: Iterable[tuple[Name, float]]) -> dict[Name, float]:
    return {
        name: trust for name, trust in sorted(names, key=lambda pair: pair[1]) if name and trust
    }


def _compounds(names: set[Name]) -> dict[str, Name]:
    """The words that are also written as two, such as hindbrain."""
    words = {word for name in names for word in name}
    pairs = {pair for name in names for pair in pairwise(name) if pair[0] + pair[1] in words}
    return {
        first + second: (first, second)
        for first, second in sorted(pairs)
        if min(len(first), len(second)) >= _SHORTEST_PART and (first + second).isalpha()
    }


def _initials(*sides: Side) -> dict[str, Name]:
    """The words that labels write in capitals, and that are the initials of exactly one class."""
    labels = [label for side in sides for label in side.partition.class_graph.labels.to_pylist()]
    capitals = {word.lower() for label in labels for word in _CAPITALS.findall(label)}
    meanings = defaultdict(set)
    for name in map(words_of, labels):
        if len(name) > 1 and (initials := "".join(word[0] for word in name)) in capitals:
            meanings[initials].add(name)
    # Names that differ only in spelling are one.
    return {
        word: min(found)
        for word, found in meanings.items()
        if len({tuple(part[:4] for part in name) for name in found}) == 1
    }
