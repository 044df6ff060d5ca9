"""The SGD* cache of Speck and Ngonga Ngomo, as their prose describes it."""

import heapq
from collections import OrderedDict
from typing import NamedTuple, Protocol


class Cache(Protocol):
    """A map from the key of an intermediate set to the key of the cluster that it ends in."""

    def get(self, key: int) -> int | None:
        """Return the cluster that the set ends in, if it is known."""

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Remember a set's cluster. `cost` is the number of steps that led to the set."""


class _Entry(NamedTuple):
    cluster: int
    cost: int
    hits: int


class SegmentedGreedyDual:
    """A cache in two segments.

    An entry that was hit is protected, and leaves that segment by age. The others are evicted by
    Greedy Dual's credit, which grows with their cost and hits.
    """

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._protected: OrderedDict[int, _Entry] = OrderedDict()
        self._unprotected: dict[int, _Entry] = {}
        # A heap of the credit, key and hits of each unprotected entry.
        self._credits: list[tuple[int, int, int]] = []
        self._floor = 0

    def get(self, key: int) -> int | None:
        """Return the cluster that the set ends in, if it is known, and protect the entry."""
        entry = self._protected.pop(key, None) or self._unprotected.pop(key, None)
        if entry is None:
            return None
        self._protected[key] = _Entry(entry.cluster, entry.cost, entry.hits + 1)
        if len(self._protected) > self._capacity // 2:
            oldest_key, oldest = self._protected.popitem(last=False)
            self._add_unprotected(oldest_key, oldest)
        return entry.cluster

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Remember a set's cluster, evicting the entries with least credit to make room."""
        if not self._capacity:
            return
        while len(self._protected) + len(self._unprotected) >= self._capacity:
            credit, victim, hits = heapq.heappop(self._credits)
            # A credit stays on the heap when its entry is hit, so it may be out of date.
            if victim in self._unprotected and self._unprotected[victim].hits == hits:
                del self._unprotected[victim]
                self._floor = credit
        self._add_unprotected(key, _Entry(cluster, cost, hits=1))

    def _add_unprotected(self, key: int, entry: _Entry) -> None:
        self._unprotected[key] = entry
        credit = self._floor + entry.cost * entry.hits
        heapq.heappush(self._credits, (credit, key, entry.hits))
