"""Entities with equal names, and the mappings among them that are sure from the start."""

from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Floats, Longs
from ontopart._util.columns import rows_with
from ontopart.matching.names.stated import OTHER_SYNONYM, are_comparable
from ontopart.matching.names.table import NameTable
from ontopart.matching.sides import pair_codes

# A name that more entities share says too little of any.
MOST_BEARERS = 10


class Namesakes(NamedTuple):
    """The pairs of entities that share a name: each pair once, with the most trusted first."""

    sources: Longs
    targets: Longs
    trust: Floats


def namesakes_in(table: NameTable) -> Namesakes:
    """Find the pairs of a source and a target of one kind that have a trusted name in common."""
    names = np.flatnonzero(table.trust >= OTHER_SYNONYM)
    ours, theirs = np.split(names, [np.searchsorted(table.owners[names], table.sources)])
    at, their_at = join_on_keys(table.keys[ours], table.keys[theirs])
    one, other = ours[at], theirs[their_at]
    sources, targets = table.owners[one], table.owners[other]
    shared = table.label_languages[sources] & table.label_languages[targets]
    is_fit = are_comparable(table.languages[one], table.languages[other], shared)
    trust = table.trust[one] * table.trust[other]
    order = np.flatnonzero(is_fit & (table.kinds[sources] == table.kinds[targets]))
    order = order[np.argsort(-trust[order], kind="stable")]
    first = order[np.sort(np.unique(pair_codes(sources, targets)[order], return_index=True)[1])]
    return Namesakes(sources[first], targets[first] - table.sources, trust[first])


def join_on_keys(one: Longs, other: Longs) -> tuple[Longs, Longs]:
    """Return each two places in two arrays that have the same key, unless too many have it."""
    size = max(one.max(initial=0), other.max(initial=0)) + 1
    ours, theirs = (np.bincount(keys, minlength=size) for keys in (one, other))
    places = np.flatnonzero(np.maximum(ours, theirs)[one] <= MOST_BEARERS)
    order = np.argsort(other, kind="stable")
    return np.repeat(places, theirs[one[places]]), order[rows_with(other[order], one[places])]


def anchors_of(namesakes: Namesakes, given: dict[int, int]) -> dict[int, int]:
    """Return the `given` pairs, and those whose ends have no other namesake as trusted."""
    sources, targets, trust = namesakes
    is_best = ~np.isin(sources, list(given)) & ~np.isin(targets, list(given.values()))
    is_free = is_best.copy()
    for ends in (sources, targets):
        best = np.zeros(ends.max(initial=0) + 1)
        np.maximum.at(best, ends, trust * is_free)
        is_best &= trust == best[ends]
    is_sole = is_best.copy()
    for ends in (sources, targets):
        is_sole &= np.bincount(ends, is_best)[ends] == 1
    return dict(zip(sources[is_sole].tolist(), targets[is_sole].tolist(), strict=True)) | given
