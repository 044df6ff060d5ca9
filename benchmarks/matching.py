"""matching, with each stage left out in turn"""

import tempfile
import time
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.common import COMMAND, DATA, ONTOLOGIES, OTHERS, header, measured, row, share
from benchmarks.graphs import as_igraph, leiden
from ontopart._util.progress import Stopwatch
from ontopart.formats.tables.references import read_reference
from ontopart.jobs.partition import current_partition
from ontopart.matching.evaluation import grades
from ontopart.matching.pipeline import Pair, matched
from ontopart.matching.sides import Side
from ontopart.options import MatchOptions, Settings
from ontopart.partitions.partition import labelled

ANATOMY = [(OTHERS["mouse"], ONTOLOGIES["human"], DATA / "anatomy" / "reference.rdf")]
# The partition, and the stages left out.
VARIANTS: dict[str, tuple[str, list[str]]] = {
    "Default": ("br-mcl", []),
    "Anchors alone": ("br-mcl", ["matching"]),
    "Subtasks from paired clusters alone": ("br-mcl", ["neighbours", "borders"]),
    "Subtasks without lexical neighbours": ("br-mcl", ["neighbours"]),
    "No learnt synonyms": ("br-mcl", ["synonyms"]),
    "No support from structure": ("br-mcl", ["support"]),
    "No check of coherence": ("br-mcl", ["coherence"]),
    "Leiden's partition": ("leiden", []),
    "No partition": ("none", []),
    "No partition, all pairs": ("none", ["subtasks"]),
}


@cache
def side(path: Path, method: str) -> Side:
    ontology, ours, *_ = current_partition(path, Settings(), Stopwatch(), whole=True)
    if method == "br-mcl":
        return Side.of(ontology, ours)
    graph = ours.class_graph.adjacency
    labels = leiden(as_igraph(graph)) if method == "leiden" else np.arange(graph.shape[0])
    order = np.argsort(-np.diff((graph + graph.T).indptr), kind="stable")
    attractors = order[np.unique(labels[order], return_index=True)[1]]
    theirs = replace(ours.clustering, labels=labels, attractors=attractors)
    return Side.of(ontology, labelled(ours.class_graph, theirs, {}, Stopwatch()))


def scores(tasks: list[tuple[Path, Path, Path]], method: str, without: list[str]) -> Any:
    """The last task's grades, with F over all of them, and the seconds of matching."""
    totals = Counter[str]()
    for source, target, reference in tasks:
        sides, start = (side(source, method), side(target, method)), time.perf_counter()
        outcome = matched(sides, MatchOptions(), None, Stopwatch(), without)
        seconds = time.perf_counter() - start
        if "matching" in without:
            outcome = outcome._replace(pairs=[Pair(*p, 1, ()) for p in outcome.anchors.items()])
        graded = grades(outcome, read_reference(reference))
        totals.update({key: graded[key] for key in ("correct", "found", "expected")})
    right, found, expected = totals.values()
    overall = (right / found, right / expected, 2 * right / (found + expected))
    return [*map(share, overall)], graded, seconds


def main(_: int) -> None:
    folder = DATA / "conference"
    conference = [
        (folder / f"{path.stem.split('-')[0]}.owl", folder / f"{path.stem.split('-')[1]}.owl", path)
        for path in sorted((folder / "reference").glob("*.rdf"))
    ]
    header(
        *("Matcher", "Anatomy: P", "R", "F", "Non-trivial R", "Coverage", "Size ratio", "Seconds"),
        *("Conference: P", "R", "F"),
    )
    scores(conference[:1], "br-mcl", [])
    for name, variant in VARIANTS.items():
        anatomy, graded, seconds = scores(ANATOMY, *variant)
        more = (share(graded[key]) for key in ("nontrivial_recall", "coverage", "size_ratio"))
        row(name, *anatomy, *more, seconds, *scores(conference, *variant)[0])
    print()
    header("Whole command, from files", "Seconds", "Peak MB")
    large = (ONTOLOGIES["go"], ONTOLOGIES["chebi-2026"])
    for name, pair in (("Anatomy", ANATOMY[0][:2]), ("go and chebi-2026", large)):
        with tempfile.TemporaryDirectory() as scratch:
            run = measured([*COMMAND, "match", *pair, "-o", Path(scratch, "out.rdf")], 900)
        assert run
        row(name, run.seconds, round(run.peak_bytes / 1e6))
