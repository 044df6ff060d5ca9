"""Matching on seven tasks, beside a plain matcher."""

import statistics
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.common import COMMAND, ONTOLOGIES, header, measure_process, row, share
from benchmarks.matching_tasks import TASKS, f_measure, ours, totals, trigram_baseline, write_uberon
from ontopart._util.progress import Stopwatch
from ontopart.formats import read
from ontopart.matching.pipeline import Outcome
from ontopart.matching.sides import Side
from ontopart.partitions.partition import label_clusters


def unpartitioned(sides: tuple[Side, Side]) -> Outcome:
    """Match with each class as a cluster of its own."""

    def alone(side: Side) -> Side:
        nodes = np.arange(len(side.partition))
        clustering = replace(side.partition.clustering, labels=nodes, attractors=nodes)
        graph = side.partition.class_graph
        return Side.of(side.ontology, label_clusters(graph, clustering, {}, Stopwatch()))

    return ours((alone(sides[0]), alone(sides[1])))


def quality(folder: Path) -> None:
    """Print each matcher's F-measure on each task, and how right each band is."""
    write_uberon(folder / "uberon.obo")
    matchers: dict[str, Callable[[tuple[Side, Side]], Outcome]] = {
        "Default": ours,
        "`--many --no-repair`": partial(ours, many=True, repair=False),
        "Trigram baseline": trigram_baseline,
        "With UBERON": partial(ours, mediator=read(folder / "uberon.obo")),
        "No partition": unpartitioned,
    }
    counts = {task: [totals(task, matcher) for matcher in matchers.values()] for task in TASKS}
    header("Task", "Reference", *matchers)
    for task, by_matcher in counts.items():
        row(task, by_matcher[0]["expected"], *(share(f_measure(each)) for each in by_matcher))
    columns = zip(*counts.values(), strict=True)
    row("Mean", "", *(share(statistics.mean(map(f_measure, by_matcher))) for by_matcher in columns))
    print()
    header("Task", "Sure", "Right", "Check", "Right", "Reference in the candidates")
    default = {task: by_matcher[0] for task, by_matcher in counts.items()}
    for task, found in (default | {"All": sum(default.values(), Counter())}).items():
        cells: list[object] = []
        for band in ("sure", "check"):
            size = found[f"{band}_found"]
            cells += size, f"{found[f'{band}_correct'] / max(size, 1):.0%}"
        row(task, *cells, f"{found['listed'] / found['expected']:.0%}")


def main(_: int) -> None:
    """Print the quality, and then the time and memory of whole commands."""
    large = (ONTOLOGIES["go"], ONTOLOGIES["chebi-2026"])
    with tempfile.TemporaryDirectory() as folder:
        quality(Path(folder))
        print()
        header("Whole command, from files", "Seconds", "Peak MB")
        for name, pair in (("Anatomy", TASKS["Anatomy"][0][:2]), ("go and chebi-2026", large)):
            run = measure_process([*COMMAND, "match", *pair, "-o", Path(folder, "out.rdf")], 900)
            assert run
            row(name, run.seconds, round(run.peak_bytes / 1e6))
