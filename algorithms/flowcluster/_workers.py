"""Running a kernel over blocks of columns on several threads."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Self, TypeVar

import numpy as np

from flowcluster._arrays import Longs

Result = TypeVar("Result")

# Large enough to hide the cost of a call from Python, small enough to share out evenly.
EDGES_PER_BLOCK = 8192


class Workers:
    """Threads that share a graph's columns, in blocks of about equal numbers of edges.

    Plain threads, since Numba's own pool may not be entered from two threads or after a fork.
    """

    def __init__(self, column_starts: Longs, threads: int | None) -> None:
        cuts = np.searchsorted(column_starts, np.arange(0, column_starts[-1], EDGES_PER_BLOCK))
        self._blocks = list(pairwise(sorted({*cuts.tolist(), column_starts.size - 1})))
        self.count = min(threads or usable_cores(), len(self._blocks))
        self._pool = ThreadPoolExecutor(self.count, thread_name_prefix="flowcluster")
        self._stopping = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._pool.shutdown()

    def map(self, task: Callable[[int, int, int], Result]) -> list[Result]:
        """Call task(worker, first column, end column) on every block; results in block order."""
        results: dict[int, Result] = {}
        waiting = enumerate(self._blocks)

        def drain(worker: int) -> None:
            for number, (first, last) in waiting:
                if self._stopping.is_set():
                    return
                results[number] = task(worker, first, last)

        helpers = [self._pool.submit(drain, worker) for worker in range(1, self.count)]
        drain(0)
        for helper in helpers:
            helper.result()
        return [results[number] for number in range(len(self._blocks))]


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
