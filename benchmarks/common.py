"""Data, timing and tables for every benchmark."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import ontopart
from ontopart.server.managed import ManagedServer

COMMAND = [sys.executable, "-m", "ontopart"]
DATA = Path(os.environ.get("ONTOPART_DATA", Path(__file__).parents[2] / "shared" / "data"))
ONTOLOGIES = {
    "human": DATA / "anatomy" / "human.owl",
    **{name: DATA / "large" / f"{name}.obo.gz" for name in ("hp", "go", "chebi", "chebi-2026")},
}
NCBITAXON = DATA / "large" / "ncbitaxon.obo.gz"
PROTEINS = {
    "Collins": DATA / "ppi" / "collins2007.txt",
    "Gavin": DATA / "ppi" / "gavin2006_socioaffinities_rescaled.txt",
    "Krogan core": DATA / "ppi" / "krogan2006_core.txt",
    "Krogan extended": DATA / "ppi" / "krogan2006_extended.txt",
}
OTHERS = {
    "NCBITaxon": NCBITAXON,
    "PATO": DATA / "formats" / "pato.obo",
    "ENVO": DATA / "matching" / "envo-sweet" / "source.obo.gz",
    "mouse": DATA / "anatomy" / "mouse.owl",
    "DBpedia": DATA / "dbpedia" / "dbpedia_2015-10.owl",
}


@contextmanager
def scratch_server() -> Iterator[None]:
    """Use a managed server of their own, since benchmarks empty the database."""
    with tempfile.TemporaryDirectory() as home:
        os.environ.pop("NEO4J_URI", None)
        os.environ["ONTOPART_HOME"] = home
        try:
            yield
        finally:
            ManagedServer().stop()


def cypher(db: ontopart.Database, query: str, **parameters: object) -> list[list[object]]:
    """Run a query, and return its rows."""
    with db.driver.session(notifications_min_severity="OFF") as session:
        return session.run(query, parameters).values()


def empty(db: ontopart.Database) -> None:
    """Delete all but n10s's config."""
    query = "MATCH (n) WHERE NOT n:_GraphConfig CALL (n) { DETACH DELETE n } IN TRANSACTIONS"
    cypher(db, query)


def command(*arguments: object) -> str:
    """Run ontopart in a process of its own, and return what it prints."""
    words = [*COMMAND, *map(str, arguments)]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def medians(
    jobs: Mapping[str, Callable[[], object]],
    repeats: int,
    before: Callable[[], object] = lambda: None,
) -> dict[str, float]:
    """Return each job's median seconds. They take turns, so that a slow spell hits all alike."""
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(repeats):
        for name, job in jobs.items():
            before()
            start = time.perf_counter()
            job()
            seconds[name].append(time.perf_counter() - start)
    return {name: statistics.median(times) for name, times in seconds.items()}


class Process(NamedTuple):
    """What a process took."""

    seconds: float
    peak_bytes: int


def measure_process(words: Sequence[object], limit: float) -> Process | None:
    """Run a process on Linux, and measure it unless it fails or takes over `limit` seconds."""
    with tempfile.NamedTemporaryFile("r") as report:
        # A child of this process would start out with our memory on its account.
        meter = ["/usr/bin/time", "-f", "%M", "-o", report.name, "timeout", "-s", "KILL", limit]
        start = time.perf_counter()
        done = subprocess.run(list(map(str, [*meter, *words])), capture_output=True, check=False)
        seconds = time.perf_counter() - start
        return None if done.returncode else Process(seconds, int(report.read()) << 10)


def peak_memory(pid: int) -> int:
    """Return the most bytes that a running process has had resident, on Linux."""
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) << 10


def header(*cells: str) -> None:
    """Print the head of a Markdown table."""
    row(*cells)
    print("|" + "---|" * len(cells))


def share(value: float) -> str:
    """Format a score to three places."""
    return f"{value:.3f}"


def row(*cells: object) -> None:
    """Print a line of a Markdown table."""
    formats = {int: ",", float: ".2f"}
    print(
        "|",
        " | ".join(format(cell, formats.get(type(cell), "")) for cell in cells),
        "|",
        flush=True,
    )
