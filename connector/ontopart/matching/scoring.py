"""From the likeness of names and the support of structure to a confidence."""

import numpy as np

from flowcluster.arrays import Flags, Floats, Longs
from ontopart.matching.similarity import LEAST, Candidates
from ontopart.matching.support import Support

# The share of the remaining doubt that each removes.
_PARENTS, _CHILDREN, _CLUSTER, _NO_RIVAL, _SIGNATURE = 0.3, 0.2, 0.1, 0.1, 0.3
# What is lost when parents map elsewhere, and when a property's domain or range finds no match.
_OTHER_PARENTS, _OTHER_SIGNATURE = 0.15, 0.3
_CLEAR_LEAD = 0.2


def confidences(
    candidates: Candidates, support: Support, is_property: Flags, is_open: Flags
) -> Floats:
    """`is_open` marks the candidates that no near-certain mapping has shut out."""
    likeness, (parents, children, cluster) = candidates.likeness, support
    rival = np.maximum(*(_best_other(ends, likeness * is_open) for ends in candidates[:2]))
    lead = np.clip((likeness - np.maximum(rival, LEAST)) / _CLEAR_LEAD, -1, 1)
    gain = np.where(
        is_property,
        _SIGNATURE * np.minimum(parents, children).clip(0),
        _PARENTS * parents.clip(0) + _CHILDREN * children.clip(0) + _CLUSTER * cluster,
    )
    loss = np.where(
        is_property,
        _OTHER_SIGNATURE * (1.0 * (parents <= 0) + (children <= 0)),
        _OTHER_PARENTS * ((parents < 0) & (children <= 0)),
    )
    return np.asarray(likeness + (1 - likeness) * (gain + _NO_RIVAL * lead) - loss)


def _best_other(groups: Longs, scores: Floats) -> Floats:
    """For each item, the highest score of the others in its group."""
    best, second = np.zeros((2, groups.max(initial=0) + 1))
    order = np.lexsort((-scores, groups))
    is_first = np.zeros(groups.size, bool)
    is_first[order[np.diff(groups[order], prepend=-1) > 0]] = True
    best[groups[is_first]] = scores[is_first]
    np.maximum.at(second, groups[~is_first], scores[~is_first])
    return np.asarray(np.where(is_first, second[groups], best[groups]))


def evidence(likeness: float, support: tuple[float, ...], is_property: bool) -> list[str]:
    words = ("domain", "range") if is_property else ("parents", "children", "cluster")
    name = "same name" if likeness > 0.999 else "similar name"
    return [name, *(word for word, value in zip(words, support, strict=False) if value > 0)]
