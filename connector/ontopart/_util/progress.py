"""Telling the user what is going on, and timing it."""

import gc
import logging
import math
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ontopart._util.status_line import Task, showing

Item = TypeVar("Item")

log = logging.getLogger("ontopart")
_SECONDS_BETWEEN_LINES = 60


@contextmanager
def progress(task: str, total: int | None) -> Iterator[Callable[[int], object]]:
    """Show a task's progress, and yield a function to call with each amount done.

    A terminal gets a bar after a second. Anywhere else, a long task logs a line now and then.
    """
    if sys.stderr and sys.stderr.isatty():
        bar = Task(task, total)
        with showing(bar):
            yield bar.advance
    else:
        yield _Lines(task, total).advance


class _Lines:
    """Progress as a line in the log every minute."""

    def __init__(self, task: str, total: int | None) -> None:
        self._task, self._total, self._done = task, total, 0
        self._started = self._said = time.monotonic()

    def advance(self, amount: int) -> None:
        self._done, now = self._done + amount, time.monotonic()
        if 0 < self._done < (self._total or 0) and now - self._said >= _SECONDS_BETWEEN_LINES:
            self._said, share = now, self._done / (self._total or 1)
            minutes = math.ceil((now - self._started) * (1 / share - 1) / 60)
            log.info("%s: %.0f%%, about %d min left", self._task, 100 * share, minutes)


def track(task: str, items: Iterable[Item], total: int) -> Iterator[Item]:
    """Yield the items, and show how many have been taken."""
    with progress(task, total) as advance:
        for item in items:
            yield item
            advance(1)


class Stopwatch:
    """Seconds by stage. A stage within another counts for the inner one alone."""

    def __init__(self, seconds: dict[str, float] | None = None) -> None:
        self.seconds = {} if seconds is None else seconds

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Time the block under a name, and show that name while it runs."""
        # A stage makes millions of small objects and no cycles: collecting would double its time.
        collecting = gc.isenabled()
        gc.disable()
        start, before = time.perf_counter(), sum(self.seconds.values())
        try:
            with progress(name, None):
                yield
        finally:
            spent = time.perf_counter() - start - (sum(self.seconds.values()) - before)
            self.seconds[name] = round(self.seconds.get(name, 0) + spent, 3)
            if collecting:
                gc.enable()
