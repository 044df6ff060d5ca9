"""What `inspect` says of a file."""

import json

import pytest

import ontopart
from support import shell
from support.data import CASES

TABLES = CASES / "tables"
pytestmark = pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")


@pytest.mark.parametrize(
    ("file", "roles"),
    [
        ("old_edges.tsv", {"source", "relation", "target"}),
        ("robot-ci.csv", {"id", "label", "axiom"}),
        ("rf2-uk-names.zip", {"source", "target", "type", "active"}),
    ],
)
def test_inspect_shows_the_roles_in_a_format_with_fixed_headings(file, roles):
    assert roles <= {column["role"] for column in ontopart.inspect(TABLES / file)["columns"]}


def test_inspect_shows_the_roles_and_what_was_left_out():
    printed = shell.ontopart("inspect", TABLES / "blank-last-heading.tsv", "--json")
    found = json.loads(printed.stdout)
    assert (
        "read as a hierarchy: id=ID, parent=Parent, label=Name; 1 column unused" in printed.stderr
    )
    assert [column["role"] for column in found["columns"]] == ["id", "parent", "label", None]
    assert (found["classes"], found["relations"]) == (4, {"subclass": 3})
    assert found["examples"][0] == {"source": "Saws", "relation": "subclass", "target": "Tools"}
    assert "new in v2" in found["warnings"][0]
    assert ontopart.inspect(TABLES / "old_edges.tsv")["obsolete"] == 1


GAF_ROW = "DB\t{}\tname\tinvolved_in\tGO:00000{}\tPMID:1\tIDA\t\tP\t\t\tprotein\ttaxon:9606\t20200101\tX\n"


@pytest.mark.parametrize(
    ("text", "option", "counts"),
    [
        ("!gaf-version: 2.2\n" + GAF_ROW.format("P1", 11) + GAF_ROW.format("P2", 12) + GAF_ROW.format("P2", 11), "annotations", {"items": 2, "terms": 2, "links": 3}),
        ("gene\tterm\nTP53\tGO:0000011\nTP53\tGO:0000012\nEGFR\tGO:0000011\n", "annotations", {"items": 2, "links": 3}),
        ("class_id,rank,n\n" + "".join(f"HP:000{n}00,{n},{n // 2}\n" for n in range(2, 9)), "terms", {"terms": 7}),
        ("GO:0000011\nGO:0000012\n", "terms", {"terms": 2}),
        ((TABLES / "terms-other-sources.csv").read_text(), "terms", {"terms": 4}),
        ("subject_id\tpredicate_id\tobject_id\nA:1\tskos:broadMatch\tB:1\n", "curated", {"relations": {"broad": 1}}),
        ("id\tlabel\tcluster\na\tx\t0\nb\ty\t0\nc\tz\t1\n", "previous", {"classes": 3, "clusters": 2}),
    ],
)  # fmt: skip
def test_inspect_names_the_option_that_takes_a_file(write, text, option, counts):
    found = ontopart.inspect(write("t.txt", text))
    assert {key: found[key] for key in ("option", *counts)} == {"option": option, **counts}


@pytest.mark.parametrize(
    ("file", "warning"),
    [
        ("leading-zeros.xlsx", "differ only in their format are one: 1, first A6"),
        ("long-ids.xlsx", "over 15 digits have lost their last ones: 2, first A3"),
        ("dates-as-names.xlsx", "dates stand among names"),
        ("error-and-formula-cells.xlsx", "no saved value, are blank: 2, first C4"),
        ("sct2_Relationship_Delta_INT_20240201.txt", "a delta holds only"),
    ],
)
def test_what_may_mislead_is_warned_of(file, warning):
    assert warning in " ".join(ontopart.inspect(TABLES / file)["warnings"])
