"""The one line at the foot of a terminal that says what is going on."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

_DELAY_SECONDS, _TICK_SECONDS = 1, 0.2
_WITH_A_TOTAL = "{desc}: {percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"
_IF_NARROW = "{desc}: {percentage:.0f}%, {remaining} left"
_NARROW, _USUAL_WIDTH, _WIDEST = 60, 80, 100


@dataclass(eq=False)
class Task:
    """A piece of work, and how much of it is done."""

    name: str
    total: int | None = None
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def advance(self, amount: int) -> None:
        """Count so much more as done."""
        with _lock:
            self.done += amount


_lock = threading.RLock()
_tasks: list[Task] = []
_drawn = ""


@contextmanager
def showing(task: Task) -> Iterator[None]:
    """Show a task during the block.

    Of tasks within each other the innermost shows, once any has taken a second.
    """
    done = threading.Event()

    def tick() -> None:
        while not done.wait(_TICK_SECONDS):
            with _lock:
                _draw(_current_line())

    with _lock:
        _tasks.append(task)
    if is_outermost := _tasks[0] is task:
        threading.Thread(target=tick, daemon=True).start()
    try:
        yield
    finally:
        with _lock:
            _tasks.remove(task)
            done.set()
            if is_outermost:
                _draw("")


@contextmanager
def clearing() -> Iterator[None]:
    """Clear the line for a message to be written, below which it then comes back."""
    with _lock:
        _draw("")
        yield


def _current_line() -> str:
    from tqdm import tqdm

    if not _tasks or time.monotonic() - _tasks[0].started < _DELAY_SECONDS:
        return ""
    task, columns = _tasks[-1], 0
    with suppress(OSError, ValueError):
        columns = os.get_terminal_size(sys.stderr.fileno()).columns
    # A line that reached the last column would wrap, and could not be drawn over.
    width = min(columns or _USUAL_WIDTH, _WIDEST) - 1
    form = _IF_NARROW if width < _NARROW else _WITH_A_TOTAL
    text = tqdm.format_meter(
        min(task.done, task.total or 0),
        task.total or 0,
        time.monotonic() - task.started,
        ncols=width,
        prefix=task.name.capitalize(),
        ascii="utf" not in (sys.stderr.encoding or "").lower(),
        bar_format=form if task.total and task.done else "{desc}: {elapsed}",
    )
    return str(text)[:width]


def _draw(text: str) -> None:
    global _drawn
    if text != _drawn:
        # Spaces, since not every console knows the code that erases a line.
        sys.stderr.write(f"\r{text.ljust(len(_drawn))}")
        if not text:
            sys.stderr.write("\r")
        sys.stderr.flush()
        _drawn = text
