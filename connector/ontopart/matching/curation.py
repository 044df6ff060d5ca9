"""What a curator looks through beside the mappings: other candidates, and what has no mapping."""

from collections.abc import Iterator

import numpy as np

from ontopart.matching.pipeline import Outcome
from ontopart.matching.scoring import Pair
from ontopart.matching.sides import ends_of

_LISTED = 5


def best_candidates(outcome: Outcome) -> Iterator[tuple[Pair, int]]:
    """With its rank among those of its source, from 1."""
    scored = outcome.scored
    sources, is_kept = (
        scored.candidates.sources,
        np.isin(np.arange(scored.scores.size), outcome.kept),
    )
    order = np.lexsort((-scored.candidates.likeness, ~is_kept, -scored.scores, sources))
    ranks = 1 + np.arange(order.size) - np.searchsorted(sources[order], sources[order])
    is_listed = ranks <= _LISTED
    return zip(map(scored.pair, order[is_listed].tolist()), ranks[is_listed].tolist(), strict=True)


def unmatched(outcome: Outcome) -> Iterator[tuple[int, int, str | None]]:
    """The number of a side, that of an entity, and the label of its top-level topic if a class."""
    mapped = ends_of(pair[:2] for pair in outcome.pairs)
    for number, side in enumerate(outcome.sides):
        for entity in np.setdiff1d(np.flatnonzero(~side.is_built_in), mapped[number]).tolist():
            yield number, entity, side.topic(entity)
