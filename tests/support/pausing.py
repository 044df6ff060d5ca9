"""The real command, made to halt after a named query so that a fault can strike just there."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager

from support.data import ROOT


@contextmanager
def paused_after(query, *arguments):
    """A line on its standard input lets it go on."""
    with subprocess.Popen(
        [sys.executable, "-m", __name__, query, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT / "tests")},
        text=True,
        **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
    ) as command:
        try:
            assert command.stdout.readline() == "paused\n", command.stderr.read()
            yield command
        finally:
            command.kill()


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


if __name__ == "__main__":
    from ontopart.cli import main
    from ontopart.database.client.bolt import _Open

    waiting, run = {sys.argv.pop(1)}, _Open.run

    def run_and_pause(tx, query, **parameters):
        rows = run(tx, query, **parameters)
        if query in waiting:
            waiting.clear()
            print("paused", flush=True)
            input()
        return rows

    _Open.run = run_and_pause
    sys.exit(main())
