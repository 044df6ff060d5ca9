"""From a file to the ontology in memory, with every label, synonym and definition."""

import gzip
from functools import partial
from pathlib import Path

from benchmarks.common import ONTOLOGIES, header, medians, row
from ontopart._util.progress import Stopwatch
from ontopart.formats import read


def read_as_a_command_does(path: Path) -> None:
    """Read a file within a stage, which holds off the garbage collector."""
    with Stopwatch().stage("read"):
        read(path)


def main(repeats: int) -> None:
    """Print the time for each ontology."""
    header("Ontology", "MB unpacked", "Lines", "Seconds", "µs a line")
    jobs = {name: partial(read_as_a_command_does, path) for name, path in ONTOLOGIES.items()}
    for name, seconds in medians(jobs, repeats).items():
        path = ONTOLOGIES[name]
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        lines = data.count(b"\n")
        row(name, len(data) / 1e6, lines, seconds, seconds / lines * 1e6)
