"""Completion and progress."""

import os
import pty
import subprocess
import sys
import termios

import pytest

from support import shell

SLOW_STAGE = (
    "import time; from ontopart._util.progress import Stopwatch\n"
    "with Stopwatch().stage('cluster'): time.sleep(1.8)"
)


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("ontopart par", ["plain,partition"]),
        ("ontopart run x --infl", ["plain,--inflation"]),
        ("ontopart partition x --method r", ["plain,r-mcl"]),
        ("ontopart report exam", ["file,exam"]),
    ],
)
def test_commands_options_choices_and_files_complete(line, offers):
    asked = {"COMP_WORDS": line, "COMP_CWORD": str(line.count(" "))}
    assert shell.ontopart(_ONTOPART_COMPLETE="bash_complete", **asked).stdout.split() == offers


def test_bash_takes_the_completion_script():
    script = shell.ontopart("completion", "bash").stdout + "complete -p ontopart"
    assert "_ontopart_completion" in subprocess.check_output(["bash", "-c", script], text=True)


def test_a_long_stage_shows_its_time_on_a_terminal_and_not_in_a_pipe():
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    command = [sys.executable, "-c", SLOW_STAGE]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as piped:
        subprocess.run(command, stderr=theirs, check=True)
        assert piped.stderr.read() == b""
    os.close(theirs)
    assert b"Cluster: 00:0" in os.read(ours, 4096)
    os.close(ours)


BUSY = """
import time, warnings
from ontopart._util.progress import Stopwatch, log, track
from ontopart.cli.reporting import run_reporting_failures

def job():
    with Stopwatch().stage("import"):
        for step in track("Importing a very long name of a task", range(8), 8):
            time.sleep(0.25)
            if step > 5:
                (log.info if step == 6 else warnings.warn)("news")
run_reporting_failures(job)
"""


@pytest.mark.parametrize("width", [20, 200])
def test_the_progress_line_never_wraps_and_leaves_only_the_messages(width):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, width))
    subprocess.run([sys.executable, "-c", BUSY], stderr=theirs, check=True)
    written, screen = os.read(ours, 1 << 16).decode(), []
    for descriptor in (ours, theirs):
        os.close(descriptor)
    for line in written.split("\n"):
        shown = ""
        for part in line.split("\r"):
            shown = part + shown[len(part) :]
        assert len(shown) < width
        screen.append(shown.rstrip())
    assert "Importing a very" in written
    assert screen == ["news", "warning: news", ""]
