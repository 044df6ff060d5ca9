"""Running a kernel over blocks of columns on several threads."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Self, TypeVar

import numpy as np

from flowcluster.arrays import Longs

Result = TypeVar("Result")

# A block is large enough to hide the cost of a call from Python, and small enough to share out
# evenly and to let Ctrl-C in.
BLOCKS_PER_THREAD = 4
FEWEST_EDGES, MOST_EDGES = 8192, 131_072
# Below this, waking a second thread for each pass costs as much as it saves.
FEWEST_EDGES_FOR_THREADS = 32_768


class Workers:
    """Threads that share a graph's columns, in blocks of about equal numbers of edges.

    Plain threads, since Numba's own pool may not be entered from two threads or after a fork.
    """

    def __init__(self, column_starts: Longs, threads: int | None) -> None:
        threads = threads or usable_cores()
        edges = int(column_starts[-1])
        per_block = min(max(edges // (BLOCKS_PER_THREAD * threads), FEWEST_EDGES), MOST_EDGES)
        first_columns = np.searchsorted(column_starts, np.arange(0, edges, per_block))
        column_count = column_starts.size - 1
        self._blocks = list(pairwise(sorted({*first_columns.tolist(), column_count})))
        self.count = min(threads, len(self._blocks)) if edges >= FEWEST_EDGES_FOR_THREADS else 1
        self._pool = ThreadPoolExecutor(self.count, thread_name_prefix="flowcluster")
        self._stopping = threading.Event()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._pool.shutdown()

    def map(
        self, task: Callable[[int, int, int], Result], within: range | None = None
    ) -> list[Result]:
        """Call task(worker, first column, end column) on every block, or only `within` as one."""
        results: dict[int, Result] = {}
        blocks = self._blocks if within is None else [(within.start, within.stop)]
        # All threads draw from this one iterator, so each block is taken once.
        waiting = enumerate(blocks)

        def drain(worker: int) -> None:
            for number, (first, last) in waiting:
                if self._stopping.is_set():
                    return
                results[number] = task(worker, first, last)

        helpers = [self._pool.submit(drain, worker) for worker in range(1, self.count)]
        drain(0)
        for helper in helpers:
            helper.result()
        return [results[number] for number in range(len(blocks))]


def usable_cores() -> int:
    """Count the cores that this process may run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
