"""Telling the user what is going on, and timing it."""

import gc
import logging
import math
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, TypeVar

Item = TypeVar("Item")

log = logging.getLogger("ontopart")
_SECONDS_BETWEEN_LINES = 60
_SHARE_ALONE = "{l_bar}{bar}| {elapsed} gone, {remaining} left"


@contextmanager
def progress(
    task: str, total: int | None, unit: str | None = ""
) -> Iterator[Callable[[int], object]]:
    """Yields a function to call with each amount done. With no `unit`, only the share shows.

    A terminal gets a bar after a second. Anywhere else, a long task logs a line now and then.
    """
    if not (sys.stderr and sys.stderr.isatty()):
        yield _Lines(task, total).advance
        return
    from tqdm import tqdm

    look: Any = {"bar_format": _SHARE_ALONE, "smoothing": 0} if unit is None else {"unit": unit}
    with tqdm(desc=task, total=total, unit_scale=True, delay=1, leave=False, **look) as bar:
        yield bar.update


class _Lines:
    def __init__(self, task: str, total: int | None) -> None:
        self._task, self._total, self._done = task, total, 0
        self._started = self._said = time.monotonic()

    def advance(self, amount: int) -> None:
        self._done, now = self._done + amount, time.monotonic()
        if 0 < self._done < (self._total or 0) and now - self._said >= _SECONDS_BETWEEN_LINES:
            self._said, share = now, self._done / (self._total or 1)
            minutes = math.ceil((now - self._started) * (1 / share - 1) / 60)
            log.info("%s: %.0f%%, about %d min left", self._task, 100 * share, minutes)


def tracked(task: str, items: Iterable[Item], total: int) -> Iterator[Item]:
    with progress(task, total) as advance:
        for item in items:
            yield item
            advance(1)


@contextmanager
def _ticking(stage: str) -> Iterator[None]:
    """The time so far, for work that cannot tell how much is left."""
    from tqdm import tqdm

    done = threading.Event()
    with tqdm(desc=stage, bar_format="{desc}: {elapsed}", delay=1, leave=False, miniters=0) as bar:

        def tick() -> None:
            while not done.wait(0.5):
                bar.update()

        (clock := threading.Thread(target=tick, daemon=True)).start()
        try:
            yield
        finally:
            done.set()
            clock.join()


class Stopwatch:
    """Seconds by stage. Those of a stage within another count for the inner one alone."""

    def __init__(self, seconds: dict[str, float] | None = None) -> None:
        self.seconds = {} if seconds is None else seconds

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        # A stage makes millions of small objects and no cycles: collecting would double its time.
        collecting = gc.isenabled()
        gc.disable()
        start, before = time.perf_counter(), sum(self.seconds.values())
        try:
            with _ticking(name) if sys.stderr and sys.stderr.isatty() else nullcontext():
                yield
        finally:
            own = time.perf_counter() - start - (sum(self.seconds.values()) - before)
            self.seconds[name] = round(self.seconds.get(name, 0) + own, 3)
            if collecting:
                gc.enable()
