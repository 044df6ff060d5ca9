"""Modules by topic and `diff`, from one real release to a later one."""

import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import ontopart
from benchmarks import owl_api
from benchmarks.common import DATA, command, header, row

EARLIER = {"psi-ms": "4.1.200", "so": "2024-11", "zfa": "2022", "cl": "2025-02-13"}
PAIRS = {
    name: (DATA / "releases" / f"{name}-{release}.obo.gz", DATA / "topics" / f"{name}.obo.gz")
    for name, release in EARLIER.items()
}
_KINDS = {
    "label": "label",
    "IAO_0000115": "definition",
    "deprecated": "obsolete",
    "IAO_0100001": "obsolete",
    **{f"has{scope}Synonym": "synonyms" for scope in ("Exact", "Broad", "Narrow", "Related")},
}
# An axiom's own annotations, such as the source of a definition, are no edit of ours.
_ANNOTATION = re.compile(r'Annotation\(<[^>]*> (?:"(?:[^"\\]|\\.)*"[^)]*|<[^>]*>)\) ?')


class Churn(NamedTuple):
    """What became of an export."""

    before: int
    after: int
    files_gone: int
    moved_by_split: int
    moved_with_new_parents: int
    moved_otherwise: int


def churn(old: Path, new: Path, folder: Path, max_size: int) -> Churn:
    """Export a release and then the next over it, and say why each class moved."""
    first = ontopart.export_modules(old, folder, by="topic", max_size=max_size, min_size=20)
    files = set(folder.glob("modules/*"))
    second = ontopart.export_modules(new, folder, previous=folder)
    before = {member.id: member.cluster for member in first}
    moved = [each for each in second if before.get(each.id, each.cluster) != each.cluster]
    old_ids = set(before.values())
    others = {each.id for each in moved if each.cluster in old_ids}
    # The hierarchy follows part_of too, which is among a class's relations.
    edits = ontopart.diff(old, new).edits
    reparented = {edit.id for edit in edits if edit.kind in ("parents", "relations")}
    return Churn(
        before=len(first.clusters),
        after=len(second.clusters),
        files_gone=len(files - set(folder.glob("modules/*"))),
        moved_by_split=len(moved) - len(others),
        moved_with_new_parents=len(others & reparented),
        moved_otherwise=len(others - reparented),
    )


def edits_by_robot(old: Path, new: Path, folder: Path) -> tuple[set[tuple[str, str]], float]:
    """Return the entity and kind of each edit that `robot diff` finds, and its seconds."""
    left, right = (owl_api.unpacked(path, folder) for path in (old, new))
    robot = [*owl_api.java(), "org.obolibrary.robot.CommandLineInterface", "diff"]
    start = time.perf_counter()
    words = [*robot, "--left", str(left), "--right", str(right), "--output", str(folder / "diff")]
    subprocess.run(words, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    lines = [_ANNOTATION.sub("", line) for line in (folder / "diff").read_text().split("\n")]
    gone, come = ({line[2:] for line in lines if line.startswith(sign)} for sign in ("- ", "+ "))
    found = set()
    for axiom in gone ^ come:
        if said := re.match(r"AnnotationAssertion\(\S*?(\w+)>? <([^>]*)>", axiom):
            found.add((said[2], _KINDS.get(said[1], "")))
        elif said := re.match(r"(SubClassOf|EquivalentClasses)\(<([^>]*)> (.)", axiom):
            is_parent = said[1] == "SubClassOf" and said[3] == "<"
            found.add((said[2], "parents" if is_parent else "relations"))
    return {(iri, kind) for iri, kind in found if kind}, seconds


def main(_: int) -> None:
    """Print a table of churn, and one of edits."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header(
            *("Release", "Modules before", "After", "Files gone"),
            *("Moved by a split", "With new parents", "Otherwise"),
        )
        for ontology, (old, new) in PAIRS.items():
            row(ontology, *churn(old, new, folder / ontology, max_size=300))
        print()
        header("Release", "ROBOT's edits", "Not found", "ROBOT s", "ontopart s")
        for ontology, (old, new) in PAIRS.items():
            theirs, their_seconds = edits_by_robot(old, new, folder)
            start = time.perf_counter()
            command("diff", old, new, "-o", folder / "changes.md")
            seconds = time.perf_counter() - start
            row(ontology, len(theirs), len(unfound(theirs, old, new)), their_seconds, seconds)


def unfound(theirs: set[tuple[str, str]], old: Path, new: Path) -> set[tuple[str, str]]:
    """Return those edits that `diff` has neither as such nor as an added or removed class."""
    found = ontopart.diff(old, new)
    whole = {change.id for change in found.added + found.removed}
    ours = {(edit.id, edit.kind) for edit in found.edits}
    return {(iri, kind) for iri, kind in theirs - ours if iri not in whole}
