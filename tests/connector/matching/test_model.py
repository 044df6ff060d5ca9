"""Matching across languages, with the real model."""

import statistics
from functools import partial

import pytest
from benchmarks.matching_tasks import MODEL, f_measure, multifarm, ours, totals

import ontopart
from ontopart.matching.names import embeddings
from support.data import public

pytestmark = [pytest.mark.model, pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")]


@pytest.fixture(autouse=True)
def _no_cached_vectors(tmp_path, monkeypatch):
    monkeypatch.setenv("ONTOPART_CACHE", str(tmp_path / "cache"))


def test_multifarm():
    public("multifarm")
    scores = [f_measure(totals(multifarm(tag), partial(ours, model=MODEL))) for tag in ("de", "fr", "cn")]  # fmt: skip
    assert statistics.mean(scores) == pytest.approx(0.483, abs=0.01)


def test_translations_are_to_be_checked_and_their_vectors_are_kept(write, monkeypatch):
    english = write("en.csv", "id,name,parent\n1,Animal,\n2,Dog,1\n3,Horse,1\n4,Bird,1\n")
    german = write("de.csv", "id,name,parent\n5,Tier,\n6,Hund,5\n7,Pferd,5\n8,Vogel,5\n")
    found = list(ontopart.match(english, german, model=MODEL))
    assert {(each.source_label, each.target_label) for each in found} >= {("Dog", "Hund"), ("Horse", "Pferd")}  # fmt: skip
    assert {(each.band, each.evidence[0]) for each in found} == {("check", "similar meaning")}
    monkeypatch.delattr(embeddings, "_load")
    assert list(ontopart.match(english, german, model=MODEL)) == found


def test_a_folder_that_holds_no_model_is_named(write, tmp_path):
    table = write("en.csv", "id,name,parent\n1,Animal,\n2,Dog,1\n")
    (tmp_path / "empty").mkdir()
    with pytest.raises(ontopart.OptionError, match="cannot be loaded"):
        ontopart.match(table, table, model=tmp_path / "empty")
