"""The questions about a stored partition, from Cypher and from Python alike."""

import pytest
from neo4j.exceptions import Neo4jError

import ontopart
import ontopart_cypher
from support.database import cypher
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, family, some, tree, turtle

BODY = f"""
    {family("P", "abcd") + family("Q", "efg") + family("R", "hi")}
    :a rdfs:subClassOf {some("p", ":e")}, {some("q", ":e")} ; owl:disjointWith :h .
    :uses rdfs:domain :f ; rdfs:range :b . :size a owl:DatatypeProperty ; rdfs:domain :c ; rdfs:range :h .
    :P rdfs:label "Left_Heart"@en, "linkes Herz"@de . :Q rdfs:label "lung" ; skos:altLabel "not heart at all" .
"""


def ask(db, question, columns, *arguments):
    """The answer, after checking that the procedure and the method agree on it."""
    marks = ", ".join(f"$a{n}" for n in range(len(arguments)))
    query = f"CALL ontopart.{question}({marks}) YIELD {columns} RETURN {columns}"
    from_cypher = cypher(db, query, **{f"a{n}": value for n, value in enumerate(arguments)})
    from_python = [list(row) for row in getattr(db, question)(*arguments)]
    if question == "members":
        from_python = [[*row[:2], row[3]] for row in from_python]
    assert from_cypher == from_python
    return [[v.removeprefix(EX) if isinstance(v, str) else v for v in row] for row in from_cypher]


@pytest.fixture(params=["alone", "sharing every class", "under other names"])
def first(db, write, request):
    """The id of the first cluster of the ontology "o"."""
    if request.param == "under other names":
        cypher(db, "CALL n10s.graphconfig.init({handleMultival: 'ARRAY'})")
    path = write("o.ttl", turtle(BODY))
    if request.param == "sharing every class":
        db.import_ontology(path, "other")
        db.partition("other", max_size=2)
    db.import_ontology(path)
    return db.partition("o", weights={"restriction": 0.1, "domain-range": 0.1}).clusters[0].id


def test_each_question_has_one_answer(db, first):
    assert ask(db, "clusters", "clusterId, size, label, attractor", "o") == [
        [first, 5, "Left_Heart", "P"],
        [first + 1, 4, "lung", "Q"],
        [first + 2, 3, "R", "R"],
    ]
    members = ask(db, "members", "id, label, isAttractor", "o", first + 2)
    assert members == [["R", "R", True], ["h", "h", False], ["i", "i", False]]
    assert ask(db, "neighbours", "clusterId, label, weight", "o", first) == [[first + 1, "lung", 2]]
    assert ask(db, "neighbours", "clusterId, label, weight", "o", first + 2) == []
    border = ask(db, "border", "id, label, neighbours", "o", first + 1)
    assert border == [["e", "e", [first]], ["f", "f", [first]]]
    hits = "id, label, matched, clusterId"
    assert ask(db, "search", hits, "o", "HEART") == [
        ["P", "Left_Heart", "Left_Heart", first],
        ["Q", "lung", "not heart at all", first + 1],
    ]
    assert ask(db, "search", hits, "o", "herz", 1) == [["P", "Left_Heart", "linkes Herz", first]]
    assert ask(db, "search", hits, "o", ".*') //") == []
    for iri, cluster in ((EX + "g", first + 1), (EX + "uses", None), ("absent", None)):
        assert cypher(db, "RETURN ontopart.clusterOf('o', $iri)", iri=iri) == [[cluster]]
        assert db.cluster_of("o", iri) == cluster


def test_neighbours_agree_with_the_overview_under_default_options(db):
    db.import_ontology(INSTRUMENTS)
    for cluster in db.partition("instruments").clusters:
        query = "MATCH (:Cluster {id: $id})-[l]-(c:Cluster) RETURN c.id, c.label, l.weight"
        found = db.neighbours("instruments", cluster.id)
        assert sorted(map(list, found)) == sorted(cypher(db, query, id=cluster.id))


def test_an_edit_in_cypher_changes_the_answers(db, write):
    db.import_ontology(write("g.txt", "a b\na c\n"))
    assert db.clusters("g") == []
    db.partition("g")
    cypher(db, "MATCH (c:Class {name: 'c'}) SET c.clusterId = 70")
    assert db.clusters("g") == [(0, 2, "a", "a"), (70, 1, "c", None)]
    assert (db.cluster_of("g", "c"), db.border("g", 0)) == (70, [("a", "a", [70])])
    assert cypher(db, "CALL ontopart.members('g', 70) YIELD node RETURN node.name") == [["c"]]


@pytest.mark.parametrize(
    "question", ["members", "neighbours", "border", "counterparts", "topics", "topics_of", "topic_members", "topic_clusters", "cluster_of", "mappings", "named", "search", "describe"]
)  # fmt: skip
def test_a_question_about_a_small_ontology_does_not_read_a_large_one(db, write, question):
    def hits(plan):
        return plan.get("dbHits", 0) + sum(map(hits, plan.get("children", ())))

    db.run(write("o.ttl", turtle(BODY)))
    db.run(write("large.nt", tree(3000)))
    cypher(db, "CALL db.awaitIndexes()")
    [[element]] = cypher(db, "MATCH (c:Resource {uri: $uri}) RETURN elementId(c)", uri=EX + "a")
    given = {"ontology": "o", "clusterId": 0, "topicId": 0, "element": element}
    given |= {"id": "left heart", "text": "eart", "limit": 25, "indexed": True, "classesOnly": True}
    text = "PROFILE " + ontopart_cypher.query(f"explore/{question}")
    assert 0 < hits(db.driver.execute_query(text, given).summary.profile) < 900


def test_the_ontologies_are_those_that_python_lists(db, write):
    db.run(INSTRUMENTS, "a")
    db.import_ontology(ORCHESTRA, "b")
    db.import_ontology(write("a.ttl", turtle(BODY)))
    found = cypher(db, "CALL ontopart.ontologies()")
    assert [[*row[:4], row[4].to_native(), *row[5:]] for row in found] == [
        [o.name, o.source, o.classes, o.links, o.imported_at, o.clusters, o.modularity, o.stale]
        for o in db.ontologies()
    ]
    assert [row[-1] for row in found] == [True, False]


def test_an_unknown_ontology_is_the_same_error_in_both(db):
    db.import_ontology(ORCHESTRA)
    with pytest.raises(ontopart.DatabaseError) as in_python:
        db.clusters("band")
    with pytest.raises(Neo4jError) as in_cypher:
        cypher(db, "CALL ontopart.clusters('band')")
    assert str(in_python.value) in in_cypher.value.message


def test_the_plugin_has_its_version_and_describes_all_that_it_offers(db):
    assert cypher(db, "RETURN ontopart.version()") == [[ontopart.__version__]]
    offered = {}
    for kind in ("PROCEDURES", "FUNCTIONS"):
        query = f"SHOW {kind} YIELD name, description WHERE name STARTS WITH 'ontopart.' RETURN name, description"
        offered |= dict(cypher(db, query))
    assert len(offered) == 29
    assert all(description.endswith(".") for description in offered.values())
