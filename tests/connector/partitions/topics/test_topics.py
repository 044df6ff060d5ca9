import json
from collections import Counter

import pytest
from benchmarks.graphs import metis, undirected
from benchmarks.topic_scores import Judge
from hypothesis import given, settings
from hypothesis import strategies as st

import flowcluster
import ontopart
from support import shell
from support.data import HPO, public
from support.ontologies import EX, INSTRUMENTS, family, some, tree, turtle

pytestmark = pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")


def assert_is_a_table_of_contents(parts):
    topics, sizes = parts.topics, {cluster.id: cluster.size for cluster in parts.clusters}
    assert min(8, len(sizes)) <= len(topics.top) <= 30
    assert sorted(c for top in topics.top for c in topics.clusters(top)) == sorted(sizes)
    assert set(Counter((topic.parent, topic.label) for topic in topics).values()) == {1}
    for topic in topics:
        clusters, subtopics = topics.clusters(topic), topics.subtopics(topic)
        assert topic.size == sum(map(sizes.get, clusters)) > 0
        if len(clusters) <= 30:
            assert subtopics == []
        else:
            assert 2 <= len(subtopics) <= 30
            assert sum(own.size for own in subtopics) == topic.size
        if topic.parent is None and len(clusters) > 1:
            assert topic.size <= len(parts) / 4


@pytest.mark.parametrize(
    ("name", "true"),
    [("anatomy/human.owl", 0.97), ("large/hp.obo.gz", 0.99), ("large/go.obo.gz", 0.95), ("large/chebi.obo.gz", 0.92), ("formats/pato.obo", 0.99)],
)  # fmt: skip
def test_a_real_ontology_gets_true_names_and_a_cut_near_that_of_metis(name, true):
    judge = Judge(public(name))
    assert_is_a_table_of_contents(judge.partition)
    coverage = judge.coverage()
    assert coverage.true >= true
    assert coverage.headless <= 0.01
    graph, count = (
        undirected(judge.partition.class_graph.adjacency),
        len(judge.partition.topics.top),
    )
    assert flowcluster.cut(graph, judge.top_level()) < 1.6 * flowcluster.cut(
        graph, metis(graph, count)
    )


def test_the_top_level_of_hpo_is_its_organ_systems():
    judge = Judge(HPO)
    assert judge.agreement_with_organ_systems(judge.top_level()) >= 0.99
    assert [t.label for t in judge.partition.topics.path("HP:0001250")[:2]] == [
        "Abnormality of the nervous system",
        "Seizure",
    ]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("formats/npg-article-types-skos.ttl", {}),
        ("formats/foaf.rdf", {}),
        ("dbpedia/dbpedia_2015-10.owl", {}),
        ("ppi/krogan2006_core.txt", {}),
        ("anatomy/mouse.owl", {"max_size": 60}),
        ("anatomy/mouse.owl", {"relations": "subclass"}),
        ("formats/pato.obo", {"method": "borderflow"}),
    ],
    ids=str,
)
@pytest.mark.filterwarnings("ignore:.*imports")
def test_any_source_and_any_partition_has_topics(name, options):
    assert_is_a_table_of_contents(ontopart.partition(public(name), **options))


def test_the_topics_of_a_plain_graph_have_no_head_and_are_named_after_attractors():
    parts = ontopart.partition(public("ppi/collins2007.txt"))
    for topic in parts.topics:
        largest = max(parts.clusters[c].size for c in parts.topics.clusters(topic))
        assert topic.head is None or topic.size == 1
        assert parts.cluster_of(topic.label.split()[0].rstrip(",")).size == largest


@settings(max_examples=40)
@given(
    st.lists(st.tuples(st.integers(0, 400), st.integers(0, 400)), min_size=1, max_size=60),
    st.integers(1, 900),
)
def test_any_hierarchy_has_topics_cycles_and_all(write, extra, size):
    links = "".join(family(f"c{b}", [f"c{a}"]) for a, b in extra)
    assert_is_a_table_of_contents(ontopart.partition(write("o.ttl", turtle(tree(size) + links))))


def test_a_long_chain_is_split_without_a_deep_tree(write):
    parts = ontopart.partition(
        write("o.ttl", turtle("".join(family(f"c{n}", [f"c{n + 1}"]) for n in range(6000))))
    )
    assert_is_a_table_of_contents(parts)
    assert max(len(parts.topics.path(f"{EX}c{n}")) for n in range(0, 6000, 50)) <= 5


def test_the_many_children_of_a_hub_are_grouped_under_its_name(write):
    genera = [f"G{n}" for n in range(1200)]
    body = family("Hub", genera) + "".join(
        family(g, [f"{g}s{n}" for n in range(5)]) for g in genera
    )
    parts = ontopart.partition(write("o.ttl", turtle(body)))
    assert_is_a_table_of_contents(parts)
    assert {(t.head, t.label.endswith(" and other Hub")) for t in parts.topics.top} == {
        (EX + "Hub", True)
    }


@pytest.mark.parametrize(
    ("axiom", "is_below"),
    [
        (f"rdfs:subClassOf {some('partOf', ':Car')}", True),
        (f"rdfs:subClassOf {some('p1', ':Car')} . :p1 a owl:ObjectProperty ; rdfs:label 'is part of'", True),
        ("rdfs:subClassOf [ owl:onProperty :part_of ; owl:minQualifiedCardinality 1 ; owl:onClass :Car ]", True),
        ("owl:equivalentClass :Car", True),
        ("rdfs:subClassOf [ owl:onProperty :part_of ; owl:allValuesFrom :Car ]", False),
        ("rdfs:subClassOf [ owl:onProperty :part_of ; owl:maxQualifiedCardinality 1 ; owl:onClass :Car ]", False),
        (f"rdfs:subClassOf {some('has_part', ':Car')}", False),
        (f"rdfs:subClassOf {some('counterpart_of', ':Car')}", False),
    ],
)  # fmt: skip
def test_what_puts_a_class_below_another(write, axiom, is_below):
    graph = ontopart.partition(
        write("o.ttl", turtle(family("Thing", ["Car"]) + f":X {axiom} ."))
    ).class_graph
    assert graph.hierarchy.toarray()[2].tolist() == [is_below, False, False]


def test_two_heads_with_one_label_are_told_apart(write):
    body = family("A", "abc") + family("B", "def") + ":A rdfs:label 'cell' . :B rdfs:label 'cell' ."
    assert [t.label for t in ontopart.topics(write("o.ttl", turtle(body)))] == [
        "cell (A)",
        "cell (B)",
    ]


def test_the_order_of_a_file_changes_no_topic(write):
    lines = tree(3000).splitlines(keepends=True)
    one, other = (ontopart.topics(write("o.nt", "".join(own))) for own in (lines, lines[::-1]))
    assert list(one) == list(other)


def test_the_shell_prints_and_saves_what_python_has(write, tmp_path):
    topics = ontopart.topics(path := write("o.nt", tree(5000)))
    assert len(topics) > len(topics.top)
    assert shell.ontopart("topics", path).stdout == f"{topics}\n"
    result = shell.ontopart("topics", path, "--json", "-o", tmp_path / "t.tsv")
    assert [ontopart.Topic(**row) for row in json.loads(result.stdout)["topics"]] == list(topics)
    header, *rows = (line.split("\t") for line in (tmp_path / "t.tsv").read_text().splitlines())
    assert (header, len(rows)) == (["id", "label", "cluster", "topic"], 5000)
    assert all(topics.path(row[0])[-1].id == int(row[3]) for row in rows[::97])
    summary = json.loads(shell.ontopart("partition", path, "--json").stdout)
    assert summary["topics"] == [topic._asdict() for topic in topics.top]


def test_a_depth_leaves_each_class_in_a_topic_that_is_shown(write):
    whole, cut = (ontopart.topics(write("o.nt", tree(5000)), depth=depth) for depth in (None, 1))
    assert list(cut) == whole.top
    assert [cut.members(topic) for topic in cut] == [whole.members(topic) for topic in whole.top]


def test_mistakes_are_named(tmp_path):
    topics = ontopart.topics(INSTRUMENTS)
    for call, argument in (
        (topics.path, "urn:nothing"),
        (topics.members, 99),
        (topics.subtopics, -1),
    ):
        with pytest.raises(KeyError):
            call(argument)
    with pytest.raises(ontopart.OptionError, match="depth"):
        ontopart.topics(INSTRUMENTS, depth=0)
    shell.assert_fails(shell.ontopart("topics", INSTRUMENTS, "-o", tmp_path / "t.mcl"), 2, ".tsv")
    shell.assert_fails(shell.ontopart("topics", INSTRUMENTS, "--column", "ID"), 2, "--column")


def test_a_notebook_shows_a_tree_that_unfolds_and_no_markup_of_labels(write):
    parts = ontopart.partition(write("o.ttl", turtle(tree(5000) + ':c5 rdfs:label "<script>" .')))
    shown = parts._repr_html_()
    assert shown.count("<details>") == len({topic.parent for topic in parts.topics}) - 1
    assert "&lt;script&gt;" in shown
    assert "<script>" not in shown


def test_a_class_is_found_by_a_synonym_or_an_alternative_id(db, write):
    stanzas = ['id: T:1\nname: fit\nsynonym: "seizure" EXACT []\nalt_id: T:9', "id: T:2\nis_a: T:1"]
    stanzas += ["id: T:3\nname: rash", 'id: T:4\nis_a: T:3\nsynonym: "fit" RELATED []']
    source = write("t.obo", "".join(f"[Term]\n{stanza}\n\n" for stanza in stanzas))
    for parts in (ontopart.partition(source), db.run(source), db.stored_partition("t")):
        for name in ("Seizure", "T:9", "fit"):
            assert parts.cluster_of(name) == parts.cluster_of("T:1") != parts.cluster_of("T:4")
            assert parts.topics.path(name) == parts.topics.path("T:1")
