"""Adding up the flow into each node, and telling each block only the sums that it reads."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from flowcluster.arrays import Longs, Nodes
from flowcluster.spark.blocks import Masses
from flowcluster.spark.column_sets import ColumnSet
from flowcluster.spark.exchange import Message, Received


def send_masses(
    number: int, fed: Masses, borders: Mapping[int, ColumnSet], ranges: Longs
) -> Iterator[Message]:
    """Send what a block's columns add to each range of nodes, and say who reads those columns."""
    wishes: defaultdict[int, dict[int, Nodes]] = defaultdict(dict)
    for reader, border in borders.items():
        places = border.places[border.is_reached()]
        for to, part in _slices_by_range(places, ranges):
            wishes[to][reader] = places[part]
    for to, part in _slices_by_range(fed.places, ranges):
        yield to, "fed", (number, Masses(fed.places[part], fed.mass[part]))
    for to, by_reader in wishes.items():
        yield to, "wishes", by_reader


def add_up_masses(ranges: Longs, number: int, received: Received) -> Iterator[Message]:
    """Sum the masses of one range of nodes, and send each block those that its columns reach."""
    first = int(ranges[number])
    totals = np.zeros(ranges[number + 1] - first, np.int64)
    wanted = defaultdict(list)
    for block, (places, mass) in received["fed"]:
        totals[places - first] += mass
        wanted[block].append(places)
    for by_reader in received["wishes"]:
        for block, places in by_reader.items():
            wanted[block].append(places)
    for block, parts in wanted.items():
        is_wanted = np.zeros(totals.size, bool)
        is_wanted[np.concatenate(parts) - first] = True
        chosen = np.flatnonzero(is_wanted)
        yield block, "masses", Masses((chosen + first).astype(np.int32), totals[chosen])


def _slices_by_range(places: Nodes, ranges: Longs) -> Iterator[tuple[int, slice]]:
    """Yield each range that has some of the sorted places, and where those are."""
    for number, (start, end) in enumerate(pairwise(np.searchsorted(places, ranges).tolist())):
        if start < end:
            yield number, slice(start, end)
