"""Mappings to a broader class, and a curator's verdicts of that kind."""

import pytest
from benchmarks.broader import hide_leaves
from benchmarks.matching_tasks import TASKS

import ontopart
from ontopart.formats.tables.references import read_verdicts
from support.data import CASES, public

BONES = ["femur", "tibia", "fibula", "humerus", "radius", "ulna"]
HEADER = "subject_id\tpredicate_id\tobject_id\tpredicate_modifier\tcomment\n"


@pytest.fixture
def pair(write):
    def obo(prefix, bones):
        terms = [f"[Term]\nid: {prefix}:0\nname: limb bone\n"]
        terms += (f"[Term]\nid: {prefix}:{n}\nname: {bone} bone\nis_a: {prefix}:0\n" for n, bone in enumerate(bones, 1))  # fmt: skip
        return write(f"{prefix.lower()}.obo", "format-version: 1.2\n\n" + "\n".join(terms))

    return obo("A", [*BONES, "patella"]), obo("B", BONES)


def labels(mappings):
    return [(each.source_label, each.predicate, each.target_label, each.band) for each in mappings]


@pytest.mark.filterwarnings("ignore::ontopart.OntopartWarning")
def test_hidden_leaves_of_anatomy():
    public("anatomy")
    hidden, answered, ancestors, _ = hide_leaves(TASKS["Anatomy"][0])
    assert answered >= hidden / 2
    assert ancestors >= 0.92 * answered


def test_a_broad_mapping_is_in_every_output_and_is_no_equivalence(pair, tmp_path):
    found = ontopart.match(*pair, broad=True)
    assert labels(found.broad) == [("patella bone", "broad", "limb bone", "check")]
    assert list(found) == list(ontopart.match(*pair))
    assert found.summary()["broad"] == 1
    assert list(found.to_pandas().predicate) == ["exact"] * 7 + ["broad"]
    for name in ("x.sssom.tsv", "x.rdf"):
        found.save(tmp_path / name)
        assert sorted(row.verdict for row in read_verdicts(tmp_path / name).verdicts) == ["broad"] + ["exact"] * 7  # fmt: skip


def test_verdicts_are_kept_whichever_way_they_run(pair, write):
    rows = "B:1\tskos:broadMatch\tA:1\t\nA:7\tskos:broadMatch\tB:0\tNot\n"
    found = ontopart.match(*pair, broad=True, curated=write("v.tsv", HEADER + rows))
    assert ("femur bone", "narrow", "femur bone", "accepted") in labels(found.broad)
    assert "patella bone" not in {each.source_label for each in [*found, *found.broad]}
    assert "femur bone" not in {each.source_label for each in found}


def test_the_database_keeps_them_apart_from_maps_to(db, pair):
    def stored(kind):
        query = f"MATCH (a)-[r:{kind}]->(b) RETURN a.label, r.sourceOntology, b.label, r.band"
        return sorted(map(tuple, db.driver.execute_query(query).records))

    for path in pair:
        db.run(path)
    db.match("a", "b", broad=True)
    assert stored("MAPS_TO_BROADER") == [("patella bone", "a", "limb bone", "check")]
    assert len(stored("MAPS_TO")) == 7
    query = "CALL ontopart.match.stream('a', 'b', $config) YIELD predicate RETURN collect(DISTINCT predicate)"  # fmt: skip
    for config, predicates in (({}, ["exact"]), ({"broad": True}, ["exact", "broad"])):
        assert db.driver.execute_query(query, config=config).records[0][0] == predicates
    db.review("A:7", "B:0", False, predicate="broad")
    db.driver.execute_query("CALL ontopart.match.reviewBroad('B:1', 'A:1', true)")
    for _ in range(2):
        assert stored("MAPS_TO_BROADER") == [("femur bone", "b", "femur bone", "accepted")]
        assert len(stored("MAPS_TO")) == 6
        db.match("b", "a")
    db.drop("b")
    assert stored("MAPS_TO_BROADER") == []


def test_a_related_synonym_is_to_be_checked_and_a_trailer_is_no_trail():
    found = {each.source_label: each for each in ontopart.match(CASES / "related-a.obo", CASES / "related-b.obo")}  # fmt: skip
    assert found.keys() == {"structure", "heart", "abdominal musculature"}
    related = found["abdominal musculature"]
    assert (related.band, related.evidence[0]) == ("check", "related synonym")


def test_many_keeps_every_pair_that_the_background_supports(write):
    source = write("s.csv", "id,name,parent\n1,gene,\n2,TP53,1\n")
    target = write("t.csv", "id,name,parent\n3,gene,\n4,tumour protein,3\n5,cellular antigen,3\n")
    names = 'name: TP53\nsynonym: "tumour protein" EXACT []\nsynonym: "cellular antigen" EXACT []\n'
    background = write("b.obo", f"format-version: 1.2\n\n[Term]\nid: G:1\n{names}")
    assert [len(ontopart.match(source, target, background=background, many=many)) for many in (False, True)] == [2, 3]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + 'A:1\tskos:exactMatch\tB:1\t\t"open\nA:2\tskos:exactMatch\tB:2\tNot\t5"\n', "line 2: a quote is not closed"),
        ("subject_id\tpredicate\tobject_id\nA:1\tskos:broadMatch\tB:1\n", "no column predicate_id"),
        (HEADER + "A:1\tskos:broadMatch\tB:1\nB:1\tskos:broadMatch\tA:1\n", "both accepts and rejects"),
    ],
)  # fmt: skip
def test_verdicts_that_could_be_misread_are_refused(pair, write, text, message):
    with pytest.raises(ontopart.SourceError, match=message):
        ontopart.match(*pair, curated=write("v.tsv", text))


def test_a_stray_quote_swallows_no_verdict(write):
    text = HEADER + 'A:1\tskos:exactMatch\tB:1\t\t"open\nA:2\tskos:exactMatch\tB:2\tNot\t\n'
    assert {row.verdict for row in read_verdicts(write("v.tsv", text)).verdicts} == {
        "exact",
        "not exact",
    }


@pytest.mark.parametrize(("agreement", "bands"), [("1", ["accepted"]), ("0", ["sure"]), ("-1", [])])
def test_a_reviewers_agreement(pair, write, agreement, bands):
    text = f"subject_id\tpredicate_id\tobject_id\treviewer_agreement\nA:1\tskos:exactMatch\tB:1\t{agreement}\n"
    found = ontopart.match(*pair, curated=write("v.tsv", text))
    assert [each.band for each in found if each.source_label == "femur bone"] == bands


def test_no_term_holds_only_for_the_ontology_that_was_searched(pair, write):
    text = "subject_id\tpredicate_id\tobject_id\tobject_source\nA:1\tskos:exactMatch\tsssom:NoTermFound\t{}\n"
    assert len(ontopart.match(*pair, curated=write("v.tsv", text.format("obo:b.owl")))) == 6
    with pytest.warns(ontopart.OntopartWarning, match="no term in another ontology"):
        assert len(ontopart.match(*pair, curated=write("v.tsv", text.format("obo:uberon.owl")))) == 7  # fmt: skip


def test_a_verdict_may_use_a_tables_own_ids(write):
    source = write("s.csv", "id,name,parent\nA1,Tools,\nA2,Drills,A1\n")
    target = write("t.csv", "id,name,parent\nB1,Tools,\nB2,Boring machines,B1\n")
    found = ontopart.match(source, target, curated=write("v.tsv", HEADER + "A2\tskos:exactMatch\tB2\n"))  # fmt: skip
    assert [each.band for each in found] == ["sure", "accepted"]
