"""Comparing two partitions."""

import csv
import json

import pytest

import ontopart
from support import shell
from support.ontologies import INSTRUMENTS, ORCHESTRA

OLD = {0: "abcdef", 1: "ghi", 2: "jk", 3: "lmn", 4: "opq", 5: "rs", 6: "t"}
NEW = {10: "abcd", 11: "ef", 12: "ghijk", 13: "lmxo", 14: "pq", 15: "rs", 16: "yz"}


def table(groups):
    rows = (f"{c}\tthe {c}\t{id_}\t{c == own[0]}\n" for id_, own in groups.items() for c in own)
    return "id\tlabel\tcluster\tattractor\n" + "".join(rows)


@pytest.fixture
def both(write):
    return write("old.tsv", table(OLD)), write("new.tsv", table(NEW))


def test_clusters_are_told_by_their_members_whatever_their_ids(both):
    found = ontopart.diff(*both)
    assert [(c.id, c.new_cluster) for c in found.added] == [("x", 13), ("y", 16), ("z", 16)]
    assert [(c.label, c.old_cluster_label) for c in found.removed] == [
        ("the n", "the l"),
        ("the t", "the t"),
    ]
    assert {c.id: (c.old_cluster, c.new_cluster) for c in found.moved} == {
        **dict.fromkeys("ef", (0, 11)),
        **dict.fromkeys("jk", (2, 12)),
        "o": (4, 13),
    }
    pairs = {
        kind: [(c.old_clusters, c.new_clusters) for c in getattr(found, kind)]
        for kind in ("split", "merged", "changed")
    }
    assert pairs == {
        "split": [((0,), (10, 11))],
        "merged": [((1, 2), (12,))],
        "changed": [((3,), (13,)), ((4,), (14,)), ((), (16,)), ((6,), ())],
    }
    assert (
        str(found)
        == "3 classes added, 2 removed and 5 moved; 4 clusters changed, 1 split and 1 merged"
    )


def test_new_ids_alone_are_no_change(write):
    renumbered = write("new.tsv", table({9 - id_: own for id_, own in OLD.items()}))
    found = ontopart.diff(write("old.tsv", table(OLD)), renumbered)
    assert (bool(found), found.renumbered) == (False, 20)


def test_the_shell_prints_and_saves_what_python_finds(both, tmp_path):
    said = shell.ontopart("diff", *both, "-o", tmp_path / "d.csv").stdout
    assert "  moved   the o: from the o [4] to the l [13]\n" in said
    assert "  split   the a [0]: into the a [10], 4 classes; the e [11], 2 classes\n" in said
    with (tmp_path / "d.csv").open() as file:
        rows = [
            (row["change"], row["old_cluster"], row["new_cluster"]) for row in csv.DictReader(file)
        ]
    assert {("merged", "1", "12"), ("merged", "2", "12"), ("removed", "6", "")} < set(rows)
    printed = json.loads(shell.ontopart("diff", *both, "--json").stdout)
    assert printed == json.loads(json.dumps(ontopart.diff(*both).summary()))


def test_the_ontology_gives_a_table_its_topics_and_labels(tmp_path):
    old, new = ontopart.partition(INSTRUMENTS, max_size=6), ontopart.partition(INSTRUMENTS)
    old.save(tmp_path / "old.mcl")
    new.save(tmp_path / "new.json")
    found = ontopart.diff(tmp_path / "old.mcl", tmp_path / "new.json", ontology=INSTRUMENTS)
    assert found.moved
    for change in found.moved:
        assert change.topic == new.topics.path(change.id)[0].label
        assert change.label == next(member.label for member in new if member.id == change.id)


def test_partitions_of_two_ontologies_are_refused():
    with pytest.raises(ontopart.SourceError, match="another ontology"):
        ontopart.diff(ontopart.partition(INSTRUMENTS), ontopart.partition(ORCHESTRA))


def test_a_label_stays_text_in_the_page_and_the_table(write, tmp_path):
    new = write("new.tsv", table(NEW).replace("the x", "=<img src=x>"))
    found = ontopart.diff(write("old.tsv", table(OLD)), new)
    found.save(tmp_path / "d.html")
    found.save(tmp_path / "d.tsv")
    assert "<td>=&lt;img src=x&gt; [" in (tmp_path / "d.html").read_text()
    assert "\t'=<img src=x>\t" in (tmp_path / "d.tsv").read_text()
