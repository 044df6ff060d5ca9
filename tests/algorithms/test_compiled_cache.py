"""A fault in the cache of machine code costs only a compilation."""

import os
import subprocess
import sys

SCRIPT = """
from flowcluster.runtime.jit import compiled

@compiled
def double(number):
    return 2 * number

print(double(21), sum(double.stats.cache_hits.values()))
"""


def test_a_damaged_entry_is_compiled_again_and_then_found(write, tmp_path):
    script, environment = write("double.py", SCRIPT), os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}  # fmt: skip

    def run():
        return subprocess.check_output([sys.executable, script], env=environment, text=True).split()

    assert run() == ["42", "0"]
    (index,) = tmp_path.rglob("*.nbi")
    index.write_bytes(b"")
    assert [run(), run()] == [["42", "0"], ["42", "1"]]
