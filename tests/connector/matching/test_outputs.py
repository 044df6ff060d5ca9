"""Mappings in files and in Neo4j, and their scores."""

import csv
import json
import subprocess
import sys

import pytest
import rdflib

import ontopart
from ontopart.formats import read
from support import shell
from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, ORCHESTRA, family, turtle

ALIGN = rdflib.Namespace("http://knowledgeweb.semanticweb.org/heterogeneity/alignment#")
OBOE, THEIR_OBOE = "https://example.org/instruments#Oboe", "https://example.org/orchestra#Oboe"


@pytest.fixture(scope="module")
def found():
    return ontopart.match(INSTRUMENTS, ORCHESTRA)


@pytest.fixture
def stored(db):
    for path in (INSTRUMENTS, ORCHESTRA):
        db.partition(db.import_ontology(path).name)
    return db


def test_alignment_rdf_is_rdf_with_a_cell_for_each_mapping(found, tmp_path):
    found.save(tmp_path / "out.rdf")
    graph = rdflib.Graph().parse(tmp_path / "out.rdf")
    cells = {
        tuple(graph.value(cell, ALIGN[key]).toPython() for key in ("entity1", "entity2", "measure"))
        for cell in graph.subjects(ALIGN.relation, rdflib.Literal("="))
    }
    assert cells == {(m.source, m.target, m.confidence) for m in found} > set()


def test_the_sssom_validator_accepts_awkward_names(write, tmp_path):
    body = '<http://purl.obolibrary.org/obo/GO_1> a owl:Class ; rdfs:label "=\\"cell\\"\\twall" . <http://a.org/x/> a owl:Class ; rdfs:label "root" .'
    other = ":CellWall a owl:Class . <urn:b:root> a owl:Class ."
    alignment = ontopart.match(write("2 owl.ttl", turtle(body)), write("owl.ttl", turtle(other)))
    alignment.save(path := tmp_path / "out.sssom.tsv")
    validate = [sys.executable, "-c", "from sssom.cli import main; main()", "validate", path]
    done = subprocess.run(validate, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert "malformed" not in done.stderr.lower()
    assert [alignment.evaluate(path)[key] for key in ("correct", "f_measure")] == [2, 1]


def test_scores_count_unsure_cells_neither_way(found, write):
    first, second, third, *_ = found
    cells = [(first.source, first.target, "="), (second.source, second.target, "?"), (first.source, third.target, "=")]  # fmt: skip
    text = "".join(
        f'<map><Cell><entity1 rdf:resource="{a}"/><entity2 rdf:resource="{b}"/><relation>{r}</relation></Cell></map>'
        for a, b, r in cells
    )
    xml = f'<rdf:RDF xmlns="{ALIGN}#" xmlns:rdf="{rdflib.RDF}"><Alignment>{text}</Alignment></rdf:RDF>'
    scores = found.evaluate(write("ref.rdf", xml))
    assert (scores["precision"], scores["recall"]) == (1 / (len(found) - 1), 0.5)
    assert scores["f_measure"] == pytest.approx(2 / (len(found) + 1))


def test_a_reference_may_run_backwards_but_not_be_for_others(found, write, tmp_path):
    ontopart.match(ORCHESTRA, INSTRUMENTS).save(tmp_path / "back.rdf")
    with pytest.warns(ontopart.OntopartWarning, match="other way round"):
        assert found.evaluate(tmp_path / "back.rdf")["correct"]
    with pytest.raises(ontopart.SourceError, match="for other ontologies"):
        found.evaluate(
            write("r.tsv", "subject_id\tpredicate_id\tobject_id\nA:1\tskos:exactMatch\tB:1")
        )


def test_subtasks_are_listed_and_exported_in_pairs(found, tmp_path):
    flags = ["--subtasks", tmp_path / "s.tsv", "--export-subtasks", tmp_path / "pairs", "--json"]
    summary = json.loads(shell.ontopart("match", INSTRUMENTS, ORCHESTRA, *flags).stdout)
    assert (summary["mappings"], summary["subtasks"]) == (len(found), len(found.subtasks))
    rows = [line.split("\t") for line in (tmp_path / "s.tsv").read_text().splitlines()]
    assert rows[0] == ["subtask", "side", "id"]
    assert tuple(row[2] for row in rows if row[:2] == ["0", "target"]) == found.subtasks[0].targets
    with (tmp_path / "pairs" / "index.tsv").open() as file:
        first = next(csv.DictReader(file, delimiter="\t"))
    assert read(tmp_path / "pairs" / first["source_file"]).entities.keys() >= {
        *found.subtasks[0].sources
    }


def test_the_database_gives_and_keeps_what_files_give(stored, found):
    assert list(stored.match("instruments", "orchestra")) == list(found)
    assert shell.ontopart("match", "db:instruments", "db:orchestra").returncode == 0
    query = "MATCH (a)-[r:MAPS_TO]->(b) RETURN a.uri, b.uri, r.confidence, r.evidence"
    expected = [[m.source, m.target, m.confidence, list(m.evidence)] for m in found]
    assert sorted(cypher(stored, query)) == sorted(expected)
    mixed = shell.ontopart("match", "db:instruments", ORCHESTRA, "--json")
    assert json.loads(mixed.stdout)["mappings"] == len(found)


def test_calls_and_procedures_list_mappings_and_counterparts(stored):
    stored.match("instruments", "orchestra")
    (mapping,) = stored.mappings("orchestra", THEIR_OBOE)
    assert (mapping.ontology, mapping.id, mapping.cluster) == ("instruments", OBOE, stored.cluster_of("instruments", OBOE))  # fmt: skip
    call = "CALL ontopart.mappings('orchestra', $iri) YIELD ontology, id, label, clusterId, confidence, evidence"
    assert cypher(stored, call, iri=THEIR_OBOE) == [list(mapping)]
    counterparts = stored.counterparts("instruments", mapping.cluster)
    assert stored.cluster_of("orchestra", THEIR_OBOE) in [c.cluster for c in counterparts]
    call = "CALL ontopart.counterparts('instruments', $id)"
    assert cypher(stored, call, id=mapping.cluster) == list(map(list, counterparts))


def test_an_edit_in_cypher_changes_the_subtasks(stored):
    def beside_the_oboe():
        subtasks = stored.match("instruments", "orchestra", write=False).subtasks
        return next(subtask.sources for subtask in subtasks if OBOE in subtask.sources)

    assert len(beside_the_oboe()) > 1
    cypher(stored, "MATCH (c {uri: $iri}) SET c.clusterId = 1000", iri=OBOE)
    assert beside_the_oboe() == (OBOE,)


def test_mappings_go_with_the_classes_that_they_join(stored, write):
    stored.match("instruments", "orchestra")
    stored.import_ontology(write("o.ttl", turtle(f"<{THEIR_OBOE}> a owl:Class ." + family("a", "b"))), "orchestra")  # fmt: skip
    assert cypher(stored, "MATCH (a)-[:MAPS_TO]->() RETURN a.uri") == [[OBOE]]
    for name in ("instruments", "orchestra"):
        stored.drop(name)
    assert dump(stored) == []
