"""Exports that people edit and export again."""

import os
import subprocess
import sys
from collections import Counter

import pytest
import rdflib

import ontopart
from support.data import CASES
from support.ontologies import ORCHESTRA

CELLS = CASES / "two-parents.obo"


def files_of(folder):
    return {p.relative_to(folder).as_posix(): p.read_bytes() for p in folder.rglob("*") if p.is_file()}  # fmt: skip


def export(source, folder, **options):
    ontopart.export_modules(source, folder, by="topic", max_size=20, editable=True, **options)
    return next(folder.glob("root.*"))


def again(root):
    ontopart.export_modules(root, root.parent, previous=root.parent)


def home_of(folder, text):
    (found,) = (path for path in folder.glob("modules/*") if text in path.read_text())
    return found


def replace_in(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("source", "format_"),
    [(CELLS, "obo"), (CELLS, "turtle"), (ORCHESTRA, "turtle"), (ORCHESTRA, "rdfxml")]
    + [(CASES / f"{name}.obo", "obo") for name in ("header-and-chain", "subsets", "bare-ids")]
    + [(CASES / "growing-old.csv", "turtle")],
    ids=lambda value: getattr(value, "name", value),
)
def test_with_no_edit_the_bytes_stay_the_same(source, format_, tmp_path):
    root = export(source, tmp_path / "x", format=format_)
    before = files_of(root.parent)
    again(root)
    assert files_of(root.parent) == before


def test_a_plain_export_gains_no_stanzas_either(tmp_path):
    ontopart.export_modules(CELLS, first := tmp_path / "a", by="topic", max_size=20)
    ontopart.export_modules(first / "root.obo", tmp_path / "b", previous=first)
    assert files_of(tmp_path / "b") == files_of(first)


def test_only_declarations_stand_in_two_files(tmp_path):
    folder = export(ORCHESTRA, tmp_path / "x").parent
    graphs = [rdflib.Graph().parse(path) for path in folder.rglob("*.ttl")]
    counts = Counter(triple for graph in graphs for triple in graph)
    assert {key for (_, key, _), count in counts.items() if count > 1} == {rdflib.RDF.type}


def test_no_edit_is_lost(tmp_path):
    folder = (root := export(CELLS, tmp_path / "x")).parent
    blood, bone = home_of(folder, "name: blood cell 0\n"), home_of(folder, "name: bone cell\n")
    bone_id = bone.read_text().partition("\nname: bone cell\n")[0].rpartition("id: ")[2]
    replace_in(home_of(folder, "name: lymphocyte\n"), "name: lymphocyte\n", "name: lymph cell\n")
    replace_in(blood, "name: blood cell 0\nis_a: EX:H\n", f"name: blood cell 0\nis_a: {bone_id}\n")
    replace_in(blood, "\nontology: ", "\nremark: Ask the blood team\nontology: ")
    blood.write_text(blood.read_text() + f"[Term]\nid: EX:new\nname: guest\nis_a: {bone_id}\n")
    again(root)
    assert home_of(folder, "name: guest\n") == home_of(folder, "Ask the blood team") == blood
    assert home_of(folder, "name: blood cell 0\n") == bone
    assert Counter(edit.kind for edit in ontopart.diff(CELLS, root).edits) == {"label": 1, "parents": 1}  # fmt: skip
    before = files_of(folder)
    again(root)
    assert files_of(folder) == before


def test_edits_that_were_not_read_are_never_replaced(tmp_path):
    folder = (root := export(CELLS, tmp_path / "x")).parent
    replace_in(module := home_of(folder, "name: bone cell\n"), "name: bone cell\n", "name: b\n")
    with pytest.raises(ontopart.OutputError, match="has changed since the last export"):
        ontopart.export_modules(CELLS, folder, previous=folder)
    root.write_text("".join(line for line in root.read_text().splitlines(True) if module.name not in line))  # fmt: skip
    with pytest.raises(ontopart.OutputError, match="does not import it"):
        again(root)
    assert home_of(folder, "name: b\n") == module


def test_an_option_that_repeats_axioms_is_refused(tmp_path):
    with pytest.raises(ontopart.OptionError, match="repeats axioms"):
        export(CELLS, tmp_path / "x", closure="star")


KILLER = """
import os, sys
import ontopart
left = int(sys.argv[2])
def die(event, arguments):
    global left
    if event == "os.rename" and ".copy" in str(arguments) and (left := left - 1) < 0:
        os._exit(9)
sys.addaudithook(die)
ontopart.export_modules(sys.argv[1] + "/root.obo", sys.argv[1], previous=sys.argv[1])
"""


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot swap two folders in one step")
@pytest.mark.parametrize("renames", [0, 9])
def test_a_kill_while_the_folder_is_replaced_leaves_it_whole(renames, tmp_path, write):
    folder = (root := export(CELLS, tmp_path / "x")).parent
    write("x/.git/HEAD", "ref")
    replace_in(home_of(folder, "name: lymphocyte\n"), "name: lymphocyte\n", "name: lymph cell\n")
    assert subprocess.run([sys.executable, "-c", KILLER, folder, str(renames)]).returncode == 9
    assert (folder / ".git/HEAD").read_text() == "ref"
    again(root)
    assert [edit.new for edit in ontopart.diff(CELLS, root).edits] == ["lymph cell"]


def test_a_module_that_outgrows_its_cap_splits_and_the_others_stay(tmp_path):
    ontopart.export_modules(CASES / "growing-old.csv", tmp_path, by="topic", max_size=50, min_size=5)  # fmt: skip
    before = files_of(tmp_path / "modules")
    found = ontopart.export_modules(CASES / "growing-new.csv", tmp_path, previous=tmp_path)
    after = files_of(tmp_path / "modules")
    assert [name for name in before if before[name] != after[name]] == ["0-instrument.ttl"]
    assert len(after) == len(before) + 1
    assert max(cluster.size for cluster in found.clusters) <= 50
