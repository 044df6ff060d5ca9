"""Colouring clusters so that neighbours differ."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

# Light enough for dark text.
PALETTE = ("#8fc1ea", "#f7b267", "#9bd49b", "#f29b9b", "#c5a9e6", "#f0dd75", "#7fd6d0", "#d9b79a")
# Neo4j Browser's label for each.
COLOUR_LABELS = [f"Colour{number + 1}" for number in range(len(PALETTE))]
_COLOURS = range(len(PALETTE))
_NO_COLOUR = len(PALETTE)


def choose_colours(between: Any, before: Sequence[int | None] | None = None) -> list[int]:
    """Choose a place in PALETTE for each cluster, given the matrix of ties `between` them.

    Where the palette runs out, a cluster shares a colour with its weakest ties. It keeps the colour
    that it had `before`, unless that now clashes and another would not.
    """
    starts = between.indptr.tolist()
    neighbours, weights = between.indices.tolist(), between.data.tolist()
    chosen, uses = [_NO_COLOUR] * between.shape[0], [0] * len(PALETTE)
    old = [_NO_COLOUR if colour is None else colour for colour in before or chosen]
    old = [colour if colour in _COLOURS else _NO_COLOUR for colour in old]
    # A cluster whose turn has not come is expected to keep its old colour.
    expected = old.copy()
    tie_counts = [end - start for start, end in pairwise(starts)]
    for cluster in sorted(range(len(chosen)), key=tie_counts.__getitem__, reverse=True):
        row, colour = range(starts[cluster], starts[cluster + 1]), old[cluster]
        taken = {chosen[neighbours[at]] for at in row} - {_NO_COLOUR}
        if colour == _NO_COLOUR or (colour in taken and len(taken) < len(PALETTE)):
            ties = [0.0] * (len(PALETTE) + 1)
            for at in row:
                if neighbours[at] != cluster:
                    ties[expected[neighbours[at]]] += weights[at]
            *_, colour = min((each in taken, ties[each], uses[each], each) for each in _COLOURS)
        chosen[cluster] = expected[cluster] = colour
        uses[colour] += 1
    return chosen
