"""A graph that is in the database already: what n10s loaded, or nodes of the user's own."""

import json

import pytest
from neo4j.exceptions import ClientError

import ontopart
from support import shell
from support.database import cypher, dump
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, family, turtle

SHOP = """
    UNWIND [['food', 'Food', null], ['tea', 'Tea', 'food'], ['green', 'Green tea', 'tea'], ['black', 'Black tea', 'tea'],
            ['white', 'White tea', 'tea'], ['tools', 'Tools', null], ['saw', 'Saw', 'tools'], ['axe', 'Axe', 'tools'],
            ['music', 'Music', null], ['oboe', 'Oboe', 'music'], ['violin', 'Violin', 'music']] AS row
    MERGE (c:Category {code: row[0]}) SET c.title = row[1]
    WITH c, row WHERE row[2] IS NOT NULL
    MERGE (parent:Category {code: row[2]})
    CREATE (c)-[:SUBCAT_OF]->(parent)
"""
OWN = {"nodeLabels": ["Category"], "parentTypes": ["SUBCAT_OF"], "idProperty": "code", "labelProperty": "title"}  # fmt: skip
CONFIGS = [{}, {"handleVocabUris": "IGNORE"}, {"handleVocabUris": "KEEP", "handleMultival": "ARRAY", "keepLangTag": True}]  # fmt: skip


def load(db, text, *, how="onto", syntax="Turtle", config=None):
    cypher(db, "CREATE CONSTRAINT IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE")
    if config is not None:
        cypher(db, "CALL n10s.graphconfig.init($config)", config=config)
    cypher(db, f"CALL n10s.{how}.import.inline($text, $syntax)", text=text, syntax=syntax)


def call(db, text, **parameters):
    return [
        record.data()
        for record in db.driver.execute_query(f"CALL ontopart.{text}", parameters).records
    ]


@pytest.fixture
def shop(db):
    cypher(db, SHOP)
    before = dump(db)
    assert call(db, "adopt('shop', $config)", config=OWN) == [
        {"name": "shop", "classes": 11, "links": 8, "warnings": []}
    ]
    return before


@pytest.mark.parametrize("config", CONFIGS, ids=str)
def test_what_rdf_import_loaded_answers_as_its_import_does(db, config):
    def answers():
        cluster = db.cluster_of("o", "oboe")
        return (
            [topic._asdict() for topic in db.topics("o")],
            [found[1:] for found in db.clusters("o")],
            [(member.id, member.label) for member in db.members("o", cluster)],
            [found[1:] for found in db.neighbours("o", cluster)],
            [found[:2] for found in db.border("o", cluster)],
            [(*hit[:3], hit.score) for hit in db.search("o", "instrument wind")],
            vars(db.describe("o", "woodwind instrument")) | {"cluster": None},
        )

    load(
        db,
        INSTRUMENTS.read_text("utf-8").replace(
            "@de", "@de" if config.get("keepLangTag") else "@en"
        ),
        how="rdf",
        config=config,
    )
    before = dump(db)
    assert db.adopt("o").classes == 71
    db.partition("o", link=True, style=True)
    adopted = answers()
    db.drop("o")
    assert dump(db) == before
    if config.get("keepLangTag"):
        cypher(db, "MATCH (n:Resource) DETACH DELETE n")
        cypher(db, "CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'})")
        db.run(INSTRUMENTS, "o")
        assert adopted == answers()
    assert all(adopted[:5])


@pytest.mark.parametrize("config", CONFIGS, ids=str)
def test_the_whole_job_in_cypher_after_onto_import(db, config):
    load(db, ORCHESTRA.read_text("utf-8"), syntax="RDF/XML", config=config)
    load(db, INSTRUMENTS.read_text("utf-8"))
    before = dump(db)
    for name in ("orchestra", "instruments"):
        call(db, "adopt($name, {prefix: $prefix})", name=name, prefix=f"https://example.org/{name}")
        call(db, "partition.write($name, {style: true})", name=name)
    assert call(db, "match.write('orchestra', 'instruments')")[0]["mappings"] > 5
    [mapping] = call(db, "mappings('orchestra', 'Oboe')")
    assert (mapping["ontology"], mapping["id"]) == (
        "instruments",
        "https://example.org/instruments#Oboe",
    )
    assert call(db, "counterparts('instruments', $id)", id=mapping["clusterId"])
    assert (
        call(db, "topicsOf('orchestra', 'Oboe')") == call(db, "topicsOf('orchestra', 'oboe')") != []
    )
    for name in ("orchestra", "instruments"):
        db.drop(name)
    assert dump(db) == before


def test_a_thesaurus_that_skos_import_loaded_has_the_topics_of_its_file(db, write):
    body = ":scheme a skos:ConceptScheme ; skos:hasTopConcept :Bird , :Rock ."
    for top, below in (("Bird", "abc"), ("Rock", "def")):
        body += f":{top} a skos:Concept ; skos:prefLabel '{top}s' ; skos:inScheme :scheme ."
        body += "".join(f":{name} a skos:Concept ; skos:broader :{top} ." for name in below)
    load(db, turtle(body), how="skos", config={})
    assert db.adopt("o").classes == 8
    assert list(db.partition("o")) == list(ontopart.partition(write("o.ttl", turtle(body))))
    assert [topic.label for topic in db.topics("o")] == ["Birds", "Rocks"]


def test_a_category_tree_gets_named_topics_and_is_left_as_it_was(db, shop, tmp_path):
    call(db, "partition.write('shop', {link: true})")
    assert [(t["label"], t["size"]) for t in call(db, "topics('shop')")] == [
        ("Food", 5),
        ("Music", 3),
        ("Tools", 3),
    ]
    query = "MATCH (:Category {code: 'axe'})-[:IN_CLUSTER]->()-[:IN_TOPIC]->(t) RETURN t.label"
    assert cypher(db, query) == [["Tools"]]
    [tea] = call(db, "describe('shop', 'tea')")
    assert (tea["parents"], tea["childIds"], tea["topics"]) == (
        ["Food"],
        ["black", "green", "white"],
        ["Food"],
    )
    assert [hit.id for hit in db.search("shop", "tea gr")] == ["green"]
    assert (
        json.loads(shell.ontopart("topics", "db:shop", "--json").stdout)["topics"][0]["head"]
        == "food"
    )
    assert len(db.export_modules("shop", tmp_path / "m").clusters) == len(db.clusters("shop"))
    assert shell.ontopart("report", "db:shop", "-o", tmp_path / "r.html").returncode == 0
    printed = shell.ontopart("partition", "db:shop").stdout
    assert ["green", "Green tea", False] in cypher(
        db, printed[printed.index("MATCH") :].splitlines()[0]
    )
    db.drop("shop")
    assert dump(db) == shop


def test_what_the_user_adds_or_takes_away_is_seen_by_the_next_partition(db, shop):
    db.partition("shop", link=True, style=True)
    tools = db.cluster_of("shop", "saw")
    cypher(
        db,
        "MATCH (t:Category {code: 'tools'}) CREATE (:Category {code: 'awl', title: 'Awl'})-[:SUBCAT_OF]->(t)",
    )
    cypher(db, "MATCH (c:Category {code: 'white'}) DETACH DELETE c")
    cypher(db, "MATCH (c:Category {code: 'axe'}) REMOVE c:Category")
    assert db.partition("shop", previous="db:shop").lineage.figures["added"] == 1
    assert db.cluster_of("shop", "Awl") == tools
    query = (
        "MATCH (c {code: 'axe'}) RETURN labels(c), properties(c), COUNT { (c)-[:IN_CLUSTER]->() }"
    )
    assert cypher(db, query) == [[[], {"code": "axe", "title": "Axe"}, 0]]
    query = "MATCH (c:Category) RETURN DISTINCT [(c)-[:IN_CLUSTER]->(k) | k.id] = [c.clusterId]"
    assert cypher(db, query) == [[True]]
    assert db.ontologies()[0].classes == 10
    db.partition("shop", link=False)
    assert cypher(db, "RETURN COUNT { ()-[:IN_CLUSTER]->() }") == [[0]]


def test_a_cluster_id_of_the_users_own_is_kept(db):
    cypher(db, SHOP)
    cypher(db, "MATCH (c:Category) SET c.clusterId = size(c.code)")
    before = dump(db)
    for name, root in (("shop", None), ("food", "Food")):
        db.adopt(name, node_labels="Category", parent_types="SUBCAT_OF", root=root)
        db.partition(name, style=True)
    assert cypher(db, "MATCH (c:Category) WHERE c.clusterId <> size(c.code) RETURN c") == []
    assert [len(db.topic_members(name, 0)) for name in ("shop", "food")] == [5, 5]
    for name in ("shop", "food"):
        db.drop(name)
    assert dump(db) == before


def test_two_adoptions_and_an_import_share_classes(db, write):
    text = turtle(family("A", "abc") + family("B", "def") + ":A a owl:Class . :B a owl:Class .")
    load(db, text, config={"handleVocabUris": "IGNORE"})
    before = dump(db)
    db.partition()
    for name, root in (("all", None), ("a", EX + "A")):
        db.adopt(name, root=root)
        db.partition(name)
    db.run(write("file.ttl", text))
    names = ["all", "a", "file"]
    while names:
        clusters = {name: db.cluster_of(name, EX + "a") for name in names}
        assert len(set(clusters.values())) == len(names)
        assert all(len(db.members(name, cluster)) == 4 for name, cluster in clusters.items())
        db.drop(names.pop(0))
    assert dump(db) == before


def test_a_tree_is_matched_and_reviewed_against_an_import(db, shop):
    db.partition("shop")
    db.run(INSTRUMENTS)
    assert {"oboe", "violin"} <= {mapping.source for mapping in db.match("shop", "instruments")}
    cypher(db, "MATCH (c:Category {code: 'oboe'})-[:MAPS_TO]->(x) CALL ontopart.match.review(c, x, false) YIELD accepted RETURN accepted")  # fmt: skip
    assert db.mappings("shop", "oboe") == []
    assert "oboe" not in {mapping.source for mapping in db.match("shop", "instruments")}
    assert [(found.id, found.label) for found in db.mappings("instruments", "violin")] == [
        ("violin", "Violin")
    ]


def test_unlinked_classes_called_obsolete_are_left_out(db):
    load(
        db,
        turtle(family("A", "abc") + ":Old a owl:Class ; rdfs:label 'obsolete thing' ."),
        config={},
    )
    assert "count as obsolete: 1" in call(db, "adopt('o')")[0]["warnings"][0]
    assert len(db.partition("o")) == 4


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"nodeLabels": ["category"]}, "no node of yours has the label category"),
        ({"parentTypes": ["IS_A"]}, "parentTypes names 'IS_A'"),
        ({"parentTypes": None}, "parentTypes is needed"),
        ({"labelProperty": "name"}, "which no node has"),
        ({"idProperty": "sku"}, "no single sku for an id: 11"),
        ({"root": "nothing"}, "names no class"),
        ({"parentType": "X"}, "Did you mean parentTypes"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(db, change, words):
    cypher(db, SHOP)
    before = dump(db)
    with pytest.raises(ClientError, match=words):
        call(db, "adopt('shop', $config)", config=OWN | change)
    assert dump(db) == before


def test_an_import_and_an_adoption_do_not_replace_each_other(db, shop):
    with pytest.raises(ontopart.DatabaseError, match="was adopted"):
        db.run(INSTRUMENTS, "shop")
    db.run(INSTRUMENTS)
    result = shell.ontopart(
        "adopt", "instruments", "--node-labels", "Category", "--parent-types", "SUBCAT_OF"
    )
    shell.assert_fails(result, 1, "is an imported ontology")


def test_a_graph_with_no_name_is_told_to_get_one(db, shop):
    selection = "nodeLabels: ['Class'], relationshipTypes: ['SCO']"
    cypher(db, "CREATE (:Class)-[:SCO]->(:Class)")
    for text in (
        "topics(null)",
        "partition.stats(null, {previous: 'db:'})",
        f"partition.write(null, {{{selection}, style: true}})",
    ):
        with pytest.raises(ClientError, match=r"(?i)adopt"):
            call(db, text)
