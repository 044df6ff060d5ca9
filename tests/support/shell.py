"""Running the real command."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-m", "ontopart"]


def ontopart(*arguments, stdin=None, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin,
        env=os.environ | {"PYTHONIOENCODING": "utf-8"} | environment,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def assert_fails(result, status, *words):
    """With one line that holds the words, and nothing on standard output."""
    assert (result.returncode, result.stdout) == (status, ""), result.stderr
    # How a table was read is said before any error about it.
    (line,) = (line for line in result.stderr.splitlines() if ": read as a" not in line)
    assert line.startswith("error: ")
    assert all(word in line for word in words), line
