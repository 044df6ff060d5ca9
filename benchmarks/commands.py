"""Whole commands on human, with a warm server, in seconds."""

from functools import partial

import ontopart
from benchmarks.common import ONTOLOGIES, command, empty, header, medians, row


def main(repeats: int) -> None:
    """Print the time of each command."""
    human = ONTOLOGIES["human"]
    header("Command", "Seconds")
    with ontopart.connect() as db:
        run = partial(command, "run", human)
        medians({"warm-up": run}, 3, before=lambda: empty(db))
        seconds = medians({"`run`, into an empty database": run}, repeats, lambda: empty(db))
    jobs = {
        "`run` again": run,
        "`partition` on the file": partial(command, "partition", human),
        "`--help`": partial(command, "--help"),
    }
    for name, value in (seconds | medians(jobs, repeats)).items():
        row(name, value)
