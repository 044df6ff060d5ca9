"""The names of both ontologies as vectors."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs
from ontopart._util.columns import release_memory, slices
from ontopart.matching.names.conflicts import fingerprints
from ontopart.matching.names.nearest import (
    heaviest,
    incidence,
    nearest,
    packed,
    rarest_first,
    rarity,
    trigrams,
    unit_rows,
    weighed,
)
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.thesaurus import Thesaurus
from ontopart.matching.sides import Side

NEIGHBOURS = 6
_FEATURES, _NAMES_AT_ONCE = 24, 20_000


class Lexicon(NamedTuple):
    """What the kernel needs. Entities and names are numbered as in the NameTable."""

    starts: Longs
    trust: Floats
    keys: Longs
    fingerprints: Longs
    languages: Longs
    label_languages: Longs
    kinds: Longs
    words: Columns
    """By name, with each word's weight."""
    grams: Columns
    """By name, as a unit vector."""
    likeness: Columns
    """By word, the words that are like it."""
    context: Columns
    """By entity, the words of the names of those above it."""


def lexicon_of(
    sides: tuple[Side, Side], table: NameTable, threads: int | None
) -> tuple[Lexicon, tuple[Longs, Longs]]:
    """With the pairs in which either end is among the other's nearest, best first."""
    (counts, words), thesaurus = table.vocabulary, Thesaurus(table)
    likeness, used = thesaurus.likeness(threads), table.by_entity @ counts
    omitted = np.array([thesaurus.omissions[word] for word in words])
    is_telling = 1 - omitted / (np.bincount(used.indices, minlength=len(words)) + 2)
    by_word = weighed(counts, rarity(used) ** 1.5 * is_telling)
    spelling = incidence(map(trigrams, words))[0]
    spelling = weighed(spelling, np.log1p(counts.shape[0] / (counts.sum(axis=0) @ spelling.sign())))
    pairs = _nearest_pairs(table, _features(counts, spelling, by_word, likeness), threads)
    release_memory()
    around = sparse.block_diag([s.above + s.domains + s.ranges for s in sides], "csr", np.float32)
    columns = table.starts, table.trust, table.keys, fingerprints(table), table.languages
    vectors = map(packed, (by_word, unit_rows(counts @ spelling), likeness, around @ used))
    return Lexicon(*columns, table.label_languages, table.kinds, *vectors), pairs


def _nearest_pairs(table: NameTable, features: Any, threads: int | None) -> tuple[Longs, Longs]:
    split = table.starts[table.sources]
    both = features[:split], features[split:]
    del features
    ones, others, cosines = [], [], []
    for asking, asked in ((0, 1), (1, 0)):
        found, scores = nearest(both[asking], both[asked], NEIGHBOURS // (1 + asking), threads)
        rows, places = np.nonzero(scores)
        ends = rows, found[rows, places]
        ones.append(table.owners[ends[asking]])
        others.append(table.owners[ends[asked] + split] - table.sources)
        cosines.append(scores[rows, places])
    order = np.argsort(-np.concatenate(cosines), kind="stable")
    return np.concatenate(ones)[order], np.concatenate(others)[order]


def _features(counts: Any, spelling: Any, by_word: Any, likeness: Any) -> Any:
    """For the index. A word also stands for those like it, so names that share none are found."""
    parts = (
        sparse.hstack(
            [unit_rows(counts[rows] @ spelling), unit_rows(by_word[rows] @ likeness)], "csr"
        )
        for rows in slices(max(counts.shape[0], 1), _NAMES_AT_ONCE)
    )
    return rarest_first(unit_rows(sparse.vstack([heaviest(p, _FEATURES) for p in parts], "csr")))
