"""Which axioms make which edges, and the options that choose among them."""

import pytest

import ontopart
from ontopart.formats import read
from ontopart.model.rows import Link
from ontopart.model.tables import Flag
from support.data import public
from support.ontologies import EX, edges, family, links, nodes, some, turtle, weights


@pytest.fixture
def ontology(write):
    return lambda body: read(write("o.ttl", turtle(body)))


@pytest.mark.parametrize(
    ("axioms", "expected"),
    [
        (":A rdfs:subClassOf :B .", {"A B"}),
        (":A owl:equivalentClass :B .", {"A B", "B A"}),
        (f":A rdfs:subClassOf {some('p', ':B')} .", {"A B"}),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :B ] .", {"A B"}),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:onClass :B ; owl:qualifiedCardinality 2 ] .", {"A B"}),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :B ] . :B a owl:Class .", {"A B"}),
        (":A rdfs:subClassOf [ owl:onProperty [ owl:inverseOf :p ] ; owl:someValuesFrom :B ] .", {"A B"}),
        (f":A owl:equivalentClass {some('p', ':B')}, {some('q', ':C')} .", {"A B", "A C"}),
        (f"{some('p', ':B')} owl:equivalentClass :A .", {"A B"}),
        (":A rdfs:subClassOf [ owl:unionOf (:B :C) ] .", {"A B", "A C"}),
        (":A owl:equivalentClass [ owl:unionOf (:B [ owl:unionOf (:C) ]) ] .", {"B A", "C A"}),
        (":A owl:disjointUnionOf (:B :C) .", {"B A", "C A"}),
        (f":A owl:intersectionOf (:B [ owl:intersectionOf (:C {some('p', ':D')}) ]) .", {"A B", "A C", "A D"}),
        (f":A rdfs:subClassOf {some('p', '[ owl:unionOf (:B ' + some('q', ':C') + ') ]')} .", {"A B", "A C"}),
        (f":A rdfs:subClassOf [ owl:complementOf {some('p', ':B')} ] .", {"A B"}),
        (f"[ owl:intersectionOf (:A {some('p', ':B')}) ] rdfs:subClassOf :C .", {"A C", "B C"}),
        (":p rdfs:domain :A ; rdfs:range :B .", {"A B"}),
        (":p rdfs:domain [ owl:unionOf (:A :B) ] ; rdfs:range :C .", {"A C", "B C"}),
        (":p schema:domainIncludes :A, :B ; schema:rangeIncludes :C .", {"A C", "B C"}),
        (":A skos:broader :B ; skos:narrower :C ; skos:related :D .", {"A B", "C A", "A D", "D A"}),
        (":A rdfs:subClassOf :B . :B rdfs:subClassOf :A, :B .", {"A B", "B A"}),
        (":A rdfs:subClassOf _:x . _:x owl:unionOf _:l . _:l rdf:first _:x ; rdf:rest _:m . _:m rdf:first :B ; rdf:rest _:l .", {"A B"}),
    ],
)  # fmt: skip
def test_an_axiom_links_the_named_classes_in_it(ontology, axioms, expected):
    found = ontology(axioms)
    assert edges(found) == expected
    assert set(nodes(found)) == {name for edge in expected for name in edge.split()}


@pytest.mark.parametrize(
    "axioms",
    [
        ":A rdfs:subClassOf owl:Thing .",
        "owl:Thing a owl:Class . :A a rdfs:Class .",
        f":A rdfs:subClassOf {some('p', 'xsd:string')} .",
        f":A rdfs:subClassOf {some('p', ':Metre')} . :Metre a rdfs:Datatype .",
        f":A rdfs:subClassOf {some('p', ':Metre')} . :p a owl:DatatypeProperty .",
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :someone ] .",
        ":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ] .",
        ":A owl:equivalentClass [ owl:oneOf (:someone) ] .",
        ":p a owl:DatatypeProperty ; rdfs:domain :A ; rdfs:range :Metre .",
        ":A a owl:Class . :p a owl:AnnotationProperty ; rdfs:domain :A ; rdfs:range :B .",
        ":A a owl:Class . :someone a :A ; rdfs:label 'someone' .",
    ],
)
def test_thing_datatypes_and_individuals_are_not_classes(ontology, axioms):
    assert nodes(ontology(axioms)) == ["A"]


def test_disjointness_is_kept_but_makes_no_edge(ontology):
    found = ontology(
        ":B owl:disjointWith :A . [] a owl:AllDisjointClasses ; owl:members (:B :C :D) . "
        ":A rdfs:subClassOf [ owl:complementOf :D ] ."
    )
    pairs = ["AB", "BC", "BD", "CD", "AD"]
    assert links(found) == {Link(EX + one, "DISJOINT_WITH", EX + other) for one, other in pairs}
    assert (nodes(found), edges(found)) == (["A", "B", "C", "D"], set())


def test_a_union_is_not_stored_as_subclass_links_that_it_does_not_entail(ontology):
    found = ontology(":A rdfs:subClassOf [ owl:unionOf (:B :C) ] .")
    assert {link.kind for link in links(found)} == {"REFERS_TO"}


def test_expressions_may_nest_deeper_than_python_recurses(ontology):
    depth = 3000
    nested = "[ owl:onProperty :p ; owl:someValuesFrom " * depth + ":B" + " ]" * depth
    assert edges(ontology(f":A rdfs:subClassOf {nested} .")) == {"A B"}


BODY = f"""
    :Hand rdfs:subClassOf :Organ, {some("P1", ":Arm")}, {some("touches", ":Arm")} .
    :Thumb rdfs:subClassOf :Digit, {some("P1", ":Hand")} ; rdfs:label "first digit" .
    :Digit rdfs:subClassOf :Organ . :P1 rdfs:label "part of" .
    :Paw rdfs:subClassOf :Organ ; owl:deprecated true .
    <http://purl.obolibrary.org/obo/X_1> rdfs:subClassOf :Thumb .
"""
X_1 = "http://purl.obolibrary.org/obo/X_1"


@pytest.mark.parametrize("name", ["part_of", "part of", "P1", EX + "P1"])
def test_a_relation_is_chosen_by_label_local_name_or_iri(ontology, name):
    assert edges(ontology(BODY), relations=name) == {"Hand Arm", "Thumb Hand"}


def test_an_edge_has_the_largest_weight_of_its_links(ontology):
    found = weights(
        ontology(BODY), relations="restriction", weights={"restriction": 0.5, "part_of": 0.25}
    )
    assert found == {"Hand Arm": 0.5, "Thumb Hand": 0.25}
    assert "Hand Organ" not in edges(ontology(BODY), weights="subclass=0")


def test_obsolete_classes_stay_out_unless_kept(ontology):
    assert "Paw" not in nodes(ontology(BODY))
    assert "Paw Organ" in edges(ontology(BODY), keep_obsolete=True)


def test_a_root_takes_the_classes_below_it(ontology):
    assert nodes(ontology(BODY), root="Digit") == ["Digit", "Thumb", X_1]
    assert edges(ontology(BODY), root=["first digit", "Hand"]) == {"Thumb Hand", f"{X_1} Thumb"}
    assert nodes(ontology(BODY), root="X:1") == [X_1]


@pytest.mark.parametrize("prefix", ["X:", "http://purl.obolibrary.org/"])
def test_a_prefix_takes_the_classes_under_it(ontology, prefix):
    assert nodes(ontology(BODY), prefix=prefix) == [X_1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"relations": "part_off"}, "The nearest: part_of"),
        ({"weights": {"part_of": -1}}, "weights of 0 or more"),
        ({"weights": "part_of"}, "as in part_of=0.5"),
        ({"root": "Foot"}, "'Foot' names no class"),
        ({"root": "twin"}, "names several classes"),
        ({"root": 3}, "must be text"),
        ({"prefix": "urn:"}, "matches no class"),
    ],
)
def test_an_option_that_fits_nothing_is_refused(ontology, options, message):
    twins = family("Organ", "LR") + ":L rdfs:label 'twin' . :R rdfs:label 'twin' ."
    with pytest.raises(ontopart.OptionError, match=message):
        nodes(ontology(BODY + twins), **options)


@pytest.mark.parametrize(("name", "size"), [("human", (3304, 5423)), ("mouse", (2743, 3444))])
def test_the_anatomy_ontologies_have_their_known_size(name, size):
    found = read(public(f"anatomy/{name}.owl"))
    assert (len(nodes(found)), len(edges(found))) == size


def test_dbpedia_has_its_known_size_without_the_classes_that_it_only_maps_to():
    found = read(public("dbpedia/dbpedia_2015-10.owl"))
    found = found.only(found.has(Flag.DECLARED) | ~found.has(Flag.CLASS))
    pairs = {frozenset(e.split()) for e in edges(found, relations="subclass,domain-range")}
    assert (len(nodes(found)), len(pairs)) == (739, 921)
