"""What the mappings around a candidate say for and against it."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Flags, Floats, Longs
from ontopart.matching.sides import CLASS, DATA_PROPERTY, Side
from ontopart.matching.similarity import Candidates

# Steps up or down the hierarchy.
_NEAR, _FAR = 2, 6
_ROWS_AT_ONCE = 20_000


class Support(NamedTuple):
    """By candidate. For a property, its domain stands for parents and its range for children."""

    parents: Floats
    children: Floats
    cluster: Flags


def support_for(
    sides: tuple[Side, Side], candidates: Candidates, sure: tuple[Longs, Longs]
) -> Support:
    """From -1, where both have mapped relatives and none to the other's, to 1, where all are."""
    source, target = sides
    mapped = sparse.csr_array((np.ones(sure[0].size), sure), (len(source), len(target)))

    def agreement(ours: Any, theirs: Any, our_reach: Any, their_reach: Any) -> Floats:
        """Near relatives should map to the other's relatives, near or far."""
        shares, counts = [], []
        for near, reach, own, other in (
            (ours @ mapped, their_reach, *candidates[:2]),
            (theirs @ mapped.T, our_reach, *candidates[1::-1]),
        ):
            counts.append(near.sum(axis=1)[own])
            shares.append(
                _row_products(near.tocsr(), reach, own, other) / np.maximum(counts[-1], 1)
            )
        best = np.maximum(*shares)
        return np.asarray(np.where(best > 0, best, -1.0 * (np.minimum(*counts) > 0)))

    above = [side.above for side in sides]
    parents = agreement(*(_steps(a, _NEAR) for a in above), *(_steps(a, _FAR) for a in above))
    below = [side.above.T.tocsr() for side in sides]
    children = agreement(*below, *(_steps(b, _NEAR) for b in below))
    is_property = source.kinds[candidates.sources] != CLASS
    if is_property.any():
        kin = [
            _steps(s.parents, 3) + _steps(s.parents.T, 1) + sparse.eye_array(len(s)) for s in sides
        ]
        for scores, ends in ((parents, "domains"), (children, "ranges")):
            tables = [getattr(side, ends) for side in sides]
            reach = [
                (table @ related).sign().tocsr() for table, related in zip(tables, kin, strict=True)
            ]
            scores[is_property] = agreement(*tables, *reach)[is_property]

        children[source.kinds[candidates.sources] == DATA_PROPERTY] = 1

    ours, theirs = source.clusters, target.clusters
    ties = sparse.csr_array(
        (np.ones(sure[0].size), (ours[sure[0]], theirs[sure[1]])),
        (ours.max() + 1, theirs.max() + 1),
    )
    others = ties[ours[candidates.sources], theirs[candidates.targets]] - mapped[candidates[:2]]
    return Support(parents, children, others > 0)


def _steps(table: Any, most: int) -> Any:
    reached = table.tocsr()
    for _ in range(most - 1):
        reached = (table + table @ reached).sign()
    return reached.tocsr()


def _row_products(one: Any, other: Any, rows: Longs, other_rows: Longs) -> Floats:
    parts = (slice(at, at + _ROWS_AT_ONCE) for at in range(0, rows.size, _ROWS_AT_ONCE))
    sums = (one[rows[part]].multiply(other[other_rows[part]]).sum(axis=1) for part in parts)
    return np.concatenate([np.empty(0), *sums])
