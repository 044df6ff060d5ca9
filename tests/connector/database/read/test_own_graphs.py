"""Graphs that ontopart did not import."""

import json

import networkx as nx
import pytest

import ontopart
from support import shell
from support.data import public
from support.database import cypher, dump
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, clusters, family, some, turtle

CONFIGS = [
    {"handleVocabUris": "SHORTEN"},
    {"handleVocabUris": "KEEP", "handleMultival": "ARRAY", "keepLangTag": True},
    {"handleVocabUris": "IGNORE", "applyNeo4jNaming": True, "handleRDFTypes": "NODES"},
    {"handleVocabUris": "MAP", "classLabel": "Kind", "subClassOfRel": "IS_A"},
]


def load(db, procedure, text, config, syntax="Turtle"):
    cypher(db, "CREATE CONSTRAINT IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE")
    cypher(db, "CALL n10s.graphconfig.init($config)", config=config)
    if config["handleVocabUris"] == "MAP":
        cypher(db, "CALL n10s.nsprefixes.add('rdfs', 'http://www.w3.org/2000/01/rdf-schema#')")
        cypher(
            db, "CALL n10s.mapping.add('http://www.w3.org/2000/01/rdf-schema#subClassOf', 'BELOW')"
        )
    query = f"CALL n10s.{procedure}.import.inline($text, $syntax) YIELD terminationStatus RETURN terminationStatus"
    assert cypher(db, query, text=text, syntax=syntax) == [["OK"]]


def without(rows, *keys):
    def stripped(row):
        return [
            {k: v for k, v in p.items() if k not in keys} if isinstance(p, dict) else p for p in row
        ]

    return sorted((stripped(json.loads(row)) for row in rows), key=str)


@pytest.mark.parametrize("config", CONFIGS, ids=lambda config: config["handleVocabUris"])
@pytest.mark.parametrize("procedure", ["onto", "rdf"])
def test_what_n10s_alone_loaded_gets_the_partition_of_its_file(db, procedure, config):
    load(db, procedure, ORCHESTRA.read_text(), config, "RDF/XML")
    before, settings = dump(db), cypher(db, "CALL n10s.graphconfig.show()")
    found = db.partition()
    assert list(found) == list(ontopart.partition(ORCHESTRA))
    stored = cypher(db, "MATCH (n) WHERE n.clusterId >= 0 RETURN n.uri, n.clusterId, n.isAttractor")
    assert sorted(stored) == [[m.id, m.cluster, m.attractor] for m in found]
    assert without(dump(db), "clusterId", "isAttractor") == without(before)
    assert cypher(db, "CALL n10s.graphconfig.show()") == settings


@pytest.mark.parametrize("config", CONFIGS, ids=lambda config: config["handleVocabUris"])
@pytest.mark.parametrize("procedure", ["skos", "rdf"])
def test_a_thesaurus_that_n10s_loaded_gets_the_partition_of_its_file(db, write, procedure, config):
    body = "".join(f':{c} a skos:Concept ; skos:prefLabel "the {c}"@en . ' for c in "PQabcd")
    text = turtle(body + ":a skos:broader :P . :P skos:narrower :b . :Q skos:related :c, :d .")
    load(db, procedure, text, config)
    assert list(db.partition(write=False)) == list(ontopart.partition(write("o.ttl", text)))


def test_the_expressions_that_rdf_import_keeps_are_understood(db):
    path = public("formats/pizza.owl")
    load(db, "rdf", path.read_text("utf-8"), CONFIGS[0], "RDF/XML")
    assert clusters(db.partition(write=False)) == clusters(ontopart.partition(path))


def test_imports_and_the_users_own_classes_stay_apart(db, write):
    load(
        db,
        "onto",
        turtle(family("P", "ab") + f":a rdfs:subClassOf {some('p', ':b')} ."),
        CONFIGS[0],
    )
    db.import_ontology(INSTRUMENTS)
    taken = {cluster.id for cluster in db.partition("instruments").clusters}
    (own,) = db.partition().clusters
    assert (own.members, own.id in taken) == ((EX + "P", EX + "a", EX + "b"), False)
    assert db.partition().clusters[0].id == own.id

    db.import_ontology(write("o.ttl", turtle(family("Q", "a"))))
    with pytest.raises(ontopart.OptionError, match=r'write_property is needed.* of "o"'):
        db.partition()
    assert db.partition(write_property="mine").clusters[0].members == own.members


def test_write_property_leaves_the_stored_partition_alone(db):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    before = dump(db)
    found = db.partition("instruments", max_size=3, write_property="small `one`")
    keys = ("small `one`", "small `one`IsAttractor")
    stored = cypher(db, "MATCH (c:Class) RETURN c.uri, c[$keys[0]], c[$keys[1]]", keys=keys)
    assert sorted(stored) == [[m.id, m.cluster, m.attractor] for m in found]
    assert without(dump(db), *keys) == without(before)


@pytest.fixture
def club(db):
    """Zachary's karate club, weighted, among other data."""
    graph = nx.karate_club_graph()
    cypher(
        db, "UNWIND range(0, 33) AS n CREATE (:Member {name: toString(n), uri: right('0' + n, 2)})"
    )
    query = """
        UNWIND $edges AS e MATCH (a:Member {name: toString(e[0])}), (b:Member {name: toString(e[1])})
        CREATE (a)-[:MEETS {times: e[2]}]->(b)
    """
    cypher(db, query, edges=[list(edge) for edge in graph.edges(data="weight")])
    cypher(db, "CREATE (t:Town) WITH t MATCH (m:Member) CREATE (m)-[:LIVES_IN {times: -1}]->(t)")
    return graph


@pytest.mark.parametrize(
    ("options", "weight"),
    [
        ({"node_labels": "Member"}, None),
        ({"relationship_types": ["MEETS"], "weight_property": "times"}, "weight"),
        (
            {
                "query": "MATCH (source)-[r:MEETS]->(target) RETURN source, target, r.times AS weight"
            },
            "weight",
        ),
    ],
)
def test_a_subgraph_is_picked_by_labels_types_or_a_query(db, club, options, weight):
    import flowcluster

    expected = flowcluster.br_mcl(nx.to_scipy_sparse_array(club, weight=weight)).labels.tolist()
    db.partition(**options)
    assert cypher(db, "MATCH (m:Member) RETURN m.clusterId ORDER BY m.uri") == [
        [c] for c in expected
    ]
    assert cypher(db, "MATCH (t:Town) RETURN keys(t)") == [[[]]]


def test_a_root_and_weights_apply_to_a_subgraph(db, club):
    both = {"node_labels": ["Member", "Town"], "write": False}
    assert (
        db.partition(**both, weights={"LIVES_IN": 0}).summary()["edges"] == club.number_of_edges()
    )
    below = db.partition(**both, root="03")
    assert [member.label for member in below] == ["0", "1", "2", "3"]


def test_the_shell_takes_a_bare_db_source(db, club):
    flags = ["--node-labels", "Member", "--write-property", "side", "--method", "mcl"]
    result = shell.ontopart("partition", "db:", *flags)
    assert "now has side and sideIsAttractor" in result.stdout
    assert cypher(db, "MATCH (m:Member) RETURN m.side AS s, count(*) ORDER BY s") == [
        [0, 19],
        [1, 15],
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "no class that n10s alone loaded"),
        ({"node_labels": "member"}, "holds no node"),
        ({"relationship_types": ["MEETS", "MET"]}, "names 'MET'"),
        ({"node_labels": "Member", "weight_property": "tims"}, "no chosen relationship has"),
        ({"relationship_types": "LIVES_IN", "weight_property": "times"}, "has weight -1"),
        (
            {"query": "MATCH (a:Member) RETURN a.name AS source, a.name AS target"},
            "must return two nodes",
        ),
        ({"query": "MATCH (source) RETURN source"}, "must return two nodes"),
        ({"query": "MATCH"}, "refused the request"),
        ({"node_labels": "Member", "write_property": "uri"}, "cannot be 'uri'"),
    ],
)
def test_a_selection_that_makes_no_sense_changes_nothing(db, club, options, message):
    before = dump(db)
    with pytest.raises((ontopart.OptionError, ontopart.DatabaseError), match=message):
        db.partition(**options)
    assert dump(db) == before


def test_n10ss_own_prefix_needs_no_definition(db):
    load(db, "onto", INSTRUMENTS.read_text("utf-8"), {"handleVocabUris": "SHORTEN_STRICT"})
    assert len(db.partition(write=False)) == 71
