import json
from math import comb

import pytest
from scipy import stats

import ontopart
from support import shell
from support.data import CASES
from support.ontologies import ENSEMBLES, EX, INSTRUMENTS, family, turtle

BRASS = ["brass quintet", "brass band", "marching band", "big band", "Dixieland band"]


def test_an_item_counts_once_under_every_head_above_it(write):
    body = family("A", "abcde") + family("B", "fghij") + ":a rdfs:subClassOf :B ."
    counts = ontopart.rollup(write("o.ttl", turtle(body)), {1: ["a"], 2: ["b", "c"], 3: ["a", "f"]})
    assert {row.head: row.items for row in counts} == {EX + "A": 3, EX + "B": 2}


def test_a_remainder_counts_its_own_classes_unless_it_is_of_the_slim():
    source = CASES / "two-parents.obo"
    heads = ["nucleate cell", "hematopoietic cell"]
    parts = ontopart.partition(source, heads=heads)
    each_its_own = {member.id: [member.id] for member in parts}
    counts = ontopart.rollup(source, each_its_own, heads=heads, depth=1)
    for topic, row in zip(parts.topics.top, counts, strict=True):
        is_remainder = row.label.endswith(", other") or not row.head
        assert row.items == (topic.size if is_remainder else topic.below)
    assert set(heads) <= {row.label for row in counts}
    assert any(row.items > topic.size for topic, row in zip(parts.topics, counts, strict=False))


def test_a_head_that_is_too_small_for_a_topic_has_a_row():
    counts = ontopart.rollup(INSTRUMENTS, ENSEMBLES, heads=["oboe", "brass instrument"])
    assert {"oboe": 2, "brass instrument": 6}.items() <= {
        row.label: row.items for row in counts
    }.items()
    assert len({row.topic for row in counts}) == len(counts)


def test_the_statistics_are_fishers_and_benjamini_and_hochbergs():
    counts = ontopart.rollup(INSTRUMENTS, ENSEMBLES, subset=BRASS)
    total, drawn = 14, len(BRASS)
    for row in counts:
        inside, outside = row.subset_items, row.items - row.subset_items
        table = [[inside, drawn - inside], [outside, total - drawn - outside]]
        assert row.p == pytest.approx(stats.fisher_exact(table, "greater").pvalue)
        assert row.expected == pytest.approx(drawn * row.items / total)
        assert row.fold * row.expected == pytest.approx(inside)
    by_p = sorted(counts, key=lambda row: row.p)
    assert by_p[0].label == "percussion instrument"
    assert by_p[0].p == pytest.approx(comb(11, 2) / comb(14, 5))
    adjusted = [row.p * len(by_p) / rank for rank, row in enumerate(by_p, 1)]
    assert [row.q for row in by_p] == pytest.approx([min(adjusted[at:]) for at in range(len(by_p))])


def test_the_shell_saves_the_table_and_counts_what_the_subset_lacks(write, tmp_path):
    subset = write("brass.txt", "\n".join([*BRASS, "BRASS BAND", "gamelan"]))
    words = ("rollup", INSTRUMENTS, "--annotations", ENSEMBLES, "--subset", subset)
    result = shell.ontopart(*words, "-o", tmp_path / "o.tsv", "--json")
    assert "'gamelan', have no annotation" in result.stderr
    assert (json.loads(result.stdout)["items"], json.loads(result.stdout)["subset_items"]) == (
        14,
        5,
    )
    header, first, *_ = (tmp_path / "o.tsv").read_text().splitlines()
    assert header.split() == "topic parent label head items subset_items expected fold p q".split()
    assert first.split("\t")[:3] == ["0", "", "wind instrument"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"subset": ["nobody"]}, "names no annotated item"),
        ({"depth": 0}, "1 or more"),
        ({"item_label": "Band", "via": "HAS"}, "give only one"),
        ({"via": "HAS"}, "item_label is needed"),
    ],
)
def test_a_mistake_is_named(options, words):
    with pytest.raises((ontopart.SourceError, ontopart.OptionError), match=words):
        ontopart.rollup(INSTRUMENTS, ENSEMBLES, **options)
