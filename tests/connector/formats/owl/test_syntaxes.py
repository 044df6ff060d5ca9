"""Every syntax gives the same ontology, and says where it is broken."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ontopart
from ontopart.formats import read
from ontopart.model.rows import Link, Synonym, Text
from support.data import public
from support.ontologies import EX, content, edges, links, nodes, rdf_xml, read_with, turtle
from support.syntaxes import SAMPLE, WRITERS, Model, iri, rdf_graph

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

numbers = st.integers(1, 6)
pairs = st.tuples(numbers, numbers).filter(lambda pair: pair[0] != pair[1])
labels = st.text("ab ü心\"'\\<&>!{}()#:=", min_size=1, max_size=8).filter(lambda t: t == t.strip())
models = st.builds(
    Model,
    labels=st.fixed_dictionaries(dict.fromkeys(range(1, 7), labels)),
    parents=st.sets(pairs, max_size=6),
    parts=st.sets(pairs, max_size=3),
    definitions=st.dictionaries(numbers, pairs, max_size=2),
    equivalents=st.sets(pairs, max_size=2),
)


@pytest.mark.parametrize("syntax", WRITERS)
@settings(max_examples=30)
@given(model=models)
def test_one_ontology_in_each_syntax_gives_one_class_graph(write, syntax, model):
    found = read(write("told by content.owl", WRITERS[syntax](model)))
    linked = model.parents | model.parts | model.equivalents | {p[::-1] for p in model.equivalents}
    linked |= {(n, other) for n, both in model.definitions.items() for other in both if other != n}
    assert edges(found) == {f"{iri(a)} {iri(b)}" for a, b in linked}
    assert {node: found.label_of(node) for node in nodes(found)} == {
        iri(n): label for n, label in model.labels.items()
    }
    assert content(found) == content(read(rdf_graph(model)))


@pytest.mark.parametrize("syntax", WRITERS)
def test_a_broken_line_is_named(write, syntax):
    lines = WRITERS[syntax](SAMPLE).strip().split("\n")
    lines.insert(len(lines) - 1, "<<) oops")
    with pytest.raises(ontopart.SourceError, match=rf"broken\.owl, line {len(lines) - 1}: "):
        read(write("broken.owl", "\n".join(lines)))


@pytest.mark.parametrize(
    "syntax", ["xml", "owl_xml", "json-ld", "obo_graphs", "functional", "trig"]
)
def test_a_file_cut_short_is_refused(write, syntax):
    lines = WRITERS[syntax](SAMPLE).strip().split("\n")
    with pytest.raises(ontopart.SourceError, match="line"):
        read(write("cut.owl", "\n".join(lines[:-1])))


@pytest.mark.parametrize("syntax", [name for name in WRITERS if name not in ("obo", "owl_xml")])
def test_a_space_in_an_iri_reads_as_its_percent_encoding(write, syntax):
    clean = WRITERS[syntax](SAMPLE)
    spaced, encoded = (
        read(write("o.owl", clean.replace("/obo/", to))) for to in ("/o o/", "/o%20o/")
    )
    assert content(spaced) == content(encoded)
    assert len(nodes(spaced)) == 4


def test_texts_are_kept_in_every_language_and_from_nodes_of_their_own(write):
    body = """
        :A a owl:Class ; rdfs:label "heart"@EN-gb, "Herz"@de ; skos:prefLabel "cœur"@fr ;
            skos:altLabel "cor"@la ; oio:hasExactSynonym "cardium" ; oio:hasRelatedSynonym :s1 ;
            oio:hasDefinition [ rdfs:label "A pump." ] ; oio:hasDbXref "FMA:7088", <urn:x:1> .
        :s1 a oio:Synonym ; rdfs:label "ticker" .
    """
    path = write("o.ttl", turtle(body))
    (heart,) = read(path).entities.values()
    assert set(heart.labels) == {("heart", "en-gb"), ("Herz", "de"), ("cœur", "fr")}
    assert heart.synonyms == (
        Synonym("cardium", "", "exact"),
        Synonym("cor", "la", "alternative"),
        Synonym("ticker", "", "related"),
    )
    assert (heart.definitions, heart.xrefs) == ((Text("A pump."),), ("FMA:7088", "urn:x:1"))
    shown = [
        read_with(path, language=tag).label_of(EX + "A") for tag in (None, "de-AT", "FR", "zh")
    ]
    assert shown == ["heart", "Herz", "cœur", "heart"]


def test_properties_keep_their_domains_ranges_and_parents(write):
    body = ":age a owl:DatatypeProperty ; rdfs:domain :A ; rdfs:range xsd:int ; rdfs:subPropertyOf :p ."
    found = read(write("o.ttl", turtle(body)))
    assert found.entities[EX + "p"].is_data_property
    assert links(found) == {
        Link(EX + "age", "DOMAIN", EX + "A"),
        Link(EX + "age", "RANGE", "http://www.w3.org/2001/XMLSchema#int"),
        Link(EX + "age", "SPO", EX + "p"),
    }


def test_doctype_entities_and_xml_base_make_iris(write):
    prolog = f"\n<?xml version='1.0'?><!DOCTYPE rdf:RDF [<!ENTITY x '{EX}'><!ENTITY b '&x;B'>]>"
    body = f'<owl:Class xml:base="{EX}" rdf:about="A"><rdfs:subClassOf rdf:resource="&b;"/>'
    body += "<rdfs:label><![CDATA[&b;]]></rdfs:label></owl:Class>"
    found = read(write("o.owl", rdf_xml(body, prolog)))
    assert (edges(found), found.label_of(EX + "A")) == ({"A B"}, "&b;")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("o.owl", "<!DOCTYPE html>\n<html><title>404 Not\nFound</title>", 'HTML page titled "404 Not Found"'),
        ("o.owl", "", "it is empty"),
        ("o.owl", "Not Found", "line 1: no ontology syntax begins with 'Not Found'"),
        ("o.owl", "version https://git-lfs.example/spec/v1\n", "Git LFS pointer"),
        ("o.owl", "<Error><Code>AccessDenied</Code></Error>", "XML that begins with <Error>"),
        ("o.owl", b"\x89PNG\r\n\x1a\n\0\0\0\r", "binary file"),
        ("o.owl", rdf_xml('\n<owl:Class rdf:ID="http://a/b"/>'), 'line 3: "http://a/b" cannot be an rdf:ID'),
        ("o.ttl", turtle(":ann a :Person . :bob a :Person ; :knows :ann ."), r"no class. It holds triples \(3\), things of type Person \(2\)"),
        ("o.ttl", turtle("\n:A rdfs:subClassOf <http://a/b .\n:B rdfs:subClassOf <http://a/c> ."), "line 2"),
        ("o.json", "{}", "no class. It holds no statement at all"),
        ("o.json", '{"graphs": [{"nodes": [{"lbl": "x"}]}]}', "lacks its 'id'"),
        ("o.json", '{"graphs": 3}', "not in OBO Graphs form"),
        ("o.ofn", "Ontology(\nSubClassOf(x:A x:B))", "line 2: undefined prefix in x:A"),
    ],
)  # fmt: skip
def test_what_is_no_usable_ontology_is_called_what_it_is(write, name, text, message):
    with pytest.raises(ontopart.SourceError, match=message):
        read(write(name, text))


# wine and food import each other.
@pytest.mark.filterwarnings("ignore:.*imports:ontopart.OntopartWarning")
@pytest.mark.parametrize(
    ("name", "declared", "obsolete"),
    [
        ("formats/pizza.owl", 99, 0),
        ("formats/bfo-1.1.owl", 39, 0),
        ("formats/wine.rdf", 74 + 63, 0),
        ("formats/food.rdf", 74 + 63, 0),
        ("formats/foaf.rdf", 16, 0),
        ("formats/cmt-cn.owl", 29, 0),
        ("formats/npg-article-types-skos.ttl", 67, 0),
        ("formats/pato.obo", 2661, 892),
        ("formats/ro.json", 58, 1),
        ("formats/ro-edit.owl", 14, 1),
        ("formats/family.owx", 20, 0),
        ("formats/oeo-social.omn", 180, 0),
        ("large/hp.obo.gz", 19_484, 450),
        ("large/go.obo.gz", 39_616, 1775),
        ("large/chebi.obo.gz", 41_136, 37),
    ],
)
def test_a_published_ontology_has_its_known_number_of_classes(name, declared, obsolete):
    classes = [entity for entity in read(public(name)).entities.values() if entity.is_class]
    assert sum(entity.declared for entity in classes) == declared
    assert sum(entity.obsolete for entity in classes) == obsolete


@pytest.mark.parametrize(
    "name", ["schemaorg-29.4.ttl", "schemaorg-29.4.jsonld", "ODRL22.nt", "ODRL22.json"]
)
def test_the_classes_and_concepts_that_rdflib_finds_are_there(name):
    from rdflib import OWL, RDF, RDFS, SKOS, Graph, URIRef

    path = public(f"formats/{name}")
    graph = Graph().parse(path, format="json-ld" if "json" in name else None)
    kinds = (OWL.Class, RDFS.Class, SKOS.Concept)
    expected = {str(s) for k in kinds for s in graph.subjects(RDF.type, k) if isinstance(s, URIRef)}
    # SKOS's own kinds are no classes of a thesaurus.
    expected = {iri for iri in expected if not iri.startswith(str(SKOS))}
    entities = read(path).entities.items()
    found = {key for key, e in entities if e.is_class and e.declared}
    # A few are declared as properties and used as classes.
    assert expected == found - {
        key for key, e in entities if e.is_object_property and key not in expected
    }


def test_the_published_file_that_is_invalid_names_its_line():
    path = public("formats/Google.Lebensmittel.v2.owl")
    lines = enumerate(path.read_text("utf-8").split("\n"), 1)
    first = next(n for n, line in lines if "rdf:ID=" in line and "http://" in line)
    with pytest.raises(ontopart.SourceError, match=f"line {first}: .* cannot be an rdf:ID"):
        read(path)


def test_synonyms_of_human_are_read_from_their_own_nodes():
    lip = read(public("anatomy/human.owl")).entities["http://human.owl#NCI_C12220"]
    assert [synonym.value for synonym in lip.synonyms] == ["Lip"]
