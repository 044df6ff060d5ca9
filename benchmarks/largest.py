"""Commands on the managed server with its default settings, one run each, in seconds."""

import json
import time
from pathlib import Path

import ontopart
from benchmarks.common import NCBITAXON, ONTOLOGIES, command, cypher, empty, header, row
from benchmarks.questions import questions, show


def seconds(*arguments: object) -> float:
    """Time one command."""
    start = time.perf_counter()
    command(*arguments)
    return time.perf_counter() - start


def stored_ids(db: ontopart.Database) -> list[object]:
    """Return how many classes have a cluster, and the highest id."""
    return cypher(db, "MATCH (c:Class) RETURN count(c.clusterId), max(c.clusterId)")[0]


def measure(db: ontopart.Database, path: Path) -> tuple[list[object], list[float]]:
    """Return an ontology's row, and the times of the questions on it."""
    run = seconds("run", path, "--name", "o")
    before, asked = stored_ids(db), questions(db)
    # A cluster keeps its id only if it keeps its classes, so no new id means the same clusters.
    on_spark = seconds("partition", "db:o", "--engine", "spark")
    is_same = stored_ids(db) == before
    # Modules give every class a new cluster, which is the most that a write-back can change.
    again = seconds("partition", "db:o", "--max-size", 1000)
    drop = seconds("drop", "o")
    assert not json.loads(command("list", "--json"))["ontologies"]
    assert cypher(db, "MATCH (n:Resource) RETURN count(n)") == [[0]]
    return [before[0], run, again, on_spark, "yes" if is_same else "no", drop], asked


def main(_: int) -> None:
    """Print the tables for the two largest ontologies."""
    header(
        *("Ontology", "Classes with a cluster", "`run`", "`partition --max-size 1000`"),
        *("`partition --engine spark`", "Same clusters", "`drop`"),
    )
    asked = {}
    with ontopart.connect() as db:
        empty(db)
        db.run(ONTOLOGIES["hp"], "o")  # Warms the server.
        db.drop("o")
        for name, path in (("chebi-2026", ONTOLOGIES["chebi-2026"]), ("NCBITaxon", NCBITAXON)):
            figures, asked[name] = measure(db, path)
            row(name, *figures)
    show(asked)
