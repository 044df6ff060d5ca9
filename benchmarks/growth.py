"""How time grows on inputs that could make it quadratic, in seconds for the call."""

import random
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import ontopart
from benchmarks.common import header, medians, row
from ontopart.model.vocabulary import OWL, RDFS

Job = Callable[[], object]


def write_obo(folder: Path, parents: Iterable[Iterable[int]]) -> Path:
    """Write an ontology in which each class has those parents, by their numbers."""
    stanzas = (
        f"[Term]\nid: EX:{number}\n" + "".join(f"is_a: EX:{parent}\n" for parent in above) + "\n"
        for number, above in enumerate(parents)
    )
    (folder / "o.obo").write_text("".join(stanzas))
    return folder / "o.obo"


def write_chain(folder: Path, size: int) -> Path:
    """Write a chain of classes."""
    return write_obo(folder, [[], *([number] for number in range(size - 1))])


def chain(folder: Path, size: int, max_size: int | None = None) -> Job:
    """Return the job of exporting a chain."""
    path = write_chain(folder, size)
    return lambda: ontopart.export_modules(path, folder / "out", max_size=max_size)


def chain_themes(folder: Path, size: int) -> Job:
    """Return the job of finding the themes of every tenth class of a chain."""
    path, terms = write_chain(folder, size), [f"EX:{number}" for number in range(0, size, 10)]
    return lambda: ontopart.topics(path, terms=terms)


def dense(folder: Path, size: int) -> Job:
    """Return the job of exporting by topic an ontology whose classes have twenty parents."""
    draw = random.Random(1)
    path = write_obo(folder, (draw.sample(range(n), min(n, 20)) for n in range(size)))
    return lambda: ontopart.export_modules(path, folder / "out", by="topic", max_size=500)


def cycle(folder: Path, size: int) -> Job:
    """Return the job of exporting a cycle with closures, each of which holds all of it."""
    path = write_obo(folder, ([(number - 1) % size] for number in range(size)))
    return lambda: ontopart.export_modules(path, folder / "out", closure="star", max_size=100)


def imports(folder: Path, size: int) -> Job:
    """Write an ontology with so many imports, and return the job of partitioning it."""
    for n in range(size):
        (folder / f"m{n}.ttl").write_text(f"<urn:x:{n}> <{RDFS}subClassOf> <urn:x:{n // 4}> .")
    lines = (f"<urn:x> <{OWL}imports> <http://example.org/m{n}.ttl> .\n" for n in range(size))
    (folder / "main.ttl").write_text("".join(lines))
    return lambda: ontopart.partition(folder / "main.ttl")


def star(folder: Path, size: int) -> Job:
    """Write a star, and return the job of running BorderFlow on it."""
    (folder / "star.txt").write_text("".join(f"hub {n}\n" for n in range(size)))
    return lambda: ontopart.partition(folder / "star.txt", method="borderflow")


JOBS: dict[str, tuple[Callable[[Path, int], Job], int]] = {
    "Exporting a chain of n classes": (chain, 2000),
    "The same with `--max-size 2`": (partial(chain, max_size=2), 2000),
    "Themes of a tenth of a chain's classes": (chain_themes, 5000),
    "Exporting by topic, with twenty parents to a class": (dense, 2000),
    "Exporting a cycle in modules of 100, with `--closure star`": (cycle, 1000),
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
