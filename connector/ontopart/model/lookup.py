"""Finding the entities that a user's word names.

`named.cypher` ranks the ways to name an entity in the same order, for what is in the database. One
table of names tests the two.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from flowcluster import OptionError
from flowcluster.hierarchy.ancestry import reachable
from ontopart._util.columns import Indices, Mask, Strings, mask, positions, rows_of, strings
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag, Links, TextForm, Texts
from ontopart.model.vocabulary import OBO, expand_obo_id

# As enrichment tools write a term: "GO:0006915~apoptosis", or "apoptosis (GO:0006915)".
_ID_BESIDE_A_LABEL = re.compile(r"^([A-Za-z]+:\d+)(?:~| [!A-Za-z(])|[(\[]([A-Za-z]+:\d+)[)\]]$")
# All that comes before the local name of an IRI.
_NAMESPACE = "^(?:.*#|[^#]*/|[^#/]*:)"
_NAME_FIELDS = ("labels", "synonyms", "alternative_ids")
_MOST_LISTED = 5


class _Comparison(NamedTuple):
    """One way to name an entity: it fits a name whose key equals one of its texts."""

    keys: Strings
    """The spelling of each name for this comparison."""
    texts: Strings
    entities: Indices
    """The entity that has each text."""


def named(ontology: Ontology, among: Mask, name: str) -> list[int]:
    """Return the entities `among` some that a name fits best."""
    return all_named(ontology, among, [name]).get(name, [])


def class_named(ontology: Ontology, among: Mask, name: str, option: str) -> int:
    """Return the one class that an option's value names, or raise OptionError."""
    found = named(ontology, among, name)
    if not found:
        raise OptionError(option, f"{name!r} names no class")
    if len(found) > 1:
        listed = ", ".join(ontology.ids[number].as_py() for number in found[:_MOST_LISTED])
        raise OptionError(option, f"{name!r} names several classes: {listed}")
    return found[0]


def other_names(ontology: Ontology) -> Ontology | None:
    """Return what a lookup needs beside each class's id and shown label, if there is any.

    That is all names of the classes that have more than the one, and which classes are obsolete.
    """
    labels, synonyms, alternative_ids = map(ontology.texts.of_field, _NAME_FIELDS)
    is_shown = mask(pc.equal(labels.values, ontology.labels.take(labels.entities)))
    kept = ontology.has(Flag.OBSOLETE)
    for entities in (labels.entities[~is_shown], synonyms.entities, alternative_ids.entities):
        kept[entities] = True
    if not kept.any():
        return None
    texts = Texts.concatenate([labels, synonyms, alternative_ids])
    return Ontology(ontology.ids, ontology.flags, texts, Links.concatenate([])).only(kept)


def name_table(ids: Strings, labels: Strings, others: Ontology | None) -> Ontology:
    """Make an ontology to look names up in, from a table of classes and their `other_names`."""
    texts = Texts.alike(np.arange(len(ids)), labels, TextForm("labels"))
    flags = np.zeros(len(ids), np.uint16)
    if others:
        rows = positions(others.ids, ids)
        flags[rows[rows >= 0]] = others.flags[rows >= 0]
        # What is shown for these may be a synonym, which must not count as a label.
        texts = texts.take(np.setdiff1d(texts.entities, rows, assume_unique=True))
        more = others.texts.renumbered(rows)
        texts = Texts.concatenate([texts, more.take(np.flatnonzero(more.entities >= 0))])
    return Ontology(ids, flags, texts, Links.concatenate([]))


def row_named(ids: Strings, labels: Strings, others: Ontology | None, name: str) -> int:
    """Return the row that a name fits in a table of classes that have those `other_names`.

    Raises:
        KeyError: It names no class, or several.
    """
    if not isinstance(name, str):
        raise KeyError(name)
    found = named(name_table(ids, labels, others), np.ones(len(ids), bool), name)
    if not found:
        raise KeyError(name)
    # A class that is in several clusters has several rows.
    distinct_ids = ids.take(found).unique().to_pylist()
    if len(distinct_ids) > 1:
        raise KeyError(f"{name} names several classes: {', '.join(distinct_ids[:_MOST_LISTED])}")
    return found[0]


def all_named(ontology: Ontology, among: Mask, names: Sequence[str]) -> dict[str, list[int]]:
    """Return the entities that each name fits best, for the names that fit any.

    An id names its entity even if that is obsolete. Any other name takes an obsolete entity only if
    it fits no live one.
    """
    best: dict[str, list[int]] = {}
    fallback: dict[str, list[int]] = {}
    is_obsolete = ontology.has(Flag.OBSOLETE)
    for comparison in _compare_ids(ontology, names):
        best = _find_fits(comparison, names, among) | best
    for comparison in _compare_other_names(ontology, names):
        if len(best) == len(names):
            break
        for name, entities in _find_fits(comparison, names, among).items():
            fallback.setdefault(name, entities)
            if live := [entity for entity in entities if not is_obsolete[entity]]:
                best.setdefault(name, live)
    return fallback | best


def replacements_of(ontology: Ontology, entity: int) -> tuple[list[int], list[int]]:
    """Return the classes that replace an obsolete one, and those that are only suggested.

    A replacement that is obsolete in turn is followed to its own.
    """

    def stated(entity: int, field: str) -> list[int]:
        start, end = np.searchsorted(ontology.texts.entities, [entity, entity + 1])
        texts = ontology.texts.take(np.arange(start, end)).of_field(field)
        iris = map(_as_iri, texts.values.to_pylist())
        return [number for number in map(ontology.number_of, iris) if number is not None]

    def is_replaced(number: int) -> bool:
        return number == entity or bool(ontology.flags[number] & Flag.OBSOLETE)

    def next_replacements(number: int) -> list[int]:
        return stated(number, "replacements") if is_replaced(number) else []

    reached = sorted(reachable([entity], next_replacements))
    replacements = [number for number in reached if not is_replaced(number)]
    return replacements, [other for number in reached for other in stated(number, "suggestions")]


def spell_loosely(texts: Strings) -> Strings:
    """Remove what people vary in a name: its case, spaces, underscores and hyphens."""
    # A sign at the end of a word, as in CD4-, is part of the name.
    unhyphenated = pc.replace_substring_regex(pc.utf8_lower(texts), r"-(\pL|\pN)", r"\1")
    return pc.replace_substring_regex(unhyphenated, r"[\s\pZ_]", "")


def _find_fits(comparison: _Comparison, names: Sequence[str], among: Mask) -> dict[str, list[int]]:
    """Return the entities that one comparison finds for each name, in order."""
    wanted = comparison.keys.unique()
    places = positions(comparison.texts, wanted)
    rows = np.flatnonzero((places >= 0) & among[comparison.entities])
    found = defaultdict(set)
    for place, entity in rows_of(places[rows], comparison.entities[rows]):
        found[place].add(entity)
    place_of_name = zip(names, positions(comparison.keys, wanted).tolist(), strict=True)
    return {name: sorted(found[place]) for name, place in place_of_name if place in found}


def _compare_ids(ontology: Ontology, names: Sequence[str]) -> Iterator[_Comparison]:
    """Yield the ways to name an entity by its id: as it stands, or as an OBO id."""
    entities = np.arange(len(ontology.ids))
    yield _Comparison(strings(names), ontology.ids, entities)
    yield _Comparison(strings(map(expand_obo_id, names)), ontology.ids, entities)


def _compare_other_names(ontology: Ontology, names: Sequence[str]) -> Iterator[_Comparison]:
    """Yield the other ways to name an entity, from the surest down."""
    given, iris = strings(names), strings(map(_as_iri, names))
    entities = np.arange(len(ontology.ids))
    labels, synonyms, old_ids = map(ontology.texts.of_field, _NAME_FIELDS)
    yield _Comparison(iris, strings(map(_as_iri, old_ids.values.to_pylist())), old_ids.entities)
    local_names = pc.replace_substring_regex(ontology.ids, _NAMESPACE, "", max_replacements=1)
    yield _Comparison(given, local_names, entities)
    yield _Comparison(pc.utf8_lower(iris), pc.utf8_lower(ontology.ids), entities)
    yield _Comparison(given, labels.values, labels.entities)
    for texts in (labels, _exact_synonyms(synonyms), synonyms):
        yield _Comparison(spell_loosely(given), spell_loosely(texts.values), texts.entities)
    as_local_names = pc.replace_substring(given, ":", "_")
    yield _Comparison(spell_loosely(as_local_names), spell_loosely(local_names), entities)


def _as_iri(name: str) -> str:
    """Return the IRI of the OBO id that a name is or holds. Any other name stays as it is."""
    if found := _ID_BESIDE_A_LABEL.search(name):
        name = found[1] or found[2]
    return OBO + name if re.fullmatch(r"[A-Za-z]+_\d+", name) else expand_obo_id(name)


def _exact_synonyms(synonyms: Texts) -> Texts:
    is_exact = np.array([form.scope == "exact" for form in synonyms.forms], bool)
    return synonyms.take(np.flatnonzero(is_exact[synonyms.form_of]))
