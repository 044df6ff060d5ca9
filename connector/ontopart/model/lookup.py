"""Finding the entities that a user's word names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow.compute as pc

from flowcluster import OptionError
from ontopart._util.columns import Indices, Mask, Strings, positions, rows_of, strings
from ontopart.model.fragments import Fragment
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag, Links, TextForm, Texts
from ontopart.model.vocabulary import OBO, expand_obo_id

# As enrichment tools write a term: "GO:0006915~apoptosis", or "apoptosis (GO:0006915)".
_ID_BESIDE_A_LABEL = re.compile(r"^([A-Za-z]+:\d+)(?:~| [!A-Za-z(])|[(\[]([A-Za-z]+:\d+)[)\]]$")


def named(ontology: Ontology, among: Mask, name: str) -> list[int]:
    return all_named(ontology, among, [name]).get(name, [])


def class_named(ontology: Ontology, among: Mask, name: str, option: str) -> int:
    found = named(ontology, among, name)
    if len(found) != 1:
        several = f"several classes: {', '.join(ontology.ids[n].as_py() for n in found[:5])}"
        raise OptionError(option, f"{name!r} names {several if found else 'no class'}")
    return found[0]


def other_names(ontology: Ontology) -> Fragment | None:
    """Its synonyms and alternative ids, if it has any and was read whole."""
    texts = Texts.joined([ontology.texts.of_field(own) for own in ("synonyms", "alternative_ids")])
    if not texts.entities.size:
        return None
    return Fragment.of_texts(ontology.ids.take(texts.entities), *texts[1:])


def row_named(ids: Strings, labels: Strings, others: Fragment | None, name: str) -> int:
    """In a table of classes that have those `other_names`. KeyError unless it names just one."""
    if not isinstance(name, str):
        raise KeyError(name)
    rows = np.arange(len(ids))
    texts = Texts.alike(rows, labels, TextForm("labels"))
    if others:
        more = others.texts.renumbered(positions(others.ids, ids))
        texts = Texts.joined([texts, more.take(np.flatnonzero(more.entities >= 0))])
    table = Ontology(ids, np.zeros(rows.size, np.uint16), texts, Links.joined([]))
    found = named(table, np.ones(rows.size, bool), name)
    if len(own := ids.take(np.array(found, int)).unique().to_pylist()) > 1:
        raise KeyError(f"{name} names several classes: {', '.join(own[:5])}")
    if not found:
        raise KeyError(name)
    return found[0]


def all_named(ontology: Ontology, among: Mask, names: Sequence[str]) -> dict[str, list[int]]:
    """For each name that fits any, the entities that it fits best. Obsolete ones come last."""
    live, obsolete = dict[str, list[int]](), dict[str, list[int]]()
    is_obsolete = ontology.has(Flag.OBSOLETE)
    for keys, texts, entities in _comparisons(ontology, names):
        found, wanted = defaultdict(set), keys.unique()
        places = positions(texts, wanted)
        rows = np.flatnonzero((places >= 0) & among[entities])
        for place, entity in rows_of(places[rows], entities[rows]):
            found[place].add(entity)
        for name, place in zip(names, positions(keys, wanted).tolist(), strict=True):
            for entity_is_obsolete, best in enumerate((live, obsolete)):
                if own := [n for n in found.get(place, ()) if is_obsolete[n] == entity_is_obsolete]:
                    best.setdefault(name, sorted(own))
        if len(live) == len(names):
            break
    return obsolete | live


def replacements_of(ontology: Ontology, entity: int) -> tuple[list[int], list[int]]:
    """The classes that replace an obsolete one, through any that are obsolete in turn, and those
    that its makers only suggest."""

    def stated(entity: int, field: str) -> list[int]:
        texts = ontology.texts.take(
            np.arange(*np.searchsorted(ontology.texts.entities, [entity, entity + 1]))
        )
        iris = map(_as_iri, texts.of_field(field).values.to_pylist())
        return [number for number in map(ontology.number_of, iris) if number is not None]

    seen, replacements, waiting = {entity}, list[int](), [entity]
    while waiting:
        for number in sorted(set(stated(waiting.pop(), "replacements")) - seen):
            seen.add(number)
            (waiting if ontology.flags[number] & Flag.OBSOLETE else replacements).append(number)
    return replacements, [n for own in sorted(seen) for n in stated(own, "suggestions")]


def _comparisons(
    ontology: Ontology, names: Sequence[str]
) -> Iterator[tuple[Strings, Strings, Indices]]:
    """From the surest way to name an entity down: the names, and texts with their entities."""
    given, ids, every = strings(names), ontology.ids, np.arange(len(ontology.ids))
    yield given, ids, every
    yield strings(map(expand_obo_id, names)), ids, every
    iris = strings(map(_as_iri, names))
    others = ontology.texts.of_field("alternative_ids")
    yield iris, strings(map(_as_iri, others.values.to_pylist())), others.entities
    local_names = pc.replace_substring_regex(ids, "^(?:.*#|[^#]*/|[^#/]*:)", "", max_replacements=1)
    yield given, local_names, every
    yield pc.utf8_lower(iris), pc.utf8_lower(ids), every
    labels, synonyms = map(ontology.texts.of_field, ("labels", "synonyms"))
    yield given, labels.values, labels.entities
    loose = _loosely(given)
    for texts in (labels, _exact(synonyms), synonyms):
        yield loose, _loosely(texts.values), texts.entities
    yield _loosely(pc.replace_substring(given, ":", "_")), _loosely(local_names), every


def _as_iri(name: str) -> str:
    if found := _ID_BESIDE_A_LABEL.search(name):
        name = found[1] or found[2]
    return OBO + name if re.fullmatch(r"[A-Za-z]+_\d+", name) else expand_obo_id(name)


def _exact(synonyms: Texts) -> Texts:
    is_exact = np.array([form.scope == "exact" for form in synonyms.forms], bool)
    return synonyms.take(np.flatnonzero(is_exact[synonyms.form_of]))


def _loosely(texts: Strings) -> Strings:
    # A sign at the end of a word, as in CD4-, is part of the name.
    joined = pc.replace_substring_regex(pc.utf8_lower(texts), r"-(\pL|\pN)", r"\1")
    return pc.replace_substring_regex(joined, r"[\s\pZ_]", "")
