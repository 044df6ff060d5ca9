"""Which two names are one, and which only look it."""

# ruff: noqa: RUF001

from itertools import product

import pytest

import ontopart
from support.matching import aligned, labelled


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("transport of water", "water transport"),
        ("diabetes mellitus, type 2", "type II diabetes mellitus"),
        ("nucleus to cytoplasm transport", "transport of the nucleus to cytoplasm"),
        ("α-tubulin", "alpha tubulin"),
        ("interferon Λ", "interferon lambda"),
        ("CD25+ αβ T cell", "CD25+ alpha-beta T cell"),
        ("CD4⁻ cell", "CD4- cell"),
        ("measles", "measles (B05)"),
        ("mumps [ICD-10: B26.9]", "mumps (072)"),
        ("4th ventricle", "fourth ventricle"),
        ("factor X", "factor 10"),
        ("Bowman's capsule", "Bowman capsule"),
        ("pre- and postsynaptic", "pre and postsynaptic"),
        ("place of worship", "placeofworship"),
        ("καρδιά", "ΚΑΡΔΙΑ"),
    ],
)
def test_two_spellings_of_a_name_are_sure(write, one, other):
    assert [m.band for m in aligned(write, labelled(s=one), labelled(t=other))] == ["sure"]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("nucleus to cytoplasm transport", "cytoplasm to nucleus transport"),
        ("conversion of lactate into pyruvate", "conversion of pyruvate into lactate"),
        ("transport from liver to gut", "transport from gut to liver"),
        (
            "large ribosomal subunit export to nucleus",
            "large ribosomal subunit export from nucleus",
        ),
        ("CD4+ CD8- T cell", "CD4- CD8+ T cell"),
        ("CD4+CD8- T cell", "CD4-CD8+ T cell"),
        ("CD4-positive CD8-negative T cell", "CD4-negative CD8-positive T cell"),
        ("CD25+ αβ T cell", "CD25− αβ T cell"),
        ("(+)-catechin gallate ester", "(-)-catechin gallate ester"),
        ("stored below +5 degrees celsius", "stored below -5 degrees celsius"),
        (
            "glycogen storage disease of the liver type 3",
            "glycogen storage disease of the liver type VI",
        ),
        ("glycogen storage disease of the liver type 3", "glycogen storage disease of the liver"),
        ("chromosome 1 band 2", "chromosome 2 band 1"),
        ("chromosome X", "chromosome 10"),
        ("chronic viral hepatitis B infection", "chronic viral hepatitis C infection"),
        ("tumour necrosis factor α receptor", "tumour necrosis factor beta receptor"),
        ("non-small cell lung carcinoma", "small cell lung carcinoma"),
        ("is author of", "has author"),
        ("iron (II)", "iron (III)"),
    ],
)
def test_opposites_do_not_map_even_below_one_parent(matched, one, other):
    below = labelled(top="thing of interest") + ":x rdfs:subClassOf :top ."
    assert matched(below + labelled(x=one), below + labelled(x=other)) == {("top", "top")}


@pytest.mark.parametrize(
    ("one", "other"), [("milk chocolate", "chocolate milk"), ("vitamin A level", "vitamin level")]
)
def test_names_that_only_share_their_words_are_never_sure(write, one, other):
    assert "sure" not in [m.band for m in aligned(write, labelled(s=one), labelled(t=other))]


def test_a_code_that_tells_two_classes_apart_stays(matched):
    source = labelled(a="vitamin (B12)", b="vitamin (B6)")
    assert matched(source, labelled(t="vitamin")) == set()


@pytest.mark.parametrize("id_", ["C1", "x", "Node", "ab:cd"])
def test_an_id_is_no_name_beside_a_label(matched, id_):
    assert matched(labelled(**{id_: "heart"}), labelled(**{id_: "piano"})) == set()


def test_properties_with_no_domain_or_range_map(matched):
    both = (
        ":Book a owl:Class . :hasAuthor a owl:ObjectProperty . :pageCount a owl:DatatypeProperty ."
    )
    assert len(matched(both, both)) == 3


def test_labels_in_a_shared_language_decide(matched):
    source = ':s a owl:Class ; rdfs:label "gift"@en, "Geschenk"@de .'
    assert matched(source, ':t a owl:Class ; rdfs:label "poison"@en, "Gift"@de .') == set()
    assert matched(source, ':t a owl:Class ; rdfs:label "present"@en, "Geschenk"@de-AT .')


def test_labels_in_different_languages_get_a_warning_that_names_them(matched):
    with pytest.warns(ontopart.OntopartWarning, match="languages: en in s, and de in t"):
        matched(
            ':s a owl:Class ; rdfs:label "chair"@en .', ':t a owl:Class ; rdfs:label "Stuhl"@de .'
        )


def test_a_vocabularys_own_class_is_not_mapped(matched):
    assert (
        matched(
            "skos:Collection a owl:Class .",
            "skos:Collection a owl:Class . :Collection a owl:Class .",
        )
        == set()
    )


def test_a_word_that_one_ontology_adds_to_many_names_is_left_out(write):
    words = ["".join(letters) for letters in product("bdf", "aeiou", ["rk"])]
    source = labelled(**{f"s{n}": word for n, word in enumerate(words)})
    target = labelled(**{f"t{n}": f"structure of {word}" for n, word in enumerate(words)})
    assert [m.evidence for m in aligned(write, source, target)] == [("same name",)] * len(words)
