"""Finding a class by what people call it, with the index of words and without."""

import random
import re

import numpy as np
import pytest
from neo4j.exceptions import Neo4jError

import ontopart
from ontopart.database.layout import word_index
from ontopart.formats import read
from ontopart.model.lookup import name_table, named
from ontopart.model.tables import Flag
from support.database import bolt, cypher
from support.ontologies import EX, tree, turtle

OBO = "http://purl.obolibrary.org/obo/"
TERMS = """
[Term]\nid: Mixed:6\nname: T-cell of CD4-\nsynonym: "ὄργανο" EXACT []\nis_a: T:1
[Term]\nid: T:7\nname: gone\nis_obsolete: true
[Typedef]\nid: R:1\nname: cor sinistrum
[Term]\nid: T:1\nname: top
[Term]\nid: T:2\nname: Left heart\nalt_id: T:9\nsynonym: "cor sinistrum" EXACT []\nsynonym: "pump" RELATED []\nis_a: T:1
[Term]\nid: T:3\nname: lung\nsynonym: "pump" EXACT []\nsynonym: "top" EXACT []\nsynonym: "bag" EXACT []\nis_a: T:1
[Term]\nid: T:4\nname: 1234\nsynonym: "bag" EXACT []\nis_a: T:1
[Term]\nid: T:5\nname: lung\nis_obsolete: true
"""
# For each file, the class that each name means. Python and Cypher must both follow it.
NAMES = {
    "o.obo": (
        TERMS,
        {
            "T_1": ["top", "TOP"],
            "T_2": [
                OBO + "T_2",
                "T:2",
                "T_2",
                "t:2",
                "t_2",
                "T:9",
                "T_9",
                OBO + "T_9",
                OBO.upper() + "T_2",
                "T:2~anything",
                "anything (T:2)",
                "T:2 ! lung",
                "Left heart",
                "LEFT_HEART",
                "left-heart",
                "leftheart",
                " left  heart ",
                "cor sinistrum",
            ],
            "T_3": ["lung", "pump"],
            "T_4": ["1234"],
            "T_5": ["T:5", OBO + "T_5"],
            "T_7": ["gone"],
            "Mixed_6": ["MIXED:6", "mixed_6", "T cell of CD4-", "tcell of cd-4-", "ὌΡΓΑΝΟ"],
            None: [
                "heart",
                "T:8",
                OBO + "T_8",
                "",
                "*",
                "top OR lung",
                "T cell of CD4",
                "to.",
                "(",
                "\\",
                "x" * 200,
            ],
        },
    ),
    "o.ttl": (
        turtle(
            ':EFO_1 rdfs:label "assay"@en, "Versuch"@de ; rdfs:subClassOf :TopClass . :TopClass rdfs:label "summit" . :Bare rdfs:subClassOf :TopClass .'
        ),
        {
            "EFO_1": ["EFO:1", "efo:1", "EFO_1", EX + "EFO_1", "Assay", "versuch"],
            "TopClass": ["TopClass", "top class", "summit"],
            "Bare": ["Bare", "bare"],
            None: ["EFO:2", "Top"],
        },
    ),
    "o.tsv": (
        "a\tbAd\na\tbad\na\t7\na\tx/y z\na\tNode17\n",
        {
            "a": ["a", "A"],
            "bAd": ["bAd"],
            "bad": ["bad"],
            "7": ["7"],
            "x/y z": ["x/y z", "X/Y z"],
            "Node17": ["node17", "node_17"],
            None: ["b", "8", "node18"],
        },
    ),
}
pytestmark = pytest.mark.filterwarnings("ignore:.*(no edge joins|look alike)")


@pytest.fixture(params=["indexed", "as release 0.1.0 stored it"])
def store(db, write, request):
    def store(name, text, **options):
        db.run(write(name, text), "o", **options)
        cypher(db, "CALL db.awaitIndexes()")
        if request.param != "indexed":
            cypher(db, "DROP INDEX ontopart_words")
            cypher(db, "MATCH (o:OntopartOntology) REMOVE o.namespaces")
        # So that a cluster's id tells which class was found.
        rows = cypher(db, "MATCH (c:Class) WHERE c.clusterId IS NOT NULL SET c.clusterId = 1000 + id(c) RETURN c.name, c.clusterId")  # fmt: skip
        return dict(rows) | {None: None}

    return store


def cluster_of(db, name):
    [[found]] = cypher(db, "RETURN ontopart.clusterOf('o', $name)", name=name)
    assert found == db.cluster_of("o", name)
    return found


def search(db, text):
    found = cypher(db, "CALL ontopart.search('o', $text, 999) YIELD id RETURN id", text=text)
    assert [row[0] for row in found] == [hit.id for hit in db.search("o", text, 999)]
    return [row[0] for row in found]


@pytest.mark.parametrize("file", NAMES)
def test_cypher_finds_the_class_that_each_name_means(db, store, file):
    text, meanings = NAMES[file]
    clusters = store(file, text, keep_obsolete=True)
    found = {name: cluster_of(db, name) for names in meanings.values() for name in names}
    assert found == {name: clusters[meant] for meant, names in meanings.items() for name in names}
    assert cluster_of(db, None) is None


@pytest.mark.parametrize("file", NAMES)
def test_python_finds_the_same_classes(write, file):
    text, meanings = NAMES[file]
    ontology = read(write(file, text))
    graph = ontopart.partition(write(file, text), keep_obsolete=True).class_graph
    for table in (ontology, name_table(graph.ids, graph.labels, graph.other_names)):
        among = ontology.has(Flag.CLASS) if table is ontology else np.ones(len(graph.ids), bool)
        for meant, names in meanings.items():
            for name in names:
                found = table.ids.take(np.array(named(table, among, name), int)).to_pylist()
                assert list(map(ontology.name_of, found)) == ([meant] if meant else []), name


def test_a_name_of_two_classes_is_an_error_that_lists_them(db, store):
    store("o.obo", TERMS)
    problem = f'"bag" names several classes: {OBO}T_3, {OBO}T_4'
    with pytest.raises(ontopart.DatabaseError, match=problem):
        db.topics_of("o", "bag")
    with pytest.raises(Neo4jError, match=problem):
        cypher(db, "CALL ontopart.mappings('o', 'bag')")


def test_a_search_finds_ids(db, store):
    store("o.obo", TERMS)
    for text in ("T:2", "T:9", OBO + "T_2"):
        assert search(db, text) == [OBO + "T_2"]


def test_a_search_finds_a_plain_graphs_names(db, store):
    store("o.tsv", "a\tbAd\na\t7\n")
    assert search(db, "a") == ["a", "bAd"]


def test_a_search_sees_an_edit_even_before_its_commit(db, store):
    store("o.obo", TERMS)
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("MATCH (c:Class {name: 'T_1'}) SET c.label = 'pinnacle'")
        assert tx.run("CALL ontopart.search('o', 'NAC') YIELD id").value() == [OBO + "T_1"]
    assert search(db, "nac") == [OBO + "T_1"]
    cypher(db, "MATCH (c:Class {name: 'T_4'}) REMOVE c.label")
    assert search(db, "t 4") == [OBO + "T_4"]


def test_a_search_finds_what_pythons_own_comparison_does(db, store):
    rng = random.Random(1)
    pieces = ["heart", "He", "art", " ", " ", "_", "-", "2", "(", "+", "*", "?", ":", "/", "'", "~"]
    pieces += ["AND", "OR", "é", "心", "\U0001d400", "\u039f\u03a3", "\u0130s", "x" * 35]
    labels = {f"{EX}c{n}": "".join(rng.choices(pieces, k=6)).strip() + "." for n in range(150)}
    body = (f'<{iri}> a owl:Class ; rdfs:label "{label}" .' for iri, label in labels.items())
    store("o.ttl", turtle("\n".join(body)))

    def loose(text):
        return text.replace("_", " ").lower()

    def fits(text, label):
        words, spaced = (
            loose(text).replace("-", " ").split(),
            " " + re.sub("[-(/]", " ", loose(label)),
        )
        return loose(text) in loose(label) or bool(
            words and all(f" {word}" in spaced for word in words)
        )

    for label in list(labels.values())[:80]:
        start = rng.randrange(len(label))
        text = label[start : start + rng.choice((2, 5, 12, 60))]
        expected = {iri for iri, other in labels.items() if fits(text, other)}
        assert set(search(db, text)) == expected, text


def test_the_index_is_built_anew_after_a_large_job_unless_a_reader_holds_it(db, write, monkeypatch):
    def index():
        cypher(db, "CALL db.awaitIndexes()")
        return cypher(db, "SHOW FULLTEXT INDEXES YIELD id, state")

    db.run(write("o.obo", TERMS), "o")
    before = index()
    monkeypatch.setattr(word_index, "_FEWEST_FOR_REBUILD", 20)
    with db.driver.session() as session, session.begin_transaction() as tx:
        tx.run("MATCH (c:Resource {uri: $uri}) SET c.note = 1", uri=OBO + "T_1").consume()
        db.run(write("large.nt", tree(50)))
    assert index() == before
    with word_index.ensured_after(bolt(db), removed=50):
        assert index() == []
    assert [state for _, state in index()] == ["ONLINE"]
    assert search(db, "eart") == [OBO + "T_2"]
