"""Finding a class by what people call it, with the index of words and without."""

import random

import pytest
from neo4j.exceptions import Neo4jError

import ontopart
from ontopart.database.layout import word_index
from support.database import bolt, cypher
from support.ontologies import EX, tree, turtle

OBO = "http://purl.obolibrary.org/obo/"
TERMS = """
[Term]\nid: T:1\nname: top
[Term]\nid: T:2\nname: Left heart\nalt_id: T:9\nsynonym: "cor sinistrum" EXACT []\nsynonym: "pump" RELATED []\nis_a: T:1
[Term]\nid: T:3\nname: lung\nsynonym: "pump" EXACT []\nsynonym: "top" EXACT []\nsynonym: "bag" EXACT []\nis_a: T:1
[Term]\nid: T:4\nname: 1234\nsynonym: "bag" EXACT []\nis_a: T:1
[Term]\nid: T:5\nname: lung\nis_obsolete: true
"""
pytestmark = pytest.mark.filterwarnings("ignore:.*no edge joins")


@pytest.fixture(params=["indexed", "as release 0.1.0 stored it"])
def store(db, write, request):
    def store(name, text):
        db.run(write(name, text), "o")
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


def test_an_iri_a_curie_a_label_or_a_synonym_names_a_class(db, store):
    clusters = store("o.obo", TERMS)
    for expected, names in {
        "T_1": ["top"],
        "T_2": [OBO + "T_2", "T:2", "T_2", "T:9", "Left heart", "LEFT_HEART", "cor sinistrum"],
        "T_3": ["lung", "pump"],
        "T_4": ["1234"],
        None: ["heart", "T:8", OBO + "T_8", "", "*", "top OR lung", None],
    }.items():
        for name in names:
            assert cluster_of(db, name) == clusters[expected], name


def test_a_curie_outside_obo_and_a_local_name_do_too(db, store):
    body = ':EFO_1 rdfs:label "assay" ; rdfs:subClassOf :Top . :Top rdfs:label "summit" .'
    clusters = store("o.ttl", turtle(body))
    assert [cluster_of(db, "EFO:1"), cluster_of(db, "Top")] == [clusters["EFO_1"], clusters["Top"]]


def test_a_plain_graphs_node_goes_by_its_exact_name(db, store):
    clusters = store("o.tsv", "a\tbAd\na\t7\na\tx/y z\n")
    for name in ("a", "bAd", "7", "x/y z"):
        assert cluster_of(db, name) == clusters[name]
    assert cluster_of(db, "X/Y z") is None
    assert search(db, "a") == ["a", "bAd"]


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

    for label in list(labels.values())[:80]:
        start = rng.randrange(len(label))
        text = label[start : start + rng.choice((2, 5, 12, 60))]
        expected = {iri for iri, other in labels.items() if loose(text) in loose(other)}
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
