"""Run the benchmarks that are named, or all of them, and print their tables."""

import argparse
import os
import platform
from importlib import import_module

import psutil

from benchmarks.common import scratch_server

NAMES = [
    *"commands reading files importing adopting gds largest calls peers agreement memory".split(),
    *"topics items releases real_releases spark modules exports growth papers".split(),
    *"matching broader languages".split(),
]

parser = argparse.ArgumentParser(prog="uv run -m benchmarks")
parser.add_argument(
    "names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; default: all"
)
parser.add_argument("--repeats", type=int, default=3, help="runs behind each median")
arguments = parser.parse_args()
if unknown := set(arguments.names) - set(NAMES):
    parser.error(f"no benchmark is called {unknown.pop()}")

# Or each command would be timed while it compiles its libraries.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
memory = psutil.virtual_memory().total / 2**30
print(f"{psutil.cpu_count()} cores, {memory:.0f} GiB, Python {platform.python_version()}")
with scratch_server():
    for name in arguments.names or NAMES:
        module = import_module(f"benchmarks.{name}")
        print(f"\n## {name}: {module.__doc__}\n")
        module.main(arguments.repeats)
