"""What an import stores, and what it leaves alone."""

import pytest

import ontopart
from ontopart.database.ingest import importing, n10s
from ontopart.database.ingest.creation import Creation
from ontopart.database.read.questions import query_for_cluster
from ontopart.formats import read
from support.data import public
from support.database import bolt, cypher, dump, read_back, wipe
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, content, family, links, some, turtle

N10S_NODES = """
    MATCH (n:Resource)
    RETURN n.uri, labels(n), [key IN keys(n) WHERE key =~ '.*(name|label)' | [key, n[key]]]
"""
N10S_LINKS = """
    MATCH (a:Resource)-[r]->(b) WHERE type(r) <> 'DISJOINT_WITH'
    RETURN a.uri, type(r), b.uri, r.onPropertyURI, r.onPropertyName, r.restrictionType
"""


def n10s_view(db):
    nodes = {uri: (set(labels), dict(texts)) for uri, labels, texts in cypher(db, N10S_NODES)}
    return nodes, sorted(cypher(db, N10S_LINKS), key=str)


@pytest.mark.parametrize(
    "config",
    [
        {"handleVocabUris": "IGNORE"},
        {"handleVocabUris": "SHORTEN", "handleMultival": "ARRAY"},
        {"handleVocabUris": "KEEP"},
        {"handleVocabUris": "MAP", "classLabel": "Kind `of` \\u0060", "subClassOfRel": "IS A"},
    ],
    ids=str,
)
def test_the_graph_is_the_one_that_n10s_makes_under_the_users_config(db, config):
    db.import_ontology(INSTRUMENTS)  # For the constraint that n10s needs.
    wipe(db)
    cypher(db, "CALL n10s.graphconfig.init($config)", config=config)
    cypher(db, "CALL n10s.onto.import.inline($text, 'RDF/XML')", text=ORCHESTRA.read_text())
    expected, settings = n10s_view(db), cypher(db, "CALL n10s.graphconfig.show()")
    cypher(db, "MATCH (n:Resource) DETACH DELETE n")

    db.import_ontology(ORCHESTRA)
    assert n10s_view(db) == expected
    assert cypher(db, "CALL n10s.graphconfig.show()") == settings
    assert content(read_back(db, "orchestra")) == content(read(ORCHESTRA))
    found = db.partition("orchestra")
    assert list(found) == list(ontopart.partition(ORCHESTRA))
    assert len(cypher(db, query_for_cluster(bolt(db), "orchestra", 0))) == found.clusters[0].size


def test_n10s_makes_the_hierarchy_and_without_it_the_same_graph_is_written(db, monkeypatch):
    given, import_links = [], n10s.import_links
    monkeypatch.setattr(
        n10s, "import_links", lambda tx, links: import_links(tx, given.extend(links) or links)
    )
    db.import_ontology(INSTRUMENTS)
    assert {link for link in links(read(INSTRUMENTS)) if link.kind == "SCO"} <= set(given)
    through_n10s = [row for row in dump(db) if "importedAt" not in row]

    wipe(db)
    given.clear()
    # n10s takes no config, and so cannot import, once the database holds a resource.
    cypher(db, "CREATE (:Resource {uri: 'urn:mine'})")
    db.import_ontology(INSTRUMENTS)
    cypher(db, "MATCH (n:Resource {uri: 'urn:mine'}) DELETE n")
    assert given == []
    assert [row for row in dump(db) if "importedAt" not in row] == through_n10s


def test_inference_procedures_of_n10s_work_on_an_import(db):
    db.import_ontology(INSTRUMENTS)
    cypher(db, "CREATE (:Violin {name: 'mine'})")
    query = """
        CALL n10s.inference.nodesLabelled('StringInstrument',
            {catLabel: 'Class', subCatRel: 'SCO', catNameProp: 'name'})
        YIELD node RETURN node.name
    """
    assert cypher(db, query) == [["mine"]]


def test_restrictions_that_n10s_fails_on_or_merges_are_all_stored(db, write):
    bounds = ", ".join(
        f"[ owl:onProperty :p ; owl:onClass :B ; owl:{end}QualifiedCardinality {count} ]"
        for end, count in (("min", 1), ("max", 3))
    )
    body = (
        f":A rdfs:subClassOf {bounds} ; owl:equivalentClass {some('p', ':C')}, {some('p', ':D')} ."
    )
    db.import_ontology(write("o.ttl", turtle(body)))
    query = (
        "MATCH (:Class)-[r]->(b:Class) RETURN type(r), b.name, r.restrictionType, r.cardinalityVal"
    )
    assert sorted(cypher(db, query)) == [
        ["EQC_RESTRICTION", "C", "SOME", None],
        ["EQC_RESTRICTION", "D", "SOME", None],
        ["SCO_RESTRICTION", "B", "MAXQUALIFIEDCARDINALITY", 3],
        ["SCO_RESTRICTION", "B", "MINQUALIFIEDCARDINALITY", 1],
    ]


def test_every_label_and_synonym_is_stored_and_the_shown_one_follows_the_language(db, write):
    body = ':A a owl:Class ; rdfs:label "heart"@en, "Herz"@de ; skos:altLabel "cor", "ticker"@en ; '
    path = write("o.ttl", turtle(body + 'oio:hasExactSynonym "cardium" .'))
    query = (
        "MATCH (c:Class) RETURN c.label, c.labels, c.labelLanguages, c.synonyms, c.synonymScopes"
    )
    rest = [["Herz", "heart"], ["de", "en"], ["cardium", "cor", "ticker"]]
    rest.append(["exact", "alternative", "alternative"])
    db.import_ontology(path)
    assert cypher(db, query) == [["heart", *rest]]
    assert db.partition("o", language="de").clusters[0].label == "Herz"
    db.import_ontology(path, language="de")
    assert cypher(db, query) == [["Herz", *rest]]
    assert db.partition("o").clusters[0].label == "Herz"


def test_iris_in_any_script_or_with_spaces_come_back_as_they_went_in(db, write):
    body = f"<{EX}心臓> rdfs:subClassOf <{EX}left side>, <{EX}🫀>, <urn:x:a%20b>, <{EX}dir/> ."
    path = write("o.ttl", turtle(body))
    db.import_ontology(path)
    assert content(read_back(db, "o")) == content(read(path))
    assert cypher(db, "MATCH (n:Resource) RETURN count(n)") == [[5]]


def test_importing_a_name_again_replaces_that_ontology_alone(db, write):
    db.import_ontology(ORCHESTRA)
    db.import_ontology(write("v1.ttl", turtle(family("A", "BC") + ":B rdfs:label 'old' .")), "o")
    second = write("v2.ttl", turtle(family("B", "AD")))
    db.import_ontology(second, "o")
    assert content(read_back(db, "o")) == content(read(second))
    assert content(read_back(db, "orchestra")) == content(read(ORCHESTRA))
    assert cypher(db, "MATCH (n {uri: $uri}) RETURN n", uri=EX + "C") == []
    assert [ontology.name for ontology in db.ontologies()] == ["o", "orchestra"]


def test_dropping_the_last_ontology_leaves_nothing(db):
    db.import_ontology(INSTRUMENTS)
    db.partition("instruments")
    db.drop("instruments")
    assert (dump(db), db.ontologies()) == ([], [])


def test_a_syntax_error_late_in_a_file_leaves_the_database_as_it_was(db, write):
    db.import_ontology(INSTRUMENTS, "o")
    before = dump(db)
    lines = "\n".join(f":C{n} rdfs:subClassOf :C{n // 2} ." for n in range(30_000))
    with pytest.raises(ontopart.SourceError, match="line 30001"):
        db.import_ontology(write("o.ttl", turtle(lines + "\n:A :B")))
    assert dump(db) == before


@pytest.mark.parametrize("failure", [ontopart.DatabaseError, KeyboardInterrupt])
def test_an_import_that_fails_after_n10s_has_committed_changes_no_class(db, monkeypatch, failure):
    db.import_ontology(INSTRUMENTS, "o")
    before, classes = dump(db), cypher(db, "MATCH (c:Class) RETURN count(c)")

    create = Creation.run

    def fail(*arguments, **keywords):
        create(*arguments, **keywords)
        assert cypher(db, "MATCH (n:Resource {name: 'Oboist'}) RETURN labels(n)") == [
            [["Resource"]]
        ]
        assert cypher(db, "MATCH (c:Class) RETURN count(c)") == classes
        raise failure

    with monkeypatch.context() as patch:
        patch.setattr(Creation, "run", fail)
        with pytest.raises(failure):
            db.import_ontology(ORCHESTRA, "o")
    assert content(read_back(db, "o")) == content(read(INSTRUMENTS))
    if failure is KeyboardInterrupt:
        # It left at once, so the next writer clears up.
        with importing.writing(bolt(db)):
            pass
    assert dump(db) == before


def test_the_users_own_data_outlasts_an_ontology_that_overlaps_it(db, write):
    cypher(db, "CALL n10s.graphconfig.init({handleVocabUris: 'IGNORE'})")
    cypher(
        db,
        "CREATE (:Resource:Class {uri: $ex + 'A', label: 'mine', clusterId: 99})"
        "-[:SCO {since: 2020}]->(:Resource {uri: $ex + 'Hub'}), (:Cluster {id: 0}), (:Class)",
        ex=EX,
    )
    before = dump(db)
    path = write("o.ttl", turtle(family("Hub", "AB") + ":A rdfs:label 'theirs' ."))
    db.import_ontology(path)
    db.partition("o")
    assert content(read_back(db, "o")) == content(read(path))
    query = "MATCH (a {name: 'A'})-[r]->() RETURN a.label, a.clusterId, a.clusterId_o, r.since"
    assert cypher(db, query) == [["mine", 99, 0, 2020]]
    db.drop("o")
    assert dump(db) == before


def test_dropping_keeps_a_node_that_the_user_has_linked_to(db, write):
    db.import_ontology(write("o.ttl", turtle(family("Hub", "AB"))))
    db.partition("o")
    cypher(db, "MATCH (a:Class {name: 'A'}) CREATE (:Note)-[:ABOUT]->(a)")
    db.drop("o")
    query = "MATCH (:Note)-->(n) RETURN labels(n), properties(n)"
    assert cypher(db, query) == [[["Resource"], {"uri": EX + "A"}]]
    assert cypher(db, "MATCH (n:Resource) RETURN count(n)") == [[1]]


def test_plain_graphs_keep_their_names_and_weights_and_share_no_node(db, write):
    path = write("g.tsv", "a:1\tb c\t2\nb c\t100%\t0.5\n")
    for name in ("g", "h"):
        db.import_ontology(path, name)
    assert content(read_back(db, "h")) == content(read(path))
    assert list(db.partition("g")) == list(ontopart.partition(path))
    assert cypher(db, "MATCH (c:Class {name: 'b c'}) RETURN count(c)") == [[2]]


def test_an_unknown_name_lists_those_that_there_are(db):
    with pytest.raises(ontopart.DatabaseError, match="Import or adopt one first"):
        db.drop("orchestra")
    db.import_ontology(ORCHESTRA)
    with pytest.raises(ontopart.DatabaseError, match=r'no ontology "orkestra"\. It has: orchestra'):
        db.partition("orkestra")


def test_a_newer_format_is_refused(db):
    db.import_ontology(ORCHESTRA)
    cypher(db, "MATCH (store:OntopartStore) SET store.formatVersion = 3")
    with pytest.raises(ontopart.DatabaseError, match="Upgrade ontopart"):
        db.import_ontology(INSTRUMENTS)


@pytest.mark.filterwarnings("ignore:.*imports:ontopart.OntopartWarning")
@pytest.mark.parametrize(
    "name",
    "pizza.owl bfo-1.1.owl wine.rdf food.rdf foaf.rdf cmt-cn.owl schemaorg-29.4.ttl "
    "schemaorg-29.4.jsonld ODRL22.nt ODRL22.json npg-article-types-skos.ttl pato.obo ro.json "
    "ro-edit.owl family.owx oeo-social.omn ../large/hp.obo.gz".split(),
)
def test_a_published_ontology_comes_back_whole(db, name):
    path = public(f"formats/{name}")
    db.import_ontology(path, "o")
    assert content(read_back(db, "o")) == content(read(path))
    assert list(db.partition("o", write=False)) == list(ontopart.partition(path))


def test_an_iri_too_long_to_index_is_named_before_any_write(db, write):
    def source(length):
        return write("o.ttl", turtle(family("Top", ["x" * (length - len(EX))])))

    with pytest.raises(ontopart.DatabaseError, match=r"xxx' has 8,165 bytes.*8,164"):
        db.import_ontology(source(8165))
    assert dump(db) == []
    assert len(db.run(source(8164))) == 2
