"""Some columns of a large matrix, in arrays no longer than what those columns hold."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flowcluster.arrays import Columns, Flags, Floats, Nodes


class ColumnSet(NamedTuple):
    """Columns with a table of the nodes that occur in them, to which all else refers."""

    places: Nodes
    """Where each node of the table is in the layout, in rising order."""
    numbers: Nodes
    """The caller's number for each, which settles ties."""
    held: Nodes
    """The nodes whose columns these are, in rising order."""
    columns: Columns
    change: Floats
    """How much of each column the last step moved."""

    def is_reached(self) -> Flags:
        """Flag the nodes of the table that some column flows to."""
        flags = np.zeros(self.places.size, bool)
        flags[self.columns.rows] = True
        return flags

    def without_unused(self) -> "ColumnSet":
        """Return the columns with a table of only the nodes that they need."""
        is_used = self.is_reached()
        is_used[self.held] = True
        ranks, used = np.cumsum(is_used, dtype=np.int32) - 1, np.flatnonzero(is_used)
        columns = self.columns._replace(rows=ranks.take(self.columns.rows))
        return ColumnSet(
            self.places[used], self.numbers[used], ranks[self.held], columns, self.change
        )

    def take(self, places: Nodes) -> "ColumnSet":
        """Return only the columns at those places, which must all be here."""
        starts, rows, values = self.columns
        held = np.searchsorted(self.places, places).astype(np.int32)
        chosen = np.searchsorted(self.held, held)
        lengths = starts[chosen + 1] - starts[chosen]
        new_starts = np.concatenate(([0], np.cumsum(lengths)))
        entries = np.repeat(starts[chosen] - new_starts[:-1], lengths) + np.arange(new_starts[-1])
        nodes, ranks = np.unique(np.concatenate((held, rows[entries])), return_inverse=True)
        new_held, new_rows = np.split(ranks.astype(np.int32), [held.size])
        return ColumnSet(
            places=self.places[nodes],
            numbers=self.numbers[nodes],
            held=new_held,
            columns=Columns(new_starts, new_rows, values[entries]),
            change=self.change[chosen],
        )

    @classmethod
    def join(cls, parts: Sequence["ColumnSet"]) -> "ColumnSet":
        """Join parts that come from different blocks, and so do not interleave."""
        if len(parts) == 1:
            return parts[0]
        parts = sorted(parts, key=lambda part: part.places[part.held[0]])
        places, ranks = merge_places([part.places for part in parts])
        numbers = np.empty_like(places)
        for part, rank in zip(parts, ranks, strict=True):
            numbers[rank] = part.numbers
        pairs = list(zip(parts, ranks, strict=True))
        return cls(
            places=places,
            numbers=numbers,
            held=np.concatenate([rank[part.held] for part, rank in pairs]),
            columns=Columns.concatenate(
                [part.columns._replace(rows=rank.take(part.columns.rows)) for part, rank in pairs]
            ),
            change=np.concatenate([part.change for part in parts]),
        )

    def as_square(self, places: Nodes) -> Columns:
        """Return a column for each of some `places`, which include the table's. Most are empty."""
        starts, rows, values = self.columns
        held = self.held
        if places.size != self.places.size:
            ranks = np.searchsorted(places, self.places).astype(np.int32)
            held, rows = ranks[held], ranks.take(rows)
        lengths = np.zeros(places.size + 1, np.int64)
        lengths[held + 1] = np.diff(starts)
        return Columns(np.cumsum(lengths), rows, values)


def merge_places(parts: Sequence[Nodes]) -> tuple[Nodes, list[Nodes]]:
    """Return the distinct places of some sorted parts, and where each part's are among those."""
    places = np.concatenate(parts)
    # A stable sort finds the sorted runs, and only merges them.
    order = np.argsort(places, kind="stable")
    places = places[order]
    is_first = np.diff(places, prepend=-1) > 0
    ranks = np.empty(places.size, np.int32)
    ranks[order] = np.cumsum(is_first, dtype=np.int32) - 1
    return places[is_first], np.split(ranks, np.cumsum([part.size for part in parts[:-1]]))
