"""The names of both ontologies as vectors."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Columns, Floats, Longs
from ontopart._util.columns import release_memory, slices
from ontopart.matching.names.conflicts import fingerprints
from ontopart.matching.names.nearest import (
    incidence,
    keep_heaviest,
    nearest,
    normalise_rows,
    order_by_rarity,
    pack_rows,
    rarity,
    trigrams,
    weigh_columns,
)
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.thesaurus import Thesaurus
from ontopart.matching.sides import Side

# How many of the nearest targets are looked up for each name of a source. A target gets half.
NEIGHBOURS = 6
# A name is indexed by only its heaviest features, which keeps the index small.
_FEATURES = 24
_NAMES_AT_ONCE = 20_000
# Above 1, so that one rare word outweighs the several common ones that long names share.
_RARITY_POWER = 1.5
# Added to a word's uses, so that a rare word left out once is not taken to say nothing.
_PRIOR_USES = 2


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
    """The words of each name, with their weights."""
    grams: Columns
    """The trigrams of each name, as a unit vector."""
    likeness: Columns
    """The words that are like each word."""
    context: Columns
    """The words in the names of the entities above each entity."""


def lexicon_of(
    sides: tuple[Side, Side], table: NameTable, threads: int | None
) -> tuple[Lexicon, tuple[Longs, Longs]]:
    """Return the lexicon, and the pairs in which one end is among the other's nearest."""
    (counts, words), thesaurus = table.vocabulary, Thesaurus(table)
    likeness, used = thesaurus.likeness(threads), table.by_entity @ counts
    omitted = np.array([thesaurus.omissions[word] for word in words])
    is_telling = 1 - omitted / (np.bincount(used.indices, minlength=len(words)) + _PRIOR_USES)
    by_word = weigh_columns(counts, rarity(used) ** _RARITY_POWER * is_telling)
    spelling = incidence(map(trigrams, words))[0]
    spelling = weigh_columns(
        spelling, np.log1p(counts.shape[0] / (counts.sum(axis=0) @ spelling.sign()))
    )
    pairs = _nearest_pairs(table, _features(counts, spelling, by_word, likeness), threads)
    release_memory()
    relatives = [side.above + side.domains + side.ranges for side in sides]
    around = sparse.block_diag(relatives, "csr", np.float32)
    lexicon = Lexicon(
        starts=table.starts,
        trust=table.trust,
        keys=table.keys,
        fingerprints=fingerprints(table),
        languages=table.languages,
        label_languages=table.label_languages,
        kinds=table.kinds,
        words=pack_rows(by_word),
        grams=pack_rows(normalise_rows(counts @ spelling)),
        likeness=pack_rows(likeness),
        context=pack_rows(around @ used),
    )
    return lexicon, pairs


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
    """Return the index's features, in which a word also stands for those that are like it."""
    parts = (
        sparse.hstack(
            [normalise_rows(counts[rows] @ spelling), normalise_rows(by_word[rows] @ likeness)],
            "csr",
        )
        for rows in slices(max(counts.shape[0], 1), _NAMES_AT_ONCE)
    )
    return order_by_rarity(
        normalise_rows(sparse.vstack([keep_heaviest(part, _FEATURES) for part in parts], "csr"))
    )
