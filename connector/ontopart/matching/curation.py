"""What a curator looks through beside the mappings: other candidates, and what has no mapping."""

from collections.abc import Iterator

import numpy as np

from ontopart.matching.pipeline import Outcome
from ontopart.matching.scoring import Pair
from ontopart.matching.sides import ends_of

_LISTED = 5


def best_candidates(outcome: Outcome) -> Iterator[tuple[Pair, int]]:
    """Yield the best candidates of each source, with their ranks from 1."""
    scored = outcome.scored
    sources = scored.candidates.sources
    is_kept = np.isin(np.arange(scored.scores.size), outcome.kept)
    order = np.lexsort((-scored.candidates.likeness, ~is_kept, -scored.scores, sources))
    ranks = 1 + np.arange(order.size) - np.searchsorted(sources[order], sources[order])
    is_listed = ranks <= _LISTED
    return zip(map(scored.pair, order[is_listed].tolist()), ranks[is_listed].tolist(), strict=True)


def unmatched(outcome: Outcome) -> Iterator[tuple[int, int, str | None]]:
    """Yield the side, the number and the top-level topic of each entity with no mapping."""
    mapped = ends_of(pair.ends for pair in outcome.pairs)
    for number, side in enumerate(outcome.sides):
        for entity in np.setdiff1d(np.flatnonzero(~side.is_built_in), mapped[number]).tolist():
            yield number, entity, side.topic(entity)
