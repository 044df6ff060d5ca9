"""Ending the process when it holds more memory than it may."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import psutil

# The plugin knows this status.
OVER_THE_CAP = 75
_POLL_SECONDS = 0.02


@contextmanager
def memory_cap(most_bytes: int | None) -> Iterator[None]:
    """End the process if it holds more than so many bytes, by default half the machine's memory.

    A limit from the system would count address space, of which Arrow and the threads reserve
    gigabytes that they never use.
    """
    cap, is_done = most_bytes or psutil.virtual_memory().total // 2, threading.Event()

    def watch() -> None:
        process = psutil.Process()
        while not is_done.wait(_POLL_SECONDS):
            if process.memory_info().rss > cap:
                print(
                    f"it needed more than its cap of {cap >> 20:,} MiB", file=sys.stderr, flush=True
                )
                os._exit(OVER_THE_CAP)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        is_done.set()
