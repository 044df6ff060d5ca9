"""The jobs on the user's own annotated nodes, for an import and for an adopted graph."""

import json

import pandas
import pytest
from neo4j.exceptions import ClientError

import ontopart
from support import shell
from support.database import cypher, dump
from support.ontologies import ENSEMBLES, INSTRUMENTS

ITEMS = "itemLabel: 'Band', via: 'HAS PART'"
ANNOTATE = """
    UNWIND $rows AS row MERGE (band:Band {name: row[0]})
    WITH band, row MATCH (c:Class {label: row[1]}) CREATE (band)-[:`HAS PART`]->(c)
"""


@pytest.fixture(params=["imported", "adopted"])
def bands(db, request):
    if request.param == "imported":
        db.run(INSTRUMENTS, "o")
    else:
        cypher(db, "CREATE CONSTRAINT IF NOT EXISTS FOR (r:Resource) REQUIRE r.uri IS UNIQUE")
        cypher(db, "CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'})")
        text = INSTRUMENTS.read_text("utf-8")
        cypher(
            db, "CALL n10s.onto.import.inline($text, 'Turtle', {languageFilter: 'en'})", text=text
        )
        db.adopt("o")
        db.partition("o")
    cypher(db, ANNOTATE, rows=pandas.read_csv(ENSEMBLES, sep="\t").values.tolist())
    before = dump(db)
    yield db
    assert dump(db) == before


def test_the_counts_are_those_of_a_plain_query(bands):
    rows = cypher(bands, f"CALL ontopart.rollup('o', {{{ITEMS}, heads: ['oboe', 'brass instrument']}}) YIELD label, head, items RETURN *")  # fmt: skip
    rows += cypher(
        bands, f"CALL ontopart.rollup('o', {{{ITEMS}}}) YIELD label, head, items RETURN *"
    )
    plain = "MATCH (b:Band)-[:`HAS PART`]->()-[:SCO*0..]->({uri: $head}) RETURN count(DISTINCT b)"
    whole = [(head, items) for head, items, label in rows if head and "other" not in label.lower()]
    assert len(whole) > 6
    assert [[[items]] for _, items in whole] == [
        cypher(bands, plain, head=head) for head, _ in whole
    ]


def test_nodes_and_a_file_give_the_same_on_every_route(bands):
    subset = ["brass band", "big band", "marching band"]
    expected = bands.rollup("o", ENSEMBLES, subset=subset)
    assert list(bands.rollup("o", item_label="Band", via="HAS PART", subset=subset)) == list(
        expected
    )
    query = f"""MATCH (b:Band) WHERE b.name IN $names WITH collect(b) AS some
        CALL ontopart.rollup('o', {{{ITEMS}, subset: some}}) YIELD topicId, fold, q RETURN topicId, fold, q"""
    assert cypher(bands, query, names=subset) == [[row.topic, row.fold, row.q] for row in expected]
    printed = shell.ontopart(
        "rollup", "db:o", "--item-label", "Band", "--via", "HAS PART", "--json"
    )
    assert [row["items"] for row in json.loads(printed.stdout)["topics"]] == [
        row.items for row in expected
    ]


@pytest.mark.parametrize(
    ("argument", "names"),
    [
        ("['bugle', 'https://example.org/instruments#Oboe']", ["bugle", "oboe"]),
        ("COLLECT { MATCH (c:Class {label: 'viola'}) RETURN c }", ["viola"]),
        ("COLLECT { MATCH (b:Band {name: 'reed trio'}) RETURN b }[0]", ["reed trio"]),
        ("['oboe', 'kazoo']", ["oboe"]),
    ],
)
def test_a_search_in_cypher_is_the_search_in_a_file(bands, argument, names):
    query = f"""WITH {argument} AS terms CALL ontopart.similar('o', terms, {{{ITEMS}, top: 4}})
        YIELD node, score, shared, warnings RETURN node.name, score, shared, size(warnings)"""
    expected = bands.similar("o", names, annotations=ENSEMBLES, top=4)
    assert len(expected) == 4
    assert cypher(bands, query) == [
        [row.item, row.score, row.shared, "kazoo" in argument] for row in expected
    ]


def test_themes_in_cypher_take_a_list_a_map_or_rows(bands):
    def themes(terms, **config):
        query = "CALL ontopart.themes('o', $terms, $config) YIELD label, terms, nodes RETURN label, terms, size(nodes)"
        return cypher(bands, query, terms=terms, config=config)

    scores = {"oboe": 0.01, "flute": 0.04, "viola": 0.001, "cello": 0.02}
    assert themes(["oboe", "Flute", "clarinet"]) == [
        ["woodwind instrument", ["oboe", "Flute", "clarinet"], 3]
    ]
    rows = [{"name": name, "p": p} for name, p in scores.items()]
    assert (
        themes(scores)
        == themes(rows, score="p")
        == [["viola", ["viola", "cello"], 2], ["oboe", ["oboe", "flute"], 2]]
    )
    assert themes([]) == []


def test_a_replaced_class_counts_and_a_category_may_point_at_its_items(db, write):
    terms = (
        "1\nname: a",
        "2\nname: b\nis_a: T:1",
        "3\nname: c\nis_obsolete: true\nreplaced_by: T:2",
    )
    db.run(write("o.obo", "".join(f"[Term]\nid: T:{term}\n\n" for term in terms)))
    cypher(db, "MATCH (c:Class {label: 'c'}) CREATE (c)-[:HOLDS]->(:Thing {sku: 7})")
    with pytest.warns(ontopart.OntopartWarning, match="replaced"):
        (found,) = db.similar("o", ["b"], item_label="Thing", via="HOLDS", item_key="sku")
    assert (found.item, found.shared) == ("7", ["b"])


def test_a_mistake_is_named(db, write):
    db.run(INSTRUMENTS, "o")
    cypher(db, "CREATE (:Band {name: 'x'})")
    for call, words in {
        "rollup('o', {})": "itemLabel is needed",
        "rollup('o', {itemLabel: 'band', via: 'X'})": "no node has the label band",
        "rollup('o', {itemLabel: 'Band', via: 'X'})": "no X joins a :Band",
        "rollup('o', {itemLabel: 'Band', via: 'X', top: 1})": "top is not an option",
        "similar('p', ['oboe'], {itemLabel: 'Band', via: 'X'})": 'no ontology "p"',
        # A text is a term, and never a path on the server.
        "themes('o', $path)": "names no class",
    }.items():
        with pytest.raises(ClientError, match=words):
            cypher(db, f"CALL ontopart.{call}", path=str(write("terms.txt", "oboe")))
