"""Colouring clusters so that neighbours differ."""

from typing import Any

# Light enough for dark text.
PALETTE = ("#8fc1ea", "#f7b267", "#9bd49b", "#f29b9b", "#c5a9e6", "#f0dd75", "#7fd6d0", "#d9b79a")


def colours(between: Any) -> list[int]:
    """By cluster, a place in PALETTE. Where the palette runs out, the weakest tie gives way."""
    starts, others, weights = (
        part.tolist() for part in (between.indptr, between.indices, between.data)
    )
    chosen, uses = [len(PALETTE)] * between.shape[0], [0] * len(PALETTE)
    for cluster in sorted(range(len(chosen)), key=lambda c: starts[c] - starts[c + 1]):
        ties = [0.0] * (len(PALETTE) + 1)
        for at in range(starts[cluster], starts[cluster + 1]):
            ties[chosen[others[at]]] += weights[at]
        _, _, chosen[cluster] = min(zip(ties, uses, range(len(PALETTE)), strict=False))
        uses[chosen[cluster]] += 1
    return chosen
