"""Exports, as the OWL API and HermiT judge them."""

import re
import shutil

import pytest
from benchmarks import owl_api

from support.data import CASES, public, stop
from support.ontologies import ORCHESTRA


@pytest.fixture(autouse=True)
def _tools():
    if not (shutil.which("mvn") and shutil.which("javac")):
        stop("the OWL API needs Maven and a JDK")


@pytest.mark.parametrize(
    ("source", "size"),
    [
        *(
            (CASES / f"{name}.obo", 1)
            for name in ("header-and-chain", "subsets", "owl-axioms", "bare-ids")
        ),
        (CASES / "all-disjoint.ofn", 3),
        (CASES / "annotated-disjoint-union.omn", 2),
        (CASES / "super-class-of.omn", 1),
        (CASES / "onlysome.omn", 1),
        (CASES / "rule-with-facet.omn", 1),
        (ORCHESTRA, 12),
        ("formats/pato.obo", 500),
    ],
    ids=lambda value: getattr(value, "name", value),
)
def test_an_export_is_its_source_and_a_closure_is_the_locality_module(source, size, tmp_path):
    path = public(source) if isinstance(source, str) else source
    formats = ["obo" if path.suffix == ".obo" else "rdfxml", "turtle"]
    verdict = owl_api.judge(path, tmp_path, formats, ["bot", "star"], max_size=size)
    assert verdict.axioms
    assert verdict.faults == {}


def test_a_suffix_in_an_ontologys_name_stays_in_the_iris_of_its_subsets(write, tmp_path):
    text = re.sub("(?m)^ontology: .*", r"\g<0>.obo", (CASES / "subsets.obo").read_text())
    assert ".obo\n" in text
    assert owl_api.judge(write("s.obo", text), tmp_path, ["obo", "turtle"], max_size=1).faults == {}


@pytest.mark.parametrize(("source", "size"), [(CASES / "lost-subsumption.ofn", 3), ("formats/pizza.owl", 25)])  # fmt: skip
def test_only_without_a_closure_does_a_module_lose_a_subsumption(source, size, tmp_path):
    path = public(source) if isinstance(source, str) else source
    verdict = owl_api.judge(path, tmp_path, ["turtle"], ["bot", "star"], entailments=True, max_size=size)  # fmt: skip
    assert verdict.faults.keys() == {("turtle none", "lost")}


@pytest.mark.parametrize("source", [CASES / "header-and-chain.obo", CASES / "bare-ids.obo", "formats/pizza.owl", "formats/pato.obo"], ids=lambda value: getattr(value, "name", value))  # fmt: skip
def test_an_editable_export_that_is_exported_again_is_still_its_source(source, tmp_path):
    path = public(source) if isinstance(source, str) else source
    formats = ["obo" if path.suffix == ".obo" else "rdfxml", "turtle"]
    size = 1 if path.parent == CASES else 80
    verdict = owl_api.judge(path, tmp_path, formats, editable=True, max_size=size)
    assert verdict.axioms
    assert verdict.faults == {}
