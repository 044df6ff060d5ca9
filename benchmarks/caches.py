"""The cache policies that Speck and Ngonga Ngomo compare with SGD*."""

import heapq
from collections import OrderedDict
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import cachetools

from flowcluster.borderflow.cache import Cache, SegmentedGreedyDual


class FromLibrary:
    """A policy that cachetools has."""

    def __init__(self, kind: Any, capacity: int) -> None:
        """Take the class of a cache, and how many entries it holds."""
        self._entries = kind(capacity)

    def get(self, key: int) -> Any:
        """Return the cluster under a key, if it is held."""
        return self._entries.get(key)

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Hold a cluster, whatever it cost."""
        self._entries[key] = cluster


class SecondChance:
    """FIFO, but what was hit goes round once more."""

    def __init__(self, capacity: int) -> None:
        """Take the number of entries that it holds."""
        self._capacity, self._entries, self._hit = capacity, OrderedDict[int, int](), set[int]()

    def get(self, key: int) -> int | None:
        """Return the cluster under a key, if it is held, and note the hit."""
        if key in self._entries:
            self._hit.add(key)
        return self._entries.get(key)

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Hold a cluster, and evict the oldest that was not hit if there is no room."""
        while len(self._entries) >= self._capacity:
            oldest, value = self._entries.popitem(last=False)
            if oldest in self._hit:
                self._hit.remove(oldest)
                self._entries[oldest] = value
        self._entries[key] = cluster


class SegmentedLru:
    """LRU in two segments, of which one holds only what was hit."""

    def __init__(self, capacity: int) -> None:
        """Take the number of entries that it holds."""
        self._capacity = capacity
        self._new, self._hit = OrderedDict[int, int](), OrderedDict[int, int]()

    def get(self, key: int) -> int | None:
        """Return the cluster under a key, if it is held, and move it among those hit."""
        if (cluster := self._hit.pop(key, self._new.pop(key, None))) is not None:
            self._hit[key] = cluster
            if len(self._hit) > self._capacity // 2:
                self._new.update([self._hit.popitem(last=False)])
        return cluster

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Hold a cluster, and evict the oldest that is not protected if there is no room."""
        if len(self._new) + len(self._hit) >= self._capacity:
            self._new.popitem(last=False)
        self._new[key] = cluster


class _Entry(NamedTuple):
    cluster: int
    hits: int
    cost: int
    stamp: int


class Ranked:
    """A cache that evicts the lowest rank(hits, cost, the last victim's rank)."""

    def __init__(self, rank: Callable[[int, int, int], int], capacity: int) -> None:
        """Take the function that ranks an entry, and how many entries it holds."""
        self._rank, self._capacity, self._age, self._clock = rank, capacity, 0, count()
        self._entries: dict[int, _Entry] = {}
        self._heap: list[tuple[int, int, int]] = []

    def get(self, key: int) -> int | None:
        """Return the cluster under a key, if it is held, and rank it anew."""
        if key not in self._entries:
            return None
        cluster, hits, cost, _ = self._entries[key]
        self._enter(key, cluster, hits + 1, cost)
        return cluster

    def put(self, key: int, cluster: int, cost: int) -> None:
        """Hold a cluster, and evict the lowest if there is no room."""
        while len(self._entries) >= self._capacity:
            rank, stamp, victim = heapq.heappop(self._heap)
            if victim in self._entries and self._entries[victim].stamp == stamp:
                self._age = rank
                del self._entries[victim]
        self._enter(key, cluster, 1, cost)

    def _enter(self, key: int, cluster: int, hits: int, cost: int) -> None:
        stamp = next(self._clock)
        self._entries[key] = _Entry(cluster, hits, cost, stamp)
        heapq.heappush(self._heap, (self._rank(hits, cost, self._age), stamp, key))


POLICIES: dict[str, Callable[[int], Cache]] = {
    "FIFO": partial(FromLibrary, cachetools.FIFOCache),
    "FIFO second chance": SecondChance,
    "LRU": partial(FromLibrary, cachetools.LRUCache),
    "LFU": partial(FromLibrary, cachetools.LFUCache),
    "LFU-DA": partial(Ranked, lambda hits, cost, age: hits + age),
    "SLRU": SegmentedLru,
    # The paper's COST evicts what cost most.
    "COST": partial(Ranked, lambda hits, cost, age: -cost),
    "SGD*": SegmentedGreedyDual,
}
