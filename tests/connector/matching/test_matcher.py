"""What the matcher finds, and what it refuses to."""

from itertools import product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ontopart
from ontopart.matching.names.words import words_of
from support.data import public
from support.matching import aligned, labelled, names
from support.ontologies import INSTRUMENTS, ORCHESTRA, turtle


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hasPCMember_of", ("has", "pc", "member", "of")),
        ("Ödem–Straße", ("odem", "strasse")),  # noqa: RUF001
        ("心臓 A1", ("心", "臓", "a", "1")),
        ("हृदय रोग", ("हृदय", "रोग")),
        ("iron(2+)", ("iron", "2", "+")),
        ("CD4- T-cell", ("cd", "4", "-", "t", "cell")),
    ],
)
def test_texts_are_cut_into_words_in_any_script(text, words):
    assert words_of(text) == words


def test_labels_synonyms_and_local_names_meet(matched):
    source = labelled(s1="сердце", s2="左心室", s3="hindbrain", s4="renal pelvis|kidney basin") + ":TaxPayer a owl:Class ."  # fmt: skip
    target = labelled(t1="СЕРДЦЕ", t2="左心室", t3="hind brain", t4="kidney basin", t5="tax payers", t6="右心室")  # fmt: skip
    assert matched(source, target) == {
        *((f"s{n}", f"t{n}") for n in range(1, 5)),
        ("TaxPayer", "t5"),
    }


def test_a_word_synonym_is_learnt_from_the_ontologies_own_lists(matched):
    lists = {f"x{n}": f"gastric {w}|stomach {w}" for n, w in enumerate(["acid", "ulcer", "wall"])}
    source, target = labelled(s="gastric gland"), labelled(t="stomach gland")
    assert matched(source, target) == set()
    assert matched(source + labelled(**lists), target) == {("s", "t")}


def test_words_that_an_ontology_tells_apart_are_not_taken_for_spellings(matched):
    source, target = labelled(s="adductor tendon"), labelled(t="abductor tendon")
    assert matched(source, target) == {("s", "t")}
    assert matched(source + labelled(a="adductor muscle", b="abductor muscle"), target) == set()


def test_parents_choose_between_two_classes_of_one_name(matched):
    source = labelled(s="bass", fish="fish") + ":s rdfs:subClassOf :fish ."
    target = labelled(a="bass", b="bass", voice="voice", f="fish")
    target += ":a rdfs:subClassOf :voice . :b rdfs:subClassOf :f ."
    assert matched(source + labelled(v="voice"), target) >= {("s", "b")}


def test_a_mapping_that_clashes_with_disjointness_is_dropped(matched):
    common = labelled(plant="plant", animal="animal", kiwi="green kiwi|kiwi")
    source = labelled(plant="plant", animal="animal", k="kiwi") + ":k rdfs:subClassOf :plant ."
    target = common + ":kiwi rdfs:subClassOf :animal ."
    options = {"min_confidence": 0.6}
    assert ("k", "kiwi") in matched(source, target, **options)
    clash = matched(source + ":plant owl:disjointWith :animal .", target, **options)
    assert clash == {("plant", "plant"), ("animal", "animal")}


@settings(max_examples=15)
@given(st.permutations(range(7)), st.lists(st.integers(0, 5), min_size=12, max_size=12))
def test_mappings_never_close_a_cycle(matched, order, parents):
    trees, merged = "alder birch cedar elm hazel oak yew".split(), nx.DiGraph()
    texts = []
    for side, ranks, own in (("s", range(7), parents[:6]), ("t", order, parents[6:])):
        links = [
            (f"{side}{ranks[n + 1]}", f"{side}{ranks[p % (n + 1)]}") for n, p in enumerate(own)
        ]
        merged.add_edges_from(links)
        axioms = "".join(f":{a} rdfs:subClassOf :{b} . " for a, b in links)
        texts.append(labelled(**{f"{side}{n}": name for n, name in enumerate(trees)}) + axioms)
    found = matched(*texts)
    assert found
    assert nx.is_directed_acyclic_graph(nx.relabel_nodes(merged, dict(found)))


def test_properties_need_their_domains_and_ranges_to_agree(matched):
    classes = labelled(a="author", b="book", c="city")
    wrote = ":wrote a owl:ObjectProperty ; rdfs:domain :a ; rdfs:range :{} ."
    assert ("wrote", "wrote") in matched(classes + wrote.format("b"), classes + wrote.format("b"))
    assert ("wrote", "wrote") not in matched(
        classes + wrote.format("b"), classes + wrote.format("c")
    )


def test_one_class_has_one_mapping_unless_many_are_allowed(matched):
    source, target = labelled(s="car|automobile"), labelled(a="car", b="automobile")
    assert matched(source, target) == {("s", "a")}
    assert matched(source, target, many=True) == {("s", "a"), ("s", "b")}


@pytest.mark.parametrize(
    ("source", "target"),
    [
        (labelled(a="zebra"), labelled(b="piano")),
        (":MA_0001 a owl:Class .", ":NCI_0001 a owl:Class ."),
        (":0001 a owl:Class .", ":0001 a owl:Class ."),
    ],
)
def test_nothing_in_common_gives_no_mapping(matched, source, target):
    assert matched(source, target) == set()


@pytest.mark.parametrize("name", ["formats/pizza.owl", "anatomy/mouse.owl"])
@pytest.mark.filterwarnings("ignore:.*imports")
def test_an_ontology_maps_to_itself(name):
    found = ontopart.match(public(name), public(name))
    assert all(m.source == m.target and m.confidence == 1 for m in found)
    unmapped = {m.id for m in ontopart.partition(public(name))} - {m.source for m in found}
    assert all("/oboInOwl#" in iri for iri in unmapped)


@pytest.mark.parametrize("cap", [2, 9, 40])
def test_subtasks_keep_to_their_cap_and_hold_every_mapping(cap):
    found = ontopart.match(INSTRUMENTS, ORCHESTRA, max_subtask=cap)
    assert max(len(s.sources) + len(s.targets) for s in found.subtasks) <= cap
    pairs = {(a, b) for s in found.subtasks for a in s.sources for b in s.targets}
    assert set() < {(m.source, m.target) for m in found} <= pairs


def test_threads_change_nothing():
    pair = public("anatomy/mouse.owl"), public("anatomy/human.owl")
    assert list(ontopart.match(*pair, threads=1)) == list(ontopart.match(*pair, threads=3))


def test_equal_labels_all_map_with_many_and_one_of_them_by_default(write):
    source, target = labelled(a="bank", b="Bank"), labelled(c="bank", d="the bank")
    found = aligned(write, source, target)
    assert [mapping.band for mapping in found] == ["check", "check"]
    assert found.summary()["withheld"] == 2
    assert len(aligned(write, source, target, many=True)) == 4


def test_similar_names_stay_one_to_one_even_with_many(matched):
    source, target = labelled(s="tax payer"), labelled(a="tax payer", b="tax payers")
    assert matched(source, target, many=True, repair=False) == {("s", "a")}


def test_without_repair_equal_labels_map_whatever_structure_says(matched):
    classes = labelled(a="author", b="book", c="city", d="desk")
    rest = (
        ":wrote a owl:ObjectProperty ; rdfs:domain :a ; rdfs:range :{} . :{} rdfs:subClassOf :{} ."
    )
    pair = classes + rest.format(*"abc"), classes + rest.format(*"dcb")
    assert len(matched(*pair, many=True)) == 3
    assert len(matched(*pair, many=True, repair=False)) == 5


def test_one_general_mapping_gives_way_to_several_that_clash_with_it(matched):
    common = labelled(fuel="fuel", solid="solid", gas="gas", oil="oil")
    source = common + ":gas rdfs:subClassOf :fuel . :oil rdfs:subClassOf :fuel ."
    target = common + ":fuel rdfs:subClassOf :gas , :oil ."
    assert matched(source, target) == {("gas", "gas"), ("oil", "oil"), ("solid", "solid")}


def test_a_background_joins_only_what_has_no_namesake(write, matched):
    third = write("third.ttl", turtle(labelled(x="spleen|lien", y="kidney|ren|nephros")))
    source, target = labelled(s="spleen", k="kidney"), labelled(l="lien", r="ren", t="kidney")
    assert matched(source, target) == {("k", "t")}
    found = aligned(write, source, target, background=third)
    assert names(found) == {("k", "t"), ("s", "l")}
    assert [(m.evidence, m.band) for m in found][-1] == (("background",), "check")


def test_ontologies_about_different_things_get_a_warning_and_no_similar_names(matched):
    words = ["".join(letters) + "ium" for letters in product("bdfgklmnh", "aeiou", "prstvzbdgx")]
    chemicals = labelled(**{f"c{n}": word for n, word in enumerate(words)})
    processes = labelled(u="uptake", **{f"p{n}": f"{word} uptake" for n, word in enumerate(words)})
    with pytest.warns(ontopart.OntopartWarning, match="about different things"):
        assert matched(processes, chemicals) == set()
