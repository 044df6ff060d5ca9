"""Candidates, what is unmatched, and a curator's verdicts, in files and in Neo4j."""

import csv
import json

import pytest

import ontopart
from support import shell
from support.database import cypher, dump
from support.matching import OTHER, aligned, labelled, names
from support.ontologies import INSTRUMENTS, ORCHESTRA, family, turtle

OURS, THEIRS = "https://example.org/instruments#", "https://example.org/orchestra#"
HEAD = f"""#curie_map:
#  i: {OURS}
#  o: {THEIRS}
#  s: http://example.org/
#  t: {OTHER}
subject_id\tobject_id\tpredicate_modifier
"""
MAPPED = "MATCH (a {name: $name})-[r:MAPS_TO]->(b) RETURN b.name, r.band"


@pytest.fixture
def verdicts(write):
    return lambda *rows: write("v.sssom.tsv", HEAD + "\n".join(rows).replace(" ", "\t"))


@pytest.fixture
def stored(db):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.run(path)
    db.match("instruments", "orchestra")
    return db


def rows_in(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_the_shell_lists_candidates_and_what_is_unmatched(tmp_path):
    files = tmp_path / "c.tsv", tmp_path / "u.tsv"
    flags = "--candidates", files[0], "--unmatched", files[1], "--json"
    summary = json.loads(shell.ontopart("match", INSTRUMENTS, ORCHESTRA, *flags).stdout)
    found, (candidates, unmatched) = ontopart.match(INSTRUMENTS, ORCHESTRA), map(rows_in, files)
    assert sum(summary["bands"].values()) == len(found)
    assert " ".join(candidates[0]) == "source_id source_label target_id target_label rank confidence evidence"  # fmt: skip
    own = [row for row in candidates if row["source_label"] == "wind instrument"]
    assert [row["rank"] for row in own] == list("12345")
    assert own == sorted(own, key=lambda row: -float(row["confidence"]))
    assert {(r["source_id"], r["target_id"]) for r in candidates} > {(m.source, m.target) for m in found}  # fmt: skip
    for side, path in (("source", INSTRUMENTS), ("target", ORCHESTRA)):
        left = {row["id"] for row in unmatched if row["side"] == side and row["topic"]}
        assert left == {m.id for m in ontopart.partition(path)} - {getattr(m, side) for m in found}


def test_a_partial_reference_judges_only_the_entities_that_it_has(write, verdicts):
    found = aligned(write, labelled(a="ash", b="bay", e="elm"), labelled(a="ash", b="bay", e="elm"))
    reference = verdicts("s:a t:a", "s:b t:x")
    assert [found.evaluate(reference, partial=own)["found"] for own in (False, True)] == [3, 2]


def test_an_accepted_mapping_stays_and_supports_those_below_it(write, verdicts, matched):
    source = labelled(s="bass", fish="fish") + ":s rdfs:subClassOf :fish ."
    target = labelled(a="bass", b="bass", f="Pisces", x="fish") + ":b rdfs:subClassOf :f ."
    assert matched(source, target) == {("s", "a"), ("fish", "x")}
    found = aligned(write, source, target, curated=verdicts("t:f s:fish"), min_confidence=1)
    assert names(found) == {("s", "b"), ("fish", "f")}
    assert [mapping.band for mapping in found] == ["accepted", "sure"]


def test_a_rejected_mapping_never_comes_back(write, verdicts):
    source, target = labelled(s="car|auto", n="nut"), labelled(a="car", b="auto", n="nut")
    curated = verdicts("s:s t:a Not", "s:n sssom:NoTermFound")
    found = aligned(
        write, source, target, curated=curated, many=True, repair=False, min_confidence=0
    )
    assert names(found) == {("s", "b")}
    assert not [c for c in found.candidates if c.target_label == "car" or c.source_label == "nut"]


def test_verdicts_that_cannot_hold_are_named(verdicts):
    def match(*rows):
        return ontopart.match(INSTRUMENTS, ORCHESTRA, curated=verdicts(*rows))

    with pytest.raises(ontopart.SourceError, match="both accepts and rejects"):
        match("i:Oboe o:Oboe", "o:Oboe i:Oboe Not")
    with pytest.raises(ontopart.SourceError, match="for other ontologies"):
        match("s:a t:a")
    with pytest.warns(ontopart.OntopartWarning, match="left out: 1, such as .*#Kazoo"):
        match("i:Kazoo o:Oboe")


def test_the_shell_does_not_save_over_the_verdicts(verdicts):
    path = verdicts("i:Oboe o:Oboe Not")
    result = shell.ontopart("match", INSTRUMENTS, ORCHESTRA, "--curated", path, "-o", path)
    shell.assert_fails(result, 2, "lose its verdicts")


def test_stored_verdicts_outlast_a_match_either_way_and_an_import(stored, write):
    def state():
        query = "MATCH (a {name: 'Oboe'})-[r:MAPS_TO]-(b) WHERE a.uri STARTS WITH $ours RETURN b.name, r.band"
        return cypher(stored, query, ours=OURS)

    stored.review("oboe", "Oboe", False)
    assert state() == []
    stored.review(f"{THEIRS}Musician", f"{OURS}Oboe", True)
    assert cypher(stored, MAPPED, name="Oboe") == [["Musician", "accepted"]]
    stored.run(write("o.ttl", turtle(family("a", "b"))), "orchestra")
    stored.match("instruments", "orchestra")
    stored.drop("orchestra")
    stored.run(ORCHESTRA)
    for pair in (("instruments", "orchestra"), ("orchestra", "instruments")):
        stored.match(*pair)
        assert state() == [["Musician", "accepted"]]
    stored.review(f"{OURS}Oboe", "Musician", None)
    stored.match("instruments", "orchestra")
    assert state() == []
    for name in ("instruments", "orchestra"):
        stored.drop(name)
    assert dump(stored) == []


def test_a_files_verdicts_are_stored_with_the_mappings(stored, verdicts):
    before, curated = dump(stored), verdicts("i:Oboe o:Oboe Not")
    stored.match("instruments", "orchestra", curated=curated, write=False)
    assert dump(stored) == before
    stored.match("instruments", "orchestra", curated=curated)
    stored.match("instruments", "orchestra")
    assert cypher(stored, MAPPED, name="Oboe") == []


@pytest.mark.parametrize(
    ("ends", "message"),
    [(("kazoo", "Oboe"), 'no ontology has .* "kazoo"'), (("oboe", "flute"), "several pairs"), (("Musician", "Musician"), "both in")],
)  # fmt: skip
def test_a_verdict_on_no_one_pair_is_refused(stored, ends, message):
    with pytest.raises(ontopart.DatabaseError, match=message):
        stored.review(*ends, True)


def test_a_background_may_be_in_the_database(db, write, matched):
    db.import_ontology(write("third.ttl", turtle(labelled(x="spleen|lien"))))
    assert matched(labelled(s="spleen"), labelled(t="lien"), background="db:third") == {("s", "t")}
