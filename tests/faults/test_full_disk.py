import resource
import subprocess

import pytest

from support import shell
from support.ontologies import INSTRUMENTS, ORCHESTRA


def with_no_room(*arguments, stdout=subprocess.PIPE):
    """No file may grow beyond 100 bytes."""
    return subprocess.run(
        [*shell.COMMAND, *arguments],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        stdout=stdout,
        stderr=subprocess.PIPE,
        text=True,
        check=False,
    )


@pytest.mark.parametrize(
    "words",
    [["partition", "p.tsv"], ["partition", "p.parquet"], ["report", "r.html"], ["export", "modules"], ["match", ORCHESTRA, "m.rdf"]],
    ids=lambda words: words[-1],
)  # fmt: skip
def test_an_earlier_result_stays(tmp_path, words):
    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    command = [*words[:-1], INSTRUMENTS, "-o", tmp_path / words[-1]]
    assert shell.ontopart(*command).returncode == 0
    before = files()
    shell.assert_fails(with_no_room(*command), 1, words[-1], "too large")
    assert files() == before


def test_standard_output_that_fills_up_is_a_failure(tmp_path):
    with (tmp_path / "out").open("w") as output:
        result = with_no_room("partition", INSTRUMENTS, "-o", "-", stdout=output)
    assert (result.returncode, result.stderr) == (1, "error: File too large.\n")
