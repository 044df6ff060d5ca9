"""How time grows on inputs that could make it quadratic, in seconds for the call."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import ontopart
from benchmarks.common import header, medians, row
from ontopart.model.vocabulary import OWL, RDFS


def chain(folder: Path, size: int, max_size: int | None = None) -> Callable[[], object]:
    """Write a chain of classes, and return the job of exporting it."""
    path = folder / "chain.obo"
    path.write_text("".join(f"[Term]\nid: EX:{n}\nis_a: EX:{n - 1}\n\n" for n in range(1, size)))
    return lambda: ontopart.export_modules(path, folder / "out", max_size=max_size)


def imports(folder: Path, size: int) -> Callable[[], object]:
    """Write an ontology with so many imports, and return the job of partitioning it."""
    for n in range(size):
        (folder / f"m{n}.ttl").write_text(f"<urn:x:{n}> <{RDFS}subClassOf> <urn:x:{n // 4}> .")
    lines = (f"<urn:x> <{OWL}imports> <http://example.org/m{n}.ttl> .\n" for n in range(size))
    (folder / "main.ttl").write_text("".join(lines))
    return lambda: ontopart.partition(folder / "main.ttl")


def star(folder: Path, size: int) -> Callable[[], object]:
    """Write a star, and return the job of running BorderFlow on it."""
    (folder / "star.txt").write_text("".join(f"hub {n}\n" for n in range(size)))
    return lambda: ontopart.partition(folder / "star.txt", method="borderflow")


JOBS: dict[str, tuple[Callable[[Path, int], Callable[[], object]], int]] = {
    "Exporting a chain of n classes": (chain, 2000),
    "The same with `--max-size 2`": (partial(chain, max_size=2), 2000),
    "Reading n imports": (imports, 200),
    "BorderFlow on a star of n leaves": (star, 16_000),
}


def main(repeats: int) -> None:
    """Print each job's time at three sizes."""
    header("Job", "n", "At n", "At 2n", "At 4n")
    for name, (job, size) in JOBS.items():
        seconds = []
        for factor in (1, 2, 4):
            with tempfile.TemporaryDirectory() as folder:
                seconds.append(medians({name: job(Path(folder), factor * size)}, repeats)[name])
        row(name, size, *seconds)
