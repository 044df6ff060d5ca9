"""Finding the entities that a user's word names."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow.compute as pc

from flowcluster import OptionError
from ontopart._util.columns import Mask, mask, rows_of
from ontopart.model.ontology import Ontology
from ontopart.model.vocabulary import expand_obo_id, local_name


def named(ontology: Ontology, among: Mask, name: str) -> list[int]:
    """By IRI or OBO id, else by local name, label or synonym, else by a like local name."""
    for candidates in _candidates(ontology, name):
        if found := sorted({number for number in candidates if among[number]}):
            return found
    return []


def class_named(ontology: Ontology, among: Mask, name: str, option: str) -> int:
    found = named(ontology, among, name)
    if len(found) != 1:
        several = f"several classes: {', '.join(ontology.ids[n].as_py() for n in found[:5])}"
        raise OptionError(option, f"{name!r} names {several if found else 'no class'}")
    return found[0]


def _candidates(ontology: Ontology, name: str) -> Iterator[list[int]]:
    ids, loose = ontology.ids, _loosely(name)
    yield [n for n in map(ontology.number_of, (name, expand_obo_id(name))) if n is not None]
    endings = np.flatnonzero(mask(pc.ends_with(ids, name.encode(errors="replace"))))
    yield [n for n, iri in rows_of(endings, ids.take(endings)) if local_name(iri) == name]
    for field in ("labels", "synonyms"):
        texts = ontology.texts.of_field(field)
        yield [n for n, text in rows_of(texts.entities, texts.values) if _loosely(text) == loose]
    yield [n for n, (iri,) in enumerate(rows_of(ids)) if _loosely(local_name(iri)) == loose]


def _loosely(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.casefold())
