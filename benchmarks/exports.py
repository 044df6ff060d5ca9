"""The OWL API's verdict on exports, and the time for closures beside `robot extract`."""

import subprocess
import tempfile
import time
import warnings
from collections import Counter
from pathlib import Path

import ontopart
from benchmarks import owl_api
from benchmarks.common import DATA, command, header, row

_FILES = ("*.owl", "*.obo", "*.ttl", "*.nt", "*.owx", "*.omn", "*.obo.gz", "*.owl.gz", "*.ttl.gz")
_OTHER_FILES = ("formats/*.rdf", "formats/*.jsonld", "formats/*.json", "matching/*/[st]*.rdf*")
# The OWL API's extractor takes minutes for each of these, so only some modules would be checked.
_TOO_LARGE_FOR_CLOSURES = ("go", "go-2022", "chebi", "chebi-2026", "mondo", "uberon")
# These hold other releases or translations of what is checked already.
_REPEATS = ("releases", "multifarm")


def sources() -> list[Path]:
    """List every ontology among the data, but for repeats and the very largest."""
    patterns = [*(f"**/{name}" for name in _FILES), *_OTHER_FILES]
    found = {path for pattern in patterns for path in DATA.glob(pattern)}
    found -= {path for folder in _REPEATS for path in DATA.glob(f"{folder}/**/*")}
    return sorted(path for path in found if "ncbitaxon" not in path.name)


def verdict_row(source: Path) -> tuple[list[object], owl_api.Verdict]:
    """Export an ontology in each way, and return its row of faults with the verdict."""
    formats = ["obo", "turtle"] if ".obo" in source.suffixes else ["rdfxml", "turtle"]
    is_large = source.name.partition(".")[0] in _TOO_LARGE_FOR_CLOSURES
    size = 40 if source.stat().st_size < 200_000 else 20_000 if is_large else 1000
    closures = () if is_large else ("bot", "star")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        verdict = owl_api.judge(source, Path(folder), formats, closures, max_size=size)

    def faults(*names: str) -> str:
        found = Counter[str]()
        for (name, kind), things in verdict.faults.items():
            if name in names:
                found[kind] = max(found[kind], len(things))
        return ", ".join(f"{count:,} {kind}" for kind, count in found.items() if count) or "0"

    counts = [faults(f"{format_} none") for format_ in formats]
    counts += (
        faults(*(f"{format_} {closure}" for format_ in formats)) if closures else ""
        for closure in ("bot", "star")
    )
    return [source.relative_to(DATA), verdict.axioms, *counts], verdict


def times(source: Path, folder: Path) -> None:
    """Print the time for all closures, beside ROBOT's for one after another."""
    header("Closure", "Modules", "ontopart, all of them", "`robot extract`, one by one", "Ratio")
    robot = [*owl_api.java(), "org.obolibrary.robot.CommandLineInterface", "extract"]
    for closure in ("bot", "star"):
        start, out = time.perf_counter(), folder / closure
        command("export", source, "--max-size", 1000, "--closure", closure, "-o", out)
        ours, lists = time.perf_counter() - start, sorted((out / "terms").iterdir())
        for terms in lists:
            words = ["-m", closure.upper(), "-i", source, "-T", terms, "-o", folder / "robot.owl"]
            subprocess.run([*robot, *map(str, words)], check=True, capture_output=True)
        theirs = time.perf_counter() - start - ours
        row(closure, len(lists), ours, theirs, ours / theirs)


def main(_: int) -> None:
    """Print a table of faults, and one of times."""
    header("Ontology", "Axioms", "Faults: own syntax", "As Turtle", "With `bot`", "With `star`")
    for source in sources():
        try:
            row(*verdict_row(source)[0])
        except (owl_api.UnreadableError, ontopart.SourceError) as error:
            reader = "ontopart" if isinstance(error, ontopart.SourceError) else "the OWL API"
            row(source.relative_to(DATA), f"refused by {reader}", "", "", "", "")
    print()
    with tempfile.TemporaryDirectory() as folder:
        times(owl_api.unpacked(DATA / "large" / "hp.obo.gz", Path(folder)), Path(folder))
