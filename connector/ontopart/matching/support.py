"""What the mappings around a candidate say for and against it."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from flowcluster.arrays import Flags, Floats, Longs
from ontopart._util.columns import slices
from ontopart.matching.names.similarity import Candidates
from ontopart.matching.sides import CLASS, DATA_PROPERTY, Side

# Steps up or down the hierarchy.
_NEAR, _FAR = 2, 6


class Support(NamedTuple):
    """Each candidate's support. A property's domain stands for parents, its range for children.

    From -1, where both ends have mapped relatives and none to the other's, to 1, where all are.
    """

    parents: Floats
    children: Floats

    @property
    def is_against(self) -> Flags:
        """Whether the parents or the children speak against each candidate."""
        return np.asarray(np.minimum(self.parents, self.children) < 0)


def support_for(
    sides: tuple[Side, Side], candidates: Candidates, sure: tuple[Longs, Longs]
) -> Support:
    """Measure how far the `sure` mappings around each candidate agree with it."""
    # Each table below has a row for each entity of a side, and a column for each sure mapping.
    count = sure[0].size
    mapped = [
        sparse.csr_array((np.ones(count, np.float32), (ends, np.arange(count))), (len(side), count))
        for side, ends in zip(sides, sure, strict=True)
    ]
    above = [side.above for side in sides]
    below = [table.T.tocsr() for table in above]
    parents = _agreement(candidates, _within(_NEAR, above, mapped), _within(_FAR, above, mapped))
    children = _agreement(candidates, _within(1, below, mapped), _within(_NEAR, below, mapped))
    kinds = sides[0].kinds[candidates.sources]
    if (is_property := kinds != CLASS).any():
        up = _within(_FAR, [side.parents for side in sides], mapped)
        down = _within(1, [side.parents.T for side in sides], mapped)
        kin = list(map(sum, zip(mapped, up, down, strict=True)))
        for scores, ends in ((parents, "domains"), (children, "ranges")):
            tables = [getattr(side, ends) for side in sides]
            near, far = _within(1, tables, mapped), _within(1, tables, kin)
            scores[is_property] = _agreement(candidates, near, far)[is_property]
        # A datatype is no entity, so nothing is known of such a range.
        children[kinds == DATA_PROPERTY] = 0
    return Support(parents, children)


def _within(steps: int, links: list[Any], mappings: list[Any]) -> list[Any]:
    """Return for each side the mappings of the entities that so many links lead to."""
    found = []
    for table, mapped in zip(links, mappings, strict=True):
        reached = table @ mapped
        for _ in range(steps - 1):
            reached = (table @ (mapped + reached)).sign()
        found.append(reached.sign().tocsr())
    return found


def _agreement(candidates: Candidates, near: list[Any], far: list[Any]) -> Floats:
    """Return the share of one end's near relatives that map to the other's, near or far."""
    ends = candidates.ends
    counts = [np.diff(near[end].indptr)[ends[end]] for end in (0, 1)]
    best, known = np.zeros(counts[0].size), np.flatnonzero(counts[0] + counts[1])
    for rows in (known[part] for part in slices(known.size)):
        for end in (0, 1):
            shared = _count_shared(
                (near[end], far[1 - end]), (ends[end][rows], ends[1 - end][rows])
            )
            shares = shared / np.maximum(counts[end][rows], 1)
            best[rows] = np.maximum(best[rows], shares)
    return np.where(best > 0, best, -1.0 * (np.minimum(*counts) > 0))


def _count_shared(tables: tuple[Any, Any], rows: tuple[Longs, Longs]) -> Floats:
    """Count the columns that each two rows share, by looking the shorter up in the longer.

    A hub's row is as long as the ontology, and the hub is a candidate for much of it.
    """
    lengths = [np.diff(table.indptr)[each] for table, each in zip(tables, rows, strict=True)]
    counts, is_first_shorter = np.zeros(rows[0].size), lengths[0] <= lengths[1]
    for short, pairs in enumerate(map(np.flatnonzero, (is_first_shorter, ~is_first_shorter))):
        places, columns = tables[short][rows[short][pairs]].nonzero()
        if places.size:
            tables[1 - short].sum_duplicates()  # Sorted rows are searched by halves.
            found = tables[1 - short][rows[1 - short][pairs[places]], columns]
            counts[pairs] = np.bincount(places, found, pairs.size)
    return counts
