"""The names of both ontologies as arrays."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs
from ontopart.matching.nearest import incidence, rarest_first, rarity, trigrams, unit_rows
from ontopart.matching.sides import Side
from ontopart.matching.thesaurus import Thesaurus
from ontopart.matching.words import Names


class Entries(NamedTuple):
    """One ontology's names. Those of entity e are at starts[e]:starts[e + 1]."""

    starts: Longs
    trust: Floats
    words: Columns
    """By name, with each word's weight."""
    grams: Columns
    """By name, as a unit vector."""
    context: Columns
    """By entity, the words of its own names and of those above it."""
    kinds: Longs


class Lexicon:
    def __init__(
        self,
        sides: tuple[Side, Side],
        names: tuple[Names, Names],
        threads: int | None,
        *,
        learnt: bool = True,
    ) -> None:
        counts, words = incidence(name for side in names for entity in side for name in entity)
        counts = counts.sign()
        thesaurus = Thesaurus(names)
        likeness = thesaurus.likeness(words, threads, learnt=learnt)
        self.likeness = Columns.from_rows_of(likeness)

        sizes = [list(map(len, side)) for side in names]
        owners = np.repeat(np.arange(sum(map(len, names))), sizes[0] + sizes[1])
        shape = (sum(map(len, names)), owners.size)
        by_entity = sparse.csr_array(
            (np.ones(owners.size), (owners, np.arange(owners.size))), shape
        )
        used = by_entity @ counts
        weights = rarity(used) ** 1.5
        if learnt:
            omitted = np.array([thesaurus.omissions[word] for word in words])
            weights *= 1 - omitted / (np.bincount(used.indices, minlength=len(words)) + 2)
        weighed = (counts @ sparse.diags_array(weights)).tocsr()
        grams = counts @ incidence(map(trigrams, words))[0]
        grams = unit_rows(grams @ sparse.diags_array(rarity(grams)))
        # A word also stands for those like it, so the index finds names that share no word.
        features = rarest_first(unit_rows(sparse.hstack([grams, unit_rows(weighed @ likeness)])))

        self.features: list[Any] = []
        self.entries: list[Entries] = []
        name = entity = 0
        for side, own, lengths in zip(sides, names, sizes, strict=True):
            rows, entities = slice(name, name + sum(lengths)), slice(entity, entity + len(side))
            name, entity = rows.stop, entities.stop
            self.features.append(features[rows])
            around = side.above + side.domains + side.ranges
            self.entries.append(
                Entries(
                    np.cumsum([0, *lengths]),
                    np.array([trust for entity in own for trust in entity.values()], float),
                    Columns.from_rows_of(weighed[rows]),
                    Columns.from_rows_of(grams[rows]),
                    Columns.from_rows_of((around @ used[entities]).tocsr()),
                    side.kinds,
                )
            )
        self.gram_count = int(grams.shape[1])
