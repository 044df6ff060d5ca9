import json
import pickle

import pytest
from benchmarks.topic_scores import Judge
from hypothesis import given, settings
from hypothesis import strategies as st

import ontopart
from support import shell
from support.data import CASES, HPO, public
from support.ontologies import EX, INSTRUMENTS, family, some, tree, turtle
from support.topics import assert_is_a_table_of_contents

pytestmark = pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning")


def test_the_top_level_of_hpo_is_its_organ_systems():
    judge = Judge(HPO)
    assert judge.agreement_with_organ_systems(judge.top_level()) >= 0.98
    assert judge.f_score() >= 0.9
    assert [t.label for t in judge.partition.topics.path("HP:0001250")[:2]] == [
        "Abnormality of the nervous system",
        "Seizure",
    ]
    assert judge.partition.cluster_of("Seizure").label.startswith("Seizure")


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
    # Each level at least halves the 2,000 clusters, until 30 are left.
    assert max(len(parts.topics.path(f"{EX}c{n}")) for n in range(0, 6000, 50)) <= 7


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


def top_level(source, **options):
    return {topic.label: topic.size for topic in ontopart.topics(source, **options).top}


def test_a_head_keeps_the_classes_that_have_a_second_parent():
    topics = ontopart.topics(CASES / "two-parents.obo")
    top = topics.path("T cell")[0]
    assert (top.label, top.below) == ("hematopoietic cell", 33)
    assert top.size >= 33


def test_the_roots_of_a_forest_are_its_topics():
    topics = ontopart.topics(CASES / "forest.csv")
    assert len(topics.top) == 40
    assert all(topic.size == topic.below for topic in topics.top)


def test_the_roots_that_do_not_fit_are_one_other(write):
    body = "".join(family(f"R{n}", [f"R{n}c{k}" for k in range(3 + n // 10)]) for n in range(70))
    *roots, other = ontopart.topics(write("o.ttl", turtle(body))).top
    assert len(roots) == 49
    assert min(root.size for root in roots) == 6
    assert all(root.head == EX + root.label for root in roots)
    assert (other.label, other.head, other.below, other.size) == ("Other", None, None, 96)


def test_three_roots_stay_whole_though_one_is_large(write):
    text = tree(3000, "a") + tree(1200, "b") + tree(500, "c")
    assert top_level(write("o.nt", text)) == {"a0": 3000, "b0": 1200, "c0": 500}


def test_a_large_class_that_cannot_be_divided_stays_a_topic(write):
    body = family("Mineral", [f"m{n}" for n in range(600)]) + family(
        "Top", ["Mineral", "a0", "b0", "c0"]
    )
    text = turtle(body) + "".join(tree(120, prefix) for prefix in "abc")
    assert top_level(write("o.ttl", text))["Mineral"] >= 601


def test_a_remainder_is_named_so_and_shows_both_counts():
    topics = ontopart.topics(CASES / "stages.obo")
    rest = topics.top[-1]
    assert (rest.label, rest.size, rest.below) == ("anatomical system, other", 1, 137)
    assert str(topics).endswith(" 1  anatomical system, other (of 137)")
    assert topics.summary()["topics"][-1]["below"] == 137
    assert pickle.loads(pickle.dumps(rest)).below == 137


def test_classes_with_nothing_in_common_are_not_packed_into_bins(write):
    body = "".join(f":c{n} a owl:Class . " for n in range(200))
    with pytest.warns(match="no edge joins"):
        found = top_level(write("o.ttl", turtle(body)))
    assert found.pop("Other") == 200 - len(found)
    assert set(found.values()) == {1}


def test_a_declared_skos_concept_is_no_class(write):
    body = (
        "skos:ConceptScheme a owl:Class . :a a skos:Concept . :b a skos:Concept ; skos:broader :a ."
    )
    assert top_level(write("o.ttl", turtle(body))) == {"a": 2}
    assert top_level(CASES / "declared-concept.ttl") == {"Media": 2}


def test_a_label_is_found_under_an_unusual_heading():
    assert top_level(CASES / "label-heading.tsv") == {"Pets": 3, "Cars": 2}


NAMELESS = {
    "synonym.obo": '[Term]\nid: T:001\nsynonym: "loose" RELATED []\nsynonym: "organ" EXACT []\n\n[Term]\nid: T:002\nname: lung\nis_a: T:001\n',
    "comment.obo": '[Term]\nid: T:002\nname: lung\nis_a: T:001 {source="x"} ! organ\n',
    "alternative.ttl": turtle(
        ":T_001 skos:altLabel 'Organ'@de, 'organ'@en . :Lung rdfs:subClassOf :T_001 ."
    ),
    "title.ttl": turtle(
        ":T_001 <http://purl.org/dc/terms/title> 'organ' . :Lung rdfs:subClassOf :T_001 ."
    ),
}


@pytest.mark.parametrize("name", NAMELESS)
def test_a_head_with_no_label_is_shown_by_any_other_name(db, write, name):
    source = write(name, NAMELESS[name])
    db.import_ontology(source, "o")
    assert top_level(source) == {"organ": 2}
    assert [topic.label for topic in db.partition("o").topics] == ["organ"]


def test_a_class_is_not_put_below_a_bare_equivalent(write):
    body = ":Disease owl:equivalentClass :Q12136, :Q999 ."
    assert top_level(write("o.ttl", turtle(body))) == {"Disease": 3}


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
    assert (header, len(rows)) == (
        ["id", "label", "cluster", "topic", "topic_label", "top_label"],
        5000,
    )
    for row in rows[::97]:
        path_down = topics.path(row[0])
        assert row[3:] == [str(path_down[-1].id), path_down[-1].label, path_down[0].label]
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
