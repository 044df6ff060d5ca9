"""The names that an ontology gives its entities: labels, synonyms and local names."""

import re
from collections import Counter
from functools import cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import rows_of
from ontopart.matching.names.words import Words, name_of, words_of
from ontopart.model.ontology import Ontology

LABEL, EXACT_SYNONYM, OTHER_SYNONYM, LOOSE_SYNONYM = 1.0, 0.98, 0.95, 0.8
_TRUST = {"exact": EXACT_SYNONYM, "broad": LOOSE_SYNONYM, "narrow": LOOSE_SYNONYM}
# The bits of `Use.languages`. Each language tag gets one of those above them.
UNTAGGED, LOCAL_NAME = 1, 2
_SERIAL_NUMBER = re.compile(r"\d{3}")
_LONGEST_ACRONYM = 5
_READABLE = re.compile(r"[^\d:]{4,}")
# Such as (B05), [ICD-10: B26.9] or (MRI), but not (2+) or (III).
_CODE = re.compile(
    r"(?<=\S)\s+[(\[](?![IVX]+[)\]])(?=[^)\]]*[A-Z.\d]{2})[A-Z\d][A-Z\d.:_ -]*\w[)\]]$"
)

# As in "optic II nerve", where it may only repeat what the other words say.
_INNER_NUMERAL = re.compile(r"(?<=[a-z])(?<!type) [IVX]+(?= [a-z])")


class Use(NamedTuple):
    """How an entity bears a name."""

    trust: float
    """That it means just that entity."""
    languages: int


use = cache(Use)
# By entity.
Names: TypeAlias = list[dict[Words, Use]]


class Languages:
    """A bit for each language, the same for every ontology of a match."""

    def __init__(self) -> None:
        self._bits = {"": UNTAGGED}

    def bit(self, tag: str) -> int:
        return self._bits.setdefault(tag.partition("-")[0], 4 << len(self._bits) % 60)


def are_comparable(one: Any, other: Any, shared: Any) -> Any:
    """Of two names' languages, and those in which both entities have labels, as bits or arrays.

    Labels in a shared language decide: not a German Gift and an English one, nor two ids.
    """
    are_foreign = ((one & other) == 0) & (((one | other) & (UNTAGGED | LOCAL_NAME)) == 0)
    are_ids = (one == LOCAL_NAME) & (other == LOCAL_NAME)
    return ((are_foreign & (shared > LOCAL_NAME)) | (are_ids & (shared != 0))) == 0


def add(names: dict[Words, Use], words: Words, trust: float, languages: int) -> None:
    if had := names.get(words):
        both = had.languages | languages
        trust, languages = max(trust, had.trust), both & ~LOCAL_NAME or both
    if words:
        names[words] = use(trust, languages)


def stated_names(ontology: Ontology, entities: Longs, languages: Languages) -> Names:
    """Of those entities of the ontology, in their order."""
    names: Names = [{} for _ in entities]
    places = np.full(len(ontology.ids), -1)
    places[entities] = np.arange(entities.size)
    is_labelled, coded = np.zeros(entities.size, bool), []
    for field in ("labels", "synonyms"):
        texts = ontology.texts.of_field(field)
        texts = texts.take(np.flatnonzero(places[texts.entities] >= 0)).renumbered(places)
        is_labelled[texts.entities] |= field == "labels"
        uses = [
            (
                LABEL if f.field == "labels" else _TRUST.get(f.scope, OTHER_SYNONYM),
                languages.bit(f.language),
            )
            for f in texts.forms
        ]
        for place, text, form in rows_of(*texts[:3]):
            trust, bit = uses[form]
            if field == "synonyms" and len(text) <= _LONGEST_ACRONYM and text.isupper():
                trust = min(trust, OTHER_SYNONYM)
            add(names[place], name_of(text), trust, bit)
            if text.endswith((")", "]")) and (code := _CODE.search(text)):
                coded.append((place, name_of(text[: code.start()]), trust * EXACT_SYNONYM, bit))
            elif (shorter := _INNER_NUMERAL.sub("", text)) != text:
                coded.append((place, name_of(shorter), trust * LOOSE_SYNONYM, bit))
    _add_without_codes(names, coded)
    for own, (iri, has_label) in zip(
        names, rows_of(ontology.ids.take(entities), is_labelled), strict=True
    ):
        _add_local_name(own, ontology.name_of(iri), has_label)
    return names


def _add_without_codes(names: Names, coded: list[tuple[int, Words, float, int]]) -> None:
    """Unless the code is what tells two entities apart, as in vitamin (B12) and vitamin (B6)."""
    bearers = {(place, words) for place, words, *_ in coded}
    wanted = {words for _, words in bearers}
    for place, own in enumerate(names) if coded else ():
        bearers.update((place, words) for words in own if words in wanted)
    counts = Counter(words for _, words in bearers)
    for place, words, trust, languages in coded:
        if counts[words] == 1:
            add(names[place], words, trust, languages)


def _add_local_name(names: dict[Words, Use], local: str, has_label: bool) -> None:
    if has_label:
        if _READABLE.fullmatch(local):
            add(names, name_of(local), OTHER_SYNONYM, LOCAL_NAME)
    elif not _SERIAL_NUMBER.search(local):
        add(names, name_of(local), LABEL, LOCAL_NAME)
    elif len(words_of(local)) > 1:
        # One word, which is like no other: MA_0001 says nothing of NCI_0001.
        add(names, (local.casefold(),), LABEL, LOCAL_NAME)
