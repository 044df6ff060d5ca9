"""Modules as ontologies, checked with rdflib."""

import csv
import json
from pathlib import Path

import pyoxigraph
import pytest
import rdflib
from rdflib.namespace import OWL, RDF, RDFS

import ontopart
from ontopart.formats import read
from ontopart.modules import folder as folders
from support import shell
from support.data import CASES, public
from support.ontologies import EX, INSTRUMENTS, ORCHESTRA, content, family, links, some, turtle

E = rdflib.Namespace(EX)


def index(folder):
    with (folder / "index.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def module_of(folder, iri):
    (row,) = (r for r in index(folder) if f"{iri} #" in (folder / r["terms"]).read_text("utf-8"))
    return rdflib.Graph().parse(folder / row["file"])


def together(folder):
    """Without the modules' headers, and the root's imports of them."""
    graph = rdflib.Graph()
    for path in [*folder.glob("root.*"), *folder.glob("modules/*")]:
        graph.parse(path)
    return [t for t in graph if not any("//ontopart.invalid/" in term for term in t)]


def canonical(triples):
    """Equal for isomorphic graphs. rdflib's own test takes minutes on these."""
    graph = rdflib.Graph()
    for s, p, o in triples:
        is_string = getattr(o, "datatype", None) == rdflib.XSD.string
        graph.add((s, p, rdflib.Literal(str(o)) if is_string else o))
    quads = pyoxigraph.parse(graph.serialize(format="nt"), pyoxigraph.RdfFormat.N_TRIPLES)
    dataset = pyoxigraph.Dataset(quads)
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml"])
@pytest.mark.parametrize(
    "name",
    [INSTRUMENTS, ORCHESTRA, "formats/pizza.owl", "formats/npg-article-types-skos.ttl", "conference/ekaw.owl"],
)  # fmt: skip
@pytest.mark.filterwarnings("ignore:.*imports")
def test_modules_together_are_the_original(name, syntax, tmp_path):
    path = public(name) if isinstance(name, str) else name
    ontopart.export_modules(path, tmp_path / "out", max_size=12, format=syntax)
    original = rdflib.Graph().parse(path)
    # All that an export adds is declarations, and links that the original entails.
    ours = [
        (s, p, o)
        for s, p, o in together(tmp_path / "out")
        if (s, p, o) in original
        or p not in (RDF.type, RDFS.subClassOf)
        or rdflib.BNode in (type(s), type(o))
    ]
    assert canonical(ours) == canonical(original)


def test_blank_nodes_that_axioms_share_stay_in_one_file(write, tmp_path):
    body = family("a", "bc") + family("x", "yz") + (
        ":b rdfs:subClassOf _:r . :y rdfs:subClassOf _:r . _:r owl:onProperty :p ; owl:hasValue 3 ."
        "[] owl:annotatedSource :c ; owl:annotatedTarget :a ; rdfs:comment 'why' ."
        "[] a owl:AllDisjointClasses ; owl:members (:a :x) . :i a :z ."
    )  # fmt: skip
    path = write("o.ttl", turtle(body))
    ontopart.export_modules(path, tmp_path / "out")
    ours = [t for t in together(tmp_path / "out") if t[2] != OWL.Class]
    assert canonical(ours) == canonical(rdflib.Graph().parse(path))
    assert (None, OWL.annotatedSource, E.c) in module_of(tmp_path / "out", E.c)


@pytest.mark.parametrize("syntax", ["turtle", "rdfxml", "obo"])
def test_the_root_imports_the_whole_of_an_obo_file(syntax, tmp_path):
    path = public("formats/pato.obo")
    ontopart.export_modules(path, tmp_path / "out", max_size=200, format=syntax)
    ours, theirs = read(next((tmp_path / "out").glob("root.*"))), read(path)
    assert links(ours) == links(theirs)
    assert {iri: ours.label_of(iri) for iri in theirs.entities} == {iri: theirs.label_of(iri) for iri in theirs.entities}  # fmt: skip
    if syntax == "obo":
        written = "".join(p.read_text("utf-8") for p in (tmp_path / "out").rglob("*.obo"))
        # A bare id is spelt out, since a module has another name for it to be relative to.
        written = written.replace("http://purl.obolibrary.org/obo/pato#", "")
        assert set(path.read_text("utf-8").splitlines()) <= set(written.splitlines())


def test_bare_obo_ids_keep_their_iris(write, tmp_path):
    text = "ontology: toy\n[Term]\nid: a\nrelationship: near b ! b\n[Term]\nid: b\nis_a: c\n[Typedef]\nid: near\n"
    path = write("toy.obo", text)
    ontopart.export_modules(path, tmp_path / "out", max_size=1)
    assert links(read(tmp_path / "out" / "root.obo")) == links(read(path))


def test_owl_as_obo_warns_and_keeps_the_hierarchy(tmp_path):
    with pytest.warns(ontopart.OntopartWarning, match="in full"):
        ontopart.export_modules(INSTRUMENTS, tmp_path / "out", format="obo")
    ours, theirs = (
        {link for link in links(read(path)) if link.kind in ("SCO", "SCO_RESTRICTION")}
        for path in (tmp_path / "out" / "root.obo", INSTRUMENTS)
    )
    assert ours >= theirs


@pytest.fixture
def chain(db, write):
    """A < B < C < Top, where an edit has put A and C in one module."""
    body = family("B", "A") + family("C", "B") + family("Top", "C") + family("A", ["Below"])
    body += f":A rdfs:subClassOf {some('p', ':Part')} . :Part rdfs:comment 'far' ."
    body += "".join(f':{name} rdfs:label "the {name}" . ' for name in ("B", "Part", "p"))
    db.import_ontology(write("chain.ttl", turtle(body)))
    db.partition("chain")
    db.driver.execute_query("MATCH (c:Class) SET c.clusterId = CASE WHEN c.name IN ['A', 'C'] THEN 90 ELSE 91 END")  # fmt: skip
    return db


def test_a_module_keeps_paths_between_its_classes_and_labels_what_it_mentions(chain, tmp_path):
    chain.export_modules("chain", tmp_path / "out")
    module = module_of(tmp_path / "out", E.A)
    assert E.C in set(module.transitive_objects(E.A, RDFS.subClassOf))
    assert [str(module.value(E[n], RDFS.label)) for n in ("B", "Part", "p")] == ["the B", "the Part", "the p"]  # fmt: skip
    assert (E.p, RDF.type, OWL.ObjectProperty) in module
    assert not {E.Below, rdflib.Literal("far")} & module.all_nodes()


def test_border_adds_neighbours_and_ancestors_add_paths(chain, tmp_path):
    chain.export_modules("chain", tmp_path / "out", border=True)
    module = rdflib.Graph().parse(tmp_path / "out" / index(tmp_path / "out")[0]["file"])
    assert {E.Below, rdflib.Literal("far")} <= module.all_nodes()
    chain.driver.execute_query("MATCH (c:Class {name: 'C'}) SET c.clusterId = 91")
    for ancestors in (False, True):
        chain.export_modules("chain", tmp_path / "out", ancestors=ancestors)
        assert (E.Top in module_of(tmp_path / "out", E.A).all_nodes()) == ancestors


def test_modules_from_the_database_hold_what_is_stored(db, tmp_path):
    db.import_ontology(ORCHESTRA)
    db.partition("orchestra", max_size=20)
    assert shell.ontopart("export", "db:orchestra", "-o", tmp_path / "out").returncode == 0
    (entities, links), (original, stated) = (content(read(p)) for p in (tmp_path / "out" / "root.ttl", ORCHESTRA))  # fmt: skip
    assert (entities, links) == (original, {link for link in stated if link.kind != "REFERS_TO"})


@pytest.mark.filterwarnings("ignore:.*no edge joins")
def test_labels_stay_text_in_file_names_and_the_index(write, tmp_path):
    labels = ["=cmd|' /C calc'!A0", "../../etc/passwd", "CON", "心臓\n" * 200, "???"]
    body = "".join(
        f":c{n} a owl:Class ; rdfs:label {json.dumps(t)} ." for n, t in enumerate(labels)
    )
    ontopart.export_modules(write("o.ttl", turtle(body)), tmp_path / "out")
    names = sorted(path.stem[:14] for path in (tmp_path / "out" / "modules").iterdir())
    assert names == ["0-cmd-c-calc-a", "1-etc-passwd", "2-con", "3-" + "心臓-" * 4, "4"]
    assert index(tmp_path / "out")[0]["label"] == "'" + labels[0]


def snapshot(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_an_export_replaces_an_earlier_one_and_is_reproducible(tmp_path):
    ontopart.export_modules(INSTRUMENTS, tmp_path / "a", max_size=5)
    for name in "ab":
        ontopart.export_modules(INSTRUMENTS, tmp_path / name)
    assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")


@pytest.mark.parametrize(
    ("name", "fault"), [("root.ttl", "has changed"), ("modules/notes", "not ours")]
)
def test_an_export_never_overwrites_the_users_work(tmp_path, name, fault):
    ontopart.export_modules(INSTRUMENTS, tmp_path / "out")
    (tmp_path / "out" / name).write_text("mine")
    before = snapshot(tmp_path)
    shell.assert_fails(shell.ontopart("export", INSTRUMENTS, "-o", tmp_path / "out"), 1, fault)
    assert snapshot(tmp_path) == before


def test_a_failed_export_leaves_the_last_one(write, tmp_path):
    path = write(
        "o.ttl", turtle(family("a", "bc") + family("x", "y") + r':y rdfs:label "\u0007" .')
    )
    ontopart.export_modules(path, tmp_path / "out")
    before = snapshot(tmp_path)
    with pytest.raises(ontopart.OutputError, match="Use the format turtle"):
        ontopart.export_modules(path, tmp_path / "out", format="rdfxml")
    assert snapshot(tmp_path) == before
    folders.check_folder(tmp_path / "out")


def test_a_plain_graph_has_no_modules_to_export(write, tmp_path):
    with pytest.raises(ontopart.OutputError, match="plain graph"):
        ontopart.export_modules(write("g.txt", "a b\n"), tmp_path / "out")


def test_a_property_goes_with_the_class_of_its_domain(tmp_path):
    ontopart.export_modules(CASES / "domain-properties.ttl", tmp_path / "out")
    own = rdflib.Namespace(EX + "domain-properties#")
    module = module_of(tmp_path / "out", own.Book)
    assert set(module.subjects(RDFS.domain, own.Book)) == {own.writtenBy, own.pageCount}
    assert module.value(own.writtenBy, RDFS.range) == own.Person


def test_an_obo_id_keeps_a_prefix_with_an_underscore(tmp_path):
    with pytest.warns(ontopart.OntopartWarning, match="in full"):
        ontopart.export_modules(CASES / "underscore-prefix.ttl", tmp_path / "out", format="obo")
    assert "id: EX_GEO:0000002" in next((tmp_path / "out" / "modules").iterdir()).read_text()


def test_the_current_folder_stays_the_same_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ontopart.export_modules(INSTRUMENTS, ".")
    assert Path("index.tsv").is_file()


def test_the_index_says_what_a_module_depends_on(tmp_path):
    ontopart.export_modules(CASES / "lost-subsumption.ofn", tmp_path / "out", max_size=3, closure="bot")  # fmt: skip
    rows = {row["label"]: row for row in index(tmp_path / "out")}
    assert (rows["Tool"]["size_with_closure"], rows["Tool"]["depends_on"]) == ("6", rows["Part"]["cluster"])  # fmt: skip
    assert (rows["Part"]["size_with_closure"], rows["Part"]["depends_on"]) == ("3", "")


def test_a_broader_link_never_becomes_a_subclass_axiom(write, tmp_path):
    path = write("o.ttl", turtle(":b skos:broader :a . :c skos:broaderTransitive :a ."))
    ontopart.export_modules(path, tmp_path / "out")
    assert RDFS.subClassOf not in {predicate for _, predicate, _ in together(tmp_path / "out")}
