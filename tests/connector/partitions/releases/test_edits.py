"""What `diff` says of two versions of an ontology."""

import json

import pytest
from markdown_it import MarkdownIt

import ontopart
from support.data import CASES

HEAD = "format-version: 1.2\nontology: ex\n" + "".join(
    f"\n[Term]\nid: EX:{number}\nname: {name}\n{more}"
    for number, name, more in [(1, "organ", ""), (2, "body", ""), (3, "pump", "is_a: EX:1\n")]
)
HEART = "\n[Term]\nid: EX:4\nname: heart\nis_a: EX:1\n"


def between(write, old, new):
    return ontopart.diff(write("old.obo", HEAD + old), write("new.obo", HEAD + new))


@pytest.mark.parametrize(
    ("heart", "edits"),
    [
        (HEART, []),
        (HEART.replace("heart", "cor"), [("label", "heart", "cor")]),
        (HEART + 'def: "It beats." []\n', [("definition", None, "It beats.")]),
        (HEART + 'synonym: "cor" EXACT []\n', [("synonyms", [], ["cor (exact)"])]),
        (HEART.replace("EX:1", "EX:3"), [("parents", ["organ [EX:1]"], ["pump [EX:3]"])]),
        (HEART + "relationship: part_of EX:2\n", [("relations", [], ["part_of some body [EX:2]"])]),
        (HEART + "is_obsolete: true\nreplaced_by: EX:3\n", [("obsolete", [], ["obsolete", "replaced by pump [EX:3]"])]),
        ("alt_id: EX:4\n", [("obsolete", [], ["merged into pump [EX:3]"])]),
    ],
)  # fmt: skip
def test_each_kind_of_edit(write, heart, edits):
    found = between(write, HEART, heart)
    assert [edit[3:] for edit in found.edits] == edits
    assert bool(found) == bool(edits)


def test_renaming_a_parent_edits_no_child(write):
    new = write("new.obo", (HEAD + HEART).replace("organ", "viscus"))
    assert [edit.label for edit in ontopart.diff(write("old.obo", HEAD + HEART), new).edits] == ["viscus"]  # fmt: skip


def test_tables_are_ontologies_too(write):
    old = "id,name,parent\na,Tools,\nb,Saws,a\nc,Drills,a\n"
    (edit,) = ontopart.diff(write("a.csv", old), write("b.csv", old.replace("Drills,a", "Drills,b"))).edits  # fmt: skip
    assert (edit.id, edit.kind, edit.new) == ("c", "parents", ["Saws [b]"])


def test_every_output_has_the_edits(tmp_path):
    found = ontopart.diff(CASES / "edited-old.obo", CASES / "edited-new.obo")
    for suffix in ("json", "tsv", "csv", "md", "html"):
        found.save(path := tmp_path / f"changes.{suffix}")
        assert "inverted transposition" in path.read_text()
        assert "Only membership" not in path.read_text()
    edit, _ = json.loads((tmp_path / "changes.json").read_text())["edits"]
    assert list(edit) == ["id", "label", "topic", "kind", "old", "new"]
    assert edit["topic"]


def test_a_name_stays_text_in_markdown(write, tmp_path):
    name = "# *a* <b>x</b> [c](d) `e` &amp; @someone"
    between(write, HEART, HEART.replace("heart", name)).save(tmp_path / "x.md")
    tokens = [child for token in MarkdownIt().parse((tmp_path / "x.md").read_text()) for child in token.children or ()]  # fmt: skip
    assert {token.type for token in tokens} == {"text"}
    assert name.replace("@", "@\u200b") in "".join(token.content for token in tokens)


def test_two_partitions_say_that_only_membership_was_compared(tmp_path):
    found = ontopart.diff(*(ontopart.partition(CASES / f"edited-{side}.obo") for side in ("old", "new")))  # fmt: skip
    found.save(tmp_path / "x.md")
    assert not found.has_edits_compared
    assert "Only membership was compared" in (tmp_path / "x.md").read_text()


def test_a_stored_ontology_is_compared_with_a_file(db):
    db.run(CASES / "edited-old.obo", "o")
    found = ontopart.diff("db:o", CASES / "edited-new.obo")
    assert [edit.kind for edit in found.edits] == ["label", "parents"]
