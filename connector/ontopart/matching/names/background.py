"""Entities whose names meet in one term of a third ontology."""

import numpy as np

from flowcluster.arrays import Longs
from ontopart._util.columns import positions, strings
from ontopart.matching.names.anchors import join_on_keys
from ontopart.matching.names.stated import OTHER_SYNONYM, Languages, stated_names
from ontopart.matching.names.table import NameTable
from ontopart.matching.names.words import key_of
from ontopart.matching.sides import pair_codes, split_pair_codes
from ontopart.model.ontology import Ontology
from ontopart.model.tables import Flag

# Enough for a mapping, but only where neither end has an equal name.
LIKENESS = 0.85


def mediated_pairs(table: NameTable, background: Ontology) -> tuple[Longs, Longs]:
    """Return the sources and the targets of the pairs that one background term has names of."""
    terms = np.flatnonzero(
        background.has(Flag.CLASS | Flag.PROPERTY) & ~background.has(Flag.OBSOLETE)
    )
    named = [
        (term, key_of(name))
        for term, uses in enumerate(stated_names(background, terms, Languages()))
        for name, use in uses.items()
        if use.trust >= OTHER_SYNONYM
    ]
    spelt = positions(strings(key for _, key in named), table.spellings)
    term_of = np.array([term for term, _ in named], np.int64)[spelt >= 0]
    names = np.flatnonzero(table.trust >= OTHER_SYNONYM)
    at, their_at = join_on_keys(table.keys[names], table.keys[spelt[spelt >= 0]])
    codes = np.unique(pair_codes(table.owners[names[at]], term_of[their_at]))
    owners, met = split_pair_codes(codes)
    split = np.searchsorted(owners, table.sources)
    at, their_at = join_on_keys(met[:split], met[split:])
    sources, targets = owners[at], owners[split + their_at]
    is_fit = table.kinds[sources] == table.kinds[targets]
    return sources[is_fit], targets[is_fit] - table.sources
