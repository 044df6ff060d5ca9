"""Telling the user what is going on, and timing it."""

import gc
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import TypeVar

Item = TypeVar("Item")

log = logging.getLogger("ontopart")


@contextmanager
def progress(task: str, total: int | None, unit: str = "") -> Iterator[Callable[[int], object]]:
    """Yields a function to call with each amount done. A terminal shows a bar after a second."""
    from tqdm import tqdm

    with tqdm(
        desc=task, total=total, unit=unit, unit_scale=True, delay=1, leave=False, disable=None
    ) as bar:
        yield bar.update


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
    """Seconds by stage."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        # A stage makes millions of small objects and no cycles: collecting would double its time.
        collecting = gc.isenabled()
        gc.disable()
        start = time.perf_counter()
        try:
            with _ticking(name) if sys.stderr and sys.stderr.isatty() else nullcontext():
                yield
        finally:
            self.seconds[name] = round(self.seconds.get(name, 0) + time.perf_counter() - start, 3)
            if collecting:
                gc.enable()
