"""Which entities two versions of an ontology describe differently, found in columns."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from flowcluster.arrays import Longs
from ontopart._util.columns import Indices, Mask, concatenate, positions
from ontopart.model.ontology import Ontology
from ontopart.model.tables import FLAG_FIELDS, encode_forms


def find_unchanged(old: Ontology, new: Ontology) -> Mask:
    """Tell for each entity of `new` whether `old` has the same flags, texts and outgoing links."""
    # All that `new` lacks gets one more number.
    size = len(new.ids)
    numbers = np.where((found := positions(old.ids, new.ids)) < 0, size, found).astype(np.int64)
    is_same = np.zeros(size + 1, bool)
    differing_flags = old.flags ^ np.append(new.flags, 0).astype(old.flags.dtype)[numbers]
    is_same[numbers] = differing_flags % (1 << len(FLAG_FIELDS)) == 0

    values = concatenate((old.texts.values, new.texts.values)).dictionary_encode().indices
    forms = _common_forms(old.texts.forms, old.texts.form_of, new.texts.forms, new.texts.form_of)
    owners = np.concatenate((numbers[old.texts.entities], new.texts.entities))
    is_same[_unmatched(old.texts.entities.size, owners, forms, values.to_numpy())] = False

    old_links, new_links = old.links, new.links
    forms = _common_forms(old_links.forms, old_links.form_of, new_links.forms, new_links.form_of)
    weights = np.nan_to_num(np.concatenate((old_links.weights, new_links.weights)), nan=-1)
    sources = np.concatenate((numbers[old_links.sources], new_links.sources))
    targets = np.concatenate((numbers[old_links.targets], new_links.targets))
    is_same[_unmatched(old_links.size, sources, targets, forms, weights)] = False
    return is_same[:size]


def _common_forms(
    old: Sequence[Hashable], of_old: Indices, new: Sequence[Hashable], of_new: Indices
) -> Indices:
    """Give the forms of both sides' rows common numbers, with the old side's rows first."""
    codes, _ = encode_forms([*old, *new])
    return np.concatenate((codes[of_old], codes[len(old) :][of_new]))


def _unmatched(old_rows: int, owners: Indices, *columns: NDArray[Any]) -> Longs:
    """Return the owners of the rows that only one side has. The first `old_rows` are the old."""
    order = np.lexsort((*columns, owners))
    is_first = np.zeros(order.size, bool)
    is_first[:1] = True
    for column in (owners, *columns):
        ordered = column[order]
        is_first[1:] |= ordered[1:] != ordered[:-1]
    groups = np.cumsum(is_first) - 1
    old_counts, counts = np.bincount(groups, order < old_rows), np.bincount(groups)
    return np.asarray(owners[order[is_first]][(old_counts == 0) | (old_counts == counts)])
