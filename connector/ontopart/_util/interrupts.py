"""Ending a command soon after Ctrl-C, whatever it is waiting for.

Files and the database are changed whole or not at all, so ending without clearing up loses nothing.
"""

import os
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

INTERRUPTED = 130
_GRACE_SECONDS = 1.0
_watching = threading.Event()


def watch() -> None:
    """Start a thread that ends the process a second after Ctrl-C.

    Only the shell calls this: a library must leave the process to its owner.
    """
    listening, waking = socket.socketpair()
    waking.settimeout(0)
    # Python's own handler waits for compiled code, and a rollback for the query under way.
    signal.set_wakeup_fd(waking.detach())

    def end() -> None:
        while listening.recv(1)[0] != signal.SIGINT:
            pass
        time.sleep(_GRACE_SECONDS)
        os._exit(INTERRUPTED)

    threading.Thread(target=end, daemon=True).start()
    _watching.set()


@contextmanager
def holding_the_gil() -> Iterator[None]:
    """Leave Ctrl-C to the system around a long call during which no thread can run."""
    if not _watching.is_set() or signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
