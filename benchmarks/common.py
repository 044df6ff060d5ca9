"""Data, timing and tables for every benchmark."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import ontopart
from ontopart.server import ManagedServer

DATA = Path(os.environ.get("ONTOPART_DATA", Path(__file__).parents[2] / "shared" / "data"))
ONTOLOGIES = {
    "human": DATA / "anatomy" / "human.owl",
    **{name: DATA / "large" / f"{name}.obo.gz" for name in ("hp", "go", "chebi", "chebi-2026")},
}


@contextmanager
def scratch_server() -> Iterator[None]:
    """Benchmarks empty the database, so they get a managed server of their own."""
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("NEO4J_URI", None)
        os.environ["ONTOPART_HOME"] = home
        try:
            yield
        finally:
            ManagedServer().stop()


def cypher(db: ontopart.Database, query: str, **parameters: object) -> list[list[object]]:
    with db.driver.session(notifications_min_severity="OFF") as session:
        return session.run(query, parameters).values()


def empty(db: ontopart.Database) -> None:
    query = "MATCH (n) WHERE NOT n:_GraphConfig CALL (n) { DETACH DELETE n } IN TRANSACTIONS"
    cypher(db, query)


def command(*arguments: object) -> str:
    words = [sys.executable, "-m", "ontopart", *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, check=True).stdout


def medians(
    jobs: Mapping[str, Callable[[], object]],
    repeats: int,
    before: Callable[[], object] = lambda: None,
) -> dict[str, float]:
    """Seconds for each job. They take turns, so that a slow spell of the machine hits all alike."""
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            before()
            start = time.perf_counter()
            job()
            seconds[name].append(time.perf_counter() - start)
    return {name: statistics.median(times) for name, times in seconds.items()}


def peak_memory(pid: int) -> int:
    """The most bytes that a running process has had resident. Linux only."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) << 10


def header(*cells: str) -> None:
    row(*cells)
    print("|" + "---|" * len(cells))


def row(*cells: object) -> None:
    """A line of a Markdown table."""
    formats = {int: ",", float: ".2f"}
    print("|", " | ".join(format(c, formats.get(type(c), "")) for c in cells), "|", flush=True)
