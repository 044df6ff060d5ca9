"""The OWL API's judgement of exports, and ROBOT. They need a JDK and Maven."""

import gzip
import shutil
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import ontopart
from ontopart.server.jars import cache_folder

_HERE = Path(__file__).parent


class UnreadableError(Exception):
    """The OWL API cannot read the source."""


class Verdict(NamedTuple):
    """What the OWL API found wrong with some exports."""

    axioms: int
    """How many axioms the source has."""
    faults: dict[tuple[str, str], list[str]]
    """The faults, by the export's name and their kind."""


@cache
def java() -> list[str]:
    """Return the command that runs Java with ROBOT's jars, up to its main class."""
    jars = cache_folder() / "robot-1.9.6"
    if not jars.exists():
        jars.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=jars.parent) as draft:
            pom = shutil.copy(_HERE / "pom.xml", draft)
            goal = "dependency:copy-dependencies", "-DincludeScope=runtime"
            subprocess.run(["mvn", "-q", "-B", "-f", pom, *goal], check=True)
            # Another process may have been quicker.
            if not jars.exists():
                Path(draft, "target", "dependency").rename(jars)
    return ["java", "-Xmx6g", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8", "-cp", f"{jars}/*"]


def unpacked(source: Path, folder: Path) -> Path:
    """Return a file's path, or that of an unpacked copy if it is gzipped."""
    if source.suffix != ".gz":
        return source
    (folder / source.stem).write_bytes(gzip.decompress(source.read_bytes()))
    return folder / source.stem


def judge(
    source: Path,
    folder: Path,
    formats: Sequence[str],
    closures: Sequence[str] = (),
    *,
    entailments: bool = False,
    **options: Any,
) -> Verdict:
    """Export in each format and with each closure, to names such as "turtle star", and judge.

    An editable export is first exported again over itself.
    """
    checks: list[object] = []
    for format_ in formats:
        for closure in ("none", *closures):
            export = folder / f"{format_} {closure}"
            chosen: dict[str, Any] = {"format": format_, "closure": closure}
            ontopart.export_modules(source, export, **chosen, **options)
            if options.get("editable"):
                ontopart.export_modules(next(export.glob("root.*")), export, previous=export)
            checks += "whole" if closure == "none" else closure, export
            if entailments:
                checks += "entailments", export
    words = map(str, [*java(), _HERE / "Judge.java", unpacked(source, folder), *checks])
    done = subprocess.run(list(words), capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise (RuntimeError if "axioms\t" in done.stdout else UnreadableError)(done.stderr[:3000])
    axioms, faults = 0, defaultdict(list)
    for mark, *cells in (line.split("\t") for line in done.stdout.split("\n")):
        if mark == "axioms":
            axioms = int(cells[0])
        elif mark == "fault":
            faults[Path(cells[0]).name, cells[1]].append(cells[2])
    return Verdict(axioms, dict(faults))
