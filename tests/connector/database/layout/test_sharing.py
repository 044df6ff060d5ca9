"""Ontologies that share classes and links never change each other."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ontopart
from ontopart.formats import read
from support.database import cypher, dump, read_back, stored_partition, wipe
from support.ontologies import EX, content, family, some, turtle

letters = st.sampled_from("ABCDE")
axioms = st.one_of(
    st.builds(family, letters, letters),
    st.builds(lambda a, b: f":{a} rdfs:subClassOf {some('p', ':' + b)} .", letters, letters),
    st.builds(":{} rdfs:label 'label {}' .".format, letters, letters),
    st.builds(":{} a owl:Class ; skos:altLabel '{}'@de .".format, letters, letters),
    st.builds(":{} owl:deprecated true .".format, letters),
    st.builds(":{} a owl:ObjectProperty ; rdfs:range xsd:int .".format, letters),
)
steps = st.tuples(
    st.sampled_from(["import", "run", "run", "drop"]),
    st.sampled_from(["one", "two", "three"]),
    st.lists(axioms, max_size=6),
)


@pytest.mark.filterwarnings("ignore:.*no edge joins")
@settings(max_examples=20)
@given(st.lists(steps, min_size=4, max_size=8))
def test_in_any_order_each_ontology_keeps_what_it_would_have_alone(db, write, steps):
    wipe(db)
    graphs, partitions = {}, {}
    for action, name, axioms in steps:
        if action == "drop":
            if graphs.pop(name, None):
                db.drop(name)
                del partitions[name]
        else:
            path = write("o.ttl", turtle(":Always a owl:Class . " + " ".join(axioms)))
            db.import_ontology(path, name)
            graphs[name] = content(read(path))
            partitions[name] = stored_partition(db, name)
            if action == "run":
                found = db.partition(name)
                assert [(m.id, m.label) for m in found] == [m[:2] for m in ontopart.partition(path)]
                partitions[name] = {m.id: (m.cluster, m.attractor) for m in found}
        for each, graph in graphs.items():
            assert content(read_back(db, each)) == graph
            assert stored_partition(db, each) == partitions[each]
    for name in graphs:
        db.drop(name)
    assert dump(db) == []


def test_dropping_one_ontology_hands_the_plain_properties_to_another(db, write):
    for name, children in (("one", "AB"), ("two", "AC")):
        db.import_ontology(write(f"{name}.ttl", turtle(family("Hub", children))))
        db.partition(name)
    query = "MATCH (c:Class {name: 'A'}) RETURN c.clusterId, c.clusterId_two, c.ontologies"
    assert cypher(db, query) == [[0, 1, ["one", "two"]]]
    db.drop("one")
    assert cypher(db, "MATCH (c:Class {name: 'A'}) RETURN properties(c)")[0][0] == {
        "uri": EX + "A",
        "name": "A",
        "undeclared": True,
        "ontologies": ["two"],
        "clusterId": 1,
        "isAttractor": False,
    }


def test_a_shared_class_shows_the_label_of_whichever_ontology_has_one(db, write):
    db.import_ontology(write("uses.ttl", turtle(family("Heart", "A"))))
    db.import_ontology(write("defines.ttl", turtle(":Heart a owl:Class ; rdfs:label 'heart' .")))
    assert cypher(db, "MATCH (c:Class {name: 'Heart'}) RETURN c.label") == [["heart"]]
    assert read_back(db, "uses").label_of(EX + "Heart") == "Heart"
