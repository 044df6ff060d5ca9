"""The SGD* cache of Speck and Ngonga Ngomo, as their prose describes it."""

import heapq
from collections import OrderedDict
from typing import Protocol


class Cache(Protocol):
    """From the key of an intermediate set to the number of the cluster that it ends in."""

    def get(self, key: int) -> int | None: ...

    def put(self, key: int, cluster: int, cost: int) -> None: ...


class SegmentedGreedyDual:
    """What was hit is protected, and leaves by age. The rest leaves by Greedy Dual's credit."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        # Each entry is its cluster, its cost and its hits.
        self._protected: OrderedDict[int, tuple[int, int, int]] = OrderedDict()
        self._unprotected: dict[int, tuple[int, int, int]] = {}
        self._credits: list[tuple[int, int, int]] = []
        self._floor = 0

    def get(self, key: int) -> int | None:
        entry = self._protected.pop(key, None) or self._unprotected.pop(key, None)
        if entry is None:
            return None
        self._protected[key] = entry[0], entry[1], entry[2] + 1
        if len(self._protected) > self._capacity // 2:
            self._leave_unprotected(*self._protected.popitem(last=False))
        return entry[0]

    def put(self, key: int, cluster: int, cost: int) -> None:
        if not self._capacity:
            return
        while len(self._protected) + len(self._unprotected) >= self._capacity:
            credit, victim, hits = heapq.heappop(self._credits)
            # A credit stays on the heap when its entry is hit.
            if victim in self._unprotected and self._unprotected[victim][2] == hits:
                del self._unprotected[victim]
                self._floor = credit
        self._leave_unprotected(key, (cluster, cost, 1))

    def _leave_unprotected(self, key: int, entry: tuple[int, int, int]) -> None:
        self._unprotected[key] = entry
        heapq.heappush(self._credits, (self._floor + entry[1] * entry[2], key, entry[2]))
