"""Candidates whose names mean the same to a language model, as translations do."""

import re
from typing import Any

import numpy as np

from flowcluster.arrays import Floats, Longs
from ontopart._util.columns import rows_of, slices
from ontopart.matching.evidence import Ground
from ontopart.matching.names.embeddings import embed
from ontopart.matching.names.similarity import Candidates
from ontopart.matching.scoring import MOST_IN_DOUBT, Scored, best_other
from ontopart.matching.selection import Selection, rank
from ontopart.matching.sides import CLASS, Side, pair_codes, split_pair_codes
from ontopart.matching.support import support_for
from ontopart.matching.verdicts import Verdicts

# These were chosen on MultiFarm's English, German and French.
_NEIGHBOURS = 10
# A name that is near to everything loses this share of its mean cosine above the usual one.
_HUB_PENALTY, _USUAL_COSINE = 0.5, 0.7
_ANCHOR_COSINE, _STRUCTURE_BONUS = 0.85, 0.05
_LEAST_FOR_CLASSES, _LEAST_FOR_PROPERTIES, _LEAST_LEAD = 0.9, 1.0, 0.02
# The confidence of a pair that just qualifies, and the most that one can have that does not.
_JUST_ENOUGH, _NOT_ENOUGH = 0.8, 0.79
_COSINES_AT_ONCE = 20_000_000
_WORD_BREAKS = re.compile(r"(?<=[a-z])(?=[A-Z])|_+")
_BARE_ID = re.compile(r"\d{3}|^\w?\d*$")


def add_meanings(
    sides: tuple[Side, Side], scored: Scored, kept: Longs, verdicts: Verdicts, model: str
) -> Scored:
    """Add the pairs that a model finds alike. Only those that leave `kept` be can be mappings."""
    sources, targets, cosines, values = _nearest_meanings(sides, model)
    never = np.zeros(sources.size, bool)
    found = Candidates(
        sources, targets, cosines, is_equal=never, is_opposed=never, is_related=never
    )
    known = scored.candidates
    codes, known_codes = pair_codes(*found.ends), pair_codes(*known.ends)
    is_fit = verdicts.allow(*found.ends) & ~np.isin(codes, known_codes[known.is_opposed])
    is_free = (
        is_fit & ~np.isin(sources, known.sources[kept]) & ~np.isin(targets, known.targets[kept])
    )

    likely = Selection(found).add(rank(cosines, is_free & (cosines >= _ANCHOR_COSINE)), free_ends=2)
    anchors = (
        np.append(known.sources[kept], sources[likely.numbers]),
        np.append(known.targets[kept], targets[likely.numbers]),
    )
    support = support_for(sides, found, anchors)
    values += _STRUCTURE_BONUS * (np.maximum(*support) > 0)
    is_property = sides[0].kinds[sources] != CLASS
    margins = values - np.where(is_property, _LEAST_FOR_PROPERTIES, _LEAST_FOR_CLASSES)
    leads = values - np.maximum(*(best_other(ends, values * is_fit) for ends in found.ends))
    qualifies = is_free & (margins >= 0) & (leads >= _LEAST_LEAD)
    scores = np.where(
        qualifies,
        np.minimum(_JUST_ENOUGH + margins / 2, MOST_IN_DOUBT),
        np.clip(_NOT_ENOUGH * values, 0, _NOT_ENOUGH),
    )
    grounds = np.full(sources.size, Ground.SIMILAR_MEANING)
    both = Scored.join(scored, Scored(found, grounds, support, is_property, scores))
    is_wanted = np.append(
        np.ones(known_codes.size, bool), is_fit & ~np.isin(codes, known_codes[kept])
    )
    order = rank(both.scores, is_wanted)
    _, first = np.unique(pair_codes(*both.candidates.ends)[order], return_index=True)
    return both.take(order[first])


def _nearest_meanings(sides: tuple[Side, Side], model: str) -> tuple[Longs, Longs, Floats, Floats]:
    """Return the pairs in which one end is among the other's nearest.

    Each has the best cosine of their names, and that less a penalty for being near to everything.
    """
    (owners, texts), (their_owners, their_texts) = map(_names_of, sides)
    if not (texts and their_texts):
        return np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0), np.empty(0)
    vectors = np.split(embed(texts + their_texts, model), [len(texts)])
    sources, targets, cosines = _nearest(sides, (owners, their_owners), vectors)
    others, ones, backwards = _nearest(sides[::-1], (their_owners, owners), vectors[::-1])
    nearness = [
        np.bincount(ends, found, len(side)) / np.bincount(ends, minlength=len(side)).clip(1)
        for side, ends, found in ((sides[0], sources, cosines), (sides[1], others, backwards))
    ]
    every = np.append(pair_codes(sources, targets), pair_codes(ones, others))
    codes, first = np.unique(every, return_index=True)
    (sources, targets), cosines = split_pair_codes(codes), np.append(cosines, backwards)[first]
    excess = (nearness[0][sources] + nearness[1][targets]) / 2 - _USUAL_COSINE
    return sources, targets, cosines, cosines - _HUB_PENALTY * excess


def _nearest(
    sides: tuple[Side, ...], owners: tuple[Longs, Longs], vectors: list[Any]
) -> tuple[Longs, Longs, Floats]:
    """Return each entity of the first side with its nearest of its own kind, and their cosines."""
    (asking, starts), (asked, their_starts) = (
        np.unique(each, return_index=True) for each in owners
    )
    bounds, found = np.append(starts, owners[0].size), []
    for part in slices(asking.size, max(1, _COSINES_AT_ONCE // owners[1].size // _NEIGHBOURS)):
        entities, firsts = asking[part], starts[part]
        last = bounds[np.searchsorted(asking, entities[-1]) + 1]
        cosines = np.maximum.reduceat(vectors[0][firsts[0] : last] @ vectors[1].T, their_starts, 1)
        cosines = np.maximum.reduceat(cosines, firsts - firsts[0], 0)
        cosines[sides[0].kinds[entities, None] != sides[1].kinds[asked]] = 0
        count = min(_NEIGHBOURS, asked.size)
        best = np.argpartition(-cosines, count - 1, axis=1)[:, :count].ravel()
        rows = np.repeat(np.arange(entities.size), count)
        is_alike = cosines[rows, best] > 0
        rows, best = rows[is_alike], best[is_alike]
        found.append((entities[rows], asked[best], cosines[rows, best].astype(float)))
    ones, others, cosines = map(np.concatenate, zip(*found, strict=True))
    return ones, others, cosines


def _names_of(side: Side) -> tuple[Longs, list[str]]:
    """Return each label and close synonym as words, with its entity, in the order of those.

    They are in lower case, since a model would make much of each ontology's habit in capitals.
    """
    ontology, names = side.ontology, set()
    numbers = dict(zip(side.entities.tolist(), range(len(side)), strict=True))
    texts = ontology.texts
    for entity, text, form in rows_of(texts.entities, texts.values, texts.form_of):
        field, _, scope = texts.forms[form]
        if entity in numbers and (field == "labels" or scope in ("exact", "alternative")):
            names.add((numbers[entity], text))
    # An entity with no label is shown by its local name, which says nothing if it is a bare id.
    unnamed = set(range(len(side))) - {entity for entity, _ in names}
    names |= {(each, side.label(each)) for each in unnamed if not _BARE_ID.search(side.label(each))}
    kept = sorted(name for name in names if not side.is_built_in[name[0]])
    return (
        np.array([entity for entity, _ in kept], np.int64),
        [" ".join(_WORD_BREAKS.sub(" ", text).split()).lower() for _, text in kept],
    )
