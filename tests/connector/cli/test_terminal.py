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
    assert b"cluster: 00:0" in os.read(ours, 4096)
    os.close(ours)
