"""`evaluate`, its files of known groups, and the methods that say more than a partition."""

import json

import pytest

import ontopart
from support import shell
from support.data import public
from support.ontologies import INSTRUMENTS

TRIANGLES = "a b\nb c\nc a\nc d\nd e\ne f\nf d\n"


@pytest.mark.parametrize(
    "truth",
    [
        "a b c\nd e f\n",
        "\ufeff# complexes\r\na\tb\tc\r\n\r\nd\te\tf\r\n",
        "a,b,c,\nd,e,f,\n",
        "#gene\tcomplex\na\tb\tc\nd\te\tf\n",
        "a 1\nb 1\nc 1\nd 2\ne 2\nf 2\n",
        "Known groups\nGroup;ID\none;a\none;b\none;c\nno two;d\nno two;e\nno two;f\n",
        "a b c\nd e f\n".encode("utf-16"),
    ],
)
def test_known_groups_are_read_as_people_save_them(write, truth):
    scores = ontopart.partition(write("g.txt", TRIANGLES)).evaluate(write("truth.txt", truth))
    assert [scores[key] for key in ("groups", "adjusted_rand", "nmi", "accuracy")] == [2, 1, 1, 1]


def test_groups_that_a_spreadsheet_padded_to_one_length_stay_groups(write):
    truth = write("truth.csv", "a,b,c\nd,,\ne,,\nf,,\n")
    assert ontopart.partition(write("g.txt", TRIANGLES)).evaluate(truth)["groups"] == 4


def test_a_member_with_no_group_is_named_by_its_line(write):
    truth = write("truth.csv", "id,group\na,x\nb,x\nc,\nd,y\ne,y\nf,y\n")
    with pytest.warns(ontopart.OntopartWarning, match="lack a member or a group.*1.*line 4"):
        assert ontopart.partition(write("g.txt", TRIANGLES)).evaluate(truth)["groups"] == 2


def test_a_group_may_be_a_very_long_line(write):
    names = [f"{'n' * 200},{n}" for n in range(1000)]
    graph = write("g.tsv", "".join(f"hub\t{name}\n" for name in names))
    assert ontopart.partition(graph).evaluate(write("t.mcl", "\t".join(names)))["groups"] == 1


def test_a_saved_partition_serves_as_truth(tmp_path):
    parts = ontopart.partition(INSTRUMENTS)
    for name in ("p.tsv", "p.csv", "p.mcl"):
        parts.save(tmp_path / name)
        assert parts.evaluate(tmp_path / name)["separation"] == pytest.approx(1)


def test_strangers_in_the_truth_are_named(write):
    parts = ontopart.partition(write("g.txt", TRIANGLES))
    with pytest.warns(ontopart.OntopartWarning, match="1 of 4 members, such as 'q'"):
        parts.evaluate(write("some.txt", "a b c q"))
    with pytest.raises(ontopart.SourceError, match=r"names no class.*'x'"):
        parts.evaluate(write("none.txt", "x y z"))


def test_the_sweep_recommends_its_most_accurate_setting():
    graph, truth = public("ppi/collins2007.txt"), public("ppi/CYC2008_complexes.txt")
    call = ["evaluate", graph, "--truth", truth, "--method", "mcl", "--sweep", "--robustness"]
    scores = json.loads(shell.ontopart(*call, "--json").stdout)
    best = max(scores["sweep"], key=lambda row: row["accuracy"])
    assert scores["recommended"]["inflation"] == best["inflation"]
    assert scores["robustness"][0]["adjusted_rand"] > scores["robustness"][2]["adjusted_rand"]


def test_borderflow_finds_the_cluster_around_a_named_class(write, tmp_path):
    flags = ["--method", "borderflow", "--seeds", "e", "--overlapping", tmp_path / "all.txt"]
    printed = shell.ontopart("partition", write("g.txt", TRIANGLES), *flags, "-o", "-").stdout
    assert [line[0] for line in printed.splitlines()[1:]] == list("def")
    assert (tmp_path / "all.txt").read_text() == "d\te\tf\n"


def test_branching_reports_each_core():
    printed = shell.ontopart("partition", public("anatomy/mouse.owl"), "--method", "branching")
    assert "curvature" in printed.stdout


def test_spark_refuses_a_local_method_before_it_starts():
    result = shell.ontopart("partition", INSTRUMENTS, "--engine", "spark", "--method", "sr-mcl")
    shell.assert_fails(result, 2, "stays local")
