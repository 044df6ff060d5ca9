"""The compiled arithmetic of the walk: M_G, and the balanced M_R. Sums are as in the kernel."""

import numpy as np
from numpy import uint64 as index

from flowcluster.arrays import Columns, Floats, Longs
from flowcluster.markov.kernel import MASS_ONE, unit_for
from flowcluster.runtime.jit import compiled_in_place, short_loop

# Shifting weight between two neighbours moves a column only as far as theirs differ.
_SHIFT_COUNTS = 0.25


@compiled_in_place
def reweigh(
    first: int,
    last: int,
    matrix: Columns,
    penalty: Floats,
    walk: Floats,
    change: Floats,
    drift: Floats,
) -> None:
    """Set columns first:last of `walk` to normalise(diag(penalty) * matrix).

    A column's drift grows by the shift in its weights, and by the change in the columns they weigh.
    """
    starts, rows, values = matrix
    for column in range(index(first), index(last)):
        start, end = index(starts[column]), index(starts[column + index(1)])
        largest = 0.0
        for at in range(start, end):
            short_loop()
            largest = max(largest, values[at] * penalty[np.uint32(rows[at])])
        unit, total = unit_for(np.int64(end - start)), 0  # type: ignore[arg-type]
        for at in range(start, end):
            short_loop()
            total += int(values[at] * penalty[np.uint32(rows[at])] / largest * unit)
        scale, moved = unit / total, 0
        for at in range(start, end):
            short_loop()
            row = np.uint32(rows[at])
            weight = values[at] * penalty[row] / largest * scale
            moved += int((weight * change[row] + _SHIFT_COUNTS * abs(weight - walk[at])) * MASS_ONE)
            walk[at] = weight
        drift[column] += moved / MASS_ONE


@compiled_in_place
def propensity(
    first: int, last: int, flow: Columns, mass: Longs, power: float, out: Floats
) -> None:
    """Set `out[first:last]` to the mean mass of the nodes that each flows to, to a power."""
    starts, rows, values = flow
    for column in range(index(first), index(last)):
        total = 1  # Never zero, since it is raised to a negative power.
        for at in range(index(starts[column]), index(starts[column + index(1)])):
            short_loop()
            total += int(values[at] * mass[np.uint32(rows[at])])
        if power == -0.5:  # The default balance, for which a root is much quicker than a power.
            out[column] = np.sqrt(MASS_ONE / total)
        else:
            out[column] = (total / MASS_ONE) ** power
