import csv
import random

import pytest

import ontopart
from support.data import public
from support.ontologies import EX, INSTRUMENTS, clusters, family, turtle

PATH = ["a b", "b c", "c d", "d e"]
pytestmark = pytest.mark.filterwarnings("ignore:.*no edge joins")


@pytest.mark.parametrize("method", ["mcl", "r-mcl", "br-mcl"])
def test_a_path_gives_the_same_clusters_with_its_lines_reversed(write, method):
    forwards, backwards = (
        ontopart.partition(write("path.txt", "\n".join(lines)), method=method)
        for lines in (PATH, [line[::-1] for line in reversed(PATH)])
    )
    assert list(forwards) == list(backwards)
    assert [member.id for member in forwards] == list("abcde")


def test_the_order_of_statements_does_not_change_the_partition(write):
    header, _, *statements = INSTRUMENTS.read_text("utf-8").split("\n\n", 2)
    blocks = statements[0].split("\n\n")
    random.Random(0).shuffle(blocks)
    shuffled = write("shuffled.ttl", "\n".join([header, _, *blocks]))
    assert list(ontopart.partition(shuffled)) == list(ontopart.partition(INSTRUMENTS))


def test_a_partition_answers_for_its_clusters_and_classes():
    found = ontopart.partition(INSTRUMENTS)
    brass = found.cluster_of("https://example.org/instruments#Trumpet")
    assert brass.label == "brass instrument and instrument part"
    assert "https://example.org/instruments#Tuba" in brass.members
    assert [cluster.id for cluster in found.clusters] == list(range(len(found.clusters)))
    assert sum(cluster.size for cluster in found.clusters) == len(found)
    assert {m.id for m in found if m.attractor} == {c.attractor for c in found.clusters}


def test_balance_halves_the_largest_cluster_of_human():
    balanced, plain = (
        ontopart.partition(public("anatomy/human.owl"), balance=balance).clusters[0].size
        for balance in (0.5, 0)
    )
    assert balanced < plain / 2


def test_default_pruning_barely_changes_the_clusters_of_human():
    from sklearn.metrics import adjusted_rand_score

    pruned, unpruned = (
        [member.cluster for member in ontopart.partition(public("anatomy/human.owl"), **options)]
        for options in ({}, {"keep": 0, "threshold": 1e-9})
    )
    assert adjusted_rand_score(pruned, unpruned) >= 0.97


def test_max_size_caps_every_cluster():
    assert ontopart.partition(INSTRUMENTS).clusters[0].size > 5
    assert ontopart.partition(INSTRUMENTS, max_size=5).clusters[0].size <= 5


def test_against_the_edges_each_leaf_keeps_its_own_flow(write):
    star = write("star.ttl", turtle(family("Hub", "abcd")))
    assert len(ontopart.partition(star, direction="natural").clusters) == 1
    assert len(ontopart.partition(star, direction="reverse").clusters) == 4


def test_options_are_checked_before_the_file_is_read():
    with pytest.raises(ontopart.OptionError, match="Did you mean max_size"):
        ontopart.partition("absent.owl", maxsize=3)


@pytest.mark.parametrize(("suffix", "delimiter"), [(".tsv", "\t"), (".csv", ",")])
def test_labels_stay_text_in_a_saved_table(write, tmp_path, suffix, delimiter):
    labels = {"a": "=SUM(A1)", "b": "two\\tparts\\nand a line", "c": 'say \\"x\\", y', "d": "-1"}
    body = family("Hub", labels) + "".join(f':{n} rdfs:label "{t}" . ' for n, t in labels.items())
    ontopart.partition(write("o.ttl", turtle(body))).save(tmp_path / f"out{suffix}")
    with (tmp_path / f"out{suffix}").open(encoding="utf-8", newline="") as file:
        assert list(csv.reader(file, delimiter=delimiter)) == [
            ["id", "label", "cluster", "attractor"],
            [EX + "Hub", "Hub", "0", "true"],
            [EX + "a", "'=SUM(A1)", "0", "false"],
            [EX + "b", "two parts and a line", "0", "false"],
            [EX + "c", 'say "x", y', "0", "false"],
            [EX + "d", "-1", "0", "false"],
        ]


def test_a_save_that_fails_leaves_nothing_behind(tmp_path):
    (tmp_path / "taken.tsv").mkdir()
    with pytest.raises(ontopart.OutputError, match="cannot write it"):
        ontopart.partition(INSTRUMENTS).save(tmp_path / "taken.tsv")
    assert [path.name for path in tmp_path.iterdir()] == ["taken.tsv"]


def test_an_rdflib_graph_gives_the_partition_of_its_file():
    import rdflib

    for graph in (rdflib.Graph(), rdflib.Dataset().graph(rdflib.URIRef(EX))):
        graph.parse(INSTRUMENTS)
        whole = rdflib.Dataset(graph.store) if graph.identifier == rdflib.URIRef(EX) else graph
        assert clusters(ontopart.partition(whole)) == clusters(ontopart.partition(INSTRUMENTS))


def test_a_partition_knows_a_class_by_its_curie_or_label(write):
    terms = "".join(
        f"[Term]\nid: T:{n}\nname: {name}\n"
        for n, name in enumerate(["Left heart", "twin", "twin"])
    )
    parts = ontopart.partition(write("o.obo", terms))
    for name in ("T:0", "T_0", "left_heart"):
        assert parts.cluster_of(name).label == "Left heart"
        assert parts.topics.path(name) == parts.topics.path("http://purl.obolibrary.org/obo/T_0")
    with pytest.raises(KeyError, match="twin names several classes"):
        parts.cluster_of("twin")
    with pytest.raises(KeyError, match="heart"):
        parts.cluster_of("heart")
