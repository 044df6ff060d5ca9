"""Between Neo4j and Spark."""

import json
from urllib.request import urlopen

import pytest

import flowcluster.spark
import ontopart
from ontopart.formats import read
from support.data import CASES, public
from support.database import cypher, dump
from support.ontologies import INSTRUMENTS, ORCHESTRA, nodes, weights

pytestmark = [
    pytest.mark.spark,
    pytest.mark.filterwarnings("ignore::flowcluster.NotSettledWarning"),
]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"root": ["aerophone", "reed"], "weights": {"has_part": 0.5}},
        {"relations": "domain-range"},
    ],
    ids=str,
)
def test_an_ontology_becomes_its_class_graph(db, spark, options):
    for path in (ORCHESTRA, INSTRUMENTS):
        db.import_ontology(path)
    graph, ontology = db.graph_frame("instruments", spark=spark, **options), read(INSTRUMENTS)
    expected = [(iri, ontology.label_of(iri)) for iri in nodes(ontology, **options)]
    assert sorted(map(tuple, graph.vertices.collect())) == expected
    assert {f"{a} {b}": w for a, b, w in graph.edges.collect()} == weights(ontology, **options)


@pytest.mark.connect
def test_a_partition_from_outside_claims_no_method_and_shows_on_the_vertices(db, spark):
    db.import_ontology(INSTRUMENTS)
    found = flowcluster.spark.cluster(
        db.graph_frame("instruments"), inflation=2.5, max_iterations=4
    )
    written = db.write_partition("instruments", found.assignments)
    assert list(written) == list(ontopart.partition(INSTRUMENTS, inflation=2.5, max_iterations=4))
    stored = db.stored_partition("instruments")
    for options in (stored.options, db.ontologies()[0].options):
        assert (options["method"], options["inflation"]) == (None, None)
    with pytest.raises(ontopart.OptionError, match="from outside"):
        stored.evaluate(robustness=True)
    vertices = db.graph_frame("instruments").vertices
    assert vertices.columns == ["id", "label", "cluster", "attractor", "topic"]
    expected = [(*member, stored.topics.path(member.id)[-1].id) for member in stored]
    assert sorted(map(tuple, vertices.collect())) == expected


@pytest.mark.connect
def test_a_data_frame_of_spark_is_a_source(db, spark):
    rows = [(number, f"class {number}", number // 4 or None) for number in range(1, 40)]
    frame = spark.createDataFrame(rows, "id int, name string, parent int")
    expected = ontopart.partition(frame.toPandas(), max_iterations=3)
    assert db.import_ontology(frame, "t").classes == len(expected) == 39
    assert list(db.partition("t", spark=spark, max_iterations=3)) == list(expected)


@pytest.mark.parametrize(
    "options", [{"max_iterations": 5}, {"max_iterations": 3, "max_size": 30}], ids=str
)
def test_hubs_are_damped_as_on_one_machine(db, spark, options):
    expected = ontopart.partition(path := CASES / "stages.obo", **options)
    db.import_ontology(path, "o")
    for found in (
        ontopart.partition(path, spark=spark, **options),
        db.partition("o", spark=spark, write=False, **options),
    ):
        assert list(found) == list(expected)
        assert found.summary()["details"] == expected.summary()["details"] != {}
    rows = flowcluster.spark.cluster(db.graph_frame("o"), **options).assignments.collect()
    assert {row.id: row.cluster for row in rows} == {m.id: m.cluster for m in expected}


def test_an_adopted_tree_is_clustered_as_on_one_machine(db, spark):
    cypher(db, "UNWIND range(0, 99) AS n CREATE (:Box {id: n})")
    cypher(
        db, "MATCH (a:Box), (b:Box) WHERE a.id > 0 AND b.id = (a.id - 1) / 4 CREATE (a)-[:IN]->(b)"
    )
    db.adopt("boxes", node_labels="Box", parent_types="IN")
    expected = db.partition("boxes", write=False, max_iterations=4)
    assert db.graph_frame("boxes").edges.count() == 99
    assert list(db.partition("boxes", spark=spark, max_iterations=4)) == list(expected)
    assert db.topics("boxes") == expected.topics.top


def test_topics_are_those_of_the_local_engine(db, spark):
    path = public("dbpedia/dbpedia_2015-10.owl")
    expected = ontopart.topics(path, max_iterations=5)
    db.import_ontology(path, "o")
    assert list(db.partition("o", spark=spark, max_iterations=5).topics) == list(expected)
    assert db.topics("o") == expected.top


@pytest.mark.classic
def test_executors_read_in_ranges_and_the_password_shows_nowhere(db, spark, neo4j_server, capsys):
    db.import_ontology(ORCHESTRA)
    graph = db.graph_frame("orchestra")
    assert graph.vertices.rdd.getNumPartitions() == 2
    assert graph.degrees.count() == 53
    graph.edges.explain(extended=True)
    shown = capsys.readouterr().out
    api = f"{spark.sparkContext.uiWebUrl}/api/v1/applications/{spark.sparkContext.applicationId}"
    for page in ("environment", "sql", "jobs", "stages"):
        with urlopen(f"{api}/{page}") as reply:
            shown += json.dumps(json.load(reply))
    assert "MapInArrow" in shown
    assert neo4j_server.password not in shown


def test_a_subgraph_is_partitioned_and_written(db, spark):
    cypher(
        db,
        "UNWIND range(1, 2) AS n CREATE (h:Town) WITH h UNWIND range(1, 3) AS m CREATE (:Farm)-[:ROAD {w: m}]->(h)",
    )
    options = {"relationship_types": "ROAD", "weight_property": "w", "max_iterations": 3}
    assert list(db.partition(spark=spark, **options)) == list(db.partition(write=False, **options))
    query = "MATCH (f:Farm)-->(t:Town {isAttractor: true}) WHERE f.clusterId = t.clusterId RETURN count(f)"
    assert cypher(db, query) == [[6]]
    with pytest.raises(ontopart.OptionError, match="spark reads an imported ontology"):
        db.partition(spark=spark, query="RETURN 1")


def test_a_frame_is_written_whole_or_not_at_all(db, spark, write):
    db.import_ontology(write("g.txt", "a b\nb c\nc d\n"))
    good = [("a", 70, True), ("b", 70, False), ("c", 9, True), ("d", 9, False)]
    before = dump(db)

    def store(rows):
        return db.write_partition(
            "g", spark.createDataFrame(rows, "id string, cluster long, attractor boolean")
        )

    for rows, message in [
        (good[1:], "lacks the class a"),
        ([*good, ("e", 9, False)], "has e, which is no class"),
        ([*good, good[1]], "has b more than once"),
        ([*good[:3], ("d", 9, True)], "gives cluster 9 no attractor, or several"),
    ]:
        with pytest.raises(ontopart.DatabaseError, match=message):
            store(rows)
    assert dump(db) == before
    assert store(good).cut == pytest.approx(1 / 3)
    assert sorted(cluster.attractor for cluster in db.clusters("g")) == ["a", "c"]
    assert cypher(db, "MATCH (:Cluster)-[l]->(:Cluster) RETURN l.weight") == [[1]]


@pytest.mark.parametrize("options", [{}, {"by": "topic", "min_size": 8}])
def test_modules_and_their_names_are_those_of_the_local_engine(db, spark, options):
    db.import_ontology(INSTRUMENTS)
    options = options | {"max_iterations": 4}
    expected = [c.label for c in ontopart.partition(INSTRUMENTS, max_size=25, **options).clusters]
    for more in (options | {"max_size": 25}, {"previous": "db:instruments"}):
        assert [
            c.label for c in db.partition("instruments", spark=spark, **more).clusters
        ] == expected
