"""Colouring clusters so that neighbours differ."""

from collections.abc import Sequence
from typing import Any

# Light enough for dark text.
PALETTE = ("#8fc1ea", "#f7b267", "#9bd49b", "#f29b9b", "#c5a9e6", "#f0dd75", "#7fd6d0", "#d9b79a")
# Neo4j Browser's label for each.
COLOUR_LABELS = [f"Colour{number + 1}" for number in range(len(PALETTE))]
_NONE = len(PALETTE)


def colours(between: Any, before: Sequence[int | None] | None = None) -> list[int]:
    """By cluster, a place in PALETTE. Where the palette runs out, the weakest tie gives way.

    A cluster keeps the colour that it had `before`, unless that now clashes and another would not.
    """
    starts, others, weights = (
        part.tolist() for part in (between.indptr, between.indices, between.data)
    )
    chosen, uses = [_NONE] * between.shape[0], [0] * len(PALETTE)
    old = [own if own is not None and 0 <= own < _NONE else _NONE for own in before or chosen]
    expected = old.copy()
    for cluster in sorted(range(len(chosen)), key=lambda c: starts[c] - starts[c + 1]):
        row, colour = range(starts[cluster], starts[cluster + 1]), old[cluster]
        taken = {chosen[others[at]] for at in row} - {_NONE}
        if colour == _NONE or (colour in taken and len(taken) < len(PALETTE)):
            ties = [0.0] * (len(PALETTE) + 1)
            for at in row:
                ties[expected[others[at]]] += weights[at] * (others[at] != cluster)
            ranks = zip(
                (own in taken for own in range(_NONE)), ties, uses, range(_NONE), strict=False
            )
            colour = min(ranks)[-1]
        chosen[cluster] = expected[cluster] = colour
        uses[colour] += 1
    return chosen
