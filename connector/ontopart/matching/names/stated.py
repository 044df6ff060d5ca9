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

# How far each kind of name is trusted to mean just its entity.
LABEL, EXACT_SYNONYM, OTHER_SYNONYM, LOOSE_SYNONYM = 1.0, 0.98, 0.95, 0.8
_TRUST = {"exact": EXACT_SYNONYM, "broad": LOOSE_SYNONYM, "narrow": LOOSE_SYNONYM}
# The bits of `Use.languages`. Each language tag gets one of those above them.
UNTAGGED, LOCAL_NAME = 1, 2
# Those bits must fit a signed 64-bit number, so beyond so many, languages share them.
_LANGUAGE_BITS = 60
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
    """How sure it is that the name means just that entity."""
    languages: int
    is_related: bool = False
    """Whether it bears the name only as a related synonym, which may mean something else."""


# Millions of names have one of a few uses, and so share the objects.
_shared_use = cache(Use)
# For each entity, its names and how it bears them.
EntityNames: TypeAlias = list[dict[Words, Use]]


class Languages:
    """A bit for each language, the same for every ontology of a match."""

    def __init__(self) -> None:
        """Start with only the bit for texts that have no language tag."""
        self._bits = {"": UNTAGGED}

    def bit(self, tag: str) -> int:
        """Return the bit of a language tag, which its regional variants share."""
        next_bit = 2 * LOCAL_NAME << len(self._bits) % _LANGUAGE_BITS
        return self._bits.setdefault(tag.partition("-")[0], next_bit)


def are_comparable(one: Any, other: Any, shared: Any) -> Any:
    """Tell whether two names may be compared, by their languages and those of both labels.

    Labels in a shared language decide: not a German Gift and an English one, nor two ids.
    """
    are_foreign = ((one & other) == 0) & (((one | other) & (UNTAGGED | LOCAL_NAME)) == 0)
    are_ids = (one == LOCAL_NAME) & (other == LOCAL_NAME)
    return ((are_foreign & (shared > LOCAL_NAME)) | (are_ids & (shared != 0))) == 0


def add_name(
    names: dict[Words, Use], words: Words, trust: float, languages: int, *, is_related: bool = False
) -> None:
    """Give an entity a name. One that it has already keeps the higher trust."""
    if had := names.get(words):
        both = had.languages | languages
        trust, languages = max(trust, had.trust), both & ~LOCAL_NAME or both
        is_related &= had.is_related
    if words:
        names[words] = _shared_use(trust, languages, is_related)


def stated_names(ontology: Ontology, entities: Longs, languages: Languages) -> EntityNames:
    """Return the names of those entities of an ontology, in their order."""
    names: EntityNames = [{} for _ in entities]
    places = np.full(len(ontology.ids), -1)
    places[entities] = np.arange(entities.size)
    is_labelled, coded = np.zeros(entities.size, bool), []
    for field in ("labels", "synonyms"):
        texts = ontology.texts.of_field(field)
        texts = texts.take(np.flatnonzero(places[texts.entities] >= 0)).renumbered(places)
        is_labelled[texts.entities] |= field == "labels"
        uses = [
            (
                LABEL if form.field == "labels" else _TRUST.get(form.scope, OTHER_SYNONYM),
                languages.bit(form.language),
            )
            for form in texts.forms
        ]
        for place, text, form in rows_of(texts.entities, texts.values, texts.form_of):
            trust, bit = uses[form]
            if field == "synonyms" and len(text) <= _LONGEST_ACRONYM and text.isupper():
                trust = min(trust, OTHER_SYNONYM)
            add_name(
                names[place],
                name_of(text),
                trust,
                bit,
                is_related=texts.forms[form].scope == "related",
            )
            if text.endswith((")", "]")) and (code := _CODE.search(text)):
                coded.append((place, name_of(text[: code.start()]), trust * EXACT_SYNONYM, bit))
            elif (shorter := _INNER_NUMERAL.sub("", text)) != text:
                coded.append((place, name_of(shorter), trust * LOOSE_SYNONYM, bit))
    _add_without_codes(names, coded)
    for entity_names, (iri, has_label) in zip(
        names, rows_of(ontology.ids.take(entities), is_labelled), strict=True
    ):
        _add_local_name(entity_names, ontology.name_of(iri), has_label)
    return names


def _add_without_codes(names: EntityNames, coded: list[tuple[int, Words, float, int]]) -> None:
    """Add names without their trailing codes, unless the code tells two entities apart.

    So vitamin (B12) and vitamin (B6) do not both become "vitamin".
    """
    bearers = {(place, words) for place, words, *_ in coded}
    wanted = {words for _, words in bearers}
    for place, entity_names in enumerate(names) if coded else ():
        bearers.update((place, words) for words in entity_names if words in wanted)
    counts = Counter(words for _, words in bearers)
    for place, words, trust, languages in coded:
        if counts[words] == 1:
            add_name(names[place], words, trust, languages)


def _add_local_name(names: dict[Words, Use], local: str, has_label: bool) -> None:
    if has_label:
        if _READABLE.fullmatch(local):
            add_name(names, name_of(local), OTHER_SYNONYM, LOCAL_NAME)
    elif not _SERIAL_NUMBER.search(local):
        add_name(names, name_of(local), LABEL, LOCAL_NAME)
    elif len(words_of(local)) > 1:
        # One word, which is like no other: MA_0001 says nothing of NCI_0001.
        add_name(names, (local.casefold(),), LABEL, LOCAL_NAME)
